//! Drawing a chart with plotters.

use super::surface::{Surface, UNITS_PER_PIXEL, Undrawn};
use crate::view::chart::{Axis, Chart, Series, Shape};
use crate::view::look::{Colour, Look, Palette};
use crate::view::text::grouped;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use web_sys::CanvasRenderingContext2d;

type Drawn = Result<(), DrawingAreaErrorKind<Undrawn>>;
type Spot = (i32, i32);

struct Sheet<'a> {
    area: DrawingArea<Surface<'a>, Shift>,
    /// Of the canvas, unless this is an SVG.
    context: Option<&'a CanvasRenderingContext2d>,
}

/// A chart that will stand alone gets its title and legend drawn in.
pub(super) fn draw<'a>(
    chart: &Chart,
    surface: Surface<'a>,
    context: Option<&'a CanvasRenderingContext2d>,
    standalone: bool,
) -> Drawn {
    let (sheet, palette) = (Sheet { area: surface.into_drawing_area(), context }, Palette::current());
    let (width, height) = sheet.area.dim_in_pixel();
    sheet.area.fill(&rgba(palette.surface))?;
    if width < px(100.0) as u32 || height < px(70.0) as u32 {
        return Ok(());
    }
    if chart.series.iter().all(|series| series.points.is_empty()) {
        let style = sheet.font(12.0, palette.muted).pos(Pos::new(HPos::Center, VPos::Center));
        sheet.area.draw_text("No trials to show.", &style, (width as i32 / 2, height as i32 / 2))?;
        return sheet.area.present();
    }

    let most_ticks =
        |side: u32, spacing: f64| (f64::from(side) / UNITS_PER_PIXEL / spacing).clamp(2.0, 9.0) as usize;
    let widest = |axis: Axis, ticks| {
        let letters = axis.ticks(ticks).into_iter().map(|tick| grouped(tick).chars().count()).max();
        7.0 * letters.unwrap_or(0).max(2) as f64
    };
    let (x_ticks, y_ticks) =
        (most_ticks(width, (22.0 + widest(chart.x, 6)).max(44.0)), most_ticks(height, 30.0));
    let mut axes = ChartBuilder::on(&sheet.area)
        .margin_top(px(if standalone { 58.0 } else { 7.0 }))
        .margin_right(px(13.0))
        .margin_left(px(if standalone { 10.0 } else { 2.0 }))
        .margin_bottom(px(if standalone { 10.0 } else { 1.0 }))
        .x_label_area_size(px(31.0))
        .y_label_area_size(px(20.0 + widest(chart.y, y_ticks)))
        .build_cartesian_2d(chart.x, chart.y)?;
    axes.configure_mesh()
        .disable_x_mesh()
        .x_labels(x_ticks)
        .y_labels(y_ticks)
        .set_all_tick_mark_size(px(2.5))
        .bold_line_style(stroke(palette.grid, 1.0))
        .axis_style(stroke(palette.muted.faded(0.5), 1.0))
        .label_style(sheet.font(11.0, palette.muted))
        .x_desc(chart.x.label)
        .y_desc(chart.y.label)
        .draw()?;

    let spot = |x: f64, y: f64| axes.backend_coord(&(x, y));
    if let Some(x) = chart.cursor {
        let line = vec![spot(x, f64::MIN), spot(x, f64::MAX)];
        sheet.area.draw(&PathElement::new(line, stroke(palette.muted, 1.0)))?;
    }
    for series in &chart.series {
        sheet.series(chart, series, &spot)?;
    }
    if standalone {
        sheet.heading(chart, palette)?;
    }
    sheet.area.present()
}

/// So many CSS pixels, in plotters' units.
fn px(css_pixels: f64) -> i32 {
    (css_pixels * UNITS_PER_PIXEL).round() as i32
}

fn stroke(colour: Colour, width: f64) -> ShapeStyle {
    rgba(colour).stroke_width(px(width) as u32)
}

fn rgba(Colour { rgb: [red, green, blue], alpha }: Colour) -> RGBAColor {
    RGBAColor(red, green, blue, alpha)
}

