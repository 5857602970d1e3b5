//! Colours, which the style sheet owns, and the look that each estimator keeps everywhere.

use crate::Estimator;
use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Colour {
    pub rgb: [u8; 3],
    pub alpha: f64,
}

impl Colour {
    pub fn from_hex(digits: u32) -> Self {
        let [_, rgb @ ..] = digits.to_be_bytes();
        Self { rgb, alpha: 1.0 }
    }

    pub fn faded(self, alpha: f64) -> Self {
        Self { alpha: self.alpha * alpha, ..self }
    }

    pub fn css(self) -> String {
        let [red, green, blue] = self.rgb;
        format!("#{:08x}", u32::from_be_bytes([red, green, blue, (self.alpha * 255.0) as u8]))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Palette {
    pub surface: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub grid: Colour,
    pub anchor: Colour,
    pub circular: Colour,
    pub anchor_aware: Colour,
    pub posterior: Colour,
    pub accuracy: Colour,
    pub miss: Colour,
    pub range: Colour,
}

thread_local!(static CURRENT: Cell<Palette> = Cell::default());

impl Palette {
    pub fn current() -> Self {
        CURRENT.get()
    }

    /// Takes the colours from `token`, which gives a CSS custom property's value as `#rrggbb`.
    pub fn adopt(token: &dyn Fn(&str) -> Option<String>) {
        let colour = |name| {
            let digits = token(name)
                .and_then(|text| u32::from_str_radix(text.trim().trim_start_matches('#'), 16).ok());
            Colour::from_hex(digits.unwrap_or(0x80_8080))
        };
        CURRENT.set(Self {
            surface: colour("--surface"),
            ink: colour("--ink"),
            muted: colour("--muted"),
            grid: colour("--grid"),
            anchor: colour("--anchor"),
            circular: colour("--circular"),
            anchor_aware: colour("--anchor-aware"),
            posterior: colour("--posterior"),
            accuracy: colour("--accuracy"),
            miss: colour("--miss"),
            range: colour("--range"),
        });
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    LongDashed,
    Dotted,
}

impl Dash {
    /// The lengths of a dash and of a gap, in CSS pixels.
    pub fn pattern(self) -> Option<[f64; 2]> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some([6.0, 4.0]),
            Self::LongDashed => Some([13.0, 3.0]),
            Self::Dotted => Some([2.0, 3.0]),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Marker {
    Circle,
    Square,
    Diamond,
    Triangle,
    Star,
}

impl Marker {
    /// The corners for a radius of 1, with y down. A circle has none.
    pub fn outline(self) -> &'static [[f64; 2]] {
        match self {
            Self::Circle => &[],
            Self::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
            Self::Diamond => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
            Self::Triangle => &[[0.0, -1.3], [1.2, 0.8], [-1.2, 0.8]],
            Self::Star => &[
                [0.0, -1.4],
                [0.37, -0.5],
                [1.33, -0.43],
                [0.59, 0.19],
                [0.82, 1.13],
                [0.0, 0.62],
                [-0.82, 1.13],
                [-0.59, 0.19],
                [-1.33, -0.43],
                [-0.37, -0.5],
            ],
        }
    }
}

/// How one estimator, or the bound, is told apart: never by colour alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub label: &'static str,
    /// The CSS class of its key in a legend.
    pub class: &'static str,
    pub colour: fn(&Palette) -> Colour,
    pub dash: Dash,
    pub marker: Marker,
}

impl Look {
    pub const BOUND: Self =
        Self { label: "CRLB", class: "bound", colour: |p| p.ink, dash: Dash::Dotted, marker: Marker::Circle };

    pub fn of(estimator: Estimator) -> Self {
        let (label, colour, dash, marker): (_, fn(&Palette) -> Colour, _, _) = match estimator {
            Estimator::Circular => ("Circular", |p| p.circular, Dash::Dashed, Marker::Square),
            Estimator::AnchorAware => ("Anchor-aware", |p| p.anchor_aware, Dash::Solid, Marker::Circle),
            Estimator::Posterior => ("Posterior", |p| p.posterior, Dash::LongDashed, Marker::Diamond),
        };
        Self { label, class: estimator.name(), colour, dash, marker }
    }

    pub fn colour(self) -> Colour {
        (self.colour)(&Palette::current())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

impl Stroke {
    pub fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Dash::Solid }
    }

    pub fn of(look: Look, width: f64) -> Self {
        Self { colour: look.colour(), width, dash: look.dash }
    }
}
