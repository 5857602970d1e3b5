//! Which fix a row belongs to: by its id, or by its tag and its time.

use crate::survey::note::{Note, Outcome, Quoted, Remedy};
use crate::survey::table::time::{DateOrder, seconds_of_date, seconds_of_number, spell};
use crate::survey::table::{Role, Rows, Table};

pub(super) struct Keys<'a> {
    table: &'a Table,
    pub fix: Option<usize>,
    pub tag: Option<usize>,
    /// The time, and a date that is kept apart from it. With a column of fixes they are not needed.
    time: Option<usize>,
    date: Option<usize>,
    window_s: Option<f64>,
    order: DateOrder,
}

impl<'a> Keys<'a> {
    pub fn new(table: &'a Table, window_s: Option<f64>, notes: &mut Vec<Note>) -> Outcome<Self> {
        let [fix, tag, time, date] =
            [Role::Fix, Role::Tag, Role::Time, Role::Date].map(|role| table.column(role));
        let (time, date) = (time.or(date), time.and(date));
        if window_s.is_some() && time.is_none() {
            return Err(table.lacks("the time, which a time window needs"));
        }
        let fix = fix.filter(|_| window_s.is_none());
        let time = time.filter(|_| fix.is_none());
        let mut keys = Self { table, fix, tag, time, date, window_s, order: DateOrder::DayFirst };
        if let Some(time) = time {
            keys.find_date_order(time, notes);
        }
        Ok(keys)
    }

    pub fn is_empty(&self) -> bool {
        self.fix.or(self.tag).or(self.time).is_none()
    }

    pub fn is_timed(&self) -> bool {
        self.time.is_some()
    }

    /// Reads on until a day over 12 shows the order of a date such as 01/02/2024.
    fn find_date_order(&mut self, time: usize, notes: &mut Vec<Note>) {
        let (mut rows, column, mut is_doubtful) = (self.table.rows(), self.date.unwrap_or(time), false);
        let is_open = |text| {
            let [a, b] =
                [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| seconds_of_date(text, order));
            a != b || (a.is_some() && text.find(['/', '-']).is_some_and(|at| at < 3))
        };
        if !self.table.sample(column).any(is_open) {
            return;
        }
        while rows.advance() {
            match [DateOrder::DayFirst, DateOrder::MonthFirst]
                .map(|order| seconds_of_date(rows.cell(column), order))
            {
                [Some(_), None] => return,
                [None, Some(_)] => return self.order = DateOrder::MonthFirst,
                [day_first, month_first] => is_doubtful |= day_first != month_first,
            }
        }
        if is_doubtful {
            let (file, name) = (&self.table.name, Quoted(&self.table.columns[column].name));
            notes.push(Note::new(format!(
                "{file}: the dates in {name} are read as day first, but could be month first. Write them as 2024-01-31 to be sure"
            )));
        }
    }

    /// Writes the name of the row's fix, or nothing if its id or time is empty.
    pub fn name(&self, row: &Rows, tag: Option<&str>, name: &mut String) -> Outcome<()> {
        name.clear();
        let Some(time) = self.time else {
            name.push_str(self.fix.map_or(tag.unwrap_or_default(), |fix| row.cell(fix)));
            return Ok(());
        };
        if matches!(row.cell(time), "" | "NA") {
            return Ok(());
        }
        if let Some(tag) = tag {
            name.extend([tag, "@"]);
        }
        let joined = self.date.map(|date| [row.cell(date), row.cell(time)].join(" "));
        let text = joined.as_deref().unwrap_or(row.cell(time));
        let unit = self.table.columns[time].unit();
        let number = seconds_of_number(row.cell(time));
        match (self.window_s, number) {
            (None, Some(_)) => name.push_str(text),
            (None, None) => name.push_str(&seconds_of_date(text, self.order).map_or(text.to_owned(), spell)),
            (Some(_), Some(days)) if unit.is_none() && self.is_day_number(time, days) => Err(format!(
                "{} looks like a spreadsheet's day number. Format it as a date, or name the column time_s",
                self.table.place(row, time)
            ))?,
            (Some(window), _) => {
                // Unix time is already in seconds, whatever its unit was.
                let scaled =
                    number.map(|number| if number < 1e9 { number * unit.unwrap_or(1.0) } else { number });
                let date = || {
                    seconds_of_date(text, self.order).or_else(|| seconds_of_date(row.cell(time), self.order))
                };
                let seconds = scaled.or_else(date).ok_or_else(|| {
                    let place = self.table.place(row, time);
                    Remedy::Columns
                        .error(format!("{place} is not a time such as 2024-01-31 13:05:00, or seconds"))
                })?;
                // The margin keeps 0.3 s out of the window that ends at 3 × 0.1 s.
                name.push_str(&spell((seconds / window + 1e-9).floor() * window));
            }
        }
        Ok(())
    }

    /// Days since 1900 are about 45,000, and need many decimals to tell seconds apart.
    fn is_day_number(&self, column: usize, value: f64) -> bool {
        let has_many_decimals = |cell: &str| cell.rfind(['.', ',']).is_some_and(|mark| cell.len() - mark > 4);
        (36_000.0..55_000.0).contains(&value) && self.table.sample(column).any(has_many_decimals)
    }

    /// Names the cell that identifies the row's fix.
    pub fn place(&self, row: &Rows) -> String {
        self.table.place(row, self.fix.or(self.time).or(self.tag).unwrap_or(0))
    }
}
