//! The flags of the system call that opens a file.

use hirc_host::OpenMode;

use crate::Dialect;

/// What the flags of `open` ask for. MARS has 0, 1 and 9; SPIM passes on those of its host, taken to be Linux.
pub fn open_mode(flags: u32, dialect: Dialect) -> Option<OpenMode> {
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
    (!(has(WRITE) && has(READ_WRITE))).then_some(OpenMode {
        read: !has(WRITE),
        write: has(WRITE | READ_WRITE),
        // Rust refuses the two together, though Linux takes them.
        append: has(APPEND) && !has(TRUNCATE),
        truncate: has(TRUNCATE),
        create: has(CREATE),
        create_new: has(CREATE) && has(EXCLUSIVE),
    })
}
