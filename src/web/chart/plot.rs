//! Laying a chart out on a sheet.

use super::sheet::{Lettering, Sheet};
use crate::view::chart::{Axis, Chart, Series, Shape};
use crate::view::labels::Align;
use crate::view::look::{Colour, Look, Palette, Stroke};
use crate::view::{text::grouped, viewport::Pixel};

/// A chart, and the box of the sheet that its axes enclose.
struct Plot<'a> {
    chart: &'a Chart,
    sheet: &'a mut dyn Sheet,
    palette: Palette,
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

/// A chart that will stand alone gets its title and legend drawn in. The sheet is already clear.
pub(super) fn draw(chart: &Chart, sheet: &mut dyn Sheet, [width, height]: Pixel, standalone: bool) {
    let palette = Palette::current();
    if width < 100.0 || height < 70.0 {
        return;
    }
    if chart.series.iter().all(|series| series.points.is_empty()) {
        let middle = [width / 2.0, height / 2.0];
        return sheet.text(middle, "No trials to show.", lettering(12, palette.muted, Align::Centre));
    }

    let ticks = |axis: Axis, side: f64, spacing: f64| axis.ticks((side / spacing).clamp(2.0, 9.0) as usize);
    let widest = |ticks: &[f64]| {
        7.0 * ticks.iter().map(|&tick| grouped(tick).chars().count()).fold(2, usize::max) as f64
    };
    let x_ticks = ticks(chart.x, width, (22.0 + widest(&chart.x.ticks(6))).max(44.0));
    let y_ticks = ticks(chart.y, height, 30.0);
    let (margin, top) = if standalone { (10.0, 58.0) } else { (1.0, 7.0) };
    let (left, right, bottom) = (margin + 21.0 + widest(&y_ticks), width - 13.0, height - margin - 31.0);
    let mut plot = Plot { chart, sheet, palette, left, right, top, bottom };
    plot.axes(&x_ticks, &y_ticks, margin);
    if let Some(cursor) = chart.cursor {
        let [x, _] = plot.pixel(cursor, 0.0);
        plot.sheet.line(&[[x, top], [x, bottom]], Stroke::solid(palette.muted, 1.0));
    }
    chart.series.iter().for_each(|series| plot.series(series));
    if standalone {
        plot.heading();
    }
}

fn lettering(size: u8, colour: Colour, align: Align) -> Lettering {
    Lettering { size, colour, align, is_turned: false }
}

