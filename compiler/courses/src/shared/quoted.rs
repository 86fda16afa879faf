//! Quoted text, to bytes and back.

use hirc_source::push_literal_char;

const ESCAPES: [(char, u8); 6] =
    [('n', b'\n'), ('t', b'\t'), ('r', b'\r'), ('\\', b'\\'), ('"', b'"'), ('\'', b'\'')];

/// The bytes between the quotes. A backslash that starts no escape stands for itself.
pub fn unquote(quoted: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some(first) = rest.chars().next() {
        if let Some((byte, length)) = escape(rest) {
            bytes.push(byte);
            rest = &rest[length..];
        } else {
            push_literal_char(&mut bytes, first);
            rest = &rest[first.len_utf8()..];
        }
    }
    bytes
}

/// The byte and the length of the escape at the start of some text.
fn escape(text: &str) -> Option<(u8, usize)> {
    let tail = text.strip_prefix('\\')?;
    if let Some(hex) = tail.strip_prefix('x') {
        let digits = hex.get(..2).filter(|digits| !digits.starts_with('+'))?;
        return Some((u8::from_str_radix(digits, 16).ok()?, 4));
    }
    ESCAPES.iter().find(|(letter, _)| tail.starts_with(*letter)).map(|&(_, byte)| (byte, 2))
}

/// Text in double quotes that [`unquote`] turns back into these bytes.
pub fn quote(bytes: &[u8]) -> String {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>();
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match ESCAPES.iter().find(|&&(_, byte)| c == byte.into() && c != '\'') {
                Some(&(letter, _)) => text.extend(['\\', letter]),
                None if c == '\'' || c.escape_debug().len() == 1 => text.push(c),
                None => text.push_str(&hex(c.encode_utf8(&mut [0; 4]).as_bytes())),
            }
        }
        text.push_str(&hex(chunk.invalid()));
    }
    text + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn any_bytes_survive_quoting(bytes: Vec<u8>, text: String) {
            for bytes in [bytes, text.into_bytes()] {
                proptest::prop_assert_eq!(unquote(&quote(&bytes)), bytes);
            }
        }
    }
}
