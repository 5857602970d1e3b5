//! Drawing a field in metres on a canvas.

mod axes;
mod canvas;
mod cloud;
mod heat;
mod image;
mod pen;
mod picture;
mod viewport;

pub(crate) use canvas::{Styles, blank_canvas, context_of};
pub(crate) use pen::Pen;
pub(crate) use picture::Picture;
pub(crate) use viewport::PageViewport;
