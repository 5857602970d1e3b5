//! The flags that name a survey's files, and say how to read them.

use super::Failure;
use super::files::{add, add_site, readings_in};
use super::report::{Meter, explain, warn};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rssi_locate::survey::{
    DateOrder, Grouping, Kind, ReadOptions, Reader, StreamOptions, Survey, TimeFormat, Units, Zone,
};
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(
    next_help_heading = "Tables (CSV, xlsx, JSON or GPX, gzipped or not; BOOK.xlsx#SHEET picks a sheet; - is standard input)"
)]
pub struct Input {
    /// anchor,x,y or anchor,lat,lon; optional z, floor, sigma_a, sigma_p. Not needed if the readings or the site have these
    #[arg(long, value_name = "FILE")]
    anchors: Option<PathBuf>,
    /// Rooms, walls, stairs, floors and anchors: GeoJSON, or ESPresense-companion's config.yaml
    #[arg(long, value_name = "FILE")]
    site: Option<PathBuf>,
    /// fix,anchor,rssi; tag,time,anchor,rssi; one column for each anchor; or a device's log. Several files, or those in a folder, are read as one
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    readings: Vec<PathBuf>,
    /// fix,x,y or fix,lat,lon; optional z, floor, room. Or a GPX track. Not needed if the readings have these
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,
    /// For find: a GPX track or time,lat,lon, where the readings have times but not the receiver's position
    #[arg(long, value_name = "FILE")]
    route: Option<PathBuf>,
    /// What a column holds, by its name or number, such as 'Lvl=rssi' or 'truth:2=lat'. May be repeated
    ///
    /// Roles: fix, tag, time, date, start, stop, anchor, rssi, wide-rssi, snr, distance, sigma-a, sigma-p, accuracy,
    /// clock-offset, hop-start, hop-limit, hops, last-seen, age, room, ignore, and x, y, z, lat, lon, xy, lat-lon or floor. In the
    /// readings those last are the truth's, unless written as anchor-x and so on. Several columns with the role tag,
    /// or anchor, make one id together. The parts of an MQTT topic are the columns topic.1, topic.2 and so on, and the
    /// keys of a JSON object are the column key.
    #[arg(long, value_name = "[TABLE:]COLUMN=ROLE")]
    column: Vec<String>,
    /// Keep only the rows with this value, such as Type=WIFI, or with != those without it. May be repeated
    #[arg(long = "where", value_name = "[TABLE:]COLUMN=VALUE")]
    filters: Vec<String>,
    /// RSSI values that mean not heard, separated by commas
    #[arg(long, value_name = "DBM", value_delimiter = ',', allow_hyphen_values = true, alias = "sentinel")]
    not_heard: Vec<f64>,
    /// Group a log by tag into fixes this long
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    window: Option<f64>,
    /// The zone of dates and times that have none, such as Europe/Berlin, +02:00 or UTC
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    zone: Option<Zone>,
    /// How to read a date such as 01/02/03 [default: as the dates show, or day-first with a warning]
    #[arg(long, value_name = "ORDER", value_parser = PossibleValuesParser::new(DateOrder::ALL.map(DateOrder::name))
        .try_map(|name| DateOrder::ALL.into_iter().find(|order| order.name() == name).ok_or("no such order")))]
    dates: Option<DateOrder>,
    /// The form of the output's time [default: a Unix time that names a fix stays one, and the rest is iso]
    #[arg(long, value_name = "FORM", value_parser = ["iso", "unix"])]
    time_format: Option<String>,
    /// What the coordinates are. With degrees, x is the longitude [default: as their headings say]
    #[arg(long, value_parser = ["metres", "degrees"])]
    units: Option<String>,
    /// RSSI that is positive rises with the signal, and is not dBm without its sign
    #[arg(long)]
    keep_positive: bool,
    /// Print how each column was understood
    #[arg(long)]
    show_columns: bool,
}

impl Input {
    /// Reads a survey of fixes, and prints what there is to say about it.
    pub fn read(&self) -> Result<Survey, Failure> {
        self.read_as(Grouping::AsTable)
    }

    /// As [`read`](Self::read), with this grouping where no window is given.
    pub fn read_as(&self, grouping: Grouping) -> Result<Survey, Failure> {
        let survey = self.read_even_distances(grouping)?;
        if survey.has_only_distances() {
            Err(
                "the readings have distances but no positions, which only calibrate can use. Pass --anchors",
            )?;
        }
        Ok(survey)
    }

    /// As [`read_as`](Self::read_as), but a table of distances and RSSI will do.
    pub fn read_even_distances(&self, grouping: Grouping) -> Result<Survey, Failure> {
        if grouping == Grouping::Walk && self.window.is_some() {
            eprintln!("warning: --window is not used: all the readings of a transmitter make one position");
        }
        let (mut reader, options) = (self.open()?, self.options(grouping));
        let survey = Meter::run("Reading", |progress| reader.read(&options, progress));
        self.describe(&reader);
        let survey = survey.map_err(explain)?;
        warn(survey.diagnostics());
        if let Some(seconds) = survey.window_s().filter(|_| self.window.is_none()) {
            eprintln!(
                "Chose a window of {seconds} s, in which most fixes have most of their anchors. --window sets another."
            );
        }
        eprintln!("Read {}.", survey.summary());
        Ok(survey)
    }

