//! A small simulated site, and running the command line on it.

use proptest::test_runner::{Config, RngSeed};
use std::collections::HashMap;
use std::process::Command;

pub const ANCHORS: [(&str, f64, f64); 4] =
    [("A", 0.0, 0.0), ("B", 40.5, 0.0), ("C", 40.0, 30.0), ("D", 0.0, 30.5)];
pub const NODES: [(&str, f64, f64); 3] = [("p1", 10.5, 5.0), ("p2", 25.0, 20.25), ("p3", 33.0, 9.0)];
pub const MODEL: &str = "--p0 -40 --eta 2.5 --sigma-p 2";

pub fn seeded(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(cases) }
}

pub fn rssi_at(distance: f64) -> f64 {
    -40.0 - 25.0 * distance.log10()
}

pub fn positions(header: &str, places: &[(&str, f64, f64)]) -> String {
    places.iter().fold(format!("{header}\n"), |text, (name, x, y)| text + &format!("{name},{x},{y}\n"))
}

pub fn anchors() -> String {
    positions("anchor,x,y", &ANCHORS)
}

pub fn truth() -> String {
    positions("fix,x,y", &NODES)
}

/// A table with a line for each node and anchor, from their indices and the noise-free RSSI.
pub fn each_reading(header: &str, line: impl Fn(usize, usize, f64) -> String) -> String {
    let mut text = format!("{header}\n");
    for (node, (_, x, y)) in NODES.into_iter().enumerate() {
        for (anchor, (_, across, up)) in ANCHORS.into_iter().enumerate() {
            text += &(line(node, anchor, rssi_at((x - across).hypot(y - up))) + "\n");
        }
    }
    text
}

pub fn readings() -> String {
    each_reading("fix,anchor,rssi", |node, anchor, rssi| {
        format!("{},{},{rssi}", NODES[node].0, ANCHORS[anchor].0)
    })
}

pub struct Run {
    pub succeeded: bool,
    pub out: String,
    pub err: String,
}

/// Runs the command line in a folder that has these files.
pub fn run(arguments: &str, files: &[(&str, &[u8])]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_rssi-locate"));
    let output = command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!err.contains("panicked") && !out.contains("NaN"), "{out}{err}");
    Run { succeeded: output.status.success(), out, err }
}

/// Locates with the site's true model.
pub fn locate(anchors: impl AsRef<[u8]>, readings: impl AsRef<[u8]>, flags: &str) -> Run {
    let files = [("a.csv", anchors.as_ref()), ("r.csv", readings.as_ref())];
    run(&format!("locate --anchors a.csv --readings r.csv {MODEL} {flags}"), &files)
}

pub fn with_truth(command: &str, [anchors, readings, truth]: [&str; 3]) -> Run {
    let files = [("a.csv", anchors.as_bytes()), ("r.csv", readings.as_bytes()), ("t.csv", truth.as_bytes())];
    run(&format!("{command} --anchors a.csv --readings r.csv --truth t.csv"), &files)
}

pub type Row<'a> = HashMap<&'a str, &'a str>;

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("{column} of {row:?}"))
}

impl Run {
    #[track_caller]
    pub fn rows(&self) -> Vec<Row<'_>> {
        assert!(self.succeeded, "{}", self.err);
        let mut lines = self.out.lines();
        let header = lines.next().unwrap();
        lines.map(|line| header.split(',').zip(line.split(',')).collect()).collect()
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        assert!(self.succeeded, "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }

    /// Asserts that each of the site's nodes is found where it is.
    #[track_caller]
    pub fn finds_the_nodes(&self) -> &Self {
        let rows = self.rows();
        assert_eq!(rows.len(), NODES.len(), "{}{}", self.out, self.err);
        for (row, (_, x, y)) in rows.iter().zip(NODES) {
            assert_eq!(row["status"], "ok", "{}", self.err);
            assert!((number(row, "x") - x).hypot(number(row, "y") - y) < 1e-3, "{row:?}\n{}", self.err);
        }
        self
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "no {words:?} in:\n{}", self.err);
        self
    }

    #[track_caller]
    pub fn refuses(&self, words: &str) -> &Self {
        assert!(!self.succeeded && self.out.is_empty(), "{}{}", self.out, self.err);
        self.says(words)
    }
}
