//! A program that uses every public item that 0.1.0 did not have. Most of the check is that it compiles.
// Each signature is spelt out in full, since the spelling is what is checked.
#![allow(clippy::type_complexity)]

use super::fixture;
use rssi_locate::simulate::{Experiment, Finding, Rerun, Scenario, ScenarioError, Summary};
use rssi_locate::survey::{
    Calibration, Clock, DateOrder, Diagnostic, Evaluation, FindSettings, Format, Grouping, Guess, Kind,
    Located, Location, MethodScore, Model, Observation, Origin, Position, ReadOptions, Reader, Remedy, Row,
    Score, Settings, Status, StreamOptions, Survey, SurveyBuilder, SurveyError, TableInfo, Timestamp,
    TrackSettings, TrackedFix, Tracker, Units, Zone, sample_files,
};
use rssi_locate::{Descent, Estimator, InputError, PathLoss, Point};
use serde::Serialize;
use std::fmt::{Debug, Display};
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{hash::Hash, ops::Range, str::FromStr};

#[allow(dead_code, reason = "rustc misses its use in the constants")]
type Progress<'a> = &'a dyn Fn(f64);
type Outcome<T> = Result<T, SurveyError>;

macro_rules! implement {
    ([$($bounds:tt)+]: $($type:ty),+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

const _TRAITS: fn() = || {
    implement!([Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static]:
        Experiment, Finding, Rerun, Calibration, Clock, DateOrder, Diagnostic, Evaluation, FindSettings, Format,
        Grouping, Guess, Kind, Located, MethodScore, Observation<'static>, Origin, Position, ReadOptions, Reader,
        Remedy, Row, Score, Settings, StreamOptions, SurveyBuilder, TableInfo<'static>, Timestamp, TrackSettings,
        TrackedFix, Tracker, Units, Zone);
    implement!([Clone + Debug]: Calibration, Located);
    implement!([Clone + Debug + PartialEq]:
        Finding, Rerun, Diagnostic, Evaluation, MethodScore, Origin, ReadOptions, Settings, StreamOptions,
        TrackedFix);
    implement!([Copy + Debug + PartialEq]:
        FindSettings, Grouping, Guess, Position, Remedy, Row, Score, TrackSettings);
    implement!([Copy + Debug + Eq]: Clock, DateOrder, Format, Kind, Timestamp, Units, Zone);
    implement!([Copy + Debug]: Observation<'static>);
    implement!([Copy]: TableInfo<'static>);
    implement!([Hash]: Clock, Timestamp);
    implement!([Default]:
        FindSettings, Grouping, Guess, Observation<'static>, Position, ReadOptions, Reader, Score, Settings,
        StreamOptions, SurveyBuilder, TrackSettings);
    implement!([Display]: Diagnostic, Timestamp, Zone);
    implement!([Serialize + Eq]: Finding);
    implement!([FromStr<Err = SurveyError>]: Zone);
    implement!([FromStr + TryFrom<&'static str> + strum::VariantNames]: Format);
    implement!([From<Location>]: Row);
    implement!([From<Diagnostic>]: SurveyError);
};

const _SIMULATING: fn() = || {
    const _: [u32; 2] = [Scenario::MAX_TRIALS, Scenario::MAX_ITERATIONS];
    const _: usize = Scenario::MAX_FILE_BYTES;
    const _: &str = Rerun::CSV_HEADER;
    let _: fn(&Scenario) -> u32 = Scenario::trials;
    let _: fn(&Scenario) -> Descent = Scenario::descent;
    let _: fn(&Scenario, &[Estimator], &(dyn Fn(u32) + Sync)) -> Result<Summary, ScenarioError> =
        Scenario::simulate_observed;
    let _: fn() -> &'static [Experiment] = Experiment::all;
    let _: fn(&str) -> Option<&'static Experiment> = Experiment::named;
    let _: [fn(&Experiment) -> &'static str; 2] = [Experiment::name, Experiment::title];
    let _: fn(&Experiment) -> Result<Scenario, ScenarioError> = Experiment::scenario;
    let _: fn(&Experiment) -> usize = Experiment::level_count;
    let _: fn(&Experiment, &Scenario, &(dyn Fn(u32) + Sync)) -> Result<Rerun, ScenarioError> =
        Experiment::rerun;
    let _: fn(Rerun) -> (Vec<String>, Vec<Finding>) = |it| (it.csv_lines, it.findings);
    let _: fn(Finding) -> (&'static str, String, bool) = |it| (it.reported, it.measured, it.agrees);
};

const _READING: fn() = || {
    const _: usize = Reader::MAX_FILE_BYTES;
    let _: fn() -> Reader = Reader::new;
    let _: fn(&str, u64) -> Outcome<()> = Reader::check_size;
    let _: fn(&mut Reader, &str, String, Option<Kind>) -> Outcome<Range<usize>> = Reader::add;
    let _: fn(&mut Reader, &str, &'static [u8], &str, Kind) -> Outcome<Range<usize>> = Reader::add_sheet;
    let _: fn(&Reader) -> &[Diagnostic] = Reader::skipped;
    let _: fn(&Reader) -> (usize, Vec<TableInfo>) = |it| (it.tables().len(), it.tables().collect());
    let _: fn(&mut Reader, usize, usize, &str) -> Outcome<()> = Reader::set_role;
    let _: fn(&mut Reader, &str) -> Outcome<()> = Reader::assign;
    let _: fn(&mut Reader) -> bool = Reader::is_walk;
    let _: fn(&mut Reader, &ReadOptions, Progress) -> Outcome<Survey> = Reader::read;

    let _: fn(TableInfo) -> (&str, Kind, Option<&'static str>, Option<&str>) =
        |it| (it.name(), it.kind(), it.format(), it.anchor());
    let _: fn(TableInfo) -> (usize, Vec<(&str, &'static str)>, Vec<&str>) =
        |it| (it.columns().len(), it.columns().collect(), it.cells(0_usize).collect());
    let _: fn(Kind) -> (&'static str, Vec<&'static str>) = |it| (it.name(), it.roles().collect());
    let _: fn(&str) -> Option<Kind> = Kind::named;
    let _: fn(ReadOptions) -> (Grouping, Vec<f64>, Option<Units>, bool) =
        |it| (it.grouping, it.not_heard, it.units, it.keep_positive);
    let _: fn(ReadOptions) -> (Option<Zone>, Option<DateOrder>, Vec<String>) =
        |it| (it.zone, it.date_order, it.filters);
    let _: [Grouping; 4] =
        [Grouping::AsTable, Grouping::Window(1_f64), Grouping::ChosenWindow, Grouping::Walk];
    const _: [DateOrder; 3] = DateOrder::ALL;
    let _: fn(DateOrder) -> &'static str = DateOrder::name;
};

const _BUILDING: fn() = || {
    let _: fn() -> SurveyBuilder = SurveyBuilder::new;
    let _: fn(&mut SurveyBuilder, &str, Position) -> Outcome<()> = SurveyBuilder::anchor;
    let _: fn(&mut SurveyBuilder, Observation) -> Outcome<()> = SurveyBuilder::observe;
    let _: fn(&mut SurveyBuilder, &str, Option<Timestamp>, Position) -> Outcome<()> = SurveyBuilder::truth;
    let _: fn(SurveyBuilder, Grouping) -> Outcome<Survey> = SurveyBuilder::build;
    let _: fn(&str, f64, Timestamp, Position) -> Observation = |id, db, time, at| {
        Observation::new(id, db).of_fix(id).of_tag(id).at_time(time).with_snr(db).heard_at(at)
    };
    let _: [fn(f64, f64) -> Position; 2] = [Position::metres, Position::degrees];
    let _: [fn(Position, f64) -> Position; 3] =
        [Position::with_z, Position::with_sigma_a, Position::with_sigma_p];
    let _: fn(i64, Clock) -> Timestamp = Timestamp::from_micros;
    let _: [fn(f64) -> Timestamp; 2] = [Timestamp::utc, Timestamp::elapsed];
    let _: fn(Timestamp) -> (i64, f64, Clock, Option<String>) =
        |it| (it.micros(), it.seconds(), it.clock(), it.iso());
};

const _SURVEY: fn() = || {
    let _: fn() -> Vec<(&'static str, String)> = sample_files;
    let _: fn(&Survey) -> &[Diagnostic] = Survey::diagnostics;
    let _: fn(&Survey) -> usize = Survey::fixes_with_truth;
    let _: [fn(&Survey) -> bool; 2] = [Survey::is_walk, Survey::has_only_distances];
    let _: fn(&Survey) -> Option<f64> = Survey::window_s;
    let _: fn(&Survey) -> String = Survey::summary;
    let _: fn(&Survey, usize) -> Option<&str> = Survey::tag_of;
    let _: fn(&Survey, usize) -> Option<Timestamp> = Survey::time_of;
    let _: fn(&Survey, &Settings, Progress) -> Outcome<Calibration> = Survey::calibrate_with;
    let _: fn(&Survey, &Guess, &Settings) -> Outcome<Calibration> = Survey::guess_model;
    let _: fn(&Survey, &Settings, Progress) -> Outcome<Evaluation> = Survey::evaluate;
    let _: fn(&Survey, &Model, &Settings, Progress) -> Outcome<Located> = Survey::locate_with;
    let _: fn(&Survey, &Model, &Settings, &TrackSettings, Progress) -> Outcome<Located> = Survey::track;
    let _: fn(&Survey, &FindSettings, Progress) -> Outcome<Located> = Survey::find;
    let _: fn(&Survey, usize, &FindSettings) -> Outcome<Vec<[Point; 2]>> = Survey::find_outline;
    let _: fn(&Survey, &Located) -> Option<Score> = Survey::score;
    let _: fn(&Survey, Format) -> Outcome<Option<Diagnostic>> = Survey::check_format;
    let _: fn(&Survey, &Located, Format, &mut dyn Write) -> io::Result<()> = Survey::write;

    const _: usize = Model::MAX_FILE_BYTES;
    let _: fn(&Model) -> Estimator = Model::estimator;
    let _: fn(&Model) -> Vec<(Estimator, Score)> = |it| it.held_out().collect();
    let _: [fn(&Model) -> String; 2] = [Model::summary, Model::posterior_summary];
    let _: fn(&Guess) -> Result<Option<Model>, InputError> = Guess::model;
    let _: fn(&Calibration) -> String = Calibration::method;
    let _: fn(&Settings) -> Result<(), InputError> = Settings::check;
    let _: fn(&TrackSettings) -> Result<(), InputError> = TrackSettings::check;
    let _: fn(&FindSettings) -> Result<(), InputError> = FindSettings::check;
};

const _FIELDS: fn() = || {
    let _: fn(Settings) -> ([Option<f64>; 4], Option<Estimator>) =
        |it| ([it.sigma_a, it.node_z, it.padding, it.power_shift_db], it.estimator);
    let _: fn(Settings) -> (Vec<(String, f64)>, bool) = |it| (it.tag_power_shifts_db, it.ignore_drift);
    let _: fn(TrackSettings) -> (Option<f64>, bool) = |it| (it.speed_m_per_s, it.causal);
    let _: fn(FindSettings) -> [Option<f64>; 4] = |it| [it.eta, it.p0_dbm, it.sigma_a, it.node_z];
    let _: fn(Guess) -> [Option<f64>; 3] = |it| [it.p0_dbm, it.eta, it.sigma_p];
    let _: fn(Calibration) -> (Model, Vec<Diagnostic>, usize) = |it| (it.model, it.warnings, it.readings);
    let _: fn(Evaluation) -> (String, Vec<MethodScore>) = |it| (it.method, it.scores);
    let _: fn(MethodScore) -> (&'static str, Score, bool) = |it| (it.name, it.score, it.has_ellipses);
    let _: fn(Score) -> (usize, [f64; 3]) = |it| (it.fixes, [it.median_m, it.rmse_m, it.coverage_95]);
    let _: fn(Located) -> (Vec<Row>, Vec<Diagnostic>, Option<Model>) = |it| (it.rows, it.warnings, it.model);
    let _: fn(Row) -> (Location, f64, Option<PathLoss>) = |it| (it.location, it.power_shift_db, it.path_loss);
};

const _STREAMING: fn() = || {
    const _: usize = Tracker::MAX_LINE_BYTES;
    let _: fn(&Reader, &Model, &Settings, &StreamOptions) -> Outcome<Tracker> = Tracker::new;
    let _: fn(&Tracker) -> &Survey = Tracker::anchors;
    let _: fn(&mut Tracker, &[u8], Timestamp) -> Outcome<()> = Tracker::push_line;
    let _: fn(&mut Tracker, &Observation, Timestamp) = Tracker::push;
    let _: fn(&mut Tracker, Timestamp) = Tracker::tick;
    let _: [fn(&mut Tracker) -> Vec<TrackedFix>; 2] = [Tracker::take_fixes, Tracker::finish];
    let _: fn(&mut Tracker) -> Vec<Diagnostic> = Tracker::take_warnings;
    let _: fn(&Tracker) -> usize = Tracker::late_packets;
    let _: fn(&Tracker) -> Option<&'static str> = Tracker::format;
    let _: fn(&Tracker, &mut dyn Write) -> io::Result<()> = Tracker::write_csv_header;
    let _: fn(&Tracker, &[TrackedFix], &mut dyn Write) -> io::Result<()> = Tracker::write_csv;
    let _: fn(StreamOptions) -> (ReadOptions, Vec<String>, String, f64, Option<f64>) =
        |it| (it.read, it.columns, it.name, it.wait_s, it.speed_m_per_s);
    let _: fn(TrackedFix) -> (String, Option<String>, Timestamp, Row) = |it| (it.id, it.tag, it.time, it.row);
};

const _DIAGNOSING: fn() = || {
    let _: fn(&SurveyError) -> &Diagnostic = SurveyError::diagnostic;
    let _: fn(&Diagnostic) -> (&'static str, Option<&Origin>, Option<Remedy>) =
        |it| (it.kind(), it.origin(), it.remedy());
    let _: fn(Origin) -> (String, [Option<usize>; 2]) = |it| (it.file, [it.row, it.column]);
    let _: fn(Remedy) -> String = Remedy::advice;
    let _: [fn(f64) -> Remedy; 2] = [Remedy::NotHeard, Remedy::WindowOf];
    let _ = [Remedy::Columns, Remedy::Units, Remedy::Window, Remedy::KeepPositive, Remedy::NodeZ];
    let _ = [Remedy::SigmaA, Remedy::Padding, Remedy::TagPower, Remedy::Drift, Remedy::Speed, Remedy::Find];
    let _ = [Remedy::Zone, Remedy::DateOrder, Remedy::Filter];
};

/// These are not `non_exhaustive`, so a further variant would break a user's `match`.
const _CLOSED_ENUMS: fn(Clock, DateOrder, Units) = |clock, order, units| {
    let (Clock::Utc | Clock::Wall | Clock::Elapsed) = clock;
    let (DateOrder::DayFirst | DateOrder::MonthFirst | DateOrder::YearFirst) = order;
    let (Units::Metres | Units::Degrees) = units;
};

#[test]
fn variants_keep_their_names() {
    assert_eq!(Status::NoSignal.name(), "no-signal");
    assert_eq!(serde_json::json!(Status::NoSignal), "no-signal");
    for (kind, name) in [
        (Kind::Anchors, "anchors"),
        (Kind::Readings, "readings"),
        (Kind::Truth, "truth"),
        (Kind::Route, "route"),
    ] {
        assert_eq!((kind.name(), Kind::named(name)), (name, Some(kind)));
    }
    for (format, name) in [
        (Format::Csv, "csv"),
        (Format::GeoJson, "geojson"),
        (Format::GeoJsonLayers, "geojson-layers"),
        (Format::Kml, "kml"),
        (Format::Gpx, "gpx"),
    ] {
        assert_eq!(name.parse().ok(), Some(format));
    }
    assert_eq!(Grouping::default(), Grouping::AsTable);
    assert_eq!(Timestamp::utc(1_746_079_200.0).to_string(), "2025-05-01T06:00:00Z");
}

#[test]
fn a_survey_built_from_numbers_is_located() -> Outcome<()> {
    let (node, path_loss) = (Point::new(12.0, 7.0), PathLoss::default());
    let mut builder = SurveyBuilder::new();
    for (id, x, y) in [("A", 0.0, 0.0), ("B", 30.0, 0.0), ("C", 10.0, 25.0)] {
        builder.anchor(id, Position::metres(x, y))?;
        builder
            .observe(Observation::new(id, path_loss.rssi_at(node.distance(Point::new(x, y)))).of_fix("1"))?;
    }
    builder.truth("1", None, Position::metres(node.x, node.y))?;
    let survey = builder.build(Grouping::AsTable)?;
    let located = survey.locate_with(&Model::new(path_loss, 0.2, 0.0)?, &Settings::default(), &|_| ())?;
    let score = survey.score(&located).unwrap();
    assert!(score.fixes == 1 && score.rmse_m < 0.1, "{score:?}");
    Ok(())
}

#[test]
fn a_log_is_tracked_whole_and_line_by_line() -> Outcome<()> {
    let (model, settings) = (Model::from_json(fixture("model.json"))?, Settings::default());
    let mut stream = StreamOptions::default();
    stream.read.grouping = Grouping::Window(10.0);
    let mut reader = Reader::new();
    reader.add("anchors.csv", fixture("anchors.csv"), Some(Kind::Anchors))?;

    let mut tracker = Tracker::new(&reader, &model, &settings, &stream)?;
    for line in fixture("log.csv").lines() {
        tracker.push_line(line.as_bytes(), Timestamp::utc(0.0))?;
    }
    let live = [tracker.take_fixes(), tracker.finish()].concat();

    reader.add("log.csv", fixture("log.csv"), None)?;
    let survey = reader.read(&stream.read, &|_| ())?;
    let whole = survey.track(&model, &settings, &TrackSettings::default(), &|_| ())?;
    assert_eq!(live.len(), whole.rows.len());
    for index in 0..whole.rows.len() {
        let (tag, time) = (survey.tag_of(index), survey.time_of(index));
        assert!(
            live.iter().any(|fix| fix.tag.as_deref() == tag && Some(fix.time) == time),
            "{tag:?} {time:?}"
        );
    }
    Ok(())
}
