//! SVG: the site, the anchors and the results, with a panel for each floor.
//!
//! It is written as text, since a picture for a file needs no fonts, axes or canvas from a plotting library.

mod legend;
mod marks;
mod panel;
mod view;

use super::paths::Path;
use super::record::{Columns, Record};
use super::xml::{DECLARATION, escaped};
use crate::infer::Task;
use marks::{INK, MUTED};
use panel::Panel;
use std::io::{Result, Write};
use view::View;

const MARGIN: f64 = 20.0;
/// The room for the ticks' numbers at the left of a panel, for its title above, and for its scale below.
const GUTTER: f64 = 60.0;
const TITLE: f64 = 26.0;
const FOOT: f64 = 52.0;
const HEADING: f64 = 52.0;
const MIN_WIDTH: f64 = 760.0;

pub(super) fn write(columns: Columns, records: &[Record], out: &mut dyn Write) -> Result<()> {
    let (site, storeys) = (columns.site, columns.site.building.storey_count());
    let view = View::of(site, records, if storeys == 1 { [820.0, 700.0] } else { [560.0, 560.0] });
    let across = storeys.min(if view.width < 380.0 { 3 } else { 2 });
    let cell = [GUTTER + view.width + MARGIN, TITLE + view.height + FOOT];
    let width = (MARGIN + across as f64 * cell[0]).max(MIN_WIDTH).ceil();
    let paths = if columns.task == Task::Track { Path::through(columns, records) } else { Vec::new() };

    let (mut body, mut are_ellipses_thinned) = (String::new(), false);
    for storey in 0..storeys {
        let (x, y) = ((storey % across) as f64 * cell[0], (storey / across) as f64 * cell[1]);
        let mut panel = Panel::new(columns, &view, storey);
        are_ellipses_thinned |= panel.draw(records, &paths);
        body += &format!(
            "<g class=\"floor\" transform=\"translate({:.0} {:.0})\">\n",
            x + GUTTER,
            y + HEADING + TITLE
        );
        if let Some(storey) = site.building.storeys.get(storey) {
            body += &format!(
                "<text y=\"-8\" font-size=\"14\" font-weight=\"600\">Floor: {}</text>\n",
                escaped(&storey.name)
            );
        }
        body += &format!("{}{}</g>\n", panel.finish(), view.scales(&site.frame));
    }
    let top = HEADING + storeys.div_ceil(across) as f64 * cell[1] + 14.0;
    let (legend, bottom) =
        legend::draw(columns, records, are_ellipses_thinned, [GUTTER, width - MARGIN], top);
    let (title, height) = (title(columns.task), (bottom + MARGIN).ceil());
    writeln!(out, "{DECLARATION}")?;
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"system-ui, sans-serif\" font-size=\"12\" fill=\"{INK}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">"
    )?;
    writeln!(out, "<title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>")?;
    writeln!(out, "<text x=\"{GUTTER}\" y=\"28\" font-size=\"17\" font-weight=\"600\">{title}</text>")?;
    writeln!(
        out,
        "<text x=\"{GUTTER}\" y=\"46\" fill=\"{MUTED}\">{}</text>",
        caption(columns, records, &view)
    )?;
    writeln!(out, "{body}{legend}</svg>")
}

fn title(task: Task) -> &'static str {
    match task {
        Task::Locate => "Fixes",
        Task::Track => "Tracks",
        Task::Find => "Transmitters",
    }
}

/// How many positions are drawn and how many are not, and the units.
fn caption(columns: Columns, records: &[Record], view: &View) -> String {
    let positions = || records.iter().filter_map(|record| record.row.location.position);
    let (placed, shown) = (positions().count(), positions().filter(|&at| view.area.contains(at)).count());
    let mut text = format!("{shown} drawn");
    for (count, why) in [(placed - shown, "beyond the edge"), (records.len() - placed, "with no position")] {
        text.extend((count > 0).then(|| format!(", {count} {why}")));
    }
    let [lon, lat] = columns.on_map(view.area.centre());
    match columns.site.frame.is_degrees() {
        true => format!("{text}. North is up. The centre is at latitude {lat:.6}°, longitude {lon:.6}°."),
        false => format!("{text}. x and y are in metres."),
    }
}
