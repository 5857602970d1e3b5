//! What release 0.1.1 added to the promises of 0.1.0.

mod commands;
mod library;
mod positions;

const SITE: &str = "--anchors 0.1.1/anchors.csv --window 10";
const MODEL: &str = "--model 0.1.1/model.json";

fn fixture(name: &str) -> String {
    crate::fixture(&format!("0.1.1/{name}"))
}

/// The cells under the heading `name`, in CSV that has no quotes.
fn column<'a>(csv: &'a str, name: &str) -> Vec<&'a str> {
    let rows = crate::cells(csv);
    let index = rows[0].iter().position(|heading| *heading == name).unwrap_or_else(|| panic!("no {name}"));
    rows[1..].iter().map(|row| row[index]).collect()
}
