//! CSV, one row a fix.

use super::Export;
use super::record::Value;
use crate::diagnostic::printable;
use std::io::{Result, Write};

const SEPARATORS: [char; 5] = [',', ';', '\t', '\n', '\r'];
/// Spreadsheets in East Asian languages take the full-width forms for these too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub(super) fn write(export: Export, out: &mut impl Write) -> Result<()> {
    if !export.located.rows.is_empty() {
        writeln!(out, "{}", export.record(0).iter().map(|(name, _)| *name).collect::<Vec<_>>().join(","))?;
    }
    for fix in export.in_order() {
        for (index, (_, value)) in export.record(fix).into_iter().enumerate() {
            out.write_all(if index == 0 { b"" } else { b"," })?;
            match value {
                Value::Text(text) => out.write_all(cell(&text).as_bytes())?,
                Value::Number(Some(number), decimals) => write!(out, "{number:.decimals$}")?,
                Value::Number(None, _) => {}
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Text that a spreadsheet cannot take for a formula, whichever separator it splits on.
pub(crate) fn cell(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    let mut may_start_cell = !text.parse().is_ok_and(f64::is_finite);
    for character in text.chars() {
        if may_start_cell && FORMULA_STARTS.contains(&character) {
            cell.push('\'');
        } else if character == '"' {
            cell.push('"');
        }
        let is_separator = SEPARATORS.contains(&character);
        cell.push(if is_separator { character } else { printable(character) });
        may_start_cell = is_separator || (may_start_cell && (character.is_whitespace() || character == '"'));
    }
    if text.contains(SEPARATORS) || text.contains('"') { format!("\"{cell}\"") } else { cell }
}