impl Plot<'_> {
    /// A value beyond an axis is pinned to its end.
    fn pixel(&self, x: f64, y: f64) -> Pixel {
        let (across, up) = (self.chart.x.share(x).clamp(0.0, 1.0), self.chart.y.share(y).clamp(0.0, 1.0));
        [self.left + across * (self.right - self.left), self.bottom + up * (self.top - self.bottom)]
    }

    fn axes(&mut self, x_ticks: &[f64], y_ticks: &[f64], margin: f64) {
        let Self { left, right, top, bottom, palette: Palette { grid, muted, .. }, .. } = *self;
        let (sharp, edge) = (|at: f64| at.floor() + 0.5, Stroke::solid(muted.faded(0.5), 1.0));
        for &tick in y_ticks {
            let y = sharp(self.pixel(0.0, tick)[1]);
            self.sheet.line(&[[left - 2.0, y], [right, y]], Stroke::solid(grid, 1.0));
            self.sheet.text([left - 5.0, y], &grouped(tick), lettering(11, muted, Align::Right));
        }
        let centred = lettering(11, muted, Align::Centre);
        for &tick in x_ticks {
            let x = sharp(self.pixel(tick, 0.0)[0]);
            self.sheet.line(&[[x, bottom], [x, bottom + 3.0]], edge);
            self.sheet.text([x, bottom + 10.0], &grouped(tick), centred);
        }
        self.sheet.line(&[[sharp(left), top], [sharp(left), sharp(bottom)], [right, sharp(bottom)]], edge);
        self.sheet.text([(left + right) / 2.0, bottom + 24.0], self.chart.x.label, centred);
        let turned = Lettering { is_turned: true, ..centred };
        self.sheet.text([margin + 6.0, (top + bottom) / 2.0], self.chart.y.label, turned);
    }

    fn series(&mut self, series: &Series) {
        let Series { look, shape, ref points, ref errors, ref partial } = *series;
        let chart = self.chart;
        // A point pinned to the edge would mislead.
        let is_within = |share: f64| (-1e-9..=1.0 + 1e-9).contains(&share);
        let shown =
            points.iter().filter(|&&(x, y)| is_within(chart.x.share(x)) && is_within(chart.y.share(y)));
        let pixels: Vec<Pixel> = shown.clone().map(|&(x, y)| self.pixel(x, y)).collect();
        match shape {
            Shape::Dots => {
                pixels.iter().for_each(|&at| self.marker(look, at, 1.6, look.colour().faded(0.35)))
            }
            Shape::Line => self.sheet.line(&pixels, Stroke::of(look, 1.8)),
            Shape::MarkedLine => {
                for (&(x, y), error) in points.iter().zip(errors) {
                    let ([x, low], [_, high]) =
                        (self.pixel(x, y - 2.0 * error), self.pixel(x, y + 2.0 * error));
                    let (left, right) = (x - 4.0, x + 4.0);
                    let bar = [[left, low], [right, low], [x, low], [x, high], [left, high], [right, high]];
                    self.sheet.line(&bar, Stroke::solid(look.colour(), 1.0));
                }
                self.sheet.line(&pixels, Stroke::of(look, 1.8));
                for (index, &(x, y)) in points.iter().enumerate() {
                    let (at, is_hollow) = (self.pixel(x, y), partial.contains(&index));
                    self.marker(look, at, if is_hollow { 4.6 } else { 2.8 }, look.colour());
                    if is_hollow {
                        self.marker(look, at, 3.0, self.palette.surface);
                    }
                }
            }
            Shape::Bins => {
                let half = points.first().map_or(0.0, |&(centre, _)| centre);
                let mut outline = vec![self.pixel(0.0, 0.0)];
                outline.extend(shown.flat_map(|&(x, y)| [self.pixel(x - half, y), self.pixel(x + half, y)]));
                outline.push([outline[outline.len() - 1][0], self.bottom]);
                let outline: Vec<Pixel> = outline.into_iter().map(|corner| corner.map(f64::round)).collect();
                self.sheet.polygon(&outline, look.colour().faded(0.14));
                self.sheet.line(&outline, Stroke::of(look, 2.0));
            }
        }
    }

    fn marker(&mut self, look: Look, [x, y]: Pixel, radius: f64, fill: Colour) {
        let corners: Vec<Pixel> =
            look.marker.outline().iter().map(|[dx, dy]| [x + radius * dx, y + radius * dy]).collect();
        if corners.is_empty() {
            self.sheet.disc([x, y], radius, fill)
        } else {
            self.sheet.polygon(&corners, fill)
        }
    }

    /// The title and the legend, which on the page are HTML.
    fn heading(&mut self) {
        let (chart, ink) = (self.chart, self.palette.ink);
        let title = chart.title.replace("σ_a", "σₐ").replace("σ_p", "σₚ");
        self.sheet.text([12.0, 18.0], &title, lettering(13, ink, Align::Left));
        let (mut x, y) = (12.0, 40.0);
        for &Series { look, shape, .. } in &chart.series {
            if shape != Shape::Dots {
                self.sheet.line(&[[x, y], [x + 26.0, y]], Stroke::of(look, 1.8));
            }
            if matches!(shape, Shape::Dots | Shape::MarkedLine) {
                self.marker(look, [x + 13.0, y], 2.8, look.colour());
            }
            self.sheet.text([x + 32.0, y], look.label, lettering(12, ink, Align::Left));
            x += 48.0 + 7.0 * look.label.chars().count() as f64;
        }
    }
}
