//! Reads the files of the C library without reading their headers again for each.
//!
//! Most of the text of a library file is its headers. So each header is read once, as a translation unit
//! that goes on from the headers before it. A file then starts from a copy of what they all declared, and
//! its own names stay its own.

use hirc_support::libc;
use rustc_hash::FxHashSet;

use super::Loader;
use crate::context::Context;
use crate::report::Result;
use crate::tree::Program;
use crate::{check, parse, preprocess};

/// What each stage knows at some point of a translation unit, outside any function.
#[derive(Clone, Default)]
struct Known<'a> {
    macros: preprocess::Macros<'a>,
    meanings: parse::Meanings,
    scope: check::FileScope,
}

/// The headers that the library has needed so far.
#[derive(Default)]
pub struct Headers<'a> {
    read: FxHashSet<&'static str>,
    known: Known<'a>,
}

/// Adds one of the library's files or headers to the program.
pub fn load<'a>(
    cx: &mut Context<'a>,
    program: &mut Program<'a>,
    loader: &mut Loader,
    file: &libc::File,
) -> Result<()> {
    // Checking a header can load another. That one then starts from nothing, as these are taken.
    let mut headers = std::mem::take(&mut cx.library_headers);
    for header in file.includes() {
        if headers.read.insert(header.name) {
            go_on(cx, program, loader, header, &mut headers.known)?;
        }
    }
    let mut known = headers.known.clone();
    cx.library_headers = headers;
    go_on(cx, program, loader, file, &mut known)
}

fn go_on<'a>(
    cx: &mut Context<'a>,
    program: &mut Program<'a>,
    loader: &mut Loader,
    file: &libc::File,
    known: &mut Known<'a>,
) -> Result<()> {
    let file = cx.builtin_file(file.name, file.text);
    let tokens = preprocess::tokens(cx, file, &mut known.macros)?;
    let unit = parse::unit(tokens, cx.arena, &mut cx.names, &mut cx.report, &mut known.meanings)?;
    check::unit(cx, program, loader, &unit, true, &mut known.scope);
    Ok(())
}
