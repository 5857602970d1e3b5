//! Reading files and texts, and asserting on what comes of them.

use rssi_locate::survey::{
    Diagnostic, FindSettings, Grouping, Kind, Model, ReadOptions, Reader, Row, Settings, Status, Survey,
    SurveyError,
};
use rssi_locate::{PathLoss, Point};

pub const ANCHORS: &str = "anchor,x,y\nA1,0,0\nA2,30,0\nA3,10,25\n";
/// What those three hear from (5, 5), and from (25, 10).
pub const HEARD: [[(&str, f64); 3]; 2] =
    [[("A1", -63.74), ("A2", -83.61), ("A3", -80.32)], [("A1", -84.45), ("A2", -70.84), ("A3", -80.76)]];
/// p0, η and σ_p.
pub const MODEL: [f64; 3] = [-33.44, 3.567, 2.0];

/// The model of the cases in a room of 12 × 9 m, and where its two tags are.
pub const ROOM: [f64; 3] = [-55.0, 2.5, 2.0];
pub const IN_ROOM: [(f64, f64); 2] = [(3.0, 2.0), (9.5, 7.0)];
/// The models of the cases in a field of 100 m, and with LoRa gateways 2 km apart.
pub const FIELD: [f64; 3] = [-40.0, 2.5, 4.0];
pub const LORA: [f64; 3] = [-20.0, 2.7, 6.0];

/// A table with a row for each of [`HEARD`], which starts with the cells of its place.
pub fn log(header: &str, starts: [&str; 2]) -> String {
    let rows = starts
        .iter()
        .zip(HEARD)
        .flat_map(|(start, heard)| heard.map(|(anchor, rssi)| format!("{start},{anchor},{rssi}\n")));
    format!("{header},anchor,rssi\n{}", rows.collect::<String>())
}

pub fn case_bytes(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/input/cases/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[derive(Default)]
pub struct Input {
    pub reader: Reader,
    pub options: ReadOptions,
}

/// A diagnostic's kind, file, row and column. Zero stands for no row or no column.
pub type Found<'a> = (&'a str, &'a str, usize, usize);

pub fn found(diagnostic: &Diagnostic) -> Found<'_> {
    let (file, row, column) =
        diagnostic.origin().map_or(("", None, None), |at| (at.file.as_str(), at.row, at.column));
    (diagnostic.kind(), file, row.unwrap_or(0), column.unwrap_or(0))
}

/// The files of a folder of cases, each of a guessed kind.
pub fn case(folder: &str, names: &[&str]) -> Input {
    names
        .iter()
        .fold(Input::default(), |input, name| input.file(name, case_bytes(&format!("{folder}/{name}"))))
}

pub fn case_text(path: &str) -> String {
    String::from_utf8(case_bytes(path)).unwrap()
}

/// The three anchors, and these readings.
pub fn with_anchors(readings: impl Into<Vec<u8>>) -> Input {
    Input::default().file("anchors", ANCHORS).file_of(Kind::Readings, "log", readings)
}

/// Why a file cannot be added at all.
#[track_caller]
pub fn not_opened(name: &str, bytes: impl Into<Vec<u8>>) -> Diagnostic {
    Reader::new().add(name, bytes, None).unwrap_err().diagnostic().clone()
}

impl Input {
    #[track_caller]
    pub fn file(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.reader.add(name, bytes, None).unwrap();
        self
    }

    #[track_caller]
    pub fn file_of(mut self, kind: Kind, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.reader.add(name, bytes, Some(kind)).unwrap();
        self
    }

    pub fn with(mut self, set: impl FnOnce(&mut ReadOptions)) -> Self {
        set(&mut self.options);
        self
    }

    pub fn grouped(self, grouping: Grouping) -> Self {
        self.with(|options| options.grouping = grouping)
    }

    pub fn window(self, seconds: f64) -> Self {
        self.grouped(Grouping::Window(seconds))
    }

    #[track_caller]
    pub fn column(mut self, choice: &str) -> Self {
        self.reader.assign(choice).unwrap();
        self
    }

    pub fn zone(self, zone: &str) -> Self {
        self.with(|options| options.zone = Some(zone.parse().unwrap()))
    }

    pub fn only(self, filter: &str) -> Self {
        self.with(|options| options.filters.push(filter.to_owned()))
    }

