//! No bytes may make a reader panic, hang, run out of memory, or let a NaN into a survey.
//!
//! An input is up to three files, with form feeds between them. Each is a site, or else tables that are read in every way.
#![no_main]

use libfuzzer_sys::fuzz_target;
use rssi_locate::survey::{Grouping, Kind, ReadOptions, Reader, Units};

const ANCHORS: &str = "anchor,x,y\nA1,0,0\nA2,30,0\nA3,10,25\nr1,5,5\ngw-a,9,9\nA10001,1,2\nstation,3,4\n";
const READINGS: &str =
    "tag,time,anchor,rssi\nT,2024-05-14T10:00:00Z,A1,-60\nT,2024-05-14T10:00:09Z,A10001,-70\n";

fuzz_target!(|bytes: &[u8]| {
    let files: Vec<&[u8]> = bytes.splitn(3, |&byte| byte == b'\x0c').collect();
    // Workbooks are calamine's to parse, and their checksums stop a fuzzer.
    if files.iter().any(|file| file.starts_with(b"PK")) {
        return;
    }
    let (mut reader, mut has_site) = (Reader::new(), false);
    for (file, name) in files.iter().zip(["A1/beep_0.csv", "book.xlsx#truth", "log.csv"]) {
        // GeoJSON can be either.
        if bytes.len() % 11 < 8 && reader.add_site(name, *file).is_ok() {
            has_site = true;
        } else {
            drop(reader.add(name, *file, None));
        }
    }
    let has = |reader: &Reader, kind| reader.tables().any(|table| table.kind() == kind);
    if reader.tables().len() == 0 && !has_site {
        return;
    } else if !has(&reader, Kind::Readings) {
        reader.add("readings", READINGS, None).unwrap();
    }
    read(&mut reader, Grouping::Walk, bytes.len());
    read(&mut reader, Grouping::ChosenWindow, bytes.len());
    if !has(&reader, Kind::Anchors) {
        reader.add("anchors", ANCHORS, None).unwrap();
    }
    read(
        &mut reader,
        if bytes.len().is_multiple_of(2) { Grouping::AsTable } else { Grouping::Window(0.7) },
        bytes.len(),
    );
});

/// `choice` picks the other options.
fn read(reader: &mut Reader, grouping: Grouping, choice: usize) {
    let mut options = ReadOptions::default();
    options.not_heard.push(-101.0);
    options.grouping = grouping;
    options.units = [None, None, None, Some(Units::Metres), Some(Units::Degrees)][choice % 5];
    options.zone = ["-05:00", "Europe/Berlin", "CST"].get(choice % 7).map(|zone| zone.parse().unwrap());
    // Printing a survey costs more than reading it, so only some are looked into.
    if let Ok(survey) = reader.read(&options, &|_| ())
        && choice.is_multiple_of(3)
    {
        let text = format!("{survey:?}");
        for word in ["NaN", "inf", "-inf"] {
            for field in ["x: ", " y: ", "rssi: ", "signal: ", "z: Some(", "sigma_a: Some("] {
                let wrong = format!("{field}{word}");
                assert!(
                    !text.contains(&wrong) || reader.tables().any(|table| has_text(table, word)),
                    "{text}"
                );
            }
        }
    }
}

/// An id may itself be a word such as NaN.
fn has_text(table: rssi_locate::survey::TableInfo, word: &str) -> bool {
    (0..table.columns().len())
        .any(|column| table.cells(column).any(|cell| cell.len() > word.len() + 2 && cell.contains(word)))
}
