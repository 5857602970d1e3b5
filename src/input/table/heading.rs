//! What the name of a column says about it.

use super::{Axis, Owner};

// Each list starts with the surest word.
const ANCHORS: &str = "anchor receiver gateway gw rx sensor station basestation reader scanner locator tower ap \
                       accesspoint bssid antenna node beacon base";
/// The words for an anchor that never mean a transmitter.
const RECEIVERS: &str =
    "anchor receiver gateway gw rx sensor station basestation reader scanner locator antenna";
const TAGS: &str = "tag transmitter tx animal target device dev deveui asset motustag bird individual \
                    indiv collar fish ring band";
const FIXES: &str = "fix test testpoint point trial sample scan measurement location loc position spot rp \
                     fingerprint epoch message msg packet uplink";
const TRUTHS: &str = "true truth groundtruth gt actual real known ref reference blind";
const IDS: &str = "id name mac macaddress address addr label eui uuid serial code no nr num number";
/// The ids that belong to a radio, and never only number the rows.
const ADDRESSES: &str = "mac macaddress address addr eui uuid serial";
const LEVELS: &str = "rssi rss rxpower receivedpower signalstrength receivedsignalstrength rxlevel rxlev rsrp \
                      signallevel signal sig strength power pwr level dbm signaldbm dbmantsignal";
const TIMES: &str = "timestamp datetime time ts t unixtime unix epochtime utc receivedat seconds timeepoch \
                     timerelative elapsed elapsedtime uptime tst";
/// The address that a frame was sent from, as Kismet and Wireshark call it.
const SOURCES: &str =
    "wlanta wlansa sourcemac srcmac sourceaddress sourceaddr srcaddress srcaddr advertisingaddress bdaddr";
/// Wireshark's protocols, with which the names of their fields start.
const PROTOCOLS: &str = "frame wlan_radio radiotap btle btle_rf nordic_ble bthci_evt";
/// The parts of an iBeacon's id, of an Eddystone's and of an AltBeacon's, each in their order.
const ID_PARTS: &str = "uuid major minor namespace instance id1 id2 id3";
const ID_PART_FILLERS: &str = "ibeacon beacon eddystone proximity ble";
const LAST_SEEN: &str = "lastseen lastheard lastupdate lastupdated seenat seen";
const AXES: [(Axis, &str); 5] = [
    (Axis::X, "x easting east utme"),
    (Axis::Y, "y northing north utmn"),
    (Axis::Z, "z height altitude alt elevation elev"),
    (Axis::Lat, "lat latitude"),
    (Axis::Lon, "lon lng long longitude"),
];
const SIGMA_A: &str = "sigmaa σa sigmapos positionsigma positionerror";
const SIGMA_P: &str = "sigmap σp sigmarssi rssisigma";
const POSITION_FILLERS: &str =
    "coordinate coord position pos location loc utm gps wgs84 decimal current relative rel drone uav phone";
const ACCURACIES: &str = "accuracy horizontalaccuracy gpsaccuracy locationaccuracy positionaccuracy hacc eph";
const CLOCK_OFFSETS: &str = "clockoffset clockerror timeoffset";
const SNRS: &str = "snr lorasnr rxsnr lsnr";
/// The words, and their beginnings, of a column that has both coordinates in each cell.
const PAIRS: &str = "coord pos loc xy gps latl";
const LEVEL_FILLERS: &str = "mean average avg median value raw measured";
const TIME_FILLERS: &str = "local utc gmt rx gps hhmmss hhmm";
const SPAN_FILLERS: &str = "local utc gmt datetime timestamp time";

/// More than there are words for an id, so that the subject of a name counts first.
const DOUBT_PER_SUBJECT: usize = 20;

/// Units, with the factor that turns them into metres or seconds.
const UNITS: [(&str, f64); 8] = [
    ("m metres meters metre meter s sec seconds", 1.0),
    ("dbm db dbw dbfs", 1.0),
    ("deg degrees dd °", 1.0),
    ("km", 1e3),
    ("cm", 1e-2),
    ("mm ms", 1e-3),
    ("ft feet", 0.3048),
    ("inch inches", 0.0254),
];

