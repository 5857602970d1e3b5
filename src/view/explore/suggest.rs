//! Suggesting places for new anchors.

use crate::estimate::planning::{Coverage, Goal, Layout, NewAnchors};
use crate::model::{Anchor, Point};
use crate::simulate::{Scenario, scenario::MAX_ANCHORS};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Aim {
    Node,
    Area,
    /// As few anchors as meet the target over a share of the area.
    Target,
}

#[derive(Deserialize)]
pub(crate) struct Question {
    aim: Aim,
    /// For [`Aim::Target`], the most that may be used.
    count: usize,
    sigma_a: f64,
    sigma_p: f64,
    target: f64,
    share: f64,
}

#[derive(Serialize)]
pub(crate) struct Proposal {
    positions: Vec<Point>,
    before: Option<f64>,
    after: f64,
    gain: Option<f64>,
    stand_off: f64,
    /// Of the area, where the target is then met.
    share: f64,
}

pub(crate) fn suggest(scenario: &Scenario, question: Question) -> Result<Option<Proposal>, String> {
    let Question { aim, count, sigma_a, sigma_p, target, share } = question;
    Anchor::new(Point::default(), sigma_a, sigma_p).map_err(|error| error.to_string())?;
    let room = MAX_ANCHORS - scenario.anchors.len();
    if aim != Aim::Target && count > room {
        return Err(format!("a scene has at most {MAX_ANCHORS} anchors, which leaves room for {room}"));
    }
    let layout = Layout { anchors: &scenario.central_anchors(), path_loss: scenario.path_loss };
    let new = NewAnchors { area: scenario.area, sigma_a, sigma_p };
    let goal = if aim == Aim::Node { Goal::Node(scenario.blind.centre()) } else { Goal::Area };
    let found = match aim {
        Aim::Target => layout.suggest_fewest(new, Coverage { target_m: target, share }, count.min(room)),
        _ => layout.suggest(new, goal, count),
    };
    Ok(found.map(|found| Proposal {
        before: found.before,
        after: found.after,
        gain: found.before.filter(|&before| before > 0.0).map(|before| 1.0 - found.after / before),
        stand_off: new.stand_off(goal),
        share: layout.share_with(new, &found.positions, target),
        positions: found.positions,
    }))
}
