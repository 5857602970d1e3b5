//! Workbooks give what a person sees in them.

use crate::common::*;
use rssi_locate::survey::Kind;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

fn book(name: &str) -> Input {
    Input::default().file("anchors", ANCHORS).file("b.xlsx", case_bytes(&format!("workbooks/{name}.xlsx")))
}

#[test]
fn dates_are_dates_in_every_style() {
    for name in ["conditional-format", "east-asian-date"] {
        let read = book(name).window(60.0).read();
        assert_eq!(read.locates_both().ids(), ["T@2024-10-01T10:00:00", "T@2024-10-02T10:00:00"]);
    }
    let read = book("zip64").window(60.0).read();
    assert_eq!(read.ids(), ["T@2024-02-29T13:05:00", "T@2024-03-01T00:00:00", "T@2024-03-01T10:00:00"]);
}

#[test]
fn elapsed_times_may_pass_a_day() {
    assert_eq!(book("elapsed-seconds").read().ids(), ["T@10", "T@70"]);
    assert_eq!(
        book("over-24-hours").window(60.0).read().ids(),
        ["T@43200", "T@86340", "T@86400", "T@90000", "T@176400"]
    );
}

#[test]
fn a_hidden_sheet_is_skipped_unless_it_is_named() {
    let input = book("hidden-sheet");
    assert_eq!(found(&input.reader.skipped()[0]), ("hidden-sheet", "b.xlsx#old", 0, 0));
    input.read().locates(MODEL, &[(10.0, 7.0)], 0.05);

    let mut input = Input::default().file("anchors", ANCHORS);
    input
        .reader
        .add_sheet("b.xlsx", case_bytes("workbooks/hidden-sheet.xlsx"), "old", Kind::Readings)
        .unwrap();
    input.read().has("3 readings,");
}

#[test]
fn notes_beside_a_table_and_merged_ids_do_no_harm() {
    for name in ["note-beside-table", "merged-ids"] {
        book(name).read().warns(&[]).locates(MODEL, &[(10.0, 7.0)], 0.05);
    }
}

#[test]
fn a_formula_with_no_value_is_named() {
    book("formula-without-value").refuses(("formula-without-value", "b.xlsx", 2, 3));
}

#[test]
fn a_sheet_that_was_kept_as_text_is_still_a_sheet() {
    let text = log("fix", ["a", "b"]).replacen("-63.74", "-63.74,,\"wet, windy\"", 1);
    Input::default().file("b.xlsx#Anchors", ANCHORS).file("b.xlsx#Log", text).read().locates_both();
    assert_eq!(not_opened("b.xlsx#Notes", "\"Site\",\"Wood\"\n\"By\",\"us\"\n").kind(), "sheet-of-notes");
}

fn archive(parts: &[(&str, usize)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, megabytes) in parts {
        writer.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        (0..megabytes).for_each(|_| writer.write_all(&vec![0; 1_000_000]).unwrap());
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn the_size_limit_is_on_what_a_workbook_unpacks_to() {
    let bytes = archive(&[("xl/workbook.xml", 130), ("xl/sharedStrings.xml", 130)]);
    assert_eq!(found(&not_opened("b.xlsx", bytes)), ("unpacks-too-large", "b.xlsx", 0, 0));
}

#[test]
fn another_kind_of_zip_refuses_by_name() {
    for (part, format) in [("content.xml", "OpenDocument"), ("doc.kml", "KMZ"), ("log.csv", "a zip archive")]
    {
        let refusal = not_opened("file", archive(&[(part, 0)]));
        assert!(refusal.kind() == "unread-format" && refusal.to_string().contains(format), "{refusal}");
    }
}
