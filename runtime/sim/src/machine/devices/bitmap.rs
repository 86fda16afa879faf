//! MARS's Bitmap Display: a stretch of ordinary memory, seen as a picture. It needs no attaching.

use std::str::FromStr;

use crate::machine::Simulator;

/// The most pixels each way. MARS's largest display has 1,024.
const MAX_SIDE: u32 = 4096;

/// The base addresses that MARS offers, by the names that it gives them.
const BASES: [(&str, u32); 5] = [
    ("global", 0x1000_0000),
    ("gp", 0x1000_8000),
    ("static", 0x1001_0000),
    ("heap", 0x1004_0000),
    ("mmio", 0xffff_0000),
];

/// Where the pixels are: a word each, row after row. It is read from text such as `64x32@0x10008000`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bitmap {
    columns: u32,
    rows: u32,
    address: u32,
}

impl FromStr for Bitmap {
    type Err = String;

    fn from_str(text: &str) -> Result<Bitmap, String> {
        let text = text.to_ascii_lowercase();
        let Some((columns, rows, address)) = parts(&text) else {
            return Err("expected COLUMNSxROWS@ADDRESS, such as 64x32@0x10008000".into());
        };
        if ![columns, rows].iter().all(|side| (1..=MAX_SIDE).contains(side)) {
            Err(format!("a bitmap has from 1 to {MAX_SIDE} pixels each way"))
        } else if !address.is_multiple_of(4) {
            Err("a bitmap's address must be a multiple of 4".into())
        } else if address.checked_add(4 * columns * rows - 1).is_none() {
            Err("the bitmap goes past the end of memory".into())
        } else {
            Ok(Bitmap { columns, rows, address })
        }
    }
}

fn parts(text: &str) -> Option<(u32, u32, u32)> {
    let (size, base) = text.split_once('@')?;
    let (columns, rows) = size.split_once('x')?;
    let named = BASES.iter().find(|(name, _)| *name == base.trim_start_matches('$'));
    let address = match (named, base.strip_prefix("0x")) {
        (Some(&(_, address)), _) => address,
        (None, Some(digits)) => u32::from_str_radix(digits, 16).ok()?,
        (None, None) => base.parse().ok()?,
    };
    Some((columns.parse().ok()?, rows.parse().ok()?, address))
}

/// What a bitmap shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// The width in pixels.
    pub columns: u32,
    /// The height in pixels.
    pub rows: u32,
    /// Red, green and blue, row after row from the top left.
    pub pixels: Vec<[u8; 3]>,
}

impl Simulator {
    /// A word is `0x00RRGGBB`. Where there is no memory, the picture is black.
    pub fn picture(&self, Bitmap { columns, rows, address }: Bitmap) -> Picture {
        let pixel = |index| {
            let [_, colour @ ..] = self.word_at(address + 4 * index).to_be_bytes();
            colour
        };
        Picture { columns, rows, pixels: (0..columns * rows).map(pixel).collect() }
    }

    pub(super) fn word_at(&self, address: u32) -> u32 {
        u32::from_le_bytes([0, 1, 2, 3].map(|offset| self.byte(address + offset).unwrap_or(0)))
    }
}
