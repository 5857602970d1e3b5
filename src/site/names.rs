//! Ids, which are text, and how they are matched between files.

use crate::input::address;
use crate::input::time::{DateOrder, parse};
use std::collections::HashMap;

/// Marks a loose key that several ids share, and that so matches none.
const SHARED: u32 = u32::MAX;
/// The letters from à to ÿ without their accents.
const UNACCENTED: &[u8; 32] = b"aaaaaa.ceeeeiiii.nooooo..uuuuy.y";

/// Ids in the order first seen, each kept exactly as written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    list: Vec<String>,
    exact: HashMap<String, u32>,
    loose: HashMap<String, u32>,
    /// The first two ids that differ only in spelling.
    pub twins: Option<[usize; 2]>,
}

impl Names {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.list[index]
    }

    /// The index of exactly this id, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        if let Some(&index) = self.exact.get(name) {
            return index as usize;
        }
        let (index, key) = (self.list.len() as u32, loose_key(name));
        let earlier = self.loose.get(&key).copied();
        self.twins = self.twins.or(earlier.map(|earlier| [earlier as usize, index as usize]));
        self.loose.insert(key, if earlier.is_some() { SHARED } else { index });
        self.exact.insert(name.to_owned(), index);
        self.list.push(name.to_owned());
        index as usize
    }

    /// As [`intern`](Self::intern), but hardware addresses that differ only in spelling are one.
    pub fn intern_device(&mut self, name: &str) -> usize {
        self.find(name).filter(|_| is_address(name)).unwrap_or_else(|| self.intern(name))
    }

    /// The index of this id, or else of the only one that differs from it just in spelling.
    pub fn find(&self, name: &str) -> Option<usize> {
        let index = self.exact.get(name).or_else(|| self.loose.get(&loose_key(name)))?;
        (*index != SHARED).then_some(*index as usize)
    }

    /// An id that a spreadsheet could have turned into `name`, as 000101 into 101.
    pub fn same_number(&self, name: &str) -> Option<&str> {
        let number = name.parse::<f64>().ok()?;
        self.list.iter().map(String::as_str).find(|other| other.parse() == Ok(number))
    }
}

/// Whether an id is hexadecimal, so that its spelling means nothing.
pub(crate) fn is_address(name: &str) -> bool {
    name.len() >= 4 && name.bytes().all(|byte| byte.is_ascii_hexdigit() || b":-x".contains(&byte))
        || address::canonical(name).is_some()
}

/// The same for ids that differ only in case, in how accents are stored, or in how an address or a time is spelled.
fn loose_key(name: &str) -> String {
    if let Some(key) = address::canonical(name) {
        return key;
    } else if name.len() >= 14
        && name.contains(':')
        && let Some(written) = parse(name, DateOrder::DayFirst)
    {
        return written.timestamp().id();
    }
    let fold = |character: char| match character {
        '\u{300}'..='\u{36f}' => None,
        '\u{a0}' => Some(' '),
        'À'..='ÿ' if UNACCENTED[character as usize % 32] != b'.' => {
            Some(UNACCENTED[character as usize % 32].into())
        }
        _ => Some(character.to_ascii_lowercase()),
    };
    name.chars().filter_map(fold).collect()
}
