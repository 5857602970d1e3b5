//! The storey and the room as answers, each with its probability.

use super::modes::Mode;
use crate::site::plan::Zone;

/// A track keeps its room or storey until another is this many times as likely, so that it does not flicker.
const HYSTERESIS: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub zone: Zone,
    pub storey_probability: f32,
    /// Of being in that room, or in none, on that storey.
    pub room_probability: f32,
}

impl Place {
    /// The likeliest storey, unless a track was on another `before` that is nearly as likely.
    pub fn storey_of(modes: &[Mode], before: Option<Zone>) -> usize {
        let mass = |storey: usize| {
            modes.iter().filter(|it| it.zone.storey == storey).map(|it| it.probability).sum::<f64>()
        };
        let score = |storey: &usize| mass(*storey) * favour(before.is_some_and(|it| it.storey == *storey));
        modes.iter().map(|it| it.zone.storey).max_by(|a, b| score(a).total_cmp(&score(b))).unwrap_or(0)
    }

    /// The likeliest room on a storey, with the same reluctance. Each zone's probability is raised to
    /// the power `sharpness`, which is under 1 for a posterior that is known to be too sure.
    pub fn of(modes: &[Mode], storey: usize, sharpness: f64, before: Option<Zone>) -> Option<Self> {
        let mut zones: Vec<(Zone, f64)> = Vec::new();
        for mode in modes {
            match zones.iter_mut().find(|(zone, _)| *zone == mode.zone) {
                Some((_, probability)) => *probability += mode.probability,
                None => zones.push((mode.zone, mode.probability)),
            }
        }
        zones.iter_mut().for_each(|(_, probability)| *probability = libm::pow(*probability, sharpness));
        let total: f64 = zones.iter().map(|it| it.1).sum();
        let own = || zones.iter().filter(|it| it.0.storey == storey);
        let score = |(zone, mass): &&(Zone, f64)| mass * favour(before == Some(*zone));
        let &(zone, mass) = own().max_by(|a, b| score(a).total_cmp(&score(b)))?;
        let storey_probability = (own().map(|it| it.1).sum::<f64>() / total) as f32;
        Some(Self { zone, storey_probability, room_probability: (mass / total) as f32 })
    }

    /// The same, given this chance that the node is outside the box, where there are no rooms.
    pub fn or_outside(self, chance: f64) -> Self {
        let (inside, outside) =
            ((1.0 - chance as f32) * self.room_probability, chance as f32 * self.storey_probability);
        match self.zone.room {
            Some(_) if inside >= outside => Self { room_probability: inside, ..self },
            Some(_) => Self { zone: Zone { room: None, ..self.zone }, room_probability: outside, ..self },
            None => Self { room_probability: inside + outside, ..self },
        }
    }
}

fn favour(is_as_before: bool) -> f64 {
    if is_as_before { HYSTERESIS } else { 1.0 }
}
