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
        // This comes first, because Windows connects to a pipe or a server just to resolve its name.
        if cfg!(windows)
            && is_special_on_windows(&path.strip_prefix(&root).unwrap_or(&path).to_string_lossy())
        {
            return Err(denied("it is not a regular file"));
        }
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

/// Whether Windows takes a name for a device, a server or a hidden stream of a file, or drops its last
/// character. A resolved path escapes those rules, so it would make a file that few programs can delete.
fn is_special_on_windows(name: &str) -> bool {
    let name = name.replace('/', "\\").to_ascii_uppercase();
    let after_drive = name.get(1..).and_then(|rest| rest.strip_prefix(":\\"));
    let is_special = |part: &str| {
        let stem = part.split('.').next().unwrap_or(part).trim_end_matches(' ');
        let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
        ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem)
            || port.is_some_and(|number| matches!(number.as_bytes(), [b'1'..=b'9']))
            || part.contains(':')
            || part.ends_with(['.', ' ']) && !matches!(part, "." | "..")
    };
    name.starts_with("\\\\") || after_drive.unwrap_or(&name).split('\\').any(is_special)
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

#[cfg(test)]
mod tests {
    use super::is_special_on_windows;

    #[test]
    fn windows_has_names_that_are_not_files() {
        let devices = [
            "nul",
            "Con.txt",
            "out/aux .c",
            "COM1",
            "C:/work/lpt9",
            "a:b",
            "out.txt:b",
            "a.",
            "a /b",
        ];
        for name in devices.into_iter().chain([r"\\.\pipe\p", "//server/share/a"]) {
            assert!(is_special_on_windows(name), "{name}");
        }
        for name in ["null", "a.con", "COM10", "./a", r"..\in\a.txt", r"C:\work\a", ".hidden", "é"]
        {
            assert!(!is_special_on_windows(name), "{name}");
        }
    }
}
