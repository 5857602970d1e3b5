//! Which fix a row belongs to: by its id, or by its tag and its time.

use crate::diagnostic::{Diagnostic, Outcome, Quoted, Remedy};
use crate::survey::table::time::{
    DateOrder, SHARED_ZONES, is_plausible, seconds_of_date, seconds_of_number, spell,
};
use crate::survey::table::{Role, Rows, Table};
use std::borrow::Cow;

pub(super) struct Keys<'a> {
    table: &'a Table,
    pub fix: Option<usize>,
    pub tag: Option<usize>,
    /// The time, and a date that is kept apart from it. With a column of fixes they are not needed.
    pub time: Option<usize>,
    date: Option<usize>,
    window_s: Option<f64>,
    order: DateOrder,
    /// Whether the times beside the dates are hours, minutes and seconds with no colons.
    has_bare_clock: bool,
}

impl<'a> Keys<'a> {
    pub fn new(table: &'a Table, window_s: Option<f64>, notes: &mut Vec<Diagnostic>) -> Outcome<Self> {
        let [fix, tag, time, date] =
            [Role::Fix, Role::Tag, Role::Time, Role::Date].map(|role| table.column(role));
        let (time, date) = (time.or(date), time.and(date));
        if window_s.is_some() && time.is_none() {
            return Err(table.lacks("the time, which a time window needs"));
        }
        let fix = fix.filter(|_| window_s.is_none());
        Ok(Self::of(table, [fix, tag, time.filter(|_| fix.is_none()), date], window_s, notes))
    }

    /// For a table whose rows are each a tag from the time in `start`.
    pub fn starting(table: &'a Table, start: usize, notes: &mut Vec<Diagnostic>) -> Self {
        Self::of(table, [None, table.column(Role::Tag), Some(start), table.column(Role::Date)], None, notes)
    }

    fn of(
        table: &'a Table,
        columns: [Option<usize>; 4],
        window_s: Option<f64>,
        notes: &mut Vec<Diagnostic>,
    ) -> Self {
        let [fix, tag, time, date] = columns;
        let is_clock = |cell: &str| {
            let fits = |clock: u32| clock < 240_000 && clock % 10_000 < 6000 && clock % 100 < 60;
            (5..=6).contains(&cell.len()) && cell.parse().is_ok_and(fits)
        };
        let has_bare_clock = date
            .and(time)
            .is_some_and(|time| table.columns[time].unit().is_none() && table.sample(time).all(is_clock));
        let mut keys =
            Self { table, fix, tag, time, date, window_s, order: DateOrder::DayFirst, has_bare_clock };
        if let Some(time) = time {
            keys.find_date_order(time, notes);
            keys.note_shared_zone(time, notes);
        }
        keys
    }

    pub fn is_empty(&self) -> bool {
        self.fix.or(self.tag).or(self.time).is_none()
    }

    pub fn is_timed(&self) -> bool {
        self.time.is_some()
    }

    /// What a fix is, for a message.
    pub fn describe(&self) -> &'static str {
        match (self.fix, self.tag, self.time) {
            (Some(_), ..) => "an id",
            (_, Some(_), Some(_)) => "a tag at a time",
            (_, Some(_), None) => "a tag",
            (_, None, Some(_)) => "a time",
            (_, None, None) => "not named",
        }
    }

    /// Reads on until a day over 12 shows the order of a date such as 01/02/2024.
    fn find_date_order(&mut self, time: usize, notes: &mut Vec<Diagnostic>) {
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
            notes.push(Diagnostic::untyped(format!(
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
        match self.window_s {
            // The margin keeps 0.3 s out of the window that ends at 3 × 0.1 s.
            Some(window) => {
                name.push_str(&spell((self.seconds(row, time)? / window + 1e-9).floor() * window))
            }
            None => {
                let text = self.text(row, time);
                let date = seconds_of_date(&text, self.order).filter(|_| self.number(row, time).is_none());
                name.push_str(&date.map_or(text, |seconds| spell(seconds).into()));
            }
        }
        Ok(())
    }

    /// A time, after its date if that has a column of its own.
    fn text<'r>(&self, row: &'r Rows, column: usize) -> Cow<'r, str> {
        let time = row.cell(column);
        match self.date.map(|date| row.cell(date)) {
            Some(date) if self.is_clock(row, column) => {
                let time = format!("{time:0>6}");
                format!("{date} {}:{}:{}", &time[..2], &time[2..4], &time[4..]).into()
            }
            Some(date) => format!("{date} {time}").into(),
            None => time.into(),
        }
    }

    /// Whether a cell is a time of day such as 130500.
    fn is_clock(&self, row: &Rows, column: usize) -> bool {
        self.has_bare_clock
            && row.cell(column).len() <= 6
            && row.cell(column).bytes().all(|byte| byte.is_ascii_digit())
    }

    fn number(&self, row: &Rows, column: usize) -> Option<f64> {
        seconds_of_number(row.cell(column)).filter(|_| !self.is_clock(row, column))
    }

    /// The time in a cell, in seconds.
    pub fn seconds(&self, row: &Rows, column: usize) -> Outcome<f64> {
        let refusal = |problem: &str| format!("{} {problem}", self.table.place(row, column));
        let (unit, number) = (self.table.columns[column].unit(), self.number(row, column));
        if unit.is_none() && number.is_some_and(|days| self.is_day_number(column, days)) {
            Err(refusal(
                "looks like a spreadsheet's day number. Format it as a date, or name the column time_s",
            ))?;
        }
        // Unix time is already in seconds, whatever its unit was.
        let scaled = number.map(|number| if number < 1e9 { number * unit.unwrap_or(1.0) } else { number });
        let date = |text: &str| seconds_of_date(text, self.order);
        let seconds = scaled.or_else(|| date(&self.text(row, column))).or_else(|| date(row.cell(column)));
        let seconds = seconds.ok_or_else(|| {
            Remedy::Columns.error(refusal("is not a time such as 2024-01-31 13:05:00, or seconds"))
        })?;
        if !is_plausible(seconds, number.is_some()) {
            let spelled = spell(seconds);
            let year = spelled.split('-').next().unwrap_or_default();
            Err(refusal(&format!(
                "would be in the year {year}. Write it as 2024-01-31 13:05:00, or give its unit, as in time_ms"
            )))?;
        }
        Ok(seconds)
    }

    fn note_shared_zone(&self, time: usize, notes: &mut Vec<Diagnostic>) {
        let is_used = |zone: &&(&str, &str)| {
            self.table.sample(time).any(|cell| cell.rsplit(' ').next() == Some(zone.0))
        };
        if let Some((zone, offset)) = SHARED_ZONES.iter().find(is_used) {
            let (file, name) = (&self.table.name, Quoted(&self.table.columns[time].name));
            notes.push(Diagnostic::untyped(format!(
                "{file}: several zones are called {zone}. In {name} it is read as {offset}"
            )));
        }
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
