//! Telling from a whole column whether its dates start with the day, the month or the year.

use crate::input::Table;
use crate::input::time::{DateOrder, parse};

/// The order in which the most dates of a column can be read, and another that does as well.
pub(super) fn find_date_order(table: &Table, column: usize) -> (DateOrder, Option<DateOrder>) {
    let in_each_order =
        |text: &str| DateOrder::ALL.map(|order| parse(text, order).and_then(|written| written.days));
    let depends_on_order =
        |text: &str| text.find(['/', '-', '.']).is_some_and(|at| at < 3) && in_each_order(text) != [None; 3];
    let Some(example) = table.sample(column).find(|text| depends_on_order(text)) else {
        return (DateOrder::DayFirst, None);
    };

    #[derive(Clone, Copy)]
    struct Fit {
        order: DateOrder,
        dates: usize,
        first: i64,
        last: i64,
    }
    let mut fits = DateOrder::ALL.map(|order| Fit { order, dates: 0, first: i64::MAX, last: i64::MIN });
    let (mut rows, mut latest) = (table.rows(), String::new());
    while let Some(row) = rows.next_row() {
        // Up to the minutes, which leaves few cells that differ from the one before.
        let start = row.cell(column).split(':').next().unwrap_or_default();
        if start != latest {
            start.clone_into(&mut latest);
            for (fit, days) in fits.iter_mut().zip(in_each_order(row.cell(column))) {
                if let Some(days) = days {
                    *fit = Fit {
                        dates: fit.dates + 1,
                        first: fit.first.min(days),
                        last: fit.last.max(days),
                        ..*fit
                    };
                }
            }
        }
    }
    let most = fits.iter().map(|fit| fit.dates).max().unwrap_or(0).max(1);
    let span = |fit: &Fit| fit.last - fit.first;
    let mut possible: Vec<Fit> = fits.into_iter().filter(|fit| fit.dates == most).collect();
    // Where dots are usual the day comes first, so only dates that rule that out are read otherwise.
    let has_dots = example.get(..3).is_some_and(|start| start.contains('.'));
    if has_dots && fits[0].dates == most {
        possible.retain(|fit| fit.order != DateOrder::MonthFirst);
    }
    if let [usual, .., last] = possible[..]
        && last.order == DateOrder::YearFirst
    {
        // Days taken for years spread a log over years. Without that sign, the year comes first only before dashes.
        const MOST_OF_A_YEAR: i64 = 300;
        if span(&usual) > MOST_OF_A_YEAR && span(&last) < MOST_OF_A_YEAR {
            possible.rotate_right(1);
        } else if span(&last) > span(&usual) || !example.get(..3).is_some_and(|start| start.contains('-')) {
            possible.pop();
        }
    }
    let Some(chosen) = possible.first() else { return (DateOrder::DayFirst, None) };
    let other = possible.iter().find(|fit| (fit.first, fit.last) != (chosen.first, chosen.last));
    (chosen.order, other.map(|fit| fit.order))
}
