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

#[test]
fn networks_keep_their_names_beside_their_ids() {
    let mut log = "MAC,SSID,FirstSeen,RSSI,CurrentLatitude,CurrentLongitude\n".to_owned();
    for step in 0..36 {
        let (east, north) = (f64::from(step % 6) * 20.0, f64::from(step / 6) * 20.0);
        // Two share a name, and one shows its name only later.
        for (id, name, x) in
            [(1, "=cafe", 10.0), (2, "=cafe", 90.0), (3, if step > 9 { "<b>" } else { "" }, 50.0)]
        {
            let (rssi, [lat, lon]) =
                (-40.0 - 25.0 * (east - x).hypot(north - 50.0).log10(), [north, east].map(|m| m / 111e3));
            log += &format!(
                "aa:00:00:00:00:0{id},{name},2024-05-14 10:00:{step:02},{rssi:.0},{lat},{}\n",
                lon + 30.0
            );
        }
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("wigle.csv"), log).unwrap();
    let (_, csv, messages) = run(folder.path(), "find --readings wigle.csv");
    let names = [1, 2, 3].map(|id| rows(&csv)[format!("aa:00:00:00:00:0{id}").as_str()]["name"].to_owned());
    assert_eq!(names, ["'=cafe", "'=cafe", "<b>"], "{messages}");
    let (_, kml, _) = run(folder.path(), "find --readings wigle.csv --format kml");
    assert!(kml.contains("<name>&lt;b&gt; (aa:00:00:00:00:03)</name>"), "{kml}");
}
