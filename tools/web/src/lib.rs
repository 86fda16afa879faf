//! hirc as a WebAssembly module: a [request] goes in as JSON, and its reply comes out as JSON.
//!
//! Only numbers can cross into a module, so both texts lie in a mailbox in its memory. The caller
//! makes room with [`mailbox`], writes the request there, calls [`answer`], and reads the reply.
//!
//! `no_mangle`, the only way to export a function, counts as unsafe because another library might
//! use the same name. The module links no other, and has no unsafe block.

mod cases;
mod code;
mod devices;
mod folder;
mod inspect;
mod memory;
mod problem;
mod reference;
mod request;
mod session;
mod source;
mod text;

use std::cell::RefCell;

use session::Session;

thread_local! {
    static MAILBOX: RefCell<Vec<u8>> = RefCell::default();
    static RUN: RefCell<Option<Session>> = RefCell::default();
}

/// Makes the mailbox `length` bytes long, and gives its address.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn mailbox(length: usize) -> *mut u8 {
    MAILBOX.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

/// Replaces the request in the mailbox with its answer, and gives its length.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    MAILBOX.set(RUN.with_borrow_mut(|run| request::answer(&MAILBOX.take(), run)));
    MAILBOX.with_borrow(Vec::len)
}
