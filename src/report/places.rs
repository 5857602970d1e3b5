//! How often the floor and the room were right.

use crate::infer::{Errors, Located, Row};
use crate::log::Survey;
use crate::site::plan::Zone;

/// How often one method named the right floor and room.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlaceScore {
    /// The method's name.
    pub name: &'static str,
    /// The true floor of the fixes, or none for those of all floors.
    pub floor: Option<String>,
    /// The number of fixes whose floor or room is known.
    pub fixes: usize,
    /// The share with the right floor, if the site has several.
    pub right_floors: Option<f64>,
    /// The share with the right room, if the site has rooms. To be in no room can be right too.
    pub right_rooms: Option<f64>,
}

impl Survey {
    /// The floor of a row, as the files spell it, and its probability. None if the site names no floors.
    pub fn floor_of(&self, row: &Row) -> Option<(&str, f64)> {
        row.floor(&self.site)
    }

    /// Its room, or none, and the probability of that. None if the site has no rooms.
    pub fn room_of(&self, row: &Row) -> Option<(Option<&str>, f64)> {
        row.room(&self.site)
    }

    /// The scores of these results, named `located`, and of the floor and room of the `strongest-anchor`.
    pub fn score_places(&self, located: &Located) -> Vec<PlaceScore> {
        let ours = Errors::of(self, located);
        let strongest = ours.zones.iter().filter_map(|&(fix, _)| Some((fix, self.strongest_anchor(fix)?.1)));
        let strongest = self.place_scores("strongest-anchor", &strongest.collect::<Vec<_>>());
        [self.place_scores("located", &ours.zones), strongest].concat()
    }

    /// For all floors, and then for each if there are several. `found` has fixes with their zones.
    pub(crate) fn place_scores(&self, name: &'static str, found: &[(usize, Zone)]) -> Vec<PlaceScore> {
        let building = &self.site.building;
        let (has_storeys, has_rooms) = (building.storeys.len() > 1, building.has_plan());
        let score = |storey: Option<usize>| {
            let (mut floors, mut rooms) = (Vec::new(), Vec::new());
            for (truth, zone) in found.iter().map(|&(fix, zone)| (&self.fixes()[fix], zone)) {
                if storey.is_none() || storey == truth.true_storey {
                    floors.extend(
                        truth.true_storey.filter(|_| has_storeys).map(|storey| storey == zone.storey),
                    );
                    let is_placed = truth.truth.is_some() && (truth.true_storey.is_some() || !has_storeys);
                    let is_known = has_rooms && (is_placed || truth.true_room.is_some());
                    rooms.extend(is_known.then_some(truth.true_room == zone.room));
                }
            }
            let share = |all: &[bool]| {
                (!all.is_empty())
                    .then(|| all.iter().filter(|&&is_right| is_right).count() as f64 / all.len() as f64)
            };
            let (fixes, floor) =
                (floors.len().max(rooms.len()), storey.map(|it| building.storeys[it].name.clone()));
            (fixes > 0).then(|| PlaceScore {
                name,
                floor,
                fixes,
                right_floors: share(&floors),
                right_rooms: share(&rooms),
            })
        };
        let storeys = (0..building.storeys.len()).filter(|_| has_storeys).map(Some);
        [None].into_iter().chain(storeys).filter_map(score).collect()
    }
}