impl Sheet<'_> {
    fn font(&self, size: f64, colour: Colour) -> TextStyle<'static> {
        // Plotters shrinks SVG text by this factor, and canvas text not at all.
        let size = size * UNITS_PER_PIXEL * if self.context.is_none() { 1.24 } else { 1.0 };
        // Parsing a family's name would bring Unicode's case tables into the first load.
        let family = FontFamily::Name("system-ui, sans-serif");
        FontDesc::new(family, size, FontStyle::Normal).color(&rgba(colour))
    }

    fn series(&self, chart: &Chart, series: &Series, spot: &dyn Fn(f64, f64) -> Spot) -> Drawn {
        let Series { look, shape, ref points, ref errors, ref partial } = *series;
        // Plotters would pin a point beyond an axis to its edge, which misleads.
        let is_within = |share: f64| (-1e-9..=1.0 + 1e-9).contains(&share);
        let shown =
            points.iter().filter(|&&(x, y)| is_within(chart.x.share(x)) && is_within(chart.y.share(y)));
        let spots: Vec<Spot> = shown.clone().map(|&(x, y)| spot(x, y)).collect();
        match shape {
            Shape::Dots => spots.iter().try_for_each(|&at| self.marker(look, at, 1.6, 0.35)),
            Shape::Line => self.line(look, spots, 1.8),
            Shape::MarkedLine => {
                for (&(x, y), error) in points.iter().zip(errors) {
                    let ((x, low), (_, high)) = (spot(x, y - 2.0 * error), spot(x, y + 2.0 * error));
                    let (left, right) = (x - px(4.0), x + px(4.0));
                    let bar =
                        vec![(left, low), (right, low), (x, low), (x, high), (left, high), (right, high)];
                    self.area.draw(&PathElement::new(bar, stroke(look.colour(), 1.0)))?;
                }
                self.line(look, spots, 1.8)?;
                points.iter().enumerate().try_for_each(|(index, &(x, y))| {
                    if !partial.contains(&index) {
                        return self.marker(look, spot(x, y), 2.8, 1.0);
                    }
                    self.marker(look, spot(x, y), 4.6, 1.0)?;
                    self.marker(Look { colour: |palette| palette.surface, ..look }, spot(x, y), 3.0, 1.0)
                })
            }
            Shape::Bins => {
                let half = points.first().map_or(0.0, |&(centre, _)| centre);
                let mut outline = vec![spot(0.0, 0.0)];
                outline.extend(shown.flat_map(|&(x, y)| [spot(x - half, y), spot(x + half, y)]));
                outline.push((outline[outline.len() - 1].0, outline[0].1));
                self.area.draw(&Polygon::new(outline.clone(), rgba(look.colour().faded(0.14))))?;
                self.line(look, outline, 2.0)
            }
        }
    }

    fn line(&self, look: Look, spots: Vec<Spot>, width: f64) -> Drawn {
        let style = stroke(look.colour(), width);
        let Some([dash, gap]) = look.dash.pattern().map(|lengths| lengths.map(px)) else {
            return self.area.draw(&PathElement::new(spots, style));
        };
        let Some(context) = self.context else {
            return self.area.draw(&DashedPathElement::new(spots, dash, gap, style));
        };
        // Plotters strokes each dash apart, which is slow in a drag. A canvas can dash a whole path.
        let _ = context.set_line_dash(&js_sys::Array::of2(&dash.into(), &gap.into()));
        let drawn = self.area.draw(&PathElement::new(spots, style));
        let _ = context.set_line_dash(&js_sys::Array::new());
        drawn
    }

    fn marker(&self, look: Look, (x, y): Spot, radius: f64, alpha: f64) -> Drawn {
        let fill = rgba(look.colour().faded(alpha)).filled();
        let offset = |share: f64| px(share * radius);
        let corners: Vec<Spot> =
            look.marker.outline().iter().map(|&[dx, dy]| (x + offset(dx), y + offset(dy))).collect();
        if corners.is_empty() {
            self.area.draw(&Circle::new((x, y), px(radius), fill))
        } else {
            self.area.draw(&Polygon::new(corners, fill))
        }
    }

    /// The title and the legend, which on the page are HTML.
    fn heading(&self, chart: &Chart, palette: Palette) -> Drawn {
        let write = |text: &str, size, x, y| {
            let style = self.font(size, palette.ink).pos(Pos::new(HPos::Left, VPos::Center));
            self.area.draw_text(text, &style, (px(x), px(y)))
        };
        write(&chart.title.replace("σ_a", "σₐ").replace("σ_p", "σₚ"), 13.0, 12.0, 18.0)?;
        let (mut x, y) = (12.0, 40.0);
        for &Series { look, shape, .. } in &chart.series {
            if shape != Shape::Dots {
                self.line(look, vec![(px(x), px(y)), (px(x + 26.0), px(y))], 1.8)?;
            }
            if matches!(shape, Shape::Dots | Shape::MarkedLine) {
                self.marker(look, (px(x + 13.0), px(y)), 2.8, 1.0)?;
            }
            write(look.label, 12.0, x + 32.0, y)?;
            x += 48.0 + 7.0 * look.label.chars().count() as f64;
        }
        Ok(())
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value).clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks(hint.max_num_points()) }
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.min..self.max
    }
}

impl ValueFormatter<f64> for Axis {
    fn format(value: &f64) -> String {
        grouped(*value)
    }
}
