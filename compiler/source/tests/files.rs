//! Files and input as people save them, and how diagnostics look.

use std::io::Read;
use std::sync::Arc;

use hirc_source::{
    CleanInput, Diagnostic, Memory, Sources, Span, bytes_from_text, nearest, text_from_bytes,
};
use proptest::prelude::*;

fn decoded(bytes: &[u8], charset: Option<&str>) -> Result<String, String> {
    let mut sources =
        Sources::new(Arc::new(Memory::default()), charset.map(|name| name.parse().unwrap()));
    let file = sources.add_bytes("a.c", bytes).map_err(|error| error.message)?;
    Ok(sources.file(file).text().to_string())
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn ways_to_save_it() -> [Vec<u8>; 7] {
    [
        "\u{FEFF}a ệ\nb\n".into(),
        "a ệ\r\nb\r\n".into(),
        "a ệ\rb\r".into(),
        utf16("\u{FEFF}a ệ\r\nb\r\n", u16::to_le_bytes),
        utf16("\u{FEFF}a ệ\nb\n", u16::to_be_bytes),
        utf16("a ệ\nb\n", u16::to_le_bytes),
        utf16("a ệ\nb\n", u16::to_be_bytes),
    ]
}

fn cleaned(input: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    CleanInput::new(input).read_to_end(&mut bytes).unwrap();
    bytes
}

/// Gives one byte at each read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    for bytes in ways_to_save_it() {
        assert_eq!(decoded(&bytes, None).unwrap(), "a ệ\nb\n");
        assert_eq!(cleaned(&bytes[..]), "a ệ\nb\n".as_bytes());
    }
}

#[test]
fn input_is_cleaned_however_it_is_split() {
    let text = "\u{FEFF}1\u{A0}2\r\n\u{202F}Â";
    for bytes in [text.into(), utf16(text, u16::to_le_bytes)] {
        assert_eq!(cleaned(Trickle(&bytes)), "1 2\n Â".as_bytes());
    }
    assert_eq!(cleaned(Trickle(b"\xEF\xBB\xFF\xC2")), b"\xEF\xBB\xFF\xC2");
}

#[test]
fn a_named_charset_is_converted() {
    assert_eq!(decoded(b"\x95\x5C", Some("CP932")).unwrap(), "表");
    assert_eq!(decoded(b"\xEF\xBB\xBF\xC3\xA9", Some("gbk")).unwrap(), "é");
    assert_eq!(
        decoded(b"a\n\x95", Some("sjis")).unwrap_err(),
        "a.c is not valid Shift_JIS on line 2"
    );
}

#[test]
fn what_is_no_source_is_named() {
    assert_eq!(decoded(b"ab\0c", None).unwrap_err(), "a.c is a binary file, not source text");
    assert!(decoded(b"%PDF-1.4", None).unwrap_err().contains("a PDF document"));
    let endless = Sources::default().add_reader("a.c", std::io::repeat(b' ')).unwrap_err();
    assert_eq!(endless.message, "a.c is larger than the limit of 64 MiB");
}

#[test]
fn carets_line_up_under_tabs_and_wide_characters() {
    let mut sources = Sources::default();
    let text = "int n;\n\t\"表\" m\x1B;\n";
    let (file, at) = (sources.add("a.c", text), text.find('m').unwrap());
    let error = Diagnostic::error("unknown").at(Span::new(file, at, at + 1)).help("try `n`");
    let expected = "\
a.c:2:6: error: unknown
  |
2 |     \"表\" m\u{FFFD};
  |          ^
  |
  = help: try `n`
a.c:1:5: note: here
  |
1 | int n;
  |     ^
";
    assert_eq!(error.note(Span::new(file, 4, 5), "here").render(&sources), expected);
}

#[test]
fn only_names_that_people_type_get_a_suggestion() {
    assert_eq!(nearest("totl", ["total", "tool", "x"]), Some("tool"));
    assert_eq!(nearest("n", ["m"]), None);
    assert_eq!(nearest(&"a".repeat(200), [&*"a".repeat(201)]), None);
}

proptest! {
    #[test]
    fn bytes_pass_through(noise: Vec<u8>) {
        let bytes = [&noise[..], "\u{10FF41}".as_bytes()].concat();
        prop_assert_eq!(bytes_from_text(&text_from_bytes(&bytes)), bytes);
    }

    #[test]
    fn any_span_of_any_file_renders(text in "[a\t\n 表\u{301}\u{200B}\u{202E}]{0,400}", noise: Vec<u8>, start in 0..600usize, end in 0..600usize) {
        cleaned(&noise[..]);
        let mut sources = Sources::default();
        for bytes in [text.as_bytes(), &noise] {
            if let Ok(file) = sources.add_bytes("a.c", bytes) {
                let error = Diagnostic::error("bad").at(Span::new(file, start, end));
                prop_assert!(error.render(&sources).starts_with("a.c:"));
            }
        }
    }
}
