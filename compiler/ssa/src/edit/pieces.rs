//! Cuts a short block of memory into words, halves and bytes, to copy or fill it without a call.

use crate::form::Width;

/// A block of more pieces than this is left to a call.
const MAX_PIECES: usize = 16;

/// The widest aligned pieces that make up a block, with their offsets; `None` if they are too many.
pub fn pieces(size: u32, align: u32) -> Option<Vec<(Width, i32)>> {
    let mut pieces = vec![];
    let mut offset = 0;
    for (width, bytes) in [(Width::Full, 4), (Width::HalfU, 2), (Width::ByteU, 1)] {
        while bytes <= align && offset + bytes <= size && pieces.len() < MAX_PIECES {
            pieces.push((width, offset as i32));
            offset += bytes;
        }
    }
    (offset == size).then_some(pieces)
}
