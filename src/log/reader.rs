//! Reading a survey from files.

use super::draft::{Draft, Placement};
use super::files::Files;
use super::finish::finish;
use super::layout;
use super::load::Loader;
use super::problem::AssemblyProblem;
use super::{Grouping, Kind, MAX_TABLES, ReadOptions};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot, SurveyError};
use crate::input::identity::Channels;
use crate::input::readings::{Inline, Purpose};
use crate::input::table::{Owner, Role};
use crate::input::time_column::Need;
use crate::input::{Conventions, InputProblem, Table, file};
use crate::log::Survey;
use crate::site::drawing::{self, Drawing, SiteProblem};
use std::ops::Range;

/// Takes in files, recognises each by its content, and reads them as one survey.
///
/// ```
/// use rssi_locate::survey::{Grouping, Kind, ReadOptions, Reader};
///
/// let mut reader = Reader::new();
/// reader.add("anchors.csv", "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\n", None)?;
/// reader.add("log.csv", "tag,time,anchor,Pegel\nT,1,A,-54\nT,2,B,-69\nT,4,C,-71\n", Some(Kind::Readings))?;
/// reader.assign("Pegel=rssi")?;
///
/// let mut options = ReadOptions::default();
/// options.grouping = Grouping::Window(10.0);
/// let survey = reader.read(&options, &|_share| ())?;
/// assert_eq!(survey.summary(), "3 anchors, 1 fix (0 with truth) and 3 readings, in metres");
/// # Ok::<(), rssi_locate::survey::SurveyError>(())
/// ```
#[derive(Default)]
pub struct Reader {
    pub(super) tables: Vec<Table>,
    /// For each table, whether its kind was guessed.
    is_guessed: Vec<bool>,
    skipped: Vec<Diagnostic>,
    pub(super) drawing: Option<Drawing>,
}

/// How one table is understood. For the readings that is final only after [`Reader::read`].
#[derive(Clone, Copy)]
pub struct TableInfo<'a>(&'a Table);

impl<'a> TableInfo<'a> {
    /// The name of its file, followed for a sheet by `#` and the sheet's.
    pub fn name(self) -> &'a str {
        &self.0.name
    }

    /// What it is taken to hold.
    pub fn kind(self) -> Kind {
        self.0.kind
    }

    /// The format that was recognised, such as `WiGLE CSV`, unless it is a plain table.
    pub fn format(self) -> Option<&'static str> {
        self.0.format
    }

    /// The anchor of all its readings, if that was taken from the name of its file or folder.
    pub fn anchor(self) -> Option<&'a str> {
        self.0.anchor_of_file.as_deref()
    }

    /// The name and the role of each column.
    pub fn columns(self) -> impl ExactSizeIterator<Item = (&'a str, &'static str)> {
        self.0.columns.iter().map(|column| (column.name.as_str(), column.role.name()))
    }

    /// The first cells of a column, counted from 0.
    pub fn cells(self, column: usize) -> impl Iterator<Item = &'a str> {
        self.0.sample(column)
    }
}

impl Reader {
    /// The limit on the size of a file, and on what it unpacks to.
    pub const MAX_FILE_BYTES: usize = file::MAX_FILE_BYTES;

    /// A reader with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a file by its size, before it has been loaded.
    pub fn check_size(name: &str, bytes: u64) -> Result<(), SurveyError> {
        file::check_size(name, bytes)
    }

    /// Adds a file, and returns the indices of its tables. Without a `kind`, that of each is guessed.
    /// With one, a workbook gives only its sheets of that kind. `name` may give an anchor's id.
    pub fn add(
        &mut self,
        name: &str,
        bytes: impl Into<Vec<u8>>,
        kind: Option<Kind>,
    ) -> Result<Range<usize>, SurveyError> {
        self.take(file::open(name, bytes.into(), kind, None)?, kind)
    }

    /// Adds one sheet of a workbook, even a hidden one.
    pub fn add_sheet(
        &mut self,
        name: &str,
        bytes: impl Into<Vec<u8>>,
        sheet: &str,
        kind: Kind,
    ) -> Result<Range<usize>, SurveyError> {
        self.take(file::open(name, bytes.into(), Some(kind), Some(sheet))?, Some(kind))
    }

