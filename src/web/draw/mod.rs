//! Drawing a field in metres on a canvas.

mod heat;
mod palette;
mod pen;
mod picture;
mod viewport;

pub(crate) use palette::{Colour, Dash, Look, Marker, Palette};
pub(crate) use pen::{Align, Pen, Stroke};
#[allow(unused_imports)]
pub(crate) use picture::Placement;
pub(crate) use viewport::{PageViewport, Pixel};
