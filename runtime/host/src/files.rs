//! Where a program's files come from, and the table of those that it has open.

use std::io::{self, Read, Write};

const MAX_OPEN: usize = 64;

/// What opening a file asks for. The fields mean what those of [`std::fs::OpenOptions`] do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OpenMode {
    pub read: bool,
    pub write: bool,
    pub append: bool,
    pub truncate: bool,
    pub create: bool,
    pub create_new: bool,
}

impl OpenMode {
    const NOTHING: OpenMode = OpenMode {
        read: false,
        write: false,
        append: false,
        truncate: false,
        create: false,
        create_new: false,
    };
    /// The modes `r`, `w` and `a` of C's `fopen`.
    pub const READ: OpenMode = OpenMode { read: true, ..OpenMode::NOTHING };
    pub const WRITE: OpenMode =
        OpenMode { write: true, create: true, truncate: true, ..OpenMode::NOTHING };
    pub const APPEND: OpenMode = OpenMode { append: true, truncate: false, ..OpenMode::WRITE };
}

/// An open file.
pub trait File: Read + Write {}

impl<T: Read + Write> File for T {}

/// The files that a program may open.
pub trait FileSystem {
    fn open(&mut self, name: &str, mode: OpenMode) -> io::Result<Box<dyn File>>;
}

pub struct Files {
    /// Without one, nothing can be opened.
    pub system: Option<Box<dyn FileSystem>>,
    open: [Option<Box<dyn File>>; MAX_OPEN],
}

impl Files {
    pub fn new() -> Files {
        Files { system: None, open: [const { None }; MAX_OPEN] }
    }

    /// Gives the lowest free descriptor.
    pub fn open(&mut self, name: &[u8], mode: OpenMode) -> Option<Descriptor> {
        let free = self.open.iter().position(Option::is_none)?;
        self.open[free] = Some(self.system.as_mut()?.open(str::from_utf8(name).ok()?, mode).ok()?);
        Some(Descriptor(Descriptor::FIRST_FILE.0 + free as u32))
    }

    fn entry(&mut self, descriptor: Descriptor) -> Option<&mut Option<Box<dyn File>>> {
        self.open.get_mut(descriptor.0.checked_sub(Descriptor::FIRST_FILE.0)? as usize)
    }

    pub fn get(&mut self, descriptor: Descriptor) -> Option<&mut Box<dyn File>> {
        self.entry(descriptor)?.as_mut()
    }

    pub fn close(&mut self, descriptor: Descriptor) -> Option<Box<dyn File>> {
        self.entry(descriptor)?.take()
    }
}

/// The number by which a program names a stream or an open file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor(pub u32);

impl Descriptor {
    pub const INPUT: Descriptor = Descriptor(0);
    pub const OUTPUT: Descriptor = Descriptor(1);
    pub const ERROR: Descriptor = Descriptor(2);
    const FIRST_FILE: Descriptor = Descriptor(3);
}
