//! hirc as a WebAssembly module: a [`Request`] goes in as JSON, and its reply comes out as JSON.
//!
//! Only numbers can cross into a module, so both texts lie in a mailbox in its memory. The caller
//! makes room with [`mailbox`], writes the request there, calls [`answer`], and reads the reply.
//!
//! `no_mangle`, the only way to export a function, counts as unsafe because another library might
//! use the same name. The module links no other, and has no unsafe block.

mod request;

use std::cell::RefCell;

use request::{Request, State};

thread_local! {
    static MAILBOX: RefCell<Vec<u8>> = RefCell::default();
    static STATE: RefCell<State> = RefCell::default();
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

/// Replaces the request in the mailbox with `{"Ok": reply}` or `{"Err": text}`, and gives its length.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let request = serde_json::from_slice::<Request>(&MAILBOX.take());
    let request = request.map_err(|error| format!("the request is malformed: {error}"));
    let reply = request.and_then(|request| STATE.with_borrow_mut(|state| state.answer(request)));
    MAILBOX.set(serde_json::to_vec(&reply).expect("a reply is plain data"));
    MAILBOX.with_borrow(Vec::len)
}
