//! One plotters backend for both canvas and SVG, so that the wasm holds one copy of the chart code.

use plotters::backend::SVGBackend;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use plotters_canvas::CanvasBackend;

/// Plotters' coordinates are whole numbers, so smooth curves need this many of them to a CSS pixel.
pub(super) const UNITS_PER_PIXEL: f64 = 10.0;

pub(super) enum Surface<'a> {
    /// With the units to a device pixel. The canvas's transform is to match.
    Canvas(CanvasBackend, f64),
    Svg(SVGBackend<'a>),
}

#[derive(Debug, thiserror::Error)]
#[error("the chart could not be drawn")]
pub(super) struct Undrawn;

type Drawn<T = ()> = Result<T, DrawingErrorKind<Undrawn>>;

macro_rules! forward {
    ($surface:ident.$name:ident($($argument:expr),*)) => {{
        let is_drawn = match $surface {
            Self::Canvas(backend, _) => backend.$name($($argument),*).is_ok(),
            Self::Svg(backend) => backend.$name($($argument),*).is_ok(),
        };
        if is_drawn { Ok(()) } else { Err(DrawingErrorKind::DrawingError(Undrawn)) }
    }};
    ($(fn $name:ident$(<$($generic:ident: $bound:path),*>)?($($argument:ident: $type:ty),*);)*) => {$(
        fn $name$(<$($generic: $bound),*>)?(&mut self, $($argument: $type),*) -> Drawn {
            forward!(self.$name($($argument),*))
        }
    )*};
}

impl DrawingBackend for Surface<'_> {
    type ErrorType = Undrawn;

    fn get_size(&self) -> (u32, u32) {
        match self {
            Self::Canvas(backend, pixel) => <[u32; 2]>::from(backend.get_size())
                .map(|side| (f64::from(side) * pixel).ceil() as u32)
                .into(),
            Self::Svg(backend) => backend.get_size(),
        }
    }

    forward! {
        fn ensure_prepared();
        fn present();
        fn draw_pixel(at: BackendCoord, colour: BackendColor);
        fn draw_rect<S: BackendStyle>(from: BackendCoord, to: BackendCoord, style: &S, fill: bool);
        fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(corners: I, style: &S);
        fn draw_circle<S: BackendStyle>(centre: BackendCoord, radius: u32, style: &S, fill: bool);
        fn draw_text<S: BackendTextStyle>(text: &str, style: &S, at: BackendCoord);
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path(vec![from, to], style)
    }

    /// A path that runs only along the axes is moved onto whole device pixels, where it is sharp.
    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let mut path: Vec<BackendCoord> = path.into_iter().collect();
        if let Self::Canvas(_, pixel) = *self
            && path.windows(2).all(|ends| ends[0].0 == ends[1].0 || ends[0].1 == ends[1].1)
        {
            let half_width = (f64::from(style.stroke_width()) / pixel).round() / 2.0;
            let snap = |at: i32| {
                (((f64::from(at) / pixel - half_width).round() + half_width) * pixel).round() as i32
            };
            path.iter_mut().for_each(|at| *at = (snap(at.0), snap(at.1)));
        }
        forward!(self.draw_path(path, style))
    }

    /// Plotters would measure through the DOM, which forces a layout for every label.
    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Drawn<(u32, u32)> {
        Ok(((0.6 * style.size() * text.chars().count() as f64) as u32, style.size() as u32))
    }
}
