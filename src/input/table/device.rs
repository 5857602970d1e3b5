//! What a table needs to know of the device that wrote it.

use super::{Kind, Role, Row, Table};
use crate::input::{InputProblem, Omission};

/// A device that writes delimited text, or flat JSON records.
pub(crate) struct TableDevice {
    pub name: &'static str,
    pub kind: Kind,
    /// A table is the device's if it has all these headings, and its file's name has this text.
    pub headings: &'static [&'static str],
    pub in_file_name: &'static str,
    /// Where two columns are listed for a role, the first that the table has is used.
    pub roles: &'static [(&'static str, Role)],
    /// The heading of the name that people know a transmitter by, beside its id.
    pub name_column: Option<&'static str>,
    /// The headings of an anchor's name and of its id. The name is used only if no two anchors share it.
    pub anchor_name_and_id: Option<[&'static str; 2]>,
    /// Whether the times in a column are UTC, though they do not say so.
    pub is_utc: fn(&Table, usize) -> bool,
    /// Whether other columns are ignored. If not, their roles are guessed.
    pub has_fixed_columns: bool,
    /// Whether its level rises with the signal from a zero of its own, and is not dBm.
    pub has_own_scale: bool,
    /// How many standard deviations its accuracy is, unless that is the usual 68 % radius.
    pub accuracy_in_sigmas: Option<f64>,
    /// The anchor of a row that names none.
    pub unnamed_anchor: &'static str,
    /// Makes its text into valid CSV with this many columns. Rows keep their lines.
    pub mend: Option<fn(&str, usize) -> String>,
    pub why_left_out: fn(&Table, &Row) -> Option<Omission>,
    pub warning: fn(&Table) -> Option<InputProblem>,
}

impl TableDevice {
    /// What a device's file overrides.
    pub const USUAL: Self = Self {
        name: "",
        kind: Kind::Readings,
        headings: &[],
        in_file_name: "",
        roles: &[],
        name_column: None,
        anchor_name_and_id: None,
        is_utc: |_, _| false,
        has_fixed_columns: true,
        has_own_scale: false,
        accuracy_in_sigmas: None,
        unnamed_anchor: "",
        mend: None,
        why_left_out: |_, _| None,
        warning: |_| None,
    };
}
