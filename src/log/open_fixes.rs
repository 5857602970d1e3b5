//! The fixes of a stream that may still get packets, and when each closes.

use super::combine::Packet;
use super::group::without_checksum;
use crate::input::time::{Clock, SECOND, Timestamp};
use crate::input::{Omission, address};
use crate::log::Reading;
use crate::site::names::is_address;
use std::collections::{BTreeMap, HashMap};

/// Past these, the earliest fix is closed, so that memory is bounded.
const MAX_OPEN_FIXES: usize = 20_000;
const MAX_OPEN_PACKETS: usize = 1_000_000;
const MAX_PACKETS_PER_FIX: usize = 100_000;
/// Tags are remembered in two maps, recent and earlier. When the recent one holds `TAGS_PER_GENERATION` tags,
/// it replaces the earlier one. Only the first `MAX_TAG_BYTES` of each id are kept.
const TAGS_PER_GENERATION: usize = 20_000;
const MAX_TAG_BYTES: usize = 256;
/// A time that goes back by more than this is from a clock that was set, and is not late.
const MAX_LATENESS: i64 = 3600 * SECOND;

/// A fix that will get no more packets.
#[derive(Clone, Debug)]
pub(crate) struct ClosedFix {
    /// As it would be in a whole file.
    pub id: String,
    pub tag: Option<String>,
    /// The start of its window.
    pub time: Timestamp,
    /// The cell of the output's `time` column.
    pub time_text: String,
    pub readings: Vec<Reading>,
}

pub(super) struct OpenFix {
    pub tag: Option<String>,
    pub start: Timestamp,
    /// A time that is a plain number, if no window names the fix.
    pub written: Option<String>,
    pub packets: Vec<Packet>,
    key: String,
    /// The time on the caller's clock at which its window, and the wait after it, will have passed.
    deadline: i64,
}

struct Tag {
    /// As it was first spelled.
    name: Option<String>,
    /// The start of its latest closed fix.
    closed: Option<i64>,
}

pub(super) struct OpenFixes {
    /// The length of a window and the wait after it, in microseconds.
    patience: i64,
    /// By start, and then in the order of opening.
    open: BTreeMap<(i64, u64), OpenFix>,
    /// For each tag, its keys in `open`, in order.
    of_tag: HashMap<String, BTreeMap<i64, u64>>,
    tags: [HashMap<String, Tag>; 2],
    opened: u64,
    packets: usize,
    pub closed: Vec<OpenFix>,
}

impl OpenFixes {
    pub fn new(patience: i64) -> Self {
        let (open, of_tag, tags) = Default::default();
        Self { patience, open, of_tag, tags, opened: 0, packets: 0, closed: Vec::new() }
    }

    /// Adds a packet that was sent at `time` to the fix that begins at `start`, and closes those that it shows to be over.
    pub fn add(
        &mut self,
        tag: Option<&str>,
        [start, time, now]: [Timestamp; 3],
        written: Option<&str>,
        packet: Option<Packet>,
    ) -> Result<(), Omission> {
        let key = self.key(tag.unwrap_or_default());
        let known = self.remember(&key, tag);
        let (name, closed) = (known.name.clone(), known.closed);
        let serial = self.of_tag.get(&key).and_then(|starts| starts.get(&start.micros())).copied();
        if serial.is_none()
            && closed.is_some_and(|closed| {
                (0..MAX_LATENESS.max(self.patience)).contains(&(closed - start.micros()))
            })
        {
            return Err(Omission::Late);
        }
        self.close_before(time, &key);
        let serial = serial.unwrap_or_else(|| {
            self.opened += 1;
            self.of_tag.entry(key.clone()).or_default().insert(start.micros(), self.opened);
            self.opened
        });
        let new = || OpenFix {
            tag: name,
            start,
            written: written.map(str::to_owned),
            packets: Vec::new(),
            key,
            deadline: 0,
        };
        let fix = self.open.entry((start.micros(), serial)).or_insert_with(new);
        // Only differences on the caller's clock count, so it need not agree with the log's.
        fix.deadline = now.micros() + (start.micros() + self.patience - time.micros());
        if fix.packets.len() >= MAX_PACKETS_PER_FIX {
            return Err(Omission::FullFix);
        }
        self.packets += usize::from(packet.is_some());
        fix.packets.extend(packet);
        while let Some(&first) = self
            .open
            .keys()
            .next()
            .filter(|_| self.open.len() > MAX_OPEN_FIXES || self.packets > MAX_OPEN_PACKETS)
        {
            self.close(first);
        }
        Ok(())
    }

    /// Closes the fixes whose wait is over by the caller's clock, or with no time, all of them.
    pub fn close_due(&mut self, now: Option<Timestamp>) {
        let due = self.open.iter().filter(|(_, fix)| now.is_none_or(|now| fix.deadline <= now.micros()));
        for key in due.map(|(&key, _)| key).collect::<Vec<_>>() {
            self.close(key);
        }
    }

    /// Dates are one clock for all tags. Elapsed times may start again for each.
    fn close_before(&mut self, time: Timestamp, tag: &str) {
        let last = time.micros() - self.patience;
        loop {
            let first = match time.clock() {
                Clock::Elapsed => self
                    .of_tag
                    .get(tag)
                    .and_then(|starts| starts.iter().next())
                    .map(|(&start, &serial)| (start, serial)),
                _ => self.open.keys().next().copied(),
            };
            let Some(first) = first.filter(|first| first.0 <= last) else { return };
            self.close(first);
        }
    }

    fn close(&mut self, key: (i64, u64)) {
        let Some(fix) = self.open.remove(&key) else { return };
        self.packets -= fix.packets.len();
        if self
            .of_tag
            .get_mut(&fix.key)
            .is_some_and(|starts| starts.remove(&key.0).is_some() && starts.is_empty())
        {
            self.of_tag.remove(&fix.key);
        }
        self.remember(&fix.key, fix.tag.as_deref()).closed = Some(key.0);
        self.closed.push(fix);
    }

    /// The same for all spellings of one tag.
    fn key(&self, tag: &str) -> String {
        let tag = &tag[..tag.floor_char_boundary(MAX_TAG_BYTES)];
        let plain = || if is_address(tag) { tag.to_ascii_lowercase() } else { tag.to_owned() };
        let key = address::canonical(tag).unwrap_or_else(plain);
        let is_known = |short: &&str| self.tags.iter().any(|tags| tags.contains_key(*short));
        without_checksum(&key).filter(is_known).map_or(key.clone(), str::to_owned)
    }

    fn remember(&mut self, key: &str, name: Option<&str>) -> &mut Tag {
        let [recent, earlier] = &mut self.tags;
        if recent.len() >= TAGS_PER_GENERATION && !recent.contains_key(key) {
            *earlier = std::mem::take(recent);
        }
        let name = name.map(|name| name[..name.floor_char_boundary(MAX_TAG_BYTES)].to_owned());
        recent
            .entry(key.to_owned())
            .or_insert_with(|| earlier.remove(key).unwrap_or(Tag { name, closed: None }))
    }
}
