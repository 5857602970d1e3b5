//! What can be wrong with a file. Each sentence follows the file, row or cell that it is about.

use super::role::Kind;
use crate::diagnostic::{Count, Problem, Quoted, Remedy};
use crate::model::InputError;

const KNOWN_ZONES: &str = match cfg!(feature = "formats") {
    true => "a zone such as Europe/Berlin, an offset such as +02:00, or an abbreviation such as UTC or CEST",
    false => {
        "an offset such as +02:00, or an abbreviation such as UTC or CEST. This build has no named zones"
    }
};

#[derive(Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum InputProblem {
    #[error("is over the limit of {} MB. Split it into parts", .0 / 1_000_000)]
    TooLarge(usize),
    #[error("unpacks to over the limit of {} MB. Split it into parts", .0 / 1_000_000)]
    UnpacksTooLarge(usize),
    #[error("has over {limit} {what}, which is the limit. Split it into parts")]
    TooMany { limit: usize, what: &'static str },
    #[error("is nested over {0} levels deep, which is the limit")]
    TooDeep(usize),
    #[error("is longer than the limit of {} kB", .0 / 1000)]
    TooLong(usize),
    #[error("is {format}, which is not read. {advice}")]
    UnreadFormat { format: &'static str, advice: &'static str },
    #[error("cannot be read as {format}: {cause}")]
    Damaged { format: &'static str, cause: String },
    #[error("is ESPresense-companion's configuration, and not a table. Give it as the site (--site)")]
    SiteAsTable,
    #[error("is empty")]
    Empty,
    #[error(
        "is not a table with commas, semicolons, tabs or spaces between its columns, nor lines such as \"A1: -69\""
    )]
    NotATable,
    #[error("has a header but no rows")]
    NoRows,
    #[error("is {format}, but has no {wanted}")]
    NoRecords { format: &'static str, wanted: &'static str },
    #[error("comes before any header, and is not JSON")]
    NoHeaderYet,
    #[error("is skipped: it holds no table of readings or positions")]
    SheetOfNotes,
    #[error("is skipped: the sheet is hidden")]
    HiddenSheet,
    #[error(": name the sheet of {}, as in {file}#SHEET. Its sheets are {sheets}", .kind.name())]
    WhichSheet { file: String, kind: Kind, sheets: String },
    #[error(
        "is a formula whose value was not saved. Open the workbook in a spreadsheet program and save it again"
    )]
    FormulaWithoutValue,
    #[error("is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8")]
    LegacyEncoding,
    #[error(": a quotation mark opens here and is not closed before row {0}")]
    UnclosedQuote(usize),
    #[error(
        ": a quotation mark opens in the first and closes in the last, so that they would be read as one \
         row. Remove both marks"
    )]
    JoinedRows,
    #[error(
        "has {}, and the header has {header}. Is there a decimal comma, or a separator inside a name, \
         without quotation marks round it?",
        Count(*.cells, "cell")
    )]
    TooManyCells { cells: usize, header: usize },
    #[error(": found no column for {what}. {columns}")]
    MissingColumn { what: &'static str, columns: String },
    #[error(
        "has SNR ({}) but no RSSI. SNR is not RSSI: it levels off near the transmitter, and moves with the \
         noise. Log RSSI too, or give that column the role rssi if it is all there is",
        Quoted(.0)
    )]
    SnrIsNotRssi(String),
    #[error(": {} is used as {role}, though {} could be too", Quoted(.used), Quoted(.other))]
    TwinColumns { used: String, other: String, role: &'static str },
    #[error("has no column for the fix, a tag or a time, so it is read as one fix")]
    OneFix,
    #[error(": no anchor is listed for {} of RSSI, such as {}", Count(*.count, "column"), Quoted(.first))]
    UnlistedColumns { count: usize, first: String },
    #[error(
        ": {} is taken as the tag, but no anchor hears one of its values twice. If it numbers the packets, give \
         the role tag to the column that names the transmitter, or set this one to ignore",
        Quoted(.0)
    )]
    PacketIds(String),
    #[error(
        "and {} are taken as one tag, since a measured frequency jitters. Those over 4 kHz apart are different tags",
        Quoted(.0)
    )]
    JoinedFrequencies(String),
    #[error(
        "has over {0} different fields, which is the limit. Of the rest, only those with the usual names are read"
    )]
    TooManyFields(usize),
    #[error(
        "is in feet (EPSG:{0}). Positions are converted to metres, at 0.3048 m a foot, and are written so"
    )]
    FeetConverted(u32),
    #[error(
        "is in {}, whose units are not metres on the ground. Save the layer in WGS 84 (EPSG:4326) or in UTM",
        Quoted(.0)
    )]
    NotGroundMetres(String),
    #[error("names the coordinate system {}, which is taken to be in metres on the ground", Quoted(.0))]
    UnknownCrs(String),
    #[error("is not a number")]
    NotANumber,
    #[error("is not two numbers, such as 3.5, 12")]
    NotAPair,
    #[error("is a {found}, in a column of {expected}s")]
    WrongHemisphere { found: &'static str, expected: &'static str },
    #[error(
        "could have a decimal mark or a thousands separator. Write it with a decimal point and no separator"
    )]
    DoubtfulNumber,
    #[error("is out of range: {0}")]
    OutOfRange(InputError),
    #[error("is not a time such as 2024-01-31 13:05:00, or seconds")]
    NotATime,
    #[error("is not a date such as 2024-01-31")]
    NotADate,
    #[error("looks like a spreadsheet's day number. Format it as a date, or name the column time_s")]
    DayNumber,
    #[error("would be in the year {0}. Write it as 2024-01-31 13:05:00, or give its unit, as in time_ms")]
    ImplausibleTime(i16),
    #[error(
        "has lost its last digits, as when a spreadsheet saves a long number. Use the log as the device \
         wrote it"
    )]
    RoundedTime,
    #[error("is read as minutes and seconds. If a spreadsheet dropped the hour, save the full time")]
    MinutesAndSeconds,
    #[error("is read as {read}, but could be {other}. Write dates as 2024-01-31 to be sure")]
    AmbiguousDate { read: &'static str, other: &'static str },
    #[error("is read as {0}. If it counts seconds, set the column of dates to ignore")]
    NumericClock(&'static str),
    #[error("is read as {offset}, though several zones are called {name}")]
    SharedZoneName { name: &'static str, offset: &'static str },
    #[error(
        "is earlier than the row before, as when daylight time ends and an hour is repeated. The two hours are \
         mixed unless the zone is given by its name"
    )]
    ClockGoesBack,
    #[error("has no zone, and is taken as UTC to give a Unix time")]
    TakenAsUtc,
    #[error(
        "is in the hour that {0} repeats when daylight time ends. The order of the rows decides: such times are in \
         the first of the two hours until the clock steps back"
    )]
    RepeatedHour(String),
    #[error(
        "is in the hour that {0} skips when daylight time starts. Does the logger keep one offset all year?"
    )]
    SkippedHour(String),
    #[error("{} is not {KNOWN_ZONES}", Quoted(.0))]
    UnknownZone(String),
    #[error(
        "is below the hop limit of {highest} in other packets of this sender. If it was relayed, its RSSI \
         is the relay's: keep only the rows with the limit that the sender sets"
    )]
    MaybeRelayed { highest: f64 },
    #[error(
        ": {} of {all} are never validated, and may be noise. The filter Validated=1 leaves them out",
        Count(*.never, "tag id")
    )]
    UnvalidatedTags { never: usize, all: usize },
    #[error(
        ": the model takes every antenna to hear alike in all directions, and the signal to be in dB. \
         Positions from Yagi antennas or from Lotek's raw units are only rough"
    )]
    DirectionalAntennas,
}

impl Problem for InputProblem {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::MissingColumn { .. }
            | Self::SnrIsNotRssi(_)
            | Self::TwinColumns { .. }
            | Self::OneFix
            | Self::UnlistedColumns { .. }
            | Self::NotATime
            | Self::NotADate
            | Self::NumericClock(_)
            | Self::PacketIds(_) => Some(Remedy::Columns),
            Self::SharedZoneName { .. }
            | Self::ClockGoesBack
            | Self::TakenAsUtc
            | Self::SkippedHour(_)
            | Self::UnknownZone(_) => Some(Remedy::Zone),
            Self::AmbiguousDate { .. } => Some(Remedy::DateOrder),
            Self::MaybeRelayed { .. } | Self::UnvalidatedTags { .. } => Some(Remedy::Filter),
            _ => None,
        }
    }
}
