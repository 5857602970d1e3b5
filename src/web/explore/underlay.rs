//! The marks of an anchor that lie under all else, and so can be kept from frame to frame.

use crate::model::Point;
use crate::view::explore::Explore;
use crate::view::look::{Colour, Marker, Stroke};
use crate::web::draw::Pen;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Underlay {
    at: Point,
    /// The radius of its halo, or 0.
    halo_m: f64,
    /// Where it says it is. Only a crowd has this underneath, since a few are drawn over their weights.
    reported: Option<Point>,
    is_crowded: bool,
}

impl Underlay {
    /// One for each anchor that is switched on.
    pub fn all(explore: &Explore) -> Vec<Self> {
        let (Explore { shown, show, .. }, is_crowded) = (explore, explore.is_crowded());
        let (has_halos, has_reported) = (show.has("halos"), is_crowded && show.has("reported"));
        let of_anchor = |(&index, heard): (&usize, &crate::Measurement)| Self {
            at: shown.anchors[index],
            halo_m: if has_halos { heard.sigma_a } else { 0.0 },
            reported: (has_reported && heard.sigma_a > 0.0).then_some(heard.anchor),
            is_crowded,
        };
        shown.indices.iter().zip(&shown.measurements).map(of_anchor).collect()
    }

    pub fn draw(&self, pen: &Pen) {
        if self.halo_m > 0.0 {
            pen.disc(self.at, self.halo_m, faint(pen, 0.085, self.is_crowded));
        }
        if let Some(reported) = self.reported {
            draw_reported(pen, [self.at, reported], self.is_crowded);
        }
    }
}

/// The anchors' colour, fainter still in a crowd.
pub(super) fn faint(pen: &Pen, alpha: f64, is_crowded: bool) -> Colour {
    pen.palette.anchor.faded(if is_crowded { alpha / 4.0 } else { alpha })
}

/// A line from where an anchor is to where it says it is, and a hollow marker there.
pub(super) fn draw_reported(pen: &Pen, [at, reported]: [Point; 2], is_crowded: bool) {
    let (radius, width) = if is_crowded { (3.5, 1.0) } else { (4.6, 2.5) };
    pen.path(&[at, reported], Stroke::solid(faint(pen, 0.5, is_crowded), 1.0));
    let edge = Stroke::solid(faint(pen, 0.9, is_crowded), width);
    pen.markers(&[reported], Marker::Triangle, radius, pen.palette.surface, edge);
}
