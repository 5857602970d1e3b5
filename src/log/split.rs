//! The tests of whether a column splits the packets of a fix between transmitters.

use super::draft::Draft;
use super::unused::UnusedColumn;
use std::collections::{BTreeMap, HashMap};

/// Two groups of a fix clearly differ from this RMS difference over their anchors, beyond what noise explains.
const CLEAR_DB: f64 = 5.0;
/// The spread of one link's packets is taken to be this, with the weight of two packets, until the log shows it.
const USUAL_NOISE_DB: f64 = 3.0;
/// With fewer degrees of freedom within fixes, the noise is judged from one fix to the next.
const MIN_DEGREES_OF_FREEDOM: f64 = 8.0;
/// A column with more values may be a counter, unless its values come again.
const FEW_VALUES: usize = 4;

/// A packet's fix, the place at which it was heard, and its index.
pub(super) type Entry = (u32, u32, u32);

pub(super) fn time_of(draft: &Draft, packet: u32) -> i64 {
    draft.moments[draft.packets[packet as usize].moment as usize].time.map_or(0, |time| time.micros())
}

/// The fixes in which a column has several values, and an example.
pub(super) struct Split {
    pub fixes: Vec<u32>,
    pub values: [u16; 2],
    pub difference_db: Option<f64>,
    /// Whether no pair of values was heard at two places, so that they are likelier anchors than tags.
    pub is_at_one_place: bool,
}

/// The differences between the mean levels of two values in one fix, over the places that heard both.
#[derive(Default)]
struct Contrast {
    places: f64,
    squares: f64,
    /// What `squares` would be on average from noise of unit variance.
    weight: f64,
}

/// The first and last time of one value, and its weakest and strongest level.
#[derive(Clone, Copy)]
struct Extent([i64; 2], [f64; 2]);

impl Split {
    /// Two values each reach several places within one fix, whatever their levels.
    pub fn by_presence(column: &UnusedColumn, values: &[u16], entries: &[Entry]) -> Option<Self> {
        let (mut first_at, mut varies_at_a_place) = (HashMap::new(), false);
        let (mut fixes, mut example) = (Vec::new(), None);
        for fix in entries.chunk_by(|a, b| a.0 == b.0) {
            let mut places = BTreeMap::<u16, [u32; 2]>::new();
            for (place, value) in
                fix.iter().map(|entry| (entry.1, values[entry.2 as usize])).filter(|pair| pair.1 != 0)
            {
                varies_at_a_place |= *first_at.entry(place).or_insert(value) != value;
                places.entry(value).or_insert([place; 2])[1] = place;
            }
            let mut spread =
                places.iter().filter(|(_, [first, last])| first != last).map(|(&value, _)| value);
            if let Some(pair) = spread.next().zip(spread.next()) {
                fixes.push(fix[0].0);
                example.get_or_insert(pair.into());
            }
        }
        let numbers_rows =
            column.rows + 1 == column.values.len() && column.values.get(1).parse::<u64>().is_ok();
        Some(Self { fixes, values: example?, difference_db: None, is_at_one_place: false })
            .filter(|_| varies_at_a_place && !numbers_rows)
    }