/// These are units only of a time: `rssi_min` is a minimum.
const TIME_UNITS: [(&str, f64); 5] = [
    ("min mins minute minutes", 60.0),
    ("h hr hrs hour hours", 3600.0),
    ("msec millis milliseconds", 1e-3),
    ("us µs μs usec micros microseconds", 1e-6),
    ("ns nsec nanos nanoseconds", 1e-9),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Anchor,
    Tag,
    Fix,
    /// An id, with no word on what it identifies.
    Id,
    Time,
    Date,
    Start,
    Stop,
    Rssi,
    Position(Option<Owner>, Axis),
    SigmaA,
    SigmaP,
    Accuracy,
    ClockOffset,
    Snr,
    Distance,
    HopStart,
    HopLimit,
    Hops,
    LastSeen,
    Age,
    Frequency,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Heading {
    pub meaning: Option<Meaning>,
    /// Of two columns with one meaning, the one with less doubt is used.
    pub doubt: usize,
    /// The unit that the name gives, in metres or seconds.
    pub unit: Option<f64>,
    /// Whose coordinates it would hold, and which, if each cell had two numbers.
    pub pair: Option<(Option<Owner>, Axis)>,
    /// Its place in a beacon's id, if it is a part of one.
    pub id_part: Option<usize>,
}

impl Heading {
    pub fn of(name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        let field = name.split_once('.').filter(|(protocol, _)| rank(PROTOCOLS, protocol).is_some());
        let name = field.map_or(name.as_str(), |(_, field)| field);
        let (name, bracketed) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
        let mut words: Vec<&str> = words(name).collect();
        let unit_of = |word: &str| UNITS.iter().find(|unit| rank(unit.0, word).is_some()).map(|unit| unit.1);
        let mut unit = self::words(bracketed).find_map(unit_of);
        if let [_, .., last] = words[..]
            && let Some(factor) = unit_of(last)
        {
            unit = Some(factor);
            words.pop();
        }
        let key = words.concat();
        let mut found = meaning(&key).or_else(|| meaning(key.strip_suffix("dbm")?));
        // A software radio names its levels only by their unit, as in "avg (dBW)".
        if without(LEVEL_FILLERS, &key).is_empty() && (name.to_owned() + bracketed).contains("dbw") {
            found = Some((Meaning::Rssi, usize::MAX));
        }
        let is_time = |meaning| {
            matches!(meaning, Meaning::Time | Meaning::Start | Meaning::Stop | Meaning::ClockOffset)
        };
        let time_unit =
            |word: &str| TIME_UNITS.iter().find(|unit| rank(unit.0, word).is_some()).map(|unit| unit.1);
        if let (None, [rest @ .., last]) = (found, &words[..])
            && let Some(factor) = time_unit(last)
        {
            // An Arduino's sketch calls its clock millis or micros.
            let is_clock = rest.is_empty() && matches!(*last, "millis" | "micros" | "milliseconds");
            found = meaning(&rest.concat()).filter(|found| is_time(found.0));
            found = found.or(is_clock.then_some((Meaning::Time, TIMES.len())));
            unit = unit.or(Some(factor));
        } else if found.is_none_or(|found| is_time(found.0)) {
            unit = unit.or(self::words(bracketed).find_map(time_unit));
        }
        let (meaning, doubt) = (found.map(|found| found.0), found.map_or(0, |found| found.1));
        let part = without(ID_PART_FILLERS, &key);
        let id_part = rank(ID_PARTS, part).or_else(|| rank(ID_PARTS, part.strip_suffix("id")?));
        Self { meaning, doubt, unit, pair: pair_in(&words, bracketed), id_part }
    }

    /// Whether the name says nothing of what the column holds.
    pub fn is_plain(&self) -> bool {
        self.meaning.is_none()
    }

    pub fn is_receiver(&self) -> bool {
        let word = ANCHORS.split(' ').nth(self.doubt / DOUBT_PER_SUBJECT).unwrap_or_default();
        self.meaning == Some(Meaning::Anchor) && rank(RECEIVERS, word).is_some()
    }

    /// Whether it names a fix after a packet, as `uplink_id` does.
    pub fn is_packet(&self) -> bool {
        self.meaning == Some(Meaning::Fix) && Some(self.doubt / DOUBT_PER_SUBJECT) >= rank(FIXES, "message")
    }

    pub fn is_address(&self) -> bool {
        let word = IDS.split(' ').nth(self.doubt).unwrap_or_default();
        self.meaning == Some(Meaning::Id) && rank(ADDRESSES, word).is_some()
    }
}

pub(crate) fn is_known_heading(name: &str) -> bool {
    Heading::of(name).meaning.is_some()
}

pub(crate) fn is_level_heading(name: &str) -> bool {
    Heading::of(name).meaning == Some(Meaning::Rssi)
}

/// Whether a name starts or ends with one of these words.
pub(super) fn says(name: &str, list: &str) -> bool {
    let name = name.to_ascii_lowercase();
    list.split(' ').any(|word| name.starts_with(word) || name.trim_end_matches([')', ']']).ends_with(word))
}

pub(crate) fn is_time_heading(name: &str) -> bool {
    Heading::of(name).meaning == Some(Meaning::Time)
}

/// Whether a name is that of x, y, a latitude or a longitude.
pub(crate) fn is_position_heading(name: &str) -> bool {
    matches!(Heading::of(name).meaning, Some(Meaning::Position(None, axis)) if axis != Axis::Z)
}

fn pair_in(words: &[&str], bracketed: &str) -> Option<(Option<Owner>, Axis)> {
    let key = words.concat();
    let says = |list: &str| words.iter().any(|word| rank(list, word).is_some());
    let owner =
        if says(TRUTHS) || says(TAGS) { Some(Owner::Truth) } else { says(ANCHORS).then_some(Owner::Anchor) };
    let has_pair = PAIRS
        .split(' ')
        .any(|start| key.starts_with(start) || words.iter().any(|word| word.starts_with(start)));
    let text = key + bracketed;
    // Longitude first is read as x and y, which are then seen to look like degrees.
    let is_latitude_first =
        match (text.replace("relat", "").find("lat"), text.find("lon").or(text.find("lng"))) {
            (Some(lat), Some(lon)) => lat < lon,
            _ => says("gps"),
        };
    has_pair.then_some((owner, if is_latitude_first { Axis::LatLon } else { Axis::Xy }))
}

/// The anchor that a wide column such as `rssi_A1` or `A1 (dBm)` is named after.
pub(crate) fn anchor_in(name: &str) -> &str {
    const GAPS: [char; 5] = ['_', ' ', '.', '-', ':'];
    let is_affix = |word: &str| rank("rssi rss dbm", &word.to_ascii_lowercase()).is_some();
    let mut name = name.split(['(', '[']).next().unwrap_or(name).trim_end();
    while let Some((rest, _)) = name.rsplit_once(GAPS).filter(|(_, last)| is_affix(last)) {
        name = rest;
    }
    name.split_once(GAPS).filter(|(first, _)| is_affix(first)).map_or(name, |(_, rest)| rest)
}

/// The ids that a wide column may be named after. The last is for a field of JSON, such as `gateways.A1`.
pub(crate) fn ids_in(name: &str) -> [&str; 3] {
    let id = anchor_in(name);
    [name, id, id.split_once('.').map_or(id, |(_, key)| key)]
}

/// Whether a column is named after something that varies between the packets of one tag.
pub(super) fn is_telemetry(name: &str) -> bool {
    const WORDS: &str = "ch sf dr bw n band";
    const PARTS: &str =
        "chan snr noise spread rate batt volt temp humid press seq count cnt power crc note comment";
    let name = name.to_ascii_lowercase();
    words(&name).any(|word| rank(WORDS, word).is_some()) || PARTS.split(' ').any(|part| name.contains(part))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation()).filter(|word| !word.is_empty())
}

