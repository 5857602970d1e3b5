//! The commands that the README and the tutorial give all work as written.
#![cfg(all(feature = "cli", unix))]

use std::path::Path;
use std::process::Command;

/// Saves each block of CSV that has a file's name, runs every line that calls the program or changes folder,
/// and returns what they printed.
fn follow(page: &str, least_commands: usize) -> String {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    let text = std::fs::read_to_string(root.join(page)).unwrap();
    for block in text.split("```csv ").skip(1) {
        let (name, rest) = block.split_once('\n').unwrap();
        std::fs::write(folder.path().join(name), rest.split_once("```").unwrap().0).unwrap();
    }
    std::os::unix::fs::symlink(root.join("scenarios"), folder.path().join("scenarios")).unwrap();
    let is_command = |line: &&str| line.starts_with("rssi-locate ") || line.starts_with("cd ");
    let commands: Vec<&str> = text.lines().map(str::trim_start).filter(is_command).collect();
    assert!(commands.len() >= least_commands, "{commands:?}");

    let programs = Path::new(env!("CARGO_BIN_EXE_rssi-locate")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let script = commands.iter().map(|line| format!("{{ {line}\n}} || exit 1\n")).collect::<String>();
    let output =
        Command::new("sh").args(["-c", &script]).env("PATH", path).current_dir(&folder).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn the_readme() {
    assert!(follow("README.md", 5).contains("Located with posterior"));
}

#[test]
fn the_tutorial() {
    let printed = follow("docs/tutorial.md", 6);
    for words in
        ["the result is rough", "Located with posterior: 2 ok", "(48 with truth)", "nearest-neighbours"]
    {
        assert!(printed.contains(words), "no {words:?} in {printed}");
    }
}

#[test]
fn the_house() {
    assert!(follow("docs/buildings.md", 4).contains("dB a wall"));
}

#[test]
fn every_link_between_the_docs_leads_to_a_file() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain(["README.md", "CONTRIBUTING.md"].map(|name| root.join(name)));
    for page in pages.filter(|page| page.extension().is_some_and(|it| it == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        for rest in text.split("](").skip(1).chain(text.split("src=\"").skip(1)) {
            let target = rest.split([')', '#', '"']).next().unwrap();
            assert!(
                target.contains("://") || page.with_file_name(target).exists() || target.is_empty(),
                "{page:?}: {target}"
            );
        }
    }
}
