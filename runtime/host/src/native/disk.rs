//! Real files, and the rule for which of them a program may open.

use std::fs::OpenOptions;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::{File, FileSystem, OpenMode};

/// Empty files cost nothing against the limit on output, so their number has its own.
const MAX_CREATED: usize = 1024;

pub struct Disk {
    /// Nothing outside this folder can be opened, and relative names start here.
    root: Option<PathBuf>,
    created: usize,
}

impl Disk {
    /// The files in `root` and below it.
    pub fn within(root: impl Into<PathBuf>) -> Disk {
        Disk { root: Some(root.into()), created: 0 }
    }

    /// Every file that the process may open.
    pub fn whole() -> Disk {
        Disk { root: None, created: 0 }
    }

    /// The path to use for `name`, if it is allowed. Symbolic links are followed before that is decided.
    pub fn resolve(&self, name: &Path) -> io::Result<PathBuf> {
        let denied = |why: &str| io::Error::new(ErrorKind::PermissionDenied, why);
        let Some(root) = &self.root else { return Ok(name.to_owned()) };
        let root = root.canonicalize()?;
        let path = root.join(name);
        // Only a name that is not there at all, not even as a dangling link, is resolved through its folder.
        let real = match (path.symlink_metadata(), path.parent(), path.file_name()) {
            (Err(_), Some(folder), Some(file)) => folder.canonicalize()?.join(file),
            _ => path.canonicalize()?,
        };
        if !real.starts_with(&root) {
            return Err(denied("it is outside the working folder"));
        }
        // Opening a pipe or a device could wait for ever.
        if real.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(denied("it is not a regular file"));
        }
        Ok(real)
    }
}

impl FileSystem for Disk {
    fn open(&mut self, name: &str, mode: OpenMode) -> io::Result<Box<dyn File>> {
        let path = self.resolve(Path::new(name))?;
        let is_new = !path.exists();
        if is_new && self.created == MAX_CREATED {
            return Err(ErrorKind::QuotaExceeded.into());
        }
        let file = OpenOptions::new()
            .read(mode.read)
            .write(mode.write)
            .append(mode.append)
            .truncate(mode.truncate)
            .create(mode.create)
            .create_new(mode.create_new)
            .open(path)?;
        self.created += usize::from(is_new);
        Ok(Box::new(file))
    }
}
