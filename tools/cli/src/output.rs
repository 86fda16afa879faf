//! Writes a result whole or not at all, and never over an input.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::path::Path;

use hirc_source::Sources;

use crate::{Error, Result, terminal};

/// Writes `bytes` to `path`, or to standard output if that is `-`. None of `inputs` is replaced.
pub fn write(path: &Path, bytes: &[u8], inputs: &Sources) -> Result<()> {
    write_with(path, bytes, inputs, None)
}

/// Writes a copy of a file, with its permissions.
pub fn copy(from: &Path, path: &Path, inputs: &Sources) -> Result<()> {
    write_with(path, &fs::read(from)?, inputs, Some(fs::metadata(from)?.permissions()))
}

fn write_with(
    path: &Path,
    bytes: &[u8],
    inputs: &Sources,
    mode: Option<Permissions>,
) -> Result<()> {
    if path == "-" {
        let mut stdout = terminal::output();
        return Ok(stdout.write_all(bytes).and_then(|()| stdout.flush())?);
    }
    let result = if is_windows_null(path) {
        Ok(())
    } else if is_stream(path) {
        fs::write(path, bytes)
    } else {
        refuse_input(path, inputs.iter().map(|(_, file)| file.path()))?;
        replace(&path.canonicalize().unwrap_or_else(|_| path.into()), bytes, mode)
    };
    result.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Error::ClosedPipe,
        io::ErrorKind::NotFound => no_folder(path),
        kind => Error::input(format!("cannot write {}: {kind}", path.display())),
    })
}

/// Whether `path` is standard output, a device or a pipe, none of which can be replaced.
pub fn is_stream(path: &Path) -> bool {
    path == "-" || is_windows_null(path) || path.exists() && !path.is_file()
}

/// Windows's null device is not said to exist, and cannot be opened as a new file is.
fn is_windows_null(path: &Path) -> bool {
    cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("nul")
}

/// Fails now if there is no folder to write `path` in, rather than after long work.
pub fn refuse_missing_folder(path: &Path) -> Result<()> {
    let has_folder = Path::new(".").join(path.parent().unwrap_or(Path::new(""))).is_dir();
    if has_folder { Ok(()) } else { Err(no_folder(path)) }
}

fn no_folder(path: &Path) -> Error {
    Error::input(format!("cannot write {}: there is no such folder", path.display()))
}

/// Fails if `path` is one of `inputs`, under any name.
pub fn refuse_input<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let Ok(real) = path.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        return Err(Error::input(format!(
            "{} is an input, so it is not overwritten",
            path.display()
        )));
    }
    Ok(())
}

fn replace(path: &Path, bytes: &[u8], mode: Option<Permissions>) -> io::Result<()> {
    let folder = Path::new(".").join(path.parent().unwrap_or(Path::new("")));
    // Unlike a plain temporary file, this one gets the permissions of any new file.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(mode) = mode {
        file.as_file().set_permissions(mode)?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}
