//! Opening the files and folders that flags name.

use super::Failure;
use super::report::explain;
use rssi_locate::survey::{Kind, Reader};
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// So that a home folder that is named by mistake is refused at once.
const MAX_FOLDER_FILES: usize = 5000;

/// Reads one byte past the limit at most, and nothing of a file that is known to be too large.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let in_file = |error: io::Error| format!("{}: {error}", path.display());
    let source: Box<dyn Read> = if path == "-" {
        Box::new(io::stdin())
    } else if path.is_dir() {
        Err(format!("{} is a folder. Only --readings takes one", path.display()))?
    } else {
        Reader::check_size(&path.display().to_string(), path.metadata().map_err(in_file)?.len())?;
        Box::new(std::fs::File::open(path).map_err(in_file)?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(in_file)?;
    Ok(bytes)
}

/// Adds the tables of this kind in a file, or the sheet that `BOOK.xlsx#SHEET` names.
pub fn add(reader: &mut Reader, path: &Path, kind: Kind) -> Result<(), Failure> {
    let with_sheet = path.to_str().filter(|_| !path.exists()).and_then(|path| path.rsplit_once('#'));
    let file = with_sheet.map_or(path, |(file, _)| Path::new(file));
    let (name, bytes) = (file.display().to_string(), read_file(file, Reader::MAX_FILE_BYTES)?);
    let added = match with_sheet {
        Some((_, sheet)) => reader.add_sheet(&name, bytes, sheet, kind),
        None => reader.add(&name, bytes, Some(kind)),
    };
    Ok(added.map(drop).map_err(explain)?)
}

pub fn add_site(reader: &mut Reader, path: &Path) -> Result<(), Failure> {
    let bytes = read_file(path, Reader::MAX_FILE_BYTES)?;
    Ok(reader.add_site(&path.display().to_string(), bytes).map_err(explain)?)
}

/// The files of readings in a folder and those below it. Says which others it passes over, unless they are
/// `named` by another flag. `columns` are the choices of `--column`.
pub fn readings_in(folder: &Path, named: &[&Path], columns: &[String]) -> Result<Vec<PathBuf>, Failure> {
    let named: Vec<PathBuf> = named.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut files = files_in(folder)?;
    files.retain(|path| !path.canonicalize().is_ok_and(|path| named.contains(&path)));
    let first = files.first().cloned();
    let (mut readings, mut others) = (Vec::new(), BTreeMap::<String, usize>::new());
    for path in files {
        if holds_readings(&path, columns)? {
            readings.push(path);
        } else {
            *others.entry(path.file_name().unwrap_or_default().display().to_string()).or_default() += 1;
        }
    }
    let listed = |(name, count)| if count > 1 { format!("{name} ({count} times)") } else { name };
    let others: Vec<String> = others.into_iter().map(listed).collect();
    if !others.is_empty() {
        eprintln!("Passed over, since they hold no readings: {}.", others.join(", "));
    }
    if readings.is_empty() {
        let cause = first.map_or(Ok(String::new()), |path| why_no_readings(&path))?;
        Err(format!("the folder {} has no table of readings{cause}", folder.display()))?;
    }
    Ok(readings)
}

fn why_no_readings(path: &Path) -> Result<String, Failure> {
    let mut reader = Reader::new();
    if let Err(error) = reader.add(
        &path.display().to_string(),
        read_file(path, Reader::MAX_FILE_BYTES)?,
        Some(Kind::Readings),
    ) {
        return Ok(format!(". {}", explain(error)));
    }
    let names: Vec<&str> =
        reader.tables().flat_map(|table| table.columns()).map(|column| column.0).take(12).collect();
    Ok(format!(
        ". {} has the columns {names:?}, and none is known to be the RSSI\n  Say which is with --column NAME=rssi, or by its number as in --column readings:3=rssi",
        path.display()
    ))
}

/// In the order of their names, without those that the system or a spreadsheet left there.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let is_users = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        entry.depth() == 0 || !(name.starts_with(['.', '~']) || name == "thumbs.db" || name == "desktop.ini")
    };
    let mut files = Vec::new();
    for entry in
        WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_users)
    {
        let entry = entry.map_err(|error| error.to_string())?;
        if entry.file_type().is_file() {
            files.push(entry.into_path());
        }
        if files.len() > MAX_FOLDER_FILES {
            Err(format!("the folder {} holds over {MAX_FOLDER_FILES} files", folder.display()))?;
        }
    }
    Ok(files)
}

/// By the reader's own guess, or because `--column` says which of its columns is the RSSI.
fn holds_readings(path: &Path, columns: &[String]) -> Result<bool, Failure> {
    let (name, bytes) = (path.display().to_string(), read_file(path, Reader::MAX_FILE_BYTES)?);
    let opened = |kind| {
        let mut reader = Reader::new();
        reader.add(&name, bytes.clone(), kind).ok().map(|_| reader)
    };
    let has_column = |choice: &String| {
        opened(Some(Kind::Readings)).is_some_and(|mut reader| reader.assign(choice).is_ok())
    };
    Ok(opened(None).is_some_and(|reader| reader.tables().any(|table| table.kind() == Kind::Readings))
        || columns.iter().filter(|choice| choice.ends_with("rssi")).any(has_column))
}
