//! Drawing a field in metres on a canvas.

mod heat;
mod palette;
mod pen;
mod viewport;

pub(crate) use palette::{Colour, Dash, Look, Marker, Palette};
pub(crate) use pen::{Align, Pen, Stroke};
pub(crate) use viewport::{PageViewport, Pixel};
