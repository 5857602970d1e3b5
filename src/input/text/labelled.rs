//! Lines that name their values, as a sketch prints them: `Node A: -69`, or `mac=D2:00:00:00:0B:01, RSSI: -69 dBm`.

use crate::input::address;
use crate::input::message::is_level_key;
use crate::input::table::{KEY, NUMBER, Record, is_known_heading, is_level, is_level_heading};
use crate::input::time::{DateOrder, parse, split_stamp};

pub(crate) const NAME: &str = "labelled values";
/// A longer line is no sketch's.
const MAX_LINE_BYTES: usize = 2000;

/// The labels and values of a line. Words before the first label are its `time` or its `name`.
pub(crate) fn fields(line: &str) -> Record {
    let (stamp, line) = split_stamp(line);
    let mut record = Record::from_iter(stamp.map(|stamp| ("time".to_owned(), stamp.to_owned())));
    for part in line.split([',', ';', '|']).filter(|_| line.len() <= MAX_LINE_BYTES) {
        // The words since the last label, and where this part's fields begin.
        let (mut words, first) = (Vec::new(), record.len());
        for word in part.split_whitespace().filter(|word| !word.eq_ignore_ascii_case("dBm") && *word != "dB")
        {
            match split_label(word) {
                Some((label, value)) => {
                    words.extend(Some(label).filter(|label| !label.is_empty()));
                    start_field(&mut record, first, &std::mem::take(&mut words));
                    words.extend(Some(value).filter(|value| !value.is_empty()));
                }
                None if is_level(word) && words.last().is_some_and(|last| is_level_key(last)) => {
                    start_field(&mut record, first, &std::mem::replace(&mut words, vec![word]));
                }
                None => words.push(word),
            }
        }
        end_field(&mut record, first, &words);
    }
    record
}

/// The colons of an address or of a time end no label.
fn split_label(word: &str) -> Option<(&str, &str)> {
    let is_label = |(label, value): &(&str, &str)| {
        (value.starts_with('-') || !label.ends_with(|last: char| last.is_ascii_digit()))
            && address::digits(word).is_none()
    };
    word.split_once('=')
        .or(word.strip_suffix(':').map(|label| (label, "")))
        .or(word.split_once(':').filter(is_label))
}

/// `words` are the value of the field before, and then the new label.
fn start_field(record: &mut Record, first: usize, words: &[&str]) {
    let Some(last) = words.len().checked_sub(1) else { return };
    let is_time = |word: &&&str| parse(word, DateOrder::DayFirst).is_some();
    let least = if record.len() > first { 1 } else { words.iter().take_while(is_time).count() };
    // "Node A RSSI" is a name and a label, but "Node A" and "tag id" are labels.
    let is_alone = is_known_heading(words[last]) && !is_known_heading(&words[least.min(last)..].join(" "));
    let (value, label) = words.split_at(if is_alone { last } else { least.min(last) });
    end_field(record, first, value);
    record.push((label.join(" "), String::new()));
}

fn end_field(record: &mut Record, first: usize, words: &[&str]) {
    if let Some(field) = record[first..].last_mut() {
        field.1 = words.join(" ");
        return;
    }
    let times = words.iter().take_while(|word| parse(word, DateOrder::DayFirst).is_some()).count();
    for (name, words) in [("time", &words[..times]), ("name", &words[times..])] {
        let is_new = !words.is_empty() && record.iter().all(|field| field.0 != name);
        record.extend(is_new.then(|| (name.to_owned(), words.join(" "))));
    }
}

/// Whether a label says that its value is the level.
pub(crate) fn names_level(fields: &Record) -> bool {
    fields.iter().any(|(label, _)| is_level_heading(label))
}

/// The readings among a line's fields: the line itself, or else one for each level that has an id as its label.
pub(crate) fn readings(fields: Record, line: usize) -> Vec<Record> {
    if names_level(&fields) {
        return vec![fields];
    }
    let (levels, mut shared): (Record, Record) =
        fields.into_iter().partition(|(label, value)| is_level(value) && !is_known_heading(label));
    shared.extend((levels.len() > 1).then(|| (NUMBER.to_owned(), line.to_string())));
    let reading =
        |(id, rssi)| [vec![(KEY.to_owned(), id), ("rssi".to_owned(), rssi)], shared.clone()].concat();
    levels.into_iter().map(reading).collect()
}

/// Whether a line gives a level.
pub(crate) fn has_reading(line: &str) -> bool {
    let has_level =
        |record: &Record| record.iter().any(|(label, value)| is_level(value) && is_level_heading(label));
    readings(fields(line), 0).iter().any(has_level)
}

/// The readings on numbered lines. If the text `names_level` anywhere, other labels are no ids, and one reading may
/// take several lines, each with one value.
pub(crate) fn records<'a>(
    lines: impl Iterator<Item = (&'a str, usize)>,
    names_level: bool,
) -> impl Iterator<Item = (Record, usize)> {
    let mut block = (Record::new(), 0);
    lines.map(Some).chain([None]).flat_map(move |line| {
        let (mut fields, number) =
            line.map_or_else(Default::default, |(line, number)| (fields(line), number));
        let values = fields.iter().filter(|field| field.0 != "time").count();
        if !names_level || (values > 1 && self::names_level(&fields)) {
            return readings(fields, number).into_iter().map(|record| (record, number)).collect();
        }
        // Words with no label are a message, such as "Scanning".
        let has_label = line.is_some_and(|(line, _)| split_stamp(line).1.contains([':', '=']))
            || self::names_level(&fields);
        fields.retain(|field| has_label && is_known_heading(&field.0));
        let repeats =
            fields.iter().any(|field| field.0 != "time" && block.0.iter().any(|known| known.0 == field.0));
        let ended = (repeats || line.is_none()).then(|| std::mem::take(&mut block));
        if fields.iter().any(|field| field.0 != "time") {
            block = ([block.0.clone(), fields].concat(), number);
        }
        Vec::from_iter(ended.filter(|ended| self::names_level(&ended.0)))
    })
}
