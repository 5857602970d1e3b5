//! The two-fold method: a test of the whole chain, in which no choice has seen the fixes it is scored on.

use super::baselines;
use crate::Estimator;
use crate::diagnostic::SurveyError;
use crate::infer::{Errors, Locator};
use crate::learn::adapt::adapt;
use crate::learn::calibrate::{calibrate, causes, folds::Folds, points};
use crate::log::Survey;
use crate::radio::{Model, Radio, Score, Settings, Validation};
use crate::report::PlaceScore;

/// How each method did on fixes that it had not seen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// How the fixes were split, as a sentence.
    pub method: String,
    /// The three estimators; `chosen`, for the one that each calibration recorded; and the simple methods
    /// `nearest-neighbours` and `strongest-anchor`. For a log in which tags have many fixes, also `tracked`,
    /// `tracked-causal`, and the simple `mean-of-nine` of the located fixes round each.
    pub scores: Vec<MethodScore>,
    /// In a building, how often the floor and the room were right, for those methods that name them.
    pub places: Vec<PlaceScore>,
}

/// One row of an [`Evaluation`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MethodScore {
    /// The method's name.
    pub name: &'static str,
    /// Its errors.
    pub score: Score,
    /// Whether it gives ellipses. If not, the score's coverage means nothing.
    pub has_ellipses: bool,
}

/// The errors of each method so far, in the order of the output.
#[derive(Default)]
struct Tally(Vec<(&'static str, bool, Errors)>);

impl Tally {
    fn of(&mut self, name: &'static str, has_ellipses: bool) -> &mut Errors {
        let index = self.0.iter().position(|entry| entry.0 == name).unwrap_or_else(|| {
            self.0.push((name, has_ellipses, Errors::default()));
            self.0.len() - 1
        });
        &mut self.0[index].2
    }
}

impl Survey {
    /// Calibrates on half of the truth, locates the rest, swaps, and pools the errors.
    ///
    /// The halves are the odd and the even rows of the truth. For a log of a walk they are whole runs or
    /// stretches. `progress` gets the share that is done.
    pub fn evaluate(&self, settings: &Settings, progress: &dyn Fn(f64)) -> Result<Evaluation, SurveyError> {
        let (halves, method) = halves(self)?;
        let (mut tally, mut neighbours) = (Tally::default(), [Errors::default(), Errors::default()]);
        let (mut strongest, mut tracks) = (Errors::default(), Vec::new());
        for (round, [train, test]) in
            [[&halves[0], &halves[1]], [&halves[1], &halves[0]]].into_iter().enumerate()
        {
            let model =
                calibrate(self, train, settings, &|share| progress((round as f64 + share) / 2.0))?.model;
            let errors = held_out(self, &model, settings, test);
            errors.iter().for_each(|(estimator, errors)| tally.of(estimator.name(), true).merge(errors));
            let chosen = errors.iter().filter(|(estimator, _)| *estimator == model.estimator);
            chosen.for_each(|(_, errors)| tally.of("chosen", true).merge(errors));
            tracks.extend(super::held_out::held_out(self, &model, settings, test));

            // On the fixes that our estimators can locate, so that the rows compare.
            let is_located = |&fix: &usize| self.readings_of(fix).len() >= crate::model::limits::MIN_ANCHORS;
            let test: Vec<usize> = test.iter().copied().filter(is_located).collect();
            for (&fix, positions) in test.iter().zip(baselines::nearest_neighbours(self, train, &test)) {
                let simple = neighbours.iter_mut().zip(positions.into_iter().flatten());
                for (errors, (position, zone)) in
                    simple.chain([&mut strongest].into_iter().zip(self.strongest_anchor(fix)))
                {
                    errors.add_point(self, fix, position);
                    errors.zones.push((fix, zone));
                }
            }
        }
        // The rival gets the benefit of hindsight: whichever number of neighbours did better.
        let rmse = |errors: &mut Errors| errors.score().map_or(0.0, |score| score.rmse_m);
        let better = usize::from(rmse(&mut neighbours[1]) < rmse(&mut neighbours[0]));
        tally.of("nearest-neighbours", false).merge(&neighbours[better]);
        tally.of("strongest-anchor", false).merge(&strongest);
        tracks.iter().for_each(|(name, has_ellipses, errors)| tally.of(name, *has_ellipses).merge(errors));
        // The descents take their floors and rooms from the posterior.
        let is_own = |name: &str| Estimator::DESCENTS.iter().all(|it| it.name() != name) && name != "chosen";
        let places = tally
            .0
            .iter()
            .filter(|it| is_own(it.0))
            .flat_map(|it| self.place_scores(it.0, &it.2.zones))
            .collect();
        let score = |(name, has_ellipses, mut errors): (_, _, Errors)| {
            Some(MethodScore { name, score: errors.score()?, has_ellipses })
        };
        Ok(Evaluation { method, places, scores: tally.0.into_iter().filter_map(score).collect() })
    }
}

/// The two halves of the fixes that have truth, and how they were made.
fn halves(survey: &Survey) -> Result<([Vec<usize>; 2], String), SurveyError> {
    let mut known = causes::fixes_with_truth(survey)?;
    known.sort_by_key(|&fix| survey.fixes()[fix].truth_line);
    let walked = Folds::new(survey, &known, points::usual_distance(survey, &known), 2);
    let (split, method) = match walked.method {
        Validation::Blocks | Validation::Runs if survey.is_log() => {
            let method = format!("Two folds of {}.", walked.method.units());
            (walked, method)
        }
        // Rows that repeat a position stay together, or each half would be tested where it was taught.
        other => {
            let caveat =
                " Neighbouring rows are close together, which flatters a radio map and nearest neighbours.";
            let method = format!(
                "Two folds: the odd and the even rows of the truth.{}",
                if other == Validation::Points { "" } else { caveat }
            );
            (Folds::of_points(survey, &known, 0.0, 2), method)
        }
    };
    Ok(([0, 1].map(|half| split.held_out(half).flat_map(|point| point.fixes.clone()).collect()), method))
}

/// Each estimator's errors on these fixes, which are located as a log would be: with no look at their truth.
pub(crate) fn held_out(
    survey: &Survey,
    model: &Model,
    settings: &Settings,
    fixes: &[usize],
) -> Vec<(Estimator, Errors)> {
    let radio = Radio::for_survey(survey, model);
    let corrections = adapt(survey, &radio, settings, fixes).0;
    let errors_of = |estimator| {
        let rows = Locator::new(survey, &radio, &corrections).held_out().rows(estimator, fixes, &|_| ());
        let mut errors = Errors::default();
        fixes.iter().zip(rows).for_each(|(&fix, row)| errors.add(survey, fix, &row));
        (estimator, errors)
    };
    Estimator::ALL.into_iter().map(errors_of).collect()
}
