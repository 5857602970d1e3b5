//! The floors that the files name: which spellings are one floor, and their order from the lowest.

use super::problem::SiteProblem;
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};
use crate::site::building::Storey;
use std::collections::HashMap;

const MAX_FLOORS: usize = 200;
const USUAL_HEIGHT_M: f64 = 3.0;

/// Words that say nothing of which floor it is.
const FILLERS: &str = "floor level storey story fl f l lvl st nd rd th etage og";
const BELOW_GROUND: &str = "basement b ug";
/// The words for floors 0, 1, 2 and so on.
const NUMBERED: [&str; 7] = ["ground g gf eg", "first", "second", "third", "fourth", "fifth", "sixth"];
/// Words that give only an order, and the number that each is sorted as.
const UNNUMBERED: [(&str, f64); 7] = [
    ("cellar", -1.0),
    ("lower lowerground lg", -0.5),
    ("downstairs main", 0.0),
    ("mezzanine", 0.5),
    ("upstairs upper", 500.0),
    ("top attic loft", 600.0),
    ("roof", 700.0),
];

/// In the order first seen.
#[derive(Clone, Default)]
pub(crate) struct Floors {
    list: Vec<Floor>,
    by_spelling: HashMap<String, usize>,
}

#[derive(Clone, Default)]
struct Floor {
    name: String,
    /// The same for all its spellings.
    key: String,
    /// Its place from the lowest, if its name tells.
    rank: Option<f64>,
    elevation_m: Option<f64>,
    height_m: Option<f64>,
    is_respelled: bool,
}

impl Floors {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// The index of the floor with this name, however it is spelled.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_spelling.get(name).copied().or_else(|| {
            let key = understand(name).0;
            self.list.iter().position(|floor| floor.key == key)
        })
    }

    /// The index of the floor with this name, which is added if it is new.
    pub fn add(
        &mut self,
        name: &str,
        spot: &dyn Fn() -> Spot,
        notes: &mut Vec<Diagnostic>,
    ) -> Outcome<usize> {
        let Some(index) = self.find(name) else { return self.declare(name, name, None, &spot()) };
        let floor = &mut self.list[index];
        if !self.by_spelling.contains_key(name) && !std::mem::replace(&mut floor.is_respelled, true) {
            notes.push(SiteProblem::FloorSpelledTwoWays(name.to_owned(), floor.name.clone()).at(spot()));
        }
        Ok(index)
    }

    /// Adds a floor that other files may call by its name or by its id.
    pub(super) fn declare(
        &mut self,
        name: &str,
        id: &str,
        elevation_m: Option<f64>,
        spot: &Spot,
    ) -> Outcome<usize> {
        let (index, (key, rank)) = (self.list.len(), understand(name));
        if index == MAX_FLOORS {
            Err(SiteProblem::SiteTooLarge { limit: MAX_FLOORS, what: "floors" }.at(spot.clone()))?;
        }
        for spelling in [name, id] {
            if *self.by_spelling.entry(spelling.to_owned()).or_insert(index) != index {
                let (field, expected) = ("its name and id", "unlike those of the other floors");
                Err(SiteProblem::BadSiteField { field, expected }.at(spot.clone()))?;
            }
        }
        self.list.push(Floor { name: name.to_owned(), key, rank, elevation_m, ..Floor::default() });
        Ok(index)
    }

    /// Returns whether that agrees with any height that it has.
    pub(super) fn set_height(&mut self, floor: usize, height_m: f64) -> bool {
        *self.list[floor].height_m.get_or_insert(height_m) == height_m
    }

    /// The name of the highest of these floors that starts below `z`, or else of the lowest. None means all.
    #[cfg(feature = "formats")]
    pub(super) fn at_height(&self, among: &[usize], z: Option<f64>) -> Option<&str> {
        let mut order = self.order();
        order.retain(|floor| among.is_empty() || among.contains(floor));
        let is_below =
            |&&floor: &&usize| self.list[floor].elevation_m.zip(z).is_some_and(|(base, z)| base <= z);
        order.iter().rfind(is_below).or(order.first()).map(|&floor| self.list[floor].name.as_str())
    }

    /// The elevation that the file gives its lowest floor.
    #[cfg(feature = "formats")]
    pub(super) fn lowest_m(&self) -> f64 {
        self.list.iter().filter_map(|floor| floor.elevation_m).reduce(f64::min).unwrap_or(0.0)
    }

    /// The storeys from the lowest up, and the storey of each floor.
    pub fn stack(&self) -> (Vec<Storey>, Vec<usize>) {
        let (mut storeys, mut storey_of) = (Vec::new(), vec![0; self.list.len()]);
        let (mut elevation_m, mut below) = (0.0, None::<&Floor>);
        for index in self.order() {
            let floor = &self.list[index];
            if let Some(below) = below.replace(floor) {
                let rise = below.elevation_m.zip(floor.elevation_m).map(|(from, to)| to - from);
                elevation_m += rise.or(below.height_m).unwrap_or(USUAL_HEIGHT_M);
            }
            storey_of[index] = storeys.len();
            storeys.push(Storey { name: floor.name.clone(), elevation_m });
        }
        (storeys, storey_of)
    }

    /// By elevation, or else by name. A floor that has neither keeps its place.
    fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.list.len()).collect();
        for key in [|floor: &Floor| floor.rank, |floor: &Floor| floor.elevation_m] {
            let mut known: Vec<_> = order.iter().filter_map(|&it| Some((key(&self.list[it])?, it))).collect();
            known.sort_by(|a, b| a.0.total_cmp(&b.0));
            let places = order.iter_mut().filter(|floor| key(&self.list[**floor]).is_some());
            places.zip(known).for_each(|(place, (_, floor))| *place = floor);
        }
        order
    }
}

/// The key and the rank of a name. "1", "1.0", "Level 1", "1st floor" and "first" have the same key.
fn understand(name: &str) -> (String, Option<f64>) {
    let is_in = |list: &str, word: &str| list.split(' ').any(|entry| entry == word);
    let name = name.to_lowercase().replace('−', "-").replace(',', ".");
    let words = name.split(|it: char| !it.is_alphabetic()).filter(|word| !is_in(FILLERS, word));
    let word: String = words.collect();
    let digits = name.trim_matches(|it: char| !it.is_ascii_digit());
    // In "floor-1" the dash is no minus sign.
    let before = name.split(|it: char| it.is_ascii_digit()).next().unwrap_or_default();
    let sign = if before == "-" || before.ends_with(" -") { -1.0 } else { 1.0 };
    let number = match digits.parse::<f64>() {
        Ok(number) if word.is_empty() => Some(sign * number + 0.0),
        Ok(number) if is_in(BELOW_GROUND, &word) => Some(-number),
        _ if !digits.is_empty() => None,
        // "B" alone may as well follow "A".
        _ if word != "b" && is_in(BELOW_GROUND, &word) => Some(-1.0),
        _ => NUMBERED.iter().position(|words| is_in(words, &word)).map(|index| index as f64),
    };
    let rank = UNNUMBERED.iter().find(|entry| is_in(entry.0, &word)).map(|entry| entry.1);
    let letters = || name.chars().filter(|it| !matches!(it, ' ' | '_' | '-')).collect();
    (number.map_or_else(letters, |number| format!("{number:e}")), number.or(rank))
}
