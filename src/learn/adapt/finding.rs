//! What the user is told of each correction.

use super::power::Powers;
use crate::diagnostic::{Count, Problem, Quoted, Remedy};
use crate::infer::Corrections;
use crate::log::Survey;
use crate::radio::{Conditions, Radio};
use std::fmt;

const MAX_NAMED: usize = 5;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Finding {
    /// Without `common_db`, the other tags are like the test tag.
    TagPower {
        common_db: Option<f64>,
        tags: Vec<(String, f64)>,
    },
    /// The same, with a model of version 1.
    TagPowerNotApplied {
        common_db: Option<f64>,
        tags: Vec<(String, f64)>,
    },
    UnknownTag(String),
    /// The largest changes first.
    Drift {
        is_rough: bool,
        anchors: Vec<(String, f64)>,
    },
    StaleMap {
        trust: f64,
    },
    ExtraNoise {
        db: f64,
    },
    ModelMismatch {
        anchors: Vec<(String, f64)>,
        noise_db: f64,
    },
    FarFromAnchors,
    RoughModel {
        estimated: String,
    },
}

impl Finding {
    pub fn of_powers(survey: &Survey, radio: &Radio, powers: &Powers, is_given: &[bool]) -> Option<Self> {
        let has_own = |&tag: &usize| !is_given[tag] && powers.shifts[tag] != powers.common;
        let named = |tag: usize| (survey.tags().get(tag).to_owned(), powers.shifts[tag].total_db());
        let tags = largest_first((0..survey.tags().len()).filter(has_own).map(named).collect());
        let common_db = Some(powers.common.total_db()).filter(|&shift| shift != 0.0);
        (common_db.is_some() || !tags.is_empty()).then_some(match radio.model.behaviour.corrects_power {
            true => Self::TagPower { common_db, tags },
            false => Self::TagPowerNotApplied { common_db, tags },
        })
    }

    pub fn of_gains(radio: &Radio, gains: &[f64]) -> Self {
        Self::Drift { is_rough: radio.model.is_rough, anchors: named_gains(radio, gains) }
    }

    /// `needed` are the corrections that the log would take.
    pub fn of_mismatch(radio: &Radio, needed: &Corrections) -> Self {
        Self::ModelMismatch {
            anchors: named_gains(radio, &needed.gains_db),
            noise_db: needed.conditions.extra_noise_db,
        }
    }

    pub fn of_conditions(conditions: &Conditions) -> impl Iterator<Item = Self> + use<> {
        let Conditions { map_trust: trust, extra_noise_db: db, .. } = *conditions;
        [(trust < 1.0).then_some(Self::StaleMap { trust }), (db > 0.0).then_some(Self::ExtraNoise { db })]
            .into_iter()
            .flatten()
    }
}

fn named_gains(radio: &Radio, gains: &[f64]) -> Vec<(String, f64)> {
    let named = |(anchor, &gain): (usize, &f64)| (radio.site.anchor_names.get(anchor).to_owned(), gain);
    largest_first(gains.iter().enumerate().filter(|(_, gain)| gain.abs() >= 1.0).map(named).collect())
}

fn largest_first(mut changes: Vec<(String, f64)>) -> Vec<(String, f64)> {
    changes.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    changes
}

/// Such as `"A" +4 dB, "B" -3 dB and 2 more`.
fn list(changes: &[(String, f64)]) -> String {
    let named: Vec<String> =
        changes.iter().take(MAX_NAMED).map(|(id, db)| format!("{} {db:+.0} dB", Quoted(id))).collect();
    match changes.len().saturating_sub(MAX_NAMED) {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

fn describe_powers(common_db: Option<f64>, tags: &[(String, f64)]) -> String {
    let common = common_db.map(|shift| {
        let side = if shift < 0.0 { "weaker" } else { "stronger" };
        format!("the readings are about {:.0} dB {side} than the model expects", shift.abs())
    });
    match common {
        Some(common) if tags.is_empty() => common,
        Some(common) => format!("{common}, except those of {} ({})", Count(tags.len(), "tag"), list(tags)),
        None => format!("the model's power does not suit {} ({})", Count(tags.len(), "tag"), list(tags)),
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TagPower { common_db, tags } => {
                write!(out, "{}. The positions allow for that", describe_powers(*common_db, tags))
            }
            Self::TagPowerNotApplied { common_db, tags } => write!(
                out,
                "{}. A model file of version 1 keeps the positions that it always gave, so those are off. \
                 Calibrate again to have this corrected, or give the shift",
                describe_powers(*common_db, tags)
            ),
            Self::UnknownTag(id) => {
                write!(out, "a power is given for the tag {}, which has no readings", Quoted(id))
            }
            Self::Drift { is_rough, anchors } => {
                let than = if *is_rough { "the others" } else { "at the calibration" };
                let count = Count(anchors.len(), "anchor");
                write!(
                    out,
                    "the gain of {count} is not as {than} ({}). The positions allow for that",
                    list(anchors)
                )
            }
            Self::StaleMap { trust } if *trust == 0.0 => {
                write!(out, "the radio map no longer fits the readings, and is not used")
            }
            Self::StaleMap { trust } => write!(
                out,
                "the radio map fits the readings only in part, and is used at {:.0} % of its strength",
                100.0 * trust
            ),
            Self::ExtraNoise { db } => write!(
                out,
                "the readings have about {db:.1} dB more noise than the model expects, as single packets do. \
                 The posterior's ellipses allow for that"
            ),
            Self::ModelMismatch { anchors, noise_db } => {
                let gains = (!anchors.is_empty()).then(|| format!("gains of {}", list(anchors)));
                let noise = (*noise_db > 0.0).then(|| format!("{noise_db:.0} dB more noise"));
                write!(
                    out,
                    "the model does not fit these readings, so no fix is ok. It would take {}, and no radio drifts \
                     so far. Is the model of another site or floor, or are the anchors' ids mixed up? If neither, \
                     calibrate again",
                    gains.into_iter().chain(noise).collect::<Vec<_>>().join(", with ")
                )
            }
            Self::FarFromAnchors => write!(
                out,
                "the anchors' levels rise and fall together, as they do when the tags are far outside them. \
                 The readings cannot show p0 then, so a typical one is taken. Spread the anchors round the tags"
            ),
            Self::RoughModel { estimated } => write!(
                out,
                "the result is rough: with no calibration, {estimated} estimated from the readings themselves. \
                 Readings at a few dozen known points give a better model"
            ),
        }
    }
}

impl Problem for Finding {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::TagPower { .. } | Self::TagPowerNotApplied { .. } | Self::UnknownTag(_) => {
                Some(Remedy::TagPower)
            }
            Self::Drift { is_rough: false, .. } | Self::StaleMap { .. } => Some(Remedy::Drift),
            _ => None,
        }
    }
}
