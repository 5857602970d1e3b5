//! The pipeline of docs/tracking.md, against a real broker on loopback.

use crate::command::folder_with;
use crate::follow::{PATIENCE, lines_of};
use crate::site::{GRID, Site};
use std::net::{TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const PHONE: [f64; 2] = [30.0, 20.0];

/// A shell and all that it starts, which end with the test.
struct Job(Child);

impl Job {
    fn start(folder: &Path, script: &str) -> Self {
        let programs = Path::new(env!("CARGO_BIN_EXE_rssi-locate")).parent().unwrap().display();
        // Debian and Homebrew keep the broker in an sbin.
        let path = format!(
            "{programs}:{}:/usr/sbin:/usr/local/sbin:/opt/homebrew/sbin",
            std::env::var("PATH").unwrap()
        );
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(folder).env("PATH", path).process_group(0);
        Self(shell.stdout(Stdio::piped()).spawn().unwrap())
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        Command::new("sh").args(["-c", &format!("kill -TERM -{}", self.0.id())]).status().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
#[ignore = "needs Mosquitto: make test-mosquitto"]
fn the_documented_pipeline_tracks_a_phone() {
    let site = Site::new(&GRID, 0);
    let (folder, started) = (folder_with(&site), Instant::now());
    std::fs::write(folder.path().join("model.json"), site.model().to_json()).unwrap();
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let settings = format!("listener {port} 127.0.0.1\nallow_anonymous true\nlog_type error\n");
    std::fs::write(folder.path().join("broker.conf"), settings).unwrap();
    let mut broker = Job::start(folder.path(), "exec mosquitto -c broker.conf");
    while TcpStream::connect(("127.0.0.1", port)).is_err() {
        assert!(
            broker.0.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE,
            "the broker did not start"
        );
        std::thread::sleep(Duration::from_millis(20));
    }

    let docs = include_str!("../../docs/tracking.md");
    let pipeline = docs.lines().map(str::trim).find(|line| line.starts_with("mosquitto_sub ")).unwrap();
    let address = format!("-h 127.0.0.1 -p {port}");
    let script = format!("mosquitto_sub() {{ command mosquitto_sub {address} \"$@\"; }}\n{pipeline}");
    let mut follower = Job::start(folder.path(), &script);
    let rows = lines_of(follower.0.stdout.take().unwrap());

    let publish = |(room, [x, y]): (usize, &[f64; 2])| {
        let rssi = -40.0 - 25.0 * (x - PHONE[0]).hypot(y - PHONE[1]).log10();
        let body = format!(r#"{{"id":"phone:1","rssi@1m":-40,"rssi":{rssi:.2},"distance":2.4}}"#);
        format!("mosquitto_pub {address} -t espresense/devices/phone:1/A{room} -m '{body}'\n")
    };
    let round: String = GRID.iter().enumerate().map(publish).collect();
    let _nodes = Job::start(folder.path(), &format!("while sleep 0.2; do\n{round}done"));

    let header = rows.recv_timeout(PATIENCE).unwrap();
    let row = [(); 4].map(|()| rows.recv_timeout(PATIENCE).unwrap())[3].clone();
    let cell = |name: &str| header.split(',').zip(row.split(',')).find(|cell| cell.0 == name).unwrap().1;
    let [x, y] = ["x", "y"].map(|name| cell(name).parse::<f64>().unwrap());
    assert_eq!((cell("tag"), cell("status")), ("phone:1", "ok"));
    assert!(cell("time").ends_with('Z') && (x - PHONE[0]).hypot(y - PHONE[1]) < 8.0, "{row}");
}
