//! The files that one submission may read.
//!
//! A name is looked up in the list of the submission's own files, and then in the folders that the
//! course shares. The disk is not asked about any other name, so a submission cannot even tell
//! whether such a file is there.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hirc_source::{Provider, printable_name};

use super::AnyPath;
use super::submission::{Reach, real};

#[derive(Debug)]
pub struct Fence {
    home: PathBuf,
    /// Where each of its own files is, by the [`key`] of each name that it has.
    own: HashMap<PathBuf, PathBuf>,
    /// The folders of `-I`.
    shared: Vec<PathBuf>,
    barred: Vec<AnyPath>,
    /// The course's own files, by key: those on the command line, and those that they have included.
    /// Only they may include what they like, and no submission may include them.
    trusted: Mutex<HashMap<PathBuf, PathBuf>>,
    included: Mutex<HashSet<PathBuf>>,
}

impl Fence {
    pub fn new(reach: &Reach, with: &[AnyPath], shared: &[PathBuf]) -> Fence {
        let mut own = HashMap::new();
        for file in &reach.files {
            own.entry(key(&reach.home.join(&*file.name)))
                .or_insert_with(|| file.path.to_path_buf());
        }
        own.extend(reach.files.iter().map(|file| (key(&file.path), file.path.to_path_buf())));
        Fence {
            home: reach.home.to_path_buf(),
            own,
            shared: shared.to_vec(),
            barred: reach.barred.to_vec(),
            trusted: Mutex::new(with.iter().map(|file| (key(file), file.to_path_buf())).collect()),
            included: Mutex::default(),
        }
    }

    pub fn is_own(&self, path: &Path) -> bool {
        self.own.contains_key(&key(path)) && !lock(&self.trusted).contains_key(&key(path))
    }

    /// Whether another file has included this one of the submission's.
    pub fn was_included(&self, path: &Path) -> bool {
        lock(&self.included).contains(path)
    }

    /// What a running program reads by this name: a file of its own, or one in a folder of `-I`.
    pub fn data(&self, name: &Path) -> Option<PathBuf> {
        let own = self.own.get(&key(&self.home.join(name))).cloned();
        own.or_else(|| self.shared.iter().find_map(|folder| self.file_in(folder, name)))
    }

    /// The file `name` in a folder that the course shares, unless it is a case or someone's submission.
    pub fn file_in(&self, folder: &Path, name: &Path) -> Option<PathBuf> {
        let root = real(folder)?;
        let path = root.join(name).canonicalize().ok()?;
        let is_barred = self.barred.iter().any(|barred| path.starts_with(&**barred));
        (path.starts_with(&root) && path.is_file() && !is_barred).then_some(path)
    }

    /// Where the file is, if the submission may read it.
    fn allowed(&self, path: &Path) -> Option<PathBuf> {
        let in_shared = |folder: &PathBuf| self.file_in(folder, &name_in(folder, path)?);
        self.own.get(&key(path)).cloned().or_else(|| self.shared.iter().find_map(in_shared))
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        lock(&self.trusted).get(&key(path)).cloned().or_else(|| self.allowed(path))
    }
}

impl Provider for Fence {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(self.locate(path).ok_or(io::ErrorKind::NotFound)?)?))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.allowed(path).is_some()
    }

    fn offers(&self, path: &Path, includer: Option<&Path>) -> bool {
        if let Some(found) = self.allowed(path) {
            let is_itself = includer.is_some_and(|file| key(file) == key(path));
            lock(&self.included).extend((!is_itself).then_some(found));
            return true;
        }
        let mut trusted = lock(&self.trusted);
        let is_granted =
            includer.is_none_or(|file| trusted.contains_key(&key(file))) && path.is_file();
        trusted.extend(is_granted.then(|| (key(path), path.into())));
        is_granted
    }

    fn rule(&self) -> Option<&'static str> {
        Some(
            "a submission may include only its own files, the built-in headers and those in a folder of -I",
        )
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        real(&self.locate(path)?)
    }
}

/// The name of `path` inside `folder`, if its spelling puts it there.
pub fn name_in(folder: &Path, path: &Path) -> Option<PathBuf> {
    let path = plain_absolute(path);
    let roots = [Some(plain_absolute(folder)), real(folder)];
    roots.into_iter().flatten().find_map(|root| Some(path.strip_prefix(root).ok()?.into()))
}

/// One spelling for all the names of a file, worked out without the disk. It is printable Unicode,
/// because the compiler's names for files are.
fn key(path: &Path) -> PathBuf {
    let name = printable_name(&plain_absolute(path).to_string_lossy());
    if cfg!(any(windows, target_os = "macos")) { name.to_lowercase().into() } else { name.into() }
}

/// The absolute path that the spelling gives, with no `.` or `..`. Links are not followed.
fn plain_absolute(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path)).unwrap_or_default().components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
