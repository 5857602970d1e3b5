//! Drawing a field in metres on a canvas.

mod canvas;
mod cloud;
mod heat;
mod image;
mod labels;
mod palette;
mod pen;
mod picture;
mod viewport;

pub(crate) use canvas::{Align, Stroke, Styles, blank_canvas, context_of};
pub(crate) use labels::Labels;
pub(crate) use palette::{Colour, Dash, Look, Marker, Palette};
pub(crate) use pen::Pen;
pub(crate) use picture::Placement;
pub(crate) use viewport::{PageViewport, Pixel};
