//! Where source files come from. The compiler reads nothing but through a [`Provider`], so its caller
//! decides what a program can include: the disk, one student's folder, or an editor's tabs.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};

pub trait Provider: Debug + Send + Sync {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// Whether there is an ordinary file, which can be read without waiting.
    fn is_file(&self, path: &Path) -> bool;

    /// Whether there is such a file for `includer` to include. Without one, the command line asks.
    fn offers(&self, path: &Path, _includer: Option<&Path>) -> bool {
        self.is_file(path)
    }

    /// If it holds some files back, the rule for that, as help for whoever misses one.
    fn rule(&self) -> Option<&'static str> {
        None
    }

    /// The one path that every name of a file or folder leads to, if it can be told.
    fn identity(&self, path: &Path) -> Option<PathBuf>;

    /// What the file name `-` stands for.
    fn standard_input(&self) -> Box<dyn Read> {
        Box::new(io::empty())
    }
}

/// Files in memory.
#[derive(Clone, Debug, Default)]
pub struct Memory(BTreeMap<PathBuf, Vec<u8>>);

impl<P: AsRef<Path>, B: Into<Vec<u8>>> FromIterator<(P, B)> for Memory {
    fn from_iter<I: IntoIterator<Item = (P, B)>>(files: I) -> Memory {
        let entry = |(path, bytes): (P, B)| (without_dots(path.as_ref()), bytes.into());
        Memory(files.into_iter().map(entry).collect())
    }
}

impl Provider for Memory {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let bytes = self.0.get(&without_dots(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(Cursor::new(bytes.clone())))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(&without_dots(path))
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        Some(without_dots(path))
    }
}

/// `a/./b/../c` is `a/c`, as there are no links in memory.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(part),
        }
    }
    plain
}
