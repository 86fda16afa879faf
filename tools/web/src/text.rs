//! Bytes in JSON, and the decoding of a file that the user opens.

use hirc_source::{Sources, text_from_bytes};

use crate::request::Result;

/// Text with one character for each byte, as JSON has no other short form for bytes.
pub fn pack(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// A file's text, as the compiler would read it. A data file may be anything, and keeps its bytes.
pub fn decode(name: &str, packed: &str, charset: Option<&str>) -> Result<String> {
    let bytes: Vec<_> = packed.chars().map(|byte| byte as u8).collect();
    let provider = Sources::default().provider().clone();
    let mut sources = Sources::new(provider, charset.map(str::parse).transpose()?);
    let is_data = hirc_build::Language::of(name.as_ref()).is_none() && charset.is_none();
    match sources.add_bytes(name, &bytes) {
        Ok(file) => Ok(sources.file(file).text().into()),
        Err(_) if is_data => Ok(text_from_bytes(&bytes)),
        Err(refusal) => Err(refusal.message.into()),
    }
}
