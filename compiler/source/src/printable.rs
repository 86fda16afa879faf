//! Keeps a user's text from driving the terminal that shows it.

use std::path::{Path, PathBuf};

use crate::{Provider, raw_byte};

/// Unicode has a picture of each ASCII control character, such as `␛`, at this distance from it.
const TO_PICTURE: u32 = 0x2400;
/// The other control characters go to the private use area.
const TO_PRIVATE: u32 = 0xF000;

fn is_obeyed(c: char) -> bool {
    c.is_control() && !matches!(c, '\t' | '\n')
}

/// Replaces what a terminal would obey or could not show. Tabs and line ends stay.
pub fn printable(text: impl IntoIterator<Item = char>) -> String {
    let hidden = |c: char| raw_byte(c).is_some() || is_obeyed(c);
    text.into_iter().map(|c| if hidden(c) { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

/// A file's name for messages: what a terminal would obey has a stand-in that can be undone.
pub fn printable_name(name: &str) -> String {
    let distance = |c: char| if c < ' ' { TO_PICTURE } else { TO_PRIVATE };
    let stand_in = |c: char| char::from_u32(c as u32 + distance(c)).filter(|_| is_obeyed(c));
    name.chars().map(|c| stand_in(c).unwrap_or(c)).collect()
}

/// The path of the file that [`printable_name`] gave this name.
pub fn path_named(name: &str, provider: &dyn Provider) -> PathBuf {
    let moved = |c: char, distance| char::from_u32((c as u32).checked_sub(distance)?);
    let original = |c| {
        let low = moved(c, TO_PICTURE).filter(|&c| c < ' ' && is_obeyed(c));
        low.or(moved(c, TO_PRIVATE).filter(|&c| c > ' ' && c.is_control())).unwrap_or(c)
    };
    let restored: String = name.chars().map(original).collect();
    // A name may really have one of the stand-ins in it.
    if restored == name || provider.is_file(Path::new(name)) {
        name.into()
    } else {
        restored.into()
    }
}
