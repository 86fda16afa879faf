//! The files that a running program can open: a copy, in memory, of those in the editor.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;

use hirc_host::{FileSystem, OpenMode};
use hirc_source::text_from_bytes;

use crate::source::{File, Source};

/// Past these the disk is full, so that a runaway program cannot take the browser's memory.
const MAX_FILES: usize = 64;
const MAX_FILE_BYTES: usize = 4 << 20;

#[derive(Default)]
struct Contents {
    bytes: Vec<u8>,
    is_written: bool,
}

/// Its clones share the files.
#[derive(Clone)]
pub struct Folder(Rc<RefCell<BTreeMap<String, Rc<RefCell<Contents>>>>>);

struct Open {
    contents: Rc<RefCell<Contents>>,
    position: usize,
    mode: OpenMode,
}

impl Folder {
    pub fn new(source: &Source, is_wanted: impl Fn(&str) -> bool) -> Folder {
        let files = source.files().filter(|(name, _)| is_wanted(name)).map(|(name, bytes)| {
            (name.to_string(), Rc::new(Contents { bytes, is_written: false }.into()))
        });
        Folder(Rc::new(RefCell::new(files.collect())))
    }

    /// Those that the program has made or changed.
    pub fn written(&self) -> Vec<File> {
        let file = |(name, contents): (&String, &Rc<RefCell<Contents>>)| {
            let Contents { bytes, is_written } = &*contents.borrow();
            is_written.then(|| File { name: name.clone(), text: text_from_bytes(bytes) })
        };
        self.0.borrow().iter().filter_map(file).collect()
    }
}

impl FileSystem for Folder {
    fn open(&mut self, name: &str, mode: OpenMode) -> io::Result<Box<dyn hirc_host::File>> {
        let (name, mut files) = (name.trim_start_matches("./"), self.0.borrow_mut());
        let is_new = !files.contains_key(name);
        // There are no other folders.
        let can_make = (mode.create || mode.create_new) && !name.is_empty() && !name.contains('/');
        match is_new {
            false if mode.create_new => return Err(ErrorKind::AlreadyExists.into()),
            true if !can_make => return Err(ErrorKind::NotFound.into()),
            true if files.len() >= MAX_FILES => return Err(ErrorKind::StorageFull.into()),
            _ => {}
        }
        let contents = files.entry(name.into()).or_default().clone();
        if is_new || mode.truncate {
            contents.replace(Contents { bytes: Vec::new(), is_written: true });
        }
        Ok(Box::new(Open { contents, position: 0, mode }))
    }
}

impl Read for Open {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.mode.read {
            return Err(ErrorKind::PermissionDenied.into());
        }
        let count =
            self.contents.borrow().bytes.get(self.position..).unwrap_or(&[]).read(buffer)?;
        self.position += count;
        Ok(count)
    }
}

impl Write for Open {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        let Contents { bytes, is_written } = &mut *self.contents.borrow_mut();
        let start = if self.mode.append { bytes.len() } else { self.position };
        let end = start.saturating_add(buffer.len());
        if !self.mode.write && !self.mode.append {
            return Err(ErrorKind::PermissionDenied.into());
        } else if end > MAX_FILE_BYTES {
            return Err(ErrorKind::StorageFull.into());
        }
        bytes.resize(end.max(bytes.len()), 0);
        bytes[start..end].copy_from_slice(buffer);
        (self.position, *is_written) = (end, true);
        Ok(buffer.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
