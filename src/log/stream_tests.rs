//! A stream gives the fixes that the whole log gives, promptly and in bounded memory.

use super::{ClosedFix, Grouping, Kind, ReadOptions, Reader, Stream};
use crate::input::Observation;
use crate::input::time::Timestamp;

const ANCHORS: &str = "anchor,x,y,clock_offset\nA,0,0,0\nB,30,0,3\nC,0,40,0\n";
const NOON: f64 = 1_715_688_000.0;

fn options(grouping: Grouping) -> ReadOptions {
    ReadOptions { grouping, ..ReadOptions::default() }
}

fn reader() -> Reader {
    let mut reader = Reader::new();
    reader.add("anchors", ANCHORS, Some(Kind::Anchors)).unwrap();
    reader
}

fn stream(grouping: Grouping) -> Stream {
    let options = options(grouping);
    Stream::new("log", reader().read_anchors(&options).unwrap(), &options, &[], 0.0).unwrap()
}

/// Pushes lines that all come at noon, and returns the fixes that they close.
fn push(stream: &mut Stream, lines: &str) -> Vec<ClosedFix> {
    lines.lines().for_each(|line| stream.push_line(line.as_bytes(), Timestamp::utc(NOON)).unwrap());
    stream.take_closed()
}

fn ids(fixes: &[ClosedFix]) -> Vec<&str> {
    fixes.iter().map(|fix| fix.id.as_str()).collect()
}

#[test]
fn a_stream_and_a_whole_file_give_the_same_fixes() {
    let (mut rows, mut records) = ("tag,time,anchor,rssi,snr\n".to_owned(), String::new());
    for step in 0..300 {
        let (tag, anchor) = (["ab12", "AB12", "wren"][step % 7 % 3], ["A", "B", "C", "unlisted"][step % 4]);
        let time = step / 12 + if anchor == "B" { 3 } else { 0 };
        let (rssi, snr) = (if step % 41 == 0 { 127 } else { -60 - (step as i32 * 7) % 13 }, step % 5);
        // Some are delivered twice.
        for _ in 0..1 + usize::from(step % 10 == 0) {
            rows += &format!("{tag},{time},{anchor},{rssi},{snr}\n");
            records +=
                &format!(r#"{{"tag":"{tag}","time":{time},"anchor":"{anchor}","rssi":{rssi},"snr":{snr}}}"#);
            records.push('\n');
        }
    }
    for (log, grouping) in
        [(&rows, Grouping::Window(5.0)), (&rows, Grouping::AsTable), (&records, Grouping::Window(2.0))]
    {
        let mut reader = reader();
        reader.add("log", log.as_str(), Some(Kind::Readings)).unwrap();
        let survey = reader.read(&options(grouping), &|_| ()).unwrap();
        let describe = |fix| format!("{} {:?}", survey.fix_id(fix), survey.readings_of(fix));
        let mut whole: Vec<String> = (0..survey.fixes().len()).map(describe).collect();

        let mut stream = stream(grouping);
        let mut fixes = push(&mut stream, log);
        stream.finish();
        fixes.extend(stream.take_closed());
        let mut live: Vec<String> =
            fixes.iter().map(|fix| format!("{} {:?}", fix.id, fix.readings)).collect();
        whole.sort();
        live.sort();
        assert!(whole.len() >= 10);
        assert_eq!(live, whole);
    }
}

#[test]
fn later_data_or_the_clock_closes_a_fix_and_what_comes_after_is_late() {
    let mut stream = stream(Grouping::Window(10.0));
    assert!(push(&mut stream, "tag,time,anchor,rssi\nT,1,A,-60\nT,9,C,-70").is_empty());
    assert_eq!(ids(&push(&mut stream, "T,14,A,-61")), ["T@0"]);

    push(&mut stream, "T,8,C,-70");
    let late = stream.take_warnings().remove(0);
    assert_eq!((stream.late(), late.kind(), late.origin().unwrap().row), (1, "late", Some(5)));

    stream.tick(Timestamp::utc(NOON + 5.9));
    assert!(stream.take_closed().is_empty());
    stream.tick(Timestamp::utc(NOON + 6.0));
    assert_eq!(ids(&stream.take_closed()), ["T@10"]);
}

#[test]
fn one_wild_time_does_not_make_the_rest_late() {
    let mut stream = stream(Grouping::Window(10.0));
    push(&mut stream, "tag,time,anchor,rssi\nT,2031-01-01 00:00:00,A,-60");
    stream.finish();
    let fixes = push(&mut stream, "T,2024-05-14 10:00:00,A,-60\nT,2024-05-14 10:00:10,A,-60");
    assert_eq!((ids(&fixes)[1], stream.late()), ("T@2024-05-14T10:00:00", 0));
}

#[test]
fn a_message_with_no_time_takes_that_of_its_arrival() {
    let mut stream = stream(Grouping::Window(10.0));
    let line = "espresense/devices/keys/A {\"rssi\":-60}\n";
    push(&mut stream, &format!("espresense/rooms/A/status online\n{line}{line}"));
    stream.finish();
    let fix = stream.take_closed().remove(0);
    assert_eq!((fix.id.as_str(), fix.readings[0].packets), ("keys@2024-05-14T12:00:00", 2));
    assert_eq!(stream.format(), Some("ESPresense messages"));
}

#[test]
fn a_bad_line_is_named_and_the_stream_goes_on() {
    let mut stream = stream(Grouping::Window(10.0));
    let long = "x".repeat(Stream::MAX_LINE_BYTES + 1);
    let lines = [
        ("starting up", Some("no-header-yet")),
        ("tag,time,anchor,rssi", None),
        ("T,banana,A,-60", Some("not-a-time")),
        ("T,1,A,-60,5", Some("too-many-cells")),
        ("{\"tag\": \"T\", \"rs", Some("damaged")),
        (long.as_str(), Some("too-long")),
        ("T,1,A,-60", None),
    ];
    for ((line, kind), row) in lines.into_iter().zip(1..) {
        let error = stream.push_line(line.as_bytes(), Timestamp::utc(NOON)).err();
        let found =
            error.as_ref().map(|error| (error.diagnostic().kind(), error.diagnostic().origin().unwrap().row));
        assert_eq!(found, kind.map(|kind| (kind, Some(row))));
    }
    stream.finish();
    assert_eq!(stream.take_closed()[0].readings.len(), 1);
}

#[test]
fn endless_new_ids_close_the_oldest_fixes() {
    let (mut stream, now) = (stream(Grouping::Window(10.0)), Timestamp::utc(NOON));
    for tag in 0..50_000 {
        stream.push(&Observation::new("A", -60.0).of_tag(&format!("t{tag}")), now);
    }
    let closed = stream.take_closed();
    assert_eq!((closed.len(), closed[0].tag.as_deref()), (30_000, Some("t0")));
}