    /// Adds the site's rooms, walls, stairs and anchors, from GeoJSON or ESPresense-companion's `config.yaml`.
    /// Its anchors become one of the [`tables`](Self::tables). Where a table of anchors has the same id, that is used.
    pub fn add_site(&mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Result<(), SurveyError> {
        if let Some(first) = &self.drawing {
            Err(SiteProblem::TwoSites(first.file.clone()).at(Spot::file(name)))?;
        }
        let (drawing, mut anchors) = drawing::read(name, bytes.into())?;
        anchors.iter_mut().for_each(|table| table.is_of_site = true);
        self.take(
            file::Opened { tables: Vec::from_iter(anchors), skipped: Vec::new() },
            Some(Kind::Anchors),
        )?;
        self.drawing = Some(drawing);
        Ok(())
    }

    /// A table that has both kinds of coordinates is read in those of the site.
    pub(super) fn conventions(&self, options: &ReadOptions) -> Conventions {
        let prefer_degrees = self.drawing.as_ref().is_some_and(|drawing| drawing.in_degrees);
        Conventions { prefer_degrees, ..options.conventions() }
    }

    fn take(&mut self, opened: file::Opened, kind: Option<Kind>) -> Outcome<Range<usize>> {
        let start = self.tables.len();
        for mut table in opened.tables {
            if self.tables.len() >= MAX_TABLES {
                let spot = Spot::file(&table.name).and(" is one too many: the survey");
                Err(InputProblem::TooMany { limit: MAX_TABLES, what: "tables" }.at(spot))?;
            }
            let has = |kind| self.tables.iter().any(|table| table.kind == kind);
            if kind.is_none()
                && table.kind == Kind::Anchors
                && table.may_be_truth()
                && has(Kind::Anchors)
                && !has(Kind::Truth)
            {
                table.set_kind(Kind::Truth);
            }
            table.index = self.tables.len() as u16;
            self.is_guessed.push(kind != Some(table.kind));
            self.tables.push(table);
        }
        for note in opened.skipped {
            if !self.skipped.contains(&note) {
                self.skipped.push(note);
            }
        }
        Ok(start..self.tables.len())
    }

    /// Why sheets of workbooks were passed over.
    pub fn skipped(&self) -> &[Diagnostic] {
        &self.skipped
    }

    /// The tables, in the order in which they were added.
    pub fn tables(&self) -> impl ExactSizeIterator<Item = TableInfo<'_>> {
        self.tables.iter().map(TableInfo)
    }

    /// Gives a column one of [`Kind::roles`]. Tables and columns count from 0.
    pub fn set_role(&mut self, table: usize, column: usize, role: &str) -> Result<(), SurveyError> {
        let table = self.tables.get_mut(table).filter(|table| column < table.columns.len());
        let table = table.ok_or_else(|| AssemblyProblem::NoSuchColumn((column + 1).to_string()))?;
        let role = Role::named(&role.replace('_', "-"), table.kind)
            .ok_or(AssemblyProblem::NoSuchRole(table.kind))?;
        table.choose(column, role);
        Ok(())
    }

    /// Applies `[TABLE:]COLUMN=ROLE`, such as `Lvl=rssi` or `truth:2=lat`, to every table that has
    /// the column and a use for the role.
    pub fn assign(&mut self, choice: &str) -> Result<(), SurveyError> {
        let (column, role) =
            choice.rsplit_once('=').ok_or(AssemblyProblem::BadChoice("ROLE, such as Lvl=rssi"))?;
        let wanted = layout::scope(column);
        let mut outcome = Err(AssemblyProblem::NoSuchColumn(wanted.1.to_owned()).into());
        for table in 0..self.tables.len() {
            if let Some(column) = layout::find_column(&self.tables[table], wanted) {
                outcome = outcome.or(self.set_role(table, column, role));
            }
        }
        outcome
    }

    /// Whether the readings look like those of one moving receiver, to be read with [`Grouping::Walk`].
    pub fn is_walk(&mut self) -> bool {
        layout::settle_tracks(&mut self.tables, &self.is_guessed, Grouping::AsTable);
        layout::is_walk(&mut self.tables)
    }

