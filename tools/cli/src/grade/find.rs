//! Finds programs, and the files that say what to feed them and what to expect.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use hirc_build::Language;
use hirc_grade::clean;

use crate::test::{Case, Program};
use crate::{Error, Result};

/// The programs among `paths` and in its folders, in order of name, each linked with `with`.
///
/// They get the cases in the folder `cases`, and in any folder of `paths` that holds no program. If
/// there are none, each has the one case that lies beside it.
pub fn find(paths: &[PathBuf], cases: Option<&Path>, with: &[PathBuf]) -> Result<Vec<Program>> {
    let (mut files, mut shared) = (Vec::new(), Vec::new());
    if let Some(folder) = cases {
        shared = shared_cases(folder)?;
    }
    let linked: Vec<_> = with.iter().map(|file| real_path(file)).collect::<Result<_>>()?;
    for path in paths {
        if !real_path(path)?.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        walk(path, &mut files)?;
        if files.len() == before && paths.len() > 1 {
            shared.extend(shared_cases(path)?);
        }
    }
    files.retain(|file| !file.canonicalize().is_ok_and(|file| linked.contains(&file)));
    if files.is_empty() {
        return Err(Error::input("found no program to test"));
    }
    let mut folders = BTreeMap::new();
    let mut programs = Vec::new();
    for file in files {
        let mut cases = shared.clone();
        if cases.is_empty() {
            let folder = Path::new(".").join(file.parent().unwrap_or(Path::new("")));
            if !folders.contains_key(&folder) {
                folders.insert(folder.clone(), cases_in(&folder)?);
            }
            cases.push(folders[&folder].get(&stem(&file)).cloned().unwrap_or_default());
        }
        programs.push(Program { files: [file].into_iter().chain(with.to_vec()).collect(), cases });
    }
    Ok(programs)
}

/// Reads a case's files.
pub fn read(case: &Case) -> Result<hirc_grade::Case> {
    let bytes = |path: &PathBuf| fs::read(path).map_err(|error| Error::unreadable(path, error));
    let text = |path| bytes(path).map(|bytes| String::from_utf8_lossy(&clean(&bytes)).into_owned());
    let status = |path| {
        text(path)?.trim().parse().map_err(|_| {
            Error::input(format!("{} must hold one number from 0 to 255", path.display()))
        })
    };
    Ok(hirc_grade::Case {
        input: case.input.as_ref().map(bytes).transpose()?.unwrap_or_default(),
        output: case.output.as_ref().map(bytes).transpose()?,
        status: case.status.as_ref().map(status).transpose()?,
        error: case.error.as_ref().map(text).transpose()?.unwrap_or_default(),
    })
}

fn walk(folder: &Path, programs: &mut Vec<PathBuf>) -> Result<()> {
    for path in entries(folder)? {
        // A link to a folder could lead in a circle.
        if path.is_dir() && !path.is_symlink() {
            walk(&path, programs)?;
        } else if path.is_file() && Language::of(&path).is_some() {
            programs.push(path);
        }
    }
    Ok(())
}

fn shared_cases(folder: &Path) -> Result<Vec<Case>> {
    let cases = cases_in(folder)?;
    if cases.is_empty() {
        let folder = folder.display();
        return Err(Error::input(format!(
            "found no case in {folder}: it has no NAME.in or NAME.out"
        )));
    }
    Ok(cases.into_iter().map(|(name, case)| Case { name: Some(name), ..case }).collect())
}

fn cases_in(folder: &Path) -> Result<BTreeMap<String, Case>> {
    let mut cases = BTreeMap::<_, Case>::new();
    for path in entries(folder)? {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let field: fn(&mut Case) -> &mut Option<PathBuf> = match extension.to_str() {
            Some("in") => |case| &mut case.input,
            Some("out") => |case| &mut case.output,
            Some("status") => |case| &mut case.status,
            Some("err") => |case| &mut case.error,
            _ => continue,
        };
        field(cases.entry(stem(&path)).or_default()).replace(path);
    }
    Ok(cases)
}

/// A folder's entries in order of name, without the hidden ones that archives and editors leave.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).map_err(|error| Error::unreadable(folder, error))?;
    let visible =
        listing.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn real_path(path: &Path) -> Result<PathBuf> {
    path.canonicalize().map_err(|error| Error::unreadable(path, error))
}
