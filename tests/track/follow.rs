//! `track --follow` on a pipe that stays open.

use crate::command::{TYPED, command, folder_with};
use crate::site::{GRID, Site};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only a run that hangs waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);
const FIX: &str = "T,5,A0,-70\nT,5,A1,-75\nT,5,A3,-75\n";

struct Run {
    child: Child,
    input: ChildStdin,
    _folder: tempfile::TempDir,
}

fn start(first_lines: &str) -> Run {
    let folder = folder_with(&Site::new(&GRID, 0));
    let arguments =
        format!("track --follow --readings - --anchors anchors.csv {TYPED} --window 1 --wait 0.1");
    let mut command = command(folder.path(), &arguments);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(first_lines.as_bytes()).unwrap();
    Run { child, input, _folder: folder }
}

pub fn lines_of(output: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    receiver
}

/// The messages of a run that must end well.
fn messages(child: Child) -> String {
    let output = child.wait_with_output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    messages
}

#[test]
fn a_fix_comes_out_while_the_input_is_quiet_and_bad_lines_are_only_counted() {
    let mut run = start(&format!("tag,time,anchor,rssi\n{FIX}"));
    let rows = lines_of(run.child.stdout.take().unwrap());
    assert!(rows.recv_timeout(PATIENCE).unwrap().starts_with("fix,x,y,"));
    assert!(rows.recv_timeout(PATIENCE).unwrap().contains(",3,ok,"));

    let long = "x".repeat(3_000_000);
    write!(run.input, "T,5,A4,-80\nT,soon,A0,-70\n{long}\nT,6,A0,-70").unwrap();
    drop(run.input);
    assert!(rows.recv_timeout(PATIENCE).unwrap().starts_with("T@6,"));
    let messages = messages(run.child);
    assert!(messages.contains("Fixes tracked: 2. Bad lines: 2. Late packets: 1."), "{messages}");
}

#[test]
fn an_interrupt_writes_the_open_windows_and_ends_well() {
    let mut run = start(&format!("tag,time,anchor,rssi\n{FIX}T,7,A0,-70\n"));
    let rows = lines_of(run.child.stdout.take().unwrap());
    (0..2).for_each(|_| drop(rows.recv_timeout(PATIENCE).unwrap()));
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", run.child.id())]).status().unwrap().success()
    );
    assert!(rows.recv_timeout(PATIENCE).unwrap().starts_with("T@7,"));
    assert!(messages(run.child).contains("Fixes tracked: 2."));
}

#[test]
fn a_closed_pipe_ends_it_well() {
    let mut run = start("tag,time,anchor,rssi\n");
    BufReader::new(run.child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    run.input.write_all(FIX.as_bytes()).unwrap();
    assert!(!messages(run.child).contains("error"));
}