    /// Reads the survey. `progress` is told the share that is done, from 0 to 1.
    pub fn read(&mut self, options: &ReadOptions, progress: &dyn Fn(f64)) -> Result<Survey, SurveyError> {
        let (grouping, is_walk) = (options.grouping, options.grouping == Grouping::Walk);
        grouping.window()?;
        layout::settle_tracks(&mut self.tables, &self.is_guessed, grouping);
        let [anchors, truth, route] =
            [Kind::Anchors, Kind::Truth, Kind::Route].map(|kind| layout::only(&self.tables, kind));
        let (anchors, truth, route) = (anchors?, truth?, route?);
        let log = self
            .tables
            .iter()
            .position(|table| table.kind == Kind::Readings)
            .ok_or(AssemblyProblem::NoReadings)?;
        if let Some(truth) = truth {
            layout::settle_waypoints(&mut self.tables, truth, log, is_walk);
        }
        layout::set_filters(&mut self.tables, &options.filters)?;

        // Where a table has both, metres are used unless the truth is only in degrees.
        let mut conventions = self.conventions(options);
        let with_truth = &self.tables[truth.unwrap_or(log)];
        conventions.prefer_degrees |= self.drawing.is_none()
            && with_truth.axes(Owner::Truth, false).is_none()
            && with_truth.has_position(Owner::Truth);
        let mut draft = Draft { is_walk, ..Draft::default() };
        let mut loader =
            Loader { files: Files(&self.tables), conventions: conventions.clone(), draft: &mut draft };
        if !is_walk {
            layout::anchor_tables(&self.tables)?.into_iter().try_for_each(|table| loader.anchors(table))?;
        } else if let Some(route) = route {
            loader.route(&self.tables[route])?;
        }
        if let Some(anchors) = anchors.filter(|_| is_walk) {
            draft.notes.push(AssemblyProblem::AnchorsOnWalk.at(Spot::file(&self.tables[anchors].name)));
        }
        if let Some(route) = route.filter(|_| !is_walk) {
            draft.notes.push(AssemblyProblem::RouteUnused.at(Spot::file(&self.tables[route].name)));
        }
        layout::settle_readings(&mut self.tables, &mut draft, log)?;
        if let Some(other) = truth.or(route).filter(|_| options.zone.is_none()) {
            draft.notes.extend(layout::settle_local_times(&mut self.tables, other));
        }

        let (log, truth) = (&self.tables[log], truth.map(|truth| &self.tables[truth]));
        let has_intervals = truth.is_some_and(|truth| truth.has(Role::Start) && truth.has(Role::Stop))
            && (log.has(Role::Time) && !log.has(Role::Fix) && !is_walk);
        let purpose = match grouping {
            _ if draft.placement == Placement::Distances => Purpose::Distances,
            Grouping::Walk => Purpose::Walk(if route.is_some() { Need::Duration } else { Need::Optional }),
            Grouping::Window(_) => Purpose::Windows,
            Grouping::AsTable if !has_intervals => Purpose::Fixes(Need::Identity),
            _ => Purpose::Fixes(Need::Duration),
        };
        let is_placed = draft.placement != Placement::Distances;
        let inline =
            Inline { anchors: draft.placement == Placement::Inline, truth: truth.is_none() && is_placed };
        let files = Files(&self.tables);
        conventions.prefer_degrees |= draft.anchors.in_degrees();
        conventions.channels = Channels::of(files.of_kind(Kind::Readings));
        let mut loader = Loader { files, conventions, draft: &mut draft };
        loader.readings(purpose, inline, progress)?;
        if let Some(truth) = truth.filter(|_| is_placed) {
            loader.conventions.prefer_degrees = loader.draft.anchors.in_degrees();
            loader.truth(truth, grouping, has_intervals)?;
        }
        finish(draft, self.drawing.as_ref(), options, files)
    }
}

impl Survey {
    /// Reads a survey from the text, or the files' bytes, of its tables. [`Reader`] has more choices.
    pub fn from_tables(
        anchors: impl AsRef<[u8]>,
        readings: impl AsRef<[u8]>,
        truth: Option<&[u8]>,
    ) -> Result<Self, SurveyError> {
        let mut reader = Reader::new();
        for (kind, bytes) in [
            (Kind::Anchors, Some(anchors.as_ref())),
            (Kind::Readings, Some(readings.as_ref())),
            (Kind::Truth, truth),
        ] {
            if let Some(bytes) = bytes {
                reader.add(kind.name(), bytes, Some(kind))?;
            }
        }
        reader.read(&ReadOptions::default(), &|_| ())
    }
}
