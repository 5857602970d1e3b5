//! What a chart is drawn on: a canvas, or the text of an SVG. Lengths are CSS pixels.
//!
//! A charting library would add a tenth to the page's first load, for the few marks here.

use crate::view::{
    labels::Align,
    look::{Colour, Stroke},
    viewport::Pixel,
};
use crate::web::draw::Styles;
use std::f64::consts::{FRAC_PI_2, TAU};
use web_sys::CanvasRenderingContext2d;

#[derive(Clone, Copy)]
pub(super) struct Lettering {
    pub size: u8,
    pub colour: Colour,
    pub align: Align,
    /// Whether it reads from the bottom up.
    pub is_turned: bool,
}

pub(super) trait Sheet {
    fn line(&mut self, points: &[Pixel], stroke: Stroke);
    fn polygon(&mut self, corners: &[Pixel], fill: Colour);
    fn disc(&mut self, centre: Pixel, radius: f64, fill: Colour);
    /// `at` is at half the text's height.
    fn text(&mut self, at: Pixel, text: &str, lettering: Lettering);
}

pub(super) struct Canvas {
    context: CanvasRenderingContext2d,
    styles: Styles,
    /// Setting a font is slow, so it is set only when it changes.
    font_size: u8,
}

impl Canvas {
    pub fn new(context: CanvasRenderingContext2d) -> Self {
        context.set_text_baseline("middle");
        context.set_line_join("bevel");
        Self { context, styles: Styles::default(), font_size: 0 }
    }

    fn trace(&self, points: &[Pixel]) {
        self.context.begin_path();
        points.iter().for_each(|&[x, y]| self.context.line_to(x, y));
    }

    fn fill(&self, colour: Colour) {
        self.styles.set_fill(&self.context, colour);
        self.context.fill();
    }
}

impl Sheet for Canvas {
    fn line(&mut self, points: &[Pixel], stroke: Stroke) {
        self.trace(points);
        self.styles.set_stroke(&self.context, stroke);
        self.context.stroke();
    }

    fn polygon(&mut self, corners: &[Pixel], fill: Colour) {
        self.trace(corners);
        self.fill(fill);
    }

    fn disc(&mut self, [x, y]: Pixel, radius: f64, fill: Colour) {
        self.context.begin_path();
        let _ = self.context.arc(x, y, radius, 0.0, TAU);
        self.fill(fill);
    }

    fn text(&mut self, [x, y]: Pixel, text: &str, Lettering { size, colour, align, is_turned }: Lettering) {
        if std::mem::replace(&mut self.font_size, size) != size {
            self.context.set_font(&format!("{size}px system-ui, sans-serif"));
        }
        self.styles.set_align(&self.context, align);
        self.styles.set_fill(&self.context, colour);
        if is_turned {
            self.context.save();
            let _ = self.context.rotate(-FRAC_PI_2).and(self.context.fill_text(text, -y, x));
            self.context.restore();
        } else {
            let _ = self.context.fill_text(text, x, y);
        }
    }
}

/// The elements so far.
#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    pub fn finish(self, width: u32, height: u32) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"system-ui, sans-serif\">\n{}</svg>\n",
            self.0
        )
    }
}

/// Many editors do not read a colour with its opacity in it.
fn paint(property: &str, Colour { rgb: [red, green, blue], alpha }: Colour) -> String {
    format!(r#"{property}="rgb({red},{green},{blue})" {property}-opacity="{alpha}""#)
}

fn listed(points: &[Pixel]) -> String {
    points.iter().fold(String::new(), |list, [x, y]| list + &format!("{x:.2},{y:.2} "))
}

impl Sheet for Svg {
    fn line(&mut self, points: &[Pixel], Stroke { colour, width, dash }: Stroke) {
        let dashes = dash.pattern().map_or("none".to_owned(), |[dash, gap]| format!("{dash} {gap}"));
        let (points, paint) = (listed(points), paint("stroke", colour));
        self.0 += &format!(
            "<polyline points=\"{points}\" fill=\"none\" {paint} stroke-width=\"{width}\" \
             stroke-dasharray=\"{dashes}\" stroke-linejoin=\"bevel\"/>\n"
        );
    }

    fn polygon(&mut self, corners: &[Pixel], fill: Colour) {
        self.0 += &format!("<polygon points=\"{}\" {}/>\n", listed(corners), paint("fill", fill));
    }

    fn disc(&mut self, [x, y]: Pixel, radius: f64, fill: Colour) {
        self.0 += &format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" {}/>\n", paint("fill", fill));
    }

    fn text(&mut self, [x, y]: Pixel, text: &str, Lettering { size, colour, align, is_turned }: Lettering) {
        let anchor = match align {
            Align::Left => "start",
            Align::Centre => "middle",
            Align::Right => "end",
        };
        let (turn, paint) = (if is_turned { "-90" } else { "0" }, paint("fill", colour));
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.0 += &format!(
            "<text transform=\"translate({x:.2} {y:.2}) rotate({turn})\" dy=\"0.35em\" font-size=\"{size}\" \
             text-anchor=\"{anchor}\" {paint}>{text}</text>\n"
        );
    }
}
