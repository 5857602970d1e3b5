//! `rssi-locate find`, run as a user runs it.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

/// Runs the program in `folder`, and gives whether it succeeded, its output and its messages.
fn run(folder: &Path, arguments: &str) -> (bool, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rssi-locate"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.success(), out, err)
}

/// Each row by its tag, and each cell by its column.
fn rows(csv: &str) -> HashMap<&str, HashMap<&str, &str>> {
    let mut lines = csv.lines().map(|line| line.split(','));
    let header = lines.next().unwrap();
    let rows = lines.map(|cells| header.clone().zip(cells).collect::<HashMap<_, _>>());
    rows.map(|row| (row["tag"], row)).collect()
}

fn sample() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert!(run(folder.path(), "sample .").0);
    folder
}

#[test]
fn the_sample_walk_needs_no_flags() {
    let (succeeded, out, err) = run(sample().path(), "find --readings walk.csv --truth walk-truth.csv");
    assert!(succeeded, "{err}");
    let rows = rows(&out);
    assert_eq!(rows.len(), 5);
    for tag in ["lost-collar", "mesh-node", "beyond-the-fence"] {
        let number = |column| rows[tag][column].parse::<f64>().unwrap();
        assert_eq!(rows[tag]["status"], "ok");
        assert!(number("error_m") < number("minor_95_m"), "{out}");
        assert!((2.0..3.6).contains(&number("eta")) && (-55.0..-10.0).contains(&number("p0_dbm")), "{out}");
    }
    assert_eq!(rows["roadside-beacon"]["status"], "mirror-ambiguity");
    assert_eq!((rows["distant-mast"]["status"], rows["distant-mast"]["eta"]), ("no-signal", ""));
    assert!(err.contains("the signal of 1 transmitter hardly changes"), "{err}");
}

#[test]
fn flags_fix_the_path_loss_and_bad_ones_are_named() {
    let folder = sample();
    let (_, out, _) = run(folder.path(), "find --readings walk.csv --p0 -32 --eta 2.8 --sigma-a 2.5");
    let collar = &rows(&out)["lost-collar"];
    assert_eq!((collar["p0_dbm"], collar["eta"]), ("-32.0", "2.80"));

    for flag in ["--eta", "--p0", "--sigma-a", "--node-z"] {
        let (succeeded, _, err) = run(folder.path(), &format!("find --readings walk.csv {flag} 1e9"));
        assert!(!succeeded && err.contains(&format!("{flag} must be from")), "{err}");
    }
}

#[test]
fn locate_points_to_find() {
    let (succeeded, _, err) =
        run(sample().path(), "locate --readings walk.csv --p0 -40 --eta 2.5 --sigma-p 4");
    assert!(!succeeded && err.contains("rssi-locate find"), "{err}");
}
