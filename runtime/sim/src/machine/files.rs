//! The files that a program has open, and the rule for which it may open.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::{Dialect, FileAccess};

/// Descriptors 0 to 2 are the standard streams.
const FIRST_DESCRIPTOR: usize = 3;
const MAX_OPEN: usize = 64;
/// Empty files cost nothing against the limit on output, so their number has its own.
const MAX_CREATED: usize = 1024;

impl FileAccess {
    /// The path to use for `name`.
    ///
    /// # Errors
    ///
    /// If access is not allowed. Symbolic links are followed before that is decided.
    pub fn resolve(&self, name: &Path) -> io::Result<PathBuf> {
        let denied = |why: &str| io::Error::new(ErrorKind::PermissionDenied, why);
        let root = match self {
            Self::Denied => return Err(denied("access to files is turned off")),
            Self::Anywhere => return Ok(name.to_owned()),
            Self::Within(root) => root.canonicalize()?,
        };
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

/// What the flags of `open` ask for. MARS has 0, 1 and 9; SPIM passes on those of its host, taken to be Linux.
pub fn open_options(flags: u32, dialect: Dialect) -> Option<OpenOptions> {
    const WRITE: u32 = 1;
    const READ_WRITE: u32 = 2;
    const CREATE: u32 = 0x40;
    const EXCLUSIVE: u32 = 0x80;
    const TRUNCATE: u32 = 0x200;
    const APPEND: u32 = 0x400;
    let flags = match (flags, dialect) {
        (1, Dialect::Mars) => WRITE | CREATE | TRUNCATE,
        (9, Dialect::Mars) => WRITE | CREATE | APPEND,
        _ => flags,
    };
    let has = |flag| flags & flag != 0;
    let mut options = OpenOptions::new();
    options
        .read(!has(WRITE))
        .write(has(WRITE | READ_WRITE))
        // Rust refuses the two together, though Linux takes them.
        .append(has(APPEND) && !has(TRUNCATE))
        .truncate(has(TRUNCATE));
    options.create(has(CREATE)).create_new(has(CREATE) && has(EXCLUSIVE));
    (!(has(WRITE) && has(READ_WRITE))).then_some(options)
}

pub struct Files {
    access: FileAccess,
    open: [Option<File>; MAX_OPEN],
    created: usize,
}

impl Files {
    pub fn new(access: FileAccess) -> Self {
        Self { access, open: [const { None }; MAX_OPEN], created: 0 }
    }

    /// Returns the lowest free descriptor.
    pub fn open(&mut self, name: &[u8], options: Option<OpenOptions>) -> io::Result<u64> {
        let name = str::from_utf8(name).map_err(|_| ErrorKind::InvalidFilename)?;
        let path = self.access.resolve(Path::new(name))?;
        let is_new = !path.exists();
        let free = self
            .open
            .iter()
            .position(Option::is_none)
            .filter(|_| !is_new || self.created < MAX_CREATED);
        let free = free.ok_or(ErrorKind::QuotaExceeded)?;
        self.open[free] = Some(options.ok_or(ErrorKind::InvalidInput)?.open(path)?);
        self.created += usize::from(is_new);
        Ok((FIRST_DESCRIPTOR + free) as u64)
    }

    fn entry(&mut self, descriptor: u32) -> io::Result<&mut Option<File>> {
        Ok(self
            .open
            .get_mut((descriptor as usize).wrapping_sub(FIRST_DESCRIPTOR))
            .ok_or(ErrorKind::NotFound)?)
    }

    pub fn get(&mut self, descriptor: u32) -> io::Result<&mut File> {
        Ok(self.entry(descriptor)?.as_mut().ok_or(ErrorKind::NotFound)?)
    }

    pub fn close(&mut self, descriptor: u32) -> io::Result<()> {
        *self.entry(descriptor)? = None;
        Ok(())
    }
}
