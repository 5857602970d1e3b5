//! Suggesting places for new anchors.

use crate::estimate::planning::{Coverage, Goal, Layout, NewAnchors};
use crate::model::{Anchor, Point};
use crate::simulate::{Scenario, scenario::MAX_ANCHORS};
use crate::web::convert::{from_js, to_js};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Aim {
    Node,
    Area,
    /// As few anchors as meet the target over a share of the area.
    Target,
}

#[derive(Deserialize)]
struct Question {
    aim: Aim,
    /// For [`Aim::Target`], the most that may be used.
    count: usize,
    sigma_a: f64,
    sigma_p: f64,
    target: f64,
    share: f64,
}

#[derive(Serialize)]
struct Proposal {
    positions: Vec<Point>,
    before: Option<f64>,
    after: f64,
    gain: Option<f64>,
    stand_off: f64,
    /// Of the area, where the target is then met.
    share: f64,
}

/// See `Question` and `Proposal` in www/explore/types.js.
#[wasm_bindgen(js_name = pageSuggest, unchecked_return_type = "object | null")]
pub fn suggest(scenario: &str, question: JsValue) -> Result<JsValue, JsError> {
    let scenario = Scenario::from_json(scenario)?;
    let Question { aim, count, sigma_a, sigma_p, target, share } = from_js(question)?;
    Anchor::new(Point::default(), sigma_a, sigma_p)?;
    let room = MAX_ANCHORS - scenario.anchors.len();
    if aim != Aim::Target && count > room {
        return Err(JsError::new(&format!(
            "a scene has at most {MAX_ANCHORS} anchors, which leaves room for {room}"
        )));
    }
    let layout = Layout { anchors: &scenario.central_anchors(), path_loss: scenario.path_loss };
    let new = NewAnchors { area: scenario.area, sigma_a, sigma_p };
    let goal = if aim == Aim::Node { Goal::Node(scenario.blind.centre()) } else { Goal::Area };
    let found = match aim {
        Aim::Target => layout.suggest_fewest(new, Coverage { target_m: target, share }, count.min(room)),
        _ => layout.suggest(new, goal, count),
    };
    to_js(&found.map(|found| Proposal {
        before: found.before,
        after: found.after,
        gain: found.before.filter(|&before| before > 0.0).map(|before| 1.0 - found.after / before),
        stand_off: new.stand_off(goal),
        share: layout.share_with(new, &found.positions, target),
        positions: found.positions,
    }))
}
