//! One program to test, in the form in which it is sent to the process that tests it.

use std::ffi::OsString;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hirc_grade::Student;
use serde::{Deserialize, Serialize};

use super::CaseFiles;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Submission {
    /// What the reports call it: its one source file, or its folder.
    #[serde(skip)]
    pub program: PathBuf,
    #[serde(skip)]
    pub students: Arc<[Student]>,
    pub sources: Vec<AnyPath>,
    /// The course's files, which are linked with it.
    pub with: Arc<[AnyPath]>,
    /// Why there is nothing to compile, if there is not.
    pub problem: Option<String>,
    /// Without one, it may read what any program may.
    pub reach: Option<Reach>,
    pub cases: Arc<[CaseFiles]>,
}

/// What a submission may read. The grader settles this before anything is compiled.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Reach {
    /// The folder that the names of its files start from.
    pub home: AnyPath,
    pub files: Vec<OwnFile>,
    /// The real paths of the cases, submissions and reports that lie in a folder which the course shares.
    pub barred: Arc<[AnyPath]>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct OwnFile {
    /// What the student called it. A course site may have renamed it since.
    pub name: AnyPath,
    pub path: AnyPath,
}

/// A path that can be sent even if it is not Unicode, as those in old archives are not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct AnyPath(OsString);

impl Deref for AnyPath {
    type Target = Path;

    fn deref(&self) -> &Path {
        Path::new(&self.0)
    }
}

impl<P: AsRef<Path>> From<P> for AnyPath {
    fn from(path: P) -> AnyPath {
        AnyPath(path.as_ref().into())
    }
}

/// The folder of a file, which is empty for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// The path without links, if it leads anywhere. The empty path is the current folder.
pub fn real(path: &Path) -> Option<PathBuf> {
    Path::new(".").join(path).canonicalize().ok()
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A folder's entries in order of name, without those that archives and editors leave.
pub fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let names =
        std::fs::read_dir(Path::new(".").join(folder))?.flatten().map(|entry| entry.file_name());
    let visible =
        names.filter(|name| !name.as_encoded_bytes().starts_with(b".") && name != "__MACOSX");
    let mut paths: Vec<_> = visible.map(|name| folder.join(name)).collect();
    paths.sort();
    Ok(paths)
}
