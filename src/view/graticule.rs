//! The grid of a field or a map, in the user's coordinates.

use super::text::rounded;
use super::viewport::{Viewport, round_values};
use crate::model::{Point, Rect};
use crate::site::frame::Frame;

const DEGREES_SPACING_PX: f64 = 84.0;
/// Over a wider view than this, lines of latitude and longitude are far from straight.
pub(super) const MAX_VIEW_M: f64 = 1e6;

/// The round values of x or the longitude in view, and those of y or the latitude. Each comes with the
/// ends of its line across the view, from the bottom or the left.
pub(crate) fn graticule(frame: &Frame, view: &Viewport) -> [Vec<(f64, [Point; 2])>; 2] {
    let visible = view.visible();
    let [low, high] = match frame.is_degrees() {
        true if visible.size().length() > MAX_VIEW_M => return Default::default(),
        true => degrees_in(frame, visible),
        false => [visible.min, visible.max].map(|corner| [corner.x, corner.y]),
    };
    // A label in metres is as long as the coordinates in view make it.
    let digits = libm::log10(low[0].abs().max(high[0].abs()) / view.metres_per_pixel()).max(0.0);
    let spacing_px = if frame.is_degrees() { DEGREES_SPACING_PX } else { 34.0 + 8.0 * digits };
    [0, 1].map(|axis| {
        let line = |value: f64| {
            let ends = [low, high].map(|mut place| {
                place[axis] = value;
                frame.project(place)
            });
            let wrapped = rounded(value - 360.0 * (value / 360.0).round(), 10);
            (if frame.is_degrees() { wrapped } else { value }, ends)
        };
        let spacing = (high[axis] - low[axis]) * spacing_px / view.size()[axis];
        round_values(low[axis], high[axis], spacing).map(line).collect()
    })
}

/// The least longitude and latitude in `view`, and the greatest. Longitudes run on across the date line.
pub(super) fn degrees_in(frame: &Frame, view: Rect) -> [[f64; 2]; 2] {
    let [middle, _] = frame.unproject(view.centre());
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for (across, up) in [0.0, 0.5, 1.0].into_iter().flat_map(|across| [(across, 0.0), (across, 1.0)]) {
        let [lon, lat] = frame.unproject(view.lerp(across, up));
        let lon = lon - 360.0 * ((lon - middle) / 360.0).round();
        (low, high) = ([low[0].min(lon), low[1].min(lat)], [high[0].max(lon), high[1].max(lat)]);
    }
    [low, high]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn longitudes_stay_round_across_the_date_line() {
        let [across, _] = graticule(&Frame::centred_on(&[[179.9999, 0.0]]), &Viewport::new([400.0, 300.0]));
        assert_eq!(across.iter().map(|line| line.0).collect::<Vec<_>>(), [179.999, -180.0, -179.999]);
    }
}
