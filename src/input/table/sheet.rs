//! The sheets of a workbook, and their names.

use crate::diagnostic::printable;

/// Ends the name of a sheet that its workbook hides.
pub(crate) const HIDDEN: &str = " (hidden)";

/// One sheet of a workbook, as comma-separated text in which rows keep their numbers.
pub(crate) struct Sheet {
    pub name: String,
    pub text: String,
    pub is_hidden: bool,
}

impl Sheet {
    /// The name under which its text is opened for this sheet of `file`.
    pub fn full_name(&self, file: &str) -> String {
        let name: String = self.name.chars().map(printable).collect();
        format!("{file}#{name}{}", if self.is_hidden { HIDDEN } else { "" })
    }
}

/// Whether a name is like `book.xlsx#Sheet`, or a workbook's with only one sheet.
pub(crate) fn is_sheet(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    [".xlsx", ".xlsm"].iter().any(|end| name.ends_with(end) || name.contains(&format!("{end}#")))
}
