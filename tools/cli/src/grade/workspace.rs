//! The files of one run of a submission. It works in an empty folder of its own, into which a file
//! that it may read is copied when it is first opened. So nothing that it writes reaches anyone else.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use hirc_host::native::Disk;
use hirc_host::{FileSystem, OpenMode};

use super::fence::{Fence, name_in};
use super::submission::folder_of;

pub struct Workspace {
    fence: Arc<Fence>,
    /// The folder of `--folder`.
    given: Option<PathBuf>,
    scratch: PathBuf,
    disk: Disk,
    record: Rc<RefCell<Record>>,
}

/// What a run tried to open.
#[derive(Default)]
pub struct Record {
    /// The name and the original of each file that was copied.
    copied: Vec<(PathBuf, PathBuf)>,
    /// Whether it gave a name outside its folder.
    pub has_strayed: bool,
}

impl Workspace {
    pub fn new(fence: Arc<Fence>, given: Option<PathBuf>, scratch: &Path) -> Workspace {
        Workspace {
            fence,
            given,
            scratch: scratch.into(),
            disk: Disk::within(scratch),
            record: Rc::default(),
        }
    }

    pub fn record(&self) -> Rc<RefCell<Record>> {
        self.record.clone()
    }

    /// Makes the scratch folder look as if `name` had been there all along.
    fn fetch(&self, name: &Path, mode: OpenMode) -> io::Result<()> {
        let given = self.given.as_deref();
        // Output that a student left from their own tests must not be added to.
        let own = || self.fence.data(name).filter(|_| !mode.create);
        if let Some(original) =
            given.and_then(|folder| self.fence.file_in(folder, name)).or_else(own)
        {
            copy(&original, &self.scratch.join(name))?;
            self.record.borrow_mut().copied.push((name.into(), original));
        } else if given.is_some_and(|folder| folder.join(folder_of(name)).is_dir()) {
            fs::create_dir_all(self.scratch.join(folder_of(name)))?;
        }
        Ok(())
    }
}

impl FileSystem for Workspace {
    fn open(&mut self, name: &str, mode: OpenMode) -> io::Result<Box<dyn hirc_host::File>> {
        let name = Path::new(name);
        let in_given = || name_in(self.given.as_deref()?, name).filter(|_| name.is_absolute());
        self.record.borrow_mut().has_strayed |= inside(name).is_none();
        let name = inside(name).or_else(in_given).ok_or(ErrorKind::PermissionDenied)?;
        if !self.scratch.join(&name).exists() {
            self.fetch(&name, mode)?;
        }
        self.disk.open(&name.to_string_lossy(), mode)
    }
}

impl Record {
    /// Puts the files that the run read into another folder.
    pub fn copy_to(&self, folder: &Path) -> io::Result<()> {
        self.copied.iter().try_for_each(|(name, original)| copy(original, &folder.join(name)))
    }
}

/// The name without `.` and `..`, unless it leaves the folder that it starts from.
fn inside(name: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for part in name.components() {
        match part {
            Component::CurDir => {}
            Component::Normal(part) => plain.push(part),
            Component::ParentDir if plain.pop() => {}
            _ => return None,
        }
    }
    Some(plain)
}

/// Unlike [`fs::copy`], this makes a file that can be written even if the original cannot.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(folder_of(to))?;
    io::copy(&mut File::open(from)?, &mut File::create(to)?).map(drop)
}
