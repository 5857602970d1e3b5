//! One plotters backend for both canvas and SVG, so that the wasm holds one copy of the chart code.

use plotters::backend::SVGBackend;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use plotters_canvas::CanvasBackend;

pub(super) enum Surface<'a> {
    Canvas(CanvasBackend),
    Svg(SVGBackend<'a>),
}

#[derive(Debug, thiserror::Error)]
#[error("the chart could not be drawn")]
pub(super) struct Undrawn;

type Drawn<T = ()> = Result<T, DrawingErrorKind<Undrawn>>;

macro_rules! forward {
    ($(fn $name:ident$(<$($generic:ident: $bound:path),*>)?($($argument:ident: $type:ty),*);)*) => {$(
        fn $name$(<$($generic: $bound),*>)?(&mut self, $($argument: $type),*) -> Drawn {
            let is_drawn = match self {
                Self::Canvas(backend) => backend.$name($($argument),*).is_ok(),
                Self::Svg(backend) => backend.$name($($argument),*).is_ok(),
            };
            if is_drawn { Ok(()) } else { Err(DrawingErrorKind::DrawingError(Undrawn)) }
        }
    )*};
}

impl DrawingBackend for Surface<'_> {
    type ErrorType = Undrawn;

    fn get_size(&self) -> (u32, u32) {
        match self {
            Self::Canvas(backend) => backend.get_size(),
            Self::Svg(backend) => backend.get_size(),
        }
    }

    forward! {
        fn ensure_prepared();
        fn present();
        fn draw_pixel(at: BackendCoord, colour: BackendColor);
        fn draw_line<S: BackendStyle>(from: BackendCoord, to: BackendCoord, style: &S);
        fn draw_rect<S: BackendStyle>(from: BackendCoord, to: BackendCoord, style: &S, fill: bool);
        fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(path: I, style: &S);
        fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(corners: I, style: &S);
        fn draw_circle<S: BackendStyle>(centre: BackendCoord, radius: u32, style: &S, fill: bool);
        fn draw_text<S: BackendTextStyle>(text: &str, style: &S, at: BackendCoord);
    }

    /// Plotters would measure through the DOM, which forces a layout for every label.
    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Drawn<(u32, u32)> {
        Ok(((0.6 * style.size() * text.chars().count() as f64) as u32, style.size() as u32))
    }
}
