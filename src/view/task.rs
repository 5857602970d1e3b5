//! What the user most likely wants done with a survey.

use crate::log::Survey;
use crate::report::paths::Path;

/// Fewer fixes than this are visits to a few places, and no track.
const TRACK_FIXES: usize = 5;

/// "fixes", "tracks" or "walk".
pub(crate) fn likely_task(survey: &Survey) -> &'static str {
    if survey.is_walk() {
        "walk"
    } else if Path::all_of(survey).iter().any(|path| path.steps.len() >= TRACK_FIXES) {
        "tracks"
    } else {
        "fixes"
    }
}