    #[track_caller]
    pub fn recognised_as(self, format: &str) -> Self {
        let formats: Vec<_> = self.reader.tables().filter_map(|table| table.format()).collect();
        assert!(formats.contains(&format), "{formats:?}");
        self
    }

    /// Reads it as a walk, which it must be seen to be.
    #[track_caller]
    pub fn walk(mut self) -> Self {
        assert!(self.reader.is_walk());
        self.grouped(Grouping::Walk)
    }

    fn try_read(mut self) -> Result<Survey, SurveyError> {
        self.reader.read(&self.options, &|_| ())
    }

    #[track_caller]
    pub fn read(self) -> Read {
        Read(self.try_read().unwrap())
    }

    #[track_caller]
    pub fn refuses(self, expected: Found) -> Diagnostic {
        let refusal = self.try_read().map(|survey| survey.summary()).unwrap_err().diagnostic().clone();
        assert_eq!(found(&refusal), expected, "{refusal}");
        refusal
    }
}

pub struct Read(pub Survey);

pub fn model([p0, eta, sigma_p]: [f64; 3]) -> Model {
    Model::new(PathLoss::new(p0, 1.0, eta).unwrap(), sigma_p, 0.0).unwrap()
}

impl Read {
    pub fn ids(&self) -> Vec<&str> {
        self.0.locate(&model(MODEL)).into_iter().map(|(id, _)| id).collect()
    }

    /// The kinds of its warnings.
    pub fn kinds(&self) -> Vec<&str> {
        self.0.diagnostics().iter().map(Diagnostic::kind).collect()
    }

    #[track_caller]
    pub fn has(&self, summary: &str) -> &Self {
        assert!(self.0.summary().contains(summary), "{}", self.0.summary());
        self
    }

    /// Asserts that these are all of its warnings, in any order.
    #[track_caller]
    pub fn warns(&self, expected: &[Found]) -> &Self {
        let (mut all, mut expected) =
            (self.0.diagnostics().iter().map(found).collect::<Vec<_>>(), expected.to_vec());
        all.sort_unstable();
        expected.sort_unstable();
        assert_eq!(all, expected, "{:#?}", self.0.warnings().collect::<Vec<_>>());
        self
    }

    #[track_caller]
    pub fn warning(&self, kind: &str) -> &Diagnostic {
        let all = self.0.diagnostics();
        all.iter().find(|warning| warning.kind() == kind).unwrap_or_else(|| panic!("no {kind} in {all:#?}"))
    }

    /// The metres from a position to (x, y), or to (latitude, longitude) if the survey is in those.
    fn distance(&self, position: Point, (a, b): (f64, f64)) -> f64 {
        const METRES_PER_DEGREE: f64 = 111_000.0;
        match self.0.lat_lon(position) {
            Some((lat, lon)) => METRES_PER_DEGREE * (lat - a).hypot((lon - b) * lat.to_radians().cos()),
            None => position.distance(Point::new(a, b)),
        }
    }

    /// Asserts that its fixes are `ok`, and are these, each within `metres`.
    #[track_caller]
    pub fn locates(&self, radio: [f64; 3], truths: &[(f64, f64)], metres: f64) -> &Self {
        let rows = self.0.locate_with(&model(radio), &Settings::default(), &|_| ()).unwrap().rows;
        assert_eq!(rows.len(), truths.len(), "{rows:?}");
        for (Row { location, .. }, &truth) in rows.iter().zip(truths) {
            let error = self.distance(location.position.unwrap(), truth);
            assert!(location.status == Status::Ok && error < metres, "{error} m off: {location:?}");
        }
        self
    }

    /// Asserts that its fixes are the two of [`HEARD`].
    #[track_caller]
    pub fn locates_both(&self) -> &Self {
        self.locates(MODEL, &[(5.0, 5.0), (25.0, 10.0)], 0.05)
    }

    /// Asserts that the walk's transmitters are these, each within `metres`.
    #[track_caller]
    pub fn finds(&self, truths: &[(f64, f64)], metres: f64) -> &Self {
        let rows = self.0.find(&FindSettings::default(), &|_| ()).unwrap().rows;
        assert_eq!(rows.len(), truths.len());
        for (row, &truth) in rows.iter().zip(truths) {
            let error = self.distance(row.location.position.unwrap(), truth);
            assert!(error < metres, "{error} m off: {:?}", row.location);
        }
        self
    }
}
