//! Drawing a field in metres on a canvas.

mod canvas;
mod cloud;
mod heat;
mod palette;
mod pen;
mod picture;
mod viewport;

pub(crate) use canvas::{Align, Stroke, blank_canvas, context_of, set_stroke};
pub(crate) use palette::{Colour, Dash, Look, Marker, Palette};
pub(crate) use pen::Pen;
pub(crate) use picture::Placement;
pub(crate) use viewport::{PageViewport, Pixel};