fn rank(list: &str, word: &str) -> Option<usize> {
    list.split(' ').position(|entry| entry == word)
}

/// `key` without any of these words at either end.
fn without<'a>(fillers: &str, mut key: &'a str) -> &'a str {
    for filler in fillers.split(' ') {
        key = key.strip_prefix(filler).or(key.strip_suffix(filler)).unwrap_or(key);
    }
    key
}

/// Looks for one of `subjects` at either end of `key`, such that `read` makes sense of the rest.
fn qualified(subjects: &str, key: &str, read: &dyn Fn(&str) -> Option<usize>) -> Option<(usize, usize)> {
    subjects.split(' ').enumerate().find_map(|(index, subject)| {
        let mut rests = [key.strip_prefix(subject), key.strip_suffix(subject)].into_iter().flatten();
        Some((index, rests.find_map(read)?))
    })
}

fn meaning(key: &str) -> Option<(Meaning, usize)> {
    let axis = |rest: &str| {
        let names = |word: &str| AXES.iter().position(|axis| rank(axis.1, word).is_some());
        names(rest).or_else(|| names(without(POSITION_FILLERS, rest)))
    };
    let position = |owner, axis: usize, doubt| Some((Meaning::Position(owner, AXES[axis].0), doubt));
    if let Some(axis) = axis(key) {
        return position(None, axis, 100);
    }
    let lists = [
        (SIGMA_A, key, Meaning::SigmaA),
        (SIGMA_P, key, Meaning::SigmaP),
        (ACCURACIES, key, Meaning::Accuracy),
        (CLOCK_OFFSETS, key, Meaning::ClockOffset),
        (SNRS, key, Meaning::Snr),
        ("distance dist range truedistance", key, Meaning::Distance),
        ("hopstart", key, Meaning::HopStart),
        ("hoplimit", key, Meaning::HopLimit),
        ("hops hopsaway hopcount", key, Meaning::Hops),
        (LAST_SEEN, without(SPAN_FILLERS, key), Meaning::LastSeen),
        ("age scanage", key, Meaning::Age),
        ("frequency freq", without("mhz khz hz tag", key), Meaning::Frequency),
        (LEVELS, without(LEVEL_FILLERS, key), Meaning::Rssi),
        (TIMES, key, Meaning::Time),
        (TIMES, without(TIME_FILLERS, key), Meaning::Time),
        ("date day", without(TIME_FILLERS, key), Meaning::Date),
        ("start begin", without(SPAN_FILLERS, key), Meaning::Start),
        ("stop end finish", without(SPAN_FILLERS, key), Meaning::Stop),
        (IDS, key, Meaning::Id),
    ];
    if let Some(found) = lists.iter().find_map(|&(list, word, meaning)| Some((meaning, rank(list, word)?))) {
        return Some(found);
    }
    if let Some(doubt) = rank(SOURCES, key) {
        return Some((Meaning::Tag, TAGS.len() * DOUBT_PER_SUBJECT + doubt));
    }
    let subjects = [
        (ANCHORS, Owner::Anchor, Some(Meaning::Anchor)),
        (TRUTHS, Owner::Truth, None),
        (FIXES, Owner::Truth, Some(Meaning::Fix)),
        (TAGS, Owner::Truth, Some(Meaning::Tag)),
    ];
    let id = |rest: &str| if rest.is_empty() { Some(0) } else { rank(IDS, rest) };
    for (words, owner, named) in subjects {
        if let Some((doubt, axis)) = qualified(words, key, &axis) {
            return position(Some(owner), axis, doubt);
        }
        if let Some((meaning, (subject, id))) = named.zip(qualified(words, key, &id)) {
            return Some((meaning, DOUBT_PER_SUBJECT * subject + id));
        }
        // The power that a tag transmits is no reading.
        if let Some((_, doubt)) =
            qualified(words, key, &|rest| rank("rssi rss", without(LEVEL_FILLERS, rest)))
        {
            return Some((Meaning::Rssi, 2 + doubt));
        }
    }
    None
}
