//! Packed files, and formats that are not read.

use crate::common::*;
use flate2::{Compression, write::GzEncoder};
use std::io::Write;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_unpacked_with_all_its_members() {
    let text = log("fix", ["a", "b"]);
    let (first, second) = text.as_bytes().split_at(40);
    with_anchors([gzip(first), gzip(second)].concat()).read().locates_both().warns(&[]);
    assert_eq!(found(&not_opened("log.gz", &gzip(text.as_bytes())[..30])), ("damaged", "log.gz", 0, 0));
}

#[test]
fn the_size_limit_is_on_what_gzip_unpacks_to() {
    assert_eq!(not_opened("log.gz", gzip(&vec![0; 1_000_000]).repeat(257)).kind(), "unpacks-too-large");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let files: [(&[u8], &str); 8] = [
        (b"SQLite format 3\0\x10\0", "SQLite"),
        (b"\xd4\xc3\xb2\xa1\x02\0", "a packet capture"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
        (b"\x28\xb5\x2f\xfd\x04", "zstd"),
        (b"<?xml version=\"1.0\"?>\n<kml><Document/></kml>", "KML"),
        (b"<!DOCTYPE html>\n<html lang=\"en\">", "a web page"),
        (b"\r\nBSSID, First time seen, Last time seen, channel, Power\r\n", "airodump-ng's summary"),
        (b"$GPGGA,100000,1218.000,N,03430.000,W,1,08,0.9,30.0,M,,,,*47\n", "NMEA"),
    ];
    for (bytes, format) in files {
        let refusal = not_opened("file", bytes);
        assert!(
            found(&refusal) == ("unread-format", "file", 0, 0) && refusal.to_string().contains(format),
            "{refusal}"
        );
    }
}

#[test]
fn broken_gpx_refuses_with_its_line() {
    for (text, expected) in [
        ("<gpx>\n<wpt lat=\"1\" lon=\"2\">\n</trk>", ("damaged", "a.gpx", 3, 0)),
        ("<gpx>\n<wpt lat=\"1\" lon=\"2\"/>", ("damaged", "a.gpx", 2, 0)),
        (
            "<gpx><trk><trkseg><trkpt lat=\"1\" lon=\"2\"/></trkseg></trk></gpx>",
            ("no-records", "a.gpx", 0, 0),
        ),
        (&format!("<gpx>{}", "<a>".repeat(200)), ("too-deep", "a.gpx", 1, 0)),
    ] {
        assert_eq!(found(&not_opened("a.gpx", text)), expected);
    }
}