    /// An analysis of variance: do the levels at one place differ more between the values than within each?
    pub fn by_level(draft: &Draft, column: &UnusedColumn, values: &[u16], entries: &[Entry]) -> Option<Self> {
        let extents = extents(draft, values, column.values.len());
        let (mut contrasts, mut within) = (BTreeMap::<(u32, [u16; 2]), Contrast>::new(), [0.0; 2]);
        let mut samples = Vec::new();
        for place in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|place| place.len() > 1) {
            let sample = |entry: &Entry| {
                (values[entry.2 as usize], time_of(draft, entry.2), draft.packets[entry.2 as usize].rssi)
            };
            samples.clear();
            samples.extend(place.iter().map(sample).filter(|sample| sample.0 != 0));
            samples.sort_by_key(|sample| (sample.0, sample.1));
            // A packet that was delivered twice says nothing about the noise.
            samples.dedup();
            let mut before: Option<(u16, f64, f64)> = None;
            for group in samples.chunk_by(|a, b| a.0 == b.0) {
                let (value, count) = (group[0].0, group.len() as f64);
                let mean = group.iter().map(|sample| sample.2).sum::<f64>() / count;
                within = [
                    within[0] + group.iter().map(|sample| (sample.2 - mean).powi(2)).sum::<f64>(),
                    within[1] + count - 1.0,
                ];
                if let Some((other, other_mean, other_count)) = before.replace((value, mean, count))
                    && (!draft.distances.is_empty()
                        || extents[usize::from(value)].overlaps(extents[usize::from(other)]))
                {
                    let contrast = contrasts.entry((place[0].0, [other, value])).or_default();
                    contrast.places += 1.0;
                    contrast.squares += (mean - other_mean).powi(2);
                    contrast.weight += 1.0 / count + 1.0 / other_count;
                }
            }
        }
        // One place is enough only with about three packets of each value.
        contrasts.retain(|_, contrast| contrast.places > 1.0 || contrast.weight < 0.7);
        if contrasts.is_empty() || restates_level(&extents[1..]) {
            return None;
        }
        let [squares, freedom] =
            if within[1] < MIN_DEGREES_OF_FREEDOM { successive(draft, values, entries) } else { within };
        let variance = (squares + 2.0 * USUAL_NOISE_DB.powi(2)) / (freedom + 2.0);
        let total = |part: fn(&Contrast) -> f64| contrasts.values().map(part).sum::<f64>();
        let ratio = total(|contrast| contrast.squares) / (variance * total(|contrast| contrast.weight));
        // About the 99.9 % point of χ² over its degrees of freedom, with room for noise that is not Gaussian.
        let is_significant = ratio > 1.5 + 6.0 / total(|contrast| contrast.places).sqrt();
        let kinds = column.values.len() - 1;
        let excess = |contrast: &Contrast| {
            ((contrast.squares - variance * contrast.weight) / contrast.places).max(0.0).sqrt()
        };
        let clear = || contrasts.iter().filter(|(_, contrast)| excess(contrast) >= CLEAR_DB);
        let (&(_, values), first) =
            clear().next().filter(|_| is_significant && (kinds <= FEW_VALUES || freedom >= kinds as f64))?;
        let mut fixes: Vec<u32> = clear().map(|(key, _)| key.0).collect();
        fixes.dedup();
        let is_at_one_place = clear().all(|(_, contrast)| contrast.places == 1.0);
        Some(Self {
            fixes,
            values,
            is_at_one_place,
            difference_db: Some((first.squares / first.places).sqrt()),
        })
    }
}

impl Extent {
    /// Values that follow one another, as a counter's or a battery's do, may be one transmitter that moves.
    fn overlaps(self, other: Self) -> bool {
        let ([first, last], [other_first, other_last]) = (self.0, other.0);
        self.0 == other.0 || (first < other_last && other_first < last)
    }
}

fn extents(draft: &Draft, values: &[u16], count: usize) -> Vec<Extent> {
    let mut extents = vec![Extent([i64::MAX, i64::MIN], [f64::MAX, f64::MIN]); count];
    for ((packet, &value), index) in draft.packets.iter().zip(values).zip(0..) {
        let (Extent([first, last], [low, high]), time) =
            (&mut extents[usize::from(value)], time_of(draft, index));
        (*first, *last, *low, *high) =
            (time.min(*first), time.max(*last), low.min(packet.rssi), high.max(packet.rssi));
    }
    extents
}

/// Whether each value has a band of levels to itself, mostly next to another, as a column of bars or of link quality has.
fn restates_level(extents: &[Extent]) -> bool {
    let mut bands: Vec<[f64; 2]> = extents.iter().map(|extent| extent.1).collect();
    bands.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let gaps = || bands.windows(2).map(|pair| pair[1][0] - pair[0][1]);
    gaps().all(|gap| gap > 0.0) && 2 * gaps().filter(|&gap| gap < 3.0).count() >= bands.len() - 1
}

/// The sum of squares, and its degrees of freedom, from each step between the packets of one value at one place.
fn successive(draft: &Draft, values: &[u16], entries: &[Entry]) -> [f64; 2] {
    let (mut latest, mut sums) = (HashMap::new(), [0.0; 2]);
    for &(_, place, index) in entries {
        let packet = &draft.packets[index as usize];
        let key = (draft.moments[packet.moment as usize].tag, values[index as usize], place);
        let now = (time_of(draft, index), packet.rssi);
        if let Some((_, before)) = latest.insert(key, now).filter(|&before| before != now) {
            sums = [sums[0] + (packet.rssi - before).powi(2) / 2.0, sums[1] + 1.0];
        }
    }
    sums
}
