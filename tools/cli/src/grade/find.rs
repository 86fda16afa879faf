//! Finds the programs to test, and gives each its cases.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hirc_build::Language;

use super::submission::{entries, folder_of, stem};
use super::{AnyPath, CaseFiles, Class, Submission};
use crate::{Error, Result};

/// The programs among `paths` and in its folders, in order of name, each linked with `with`.
///
/// They get the cases in the folder `cases`, and in any folder of `paths` that holds no program. If
/// there are none, each has the one case that lies beside it. `class` tells submissions apart and
/// fences them in, where they share cases. Without it, `NAME.toml` is not looked for either.
pub fn find(
    paths: &[PathBuf],
    cases: Option<&Path>,
    with: &[PathBuf],
    class: Option<&Class>,
) -> Result<Vec<Submission>> {
    let linked: Vec<_> = with.iter().map(|file| real_path(file)).collect::<Result<_>>()?;
    let (mut case_folders, mut places) = (Vec::from_iter(cases), Vec::new());
    for path in paths {
        // What a student handed in is judged later: even a link to nowhere is only their loss.
        let is_handed_in = class.is_some_and(|class| cases.is_some() && class.claims(path));
        if !is_handed_in
            && real_path(path)?.is_dir()
            && paths.len() > 1
            && programs_in(path)?.is_empty()
        {
            case_folders.push(path);
        } else {
            places.push(&**path);
        }
    }
    let mut shared = Vec::new();
    for folder in &case_folders {
        shared.extend(shared_cases(folder, class.is_some())?);
    }
    let shared: Arc<[CaseFiles]> = shared.into();
    let mut submissions = match class {
        Some(class) if !shared.is_empty() => {
            class.submissions(&places, &case_folders, &shared, with)?
        }
        _ => each_file(&places, &linked)?,
    };
    if submissions.is_empty() {
        return Err(Error::input("found no program to test"));
    }
    let with: Arc<[AnyPath]> = with.iter().map(AnyPath::from).collect();
    let mut folders = BTreeMap::new();
    for submission in &mut submissions {
        (submission.with, submission.cases) = (with.clone(), shared.clone());
        if shared.is_empty() {
            let folder = Path::new(".").join(folder_of(&submission.program));
            let beside = match folders.entry(folder.clone()) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(CaseFiles::all_in(&folder, class.is_some())?),
            };
            let case = beside.get(&stem(&submission.program)).cloned().unwrap_or_default();
            submission.cases = [case.checked()?].into();
        }
    }
    Ok(submissions)
}

fn each_file(places: &[&Path], linked: &[PathBuf]) -> Result<Vec<Submission>> {
    let mut files = Vec::new();
    for &place in places {
        files.extend(if place.is_dir() { programs_in(place)? } else { vec![place.into()] });
    }
    files.retain(|file| !file.canonicalize().is_ok_and(|file| linked.contains(&file)));
    let submission = |program: PathBuf| Submission {
        sources: vec![(&program).into()],
        program,
        ..Submission::default()
    };
    Ok(files.into_iter().map(submission).collect())
}

fn programs_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for path in entries(folder).map_err(|error| Error::unreadable(folder, error))? {
        // A link to a folder could lead in a circle.
        if path.is_dir() && !path.is_symlink() {
            programs.extend(programs_in(&path)?);
        } else if path.is_file() && Language::of(&path).is_some() {
            programs.push(path);
        }
    }
    Ok(programs)
}

fn shared_cases(folder: &Path, with_toml: bool) -> Result<Vec<CaseFiles>> {
    let mut cases = CaseFiles::all_in(folder, with_toml)?;
    cases.retain(|_, case| case.is_case());
    if cases.is_empty() {
        let folder = folder.display();
        return Err(Error::input(format!(
            "found no case in {folder}: it has no NAME.in, NAME.out or NAME.toml"
        )));
    }
    cases.into_iter().map(|(name, case)| CaseFiles { name: Some(name), ..case }.checked()).collect()
}

fn real_path(path: &Path) -> Result<PathBuf> {
    path.canonicalize().map_err(|error| Error::unreadable(path, error))
}