    pub fn options(&self, grouping: Grouping) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.not_heard.clone_from(&self.not_heard);
        options.grouping =
            self.window.filter(|_| grouping != Grouping::Walk).map_or(grouping, Grouping::Window);
        options.units =
            self.units.as_ref().map(|units| if units == "degrees" { Units::Degrees } else { Units::Metres });
        options.keep_positive = self.keep_positive;
        options.zone = self.zone;
        options.time_format = self
            .time_format
            .as_ref()
            .map(|form| if form == "iso" { TimeFormat::Iso } else { TimeFormat::Unix });
        options.date_order = self.dates;
        options.filters.clone_from(&self.filters);
        options
    }

    /// The table of anchors, and how to read the lines that will follow.
    pub fn anchors_for_stream(&self) -> Result<(Reader, StreamOptions), Failure> {
        let named: Vec<&PathBuf> = self.anchors.iter().chain(&self.site).collect();
        let ([readings], true) =
            (&self.readings[..], !named.is_empty() && named.iter().all(|path| *path != "-"))
        else {
            Err(
                "--follow needs a file of --anchors or a --site, and one source of --readings, such as - for standard input",
            )?
        };
        let (mut reader, mut options) = (Reader::new(), StreamOptions::default());
        self.anchors.iter().try_for_each(|path| add(&mut reader, path, Kind::Anchors))?;
        self.site.iter().try_for_each(|path| add_site(&mut reader, path))?;
        for choice in &self.column {
            if choice.starts_with("anchors:") {
                reader.assign(choice).map_err(|problem| format!("--column {choice:?}: {problem}"))?;
            }
        }
        (options.read, options.columns) = (self.options(Grouping::ChosenWindow), self.column.clone());
        options.name =
            if readings == "-" { "standard input".to_owned() } else { readings.display().to_string() };
        Ok((reader, options))
    }

    /// The readings, to be read as they come.
    pub fn open_stream(&self) -> Result<Box<dyn Read + Send>, Failure> {
        let Some(path) = self.readings.first().filter(|path| *path != "-") else {
            return Ok(Box::new(io::stdin()));
        };
        Ok(Box::new(std::fs::File::open(path).map_err(|error| format!("{}: {error}", path.display()))?))
    }

    fn open(&self) -> Result<Reader, Failure> {
        let mut reader = Reader::new();
        let named: Vec<&Path> = [&self.anchors, &self.site, &self.truth, &self.route]
            .into_iter()
            .filter_map(Option::as_deref)
            .collect();
        let mut files = Vec::new();
        for path in &self.readings {
            if path.is_dir() {
                let inside = readings_in(path, &named, &self.column)?;
                eprintln!("Files of readings in the folder {}: {}.", path.display(), inside.len());
                files.extend(inside);
            } else {
                files.push(path.clone());
            }
        }
        for path in &files {
            add(&mut reader, path, Kind::Readings)?;
        }
        if reader.tables().len() > files.len() {
            let names: Vec<&str> = reader.tables().map(|table| table.name()).collect();
            eprintln!("The readings are those of {}.", names.join(", "));
        }
        for (path, kind) in
            [(&self.anchors, Kind::Anchors), (&self.truth, Kind::Truth), (&self.route, Kind::Route)]
        {
            // A file of readings that is named again has these positions in its own rows.
            let is_read = |path: &Path| {
                reader.tables().any(|table| {
                    table.kind() == Kind::Readings && *path == *table.name() && !table.name().contains('#')
                })
            };
            if let Some(path) = path.as_ref().filter(|path| !is_read(path)) {
                add(&mut reader, path, kind)?;
            }
        }
        self.site.iter().try_for_each(|path| add_site(&mut reader, path))?;
        reader.skipped().iter().for_each(|note| eprintln!("{note}."));
        for choice in &self.column {
            reader.assign(choice).map_err(|problem| format!("--column {choice:?}: {problem}"))?;
        }
        Ok(reader)
    }

    /// Says which formats were recognised, and if asked, how each column was read.
    fn describe(&self, reader: &Reader) {
        let mut by_format = BTreeMap::<&str, Vec<&str>>::new();
        for table in reader.tables() {
            table
                .format()
                .into_iter()
                .for_each(|format| by_format.entry(format).or_default().push(table.name()));
        }
        for (format, names) in by_format {
            let others =
                if names.len() > 1 { format!(" and {} more", names.len() - 1) } else { String::new() };
            eprintln!("Recognised {}{others} as {format}.", names[0]);
        }
        if let Some((name, anchor)) = reader.tables().find_map(|table| Some((table.name(), table.anchor()?)))
        {
            eprintln!("Anchors are named by their files or folders, such as {anchor:?} for {name}.");
        }
        for table in reader.tables().filter(|_| self.show_columns) {
            eprintln!("{} ({})", table.name(), table.kind().name());
            for (number, (name, role)) in (1..).zip(table.columns()) {
                eprintln!("{number:>5}  {role:<11} {name:?}");
            }
        }
    }
}
