//! Rewrites the flags that people type for gcc into ones that clap can read.

use std::ffi::OsString;

/// Long options that gcc writes with one dash.
const ONE_DASH: [&str; 3] = ["-include", "-std=", "-finput-charset="];

/// Flags that ask for what hirc does anyway, or that change nothing here.
const IGNORED: &str = "-g -g0 -g1 -g2 -g3 -ggdb -lm -lc -pedantic -ansi -static -pipe -fwrapv \
    -fno-builtin -fno-strict-aliasing -fno-pic -fsigned-char";

pub fn translate(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.peekable();
    let mut result = Vec::new();
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let next = arguments.peek().and_then(|next| next.to_str()).unwrap_or_default();
        if text == "--" {
            result.push(argument);
            break;
        } else if text == "--tool-args" {
            // Its value is another tool's flag, however much it looks like gcc's.
            result.push(argument);
            result.extend(arguments.next());
        } else if ONE_DASH.iter().any(|flag| text.starts_with(flag)) {
            result.push(format!("-{text}").into());
        } else if text == "-O" && !next.split(',').all(|level| matches!(level, "0" | "1" | "2")) {
            result.push("-O1".into());
        } else if !IGNORED.split(' ').any(|flag| flag == text) {
            result.push(argument);
        }
    }
    result.extend(arguments);
    result
}
