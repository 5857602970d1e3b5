//! Formats that are not read. Each is refused by name, with what to do.

use super::InputProblem;

const UNPACK: &str = "Unpack it first";
const SAVE_AS_CSV: &str = "Save the table as CSV or xlsx";
const EXPORT_PACKETS: &str = "Export each packet's time, address and signal as CSV, as tshark -T fields does";
const WRITE_CSV: &str = "Write the table as CSV from the program that made it";

/// The first bytes of a file, its format, and the advice.
const BY_BYTES: [(&[u8], &str, &str); 19] = [
    (b"\x1f\x8b", "gzip", UNPACK),
    (b"\xfd7zXZ", "xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "zstd", UNPACK),
    (b"BZh9", "bzip2", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"\xd0\xcf\x11\xe0", "an old xls workbook, or one with a password", SAVE_AS_CSV),
    (b"%PDF", "a PDF document", SAVE_AS_CSV),
    (
        b"SQLite format 3",
        "an SQLite database",
        "Export it as CSV: Kismet has kismetdb_to_wiglecsv, WiGLE exports CSV, and of a .motus file the table is alltags",
    ),
    (b"\xd4\xc3\xb2\xa1", "a packet capture", EXPORT_PACKETS),
    (b"\xa1\xb2\xc3\xd4", "a packet capture", EXPORT_PACKETS),
    (b"\x0a\x0d\x0d\x0a", "a packet capture", EXPORT_PACKETS),
    (b"PAR1\x15", "Parquet", WRITE_CSV),
    (b"MATLAB 5", "a MATLAB file", WRITE_CSV),
    (b"\x89HDF", "HDF5", WRITE_CSV),
    (b"RDX3\n", "R data", WRITE_CSV),
    (b"X\n\0\0\0", "R data", WRITE_CSV),
    (b"\0\0\x27\x0a", "a shapefile", "Save the layer as GeoJSON or CSV"),
    (b"\x89PNG", "a picture", SAVE_AS_CSV),
];

/// Text near the start of an XML file, its format, and the advice.
const BY_ELEMENT: [(&str, &str, &str); 4] = [
    ("<kml", "KML", "Save its points as GPX, GeoJSON or CSV"),
    (
        "<detection-run",
        "Kismet's netxml, which has one summary for each network",
        "Use a WiGLE CSV of the same walk",
    ),
    ("<TrainingCenterDatabase", "TCX", "Export the track as GPX"),
    ("<html", "a web page", "Download the file itself, and not the page that shows it"),
];

/// The start of a text file, its format, and the advice.
const BY_FIRST_LINE: [(&str, &str, &str); 3] = [
    (
        "BSSID, First time seen",
        "airodump-ng's summary, which has one row for each network",
        "Use the file ending in .log.csv that it writes with --gpsd",
    ),
    ("$GP", "NMEA", "Convert the track to GPX"),
    ("$GN", "NMEA", "Convert the track to GPX"),
];

pub(super) fn by_bytes(bytes: &[u8]) -> Option<InputProblem> {
    if bytes.get(257..262) == Some(b"ustar") {
        return Some(InputProblem::UnreadFormat { format: "a tar archive", advice: UNPACK });
    }
    let &(_, format, advice) = BY_BYTES.iter().find(|entry| bytes.starts_with(entry.0))?;
    Some(InputProblem::UnreadFormat { format, advice })
}

pub(super) fn by_text(text: &str) -> Option<InputProblem> {
    // Read as a table, its password could end up in a message.
    if is_espresense_config(text) {
        return Some(InputProblem::SiteAsTable);
    }
    let start = text.trim_start();
    let start = &start[..start.floor_char_boundary(4096)];
    let (_, format, advice) = match start.starts_with('<') {
        true if start.contains("<gpx") => return None,
        true => *BY_ELEMENT.iter().find(|entry| start.contains(entry.0)).unwrap_or(&(
            "",
            "XML other than GPX",
            WRITE_CSV,
        )),
        false => *BY_FIRST_LINE.iter().find(|entry| start.starts_with(entry.0))?,
    };
    Some(InputProblem::UnreadFormat { format, advice })
}

/// Whether one of the first lines opens a section of ESPresense-companion's `config.yaml`.
pub(crate) fn is_espresense_config(text: &str) -> bool {
    let opens = |line: &str| {
        let rest = ["mqtt:", "floors:", "nodes:"].iter().find_map(|key| line.strip_prefix(key));
        rest.is_some_and(|rest| rest.trim().is_empty() || rest.trim().starts_with(['#', '{', '[']))
    };
    text[..text.floor_char_boundary(1 << 16)].split(['\n', '\r']).any(opens)
}

/// What a zip file that is no xlsx workbook is, from the names of its parts.
#[cfg(feature = "formats")]
pub(super) fn by_zip_parts(has: &dyn Fn(&str) -> bool) -> InputProblem {
    let (format, advice) = match () {
        () if has("content.xml") => ("an OpenDocument file", SAVE_AS_CSV),
        () if has("xl/workbook.bin") => ("an xlsb workbook", SAVE_AS_CSV),
        () if has("doc.kml") => ("KMZ", BY_ELEMENT[0].2),
        () => ("a zip archive", UNPACK),
    };
    InputProblem::UnreadFormat { format, advice }
}

/// A build without the libraries for them refuses workbooks and GPX by name.
#[cfg(not(feature = "formats"))]
pub(super) fn in_this_build(format: &'static str) -> InputProblem {
    InputProblem::UnreadFormat { format, advice: "Save the table as CSV" }
}
