//! Source files as the command finds them: on the disk, and on standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hirc_source::Provider;

#[derive(Debug)]
pub struct Disk;

impl Provider for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        // The empty path, which is the folder of a bare file name, cannot be resolved by itself.
        Path::new(".").join(path).canonicalize().ok()
    }

    fn standard_input(&self) -> Box<dyn Read> {
        Box::new(io::stdin())
    }
}
