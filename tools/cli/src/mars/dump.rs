//! MARS's `dump`: a part of memory, up to its first gap, in one of six formats.

use std::io::{self, Write};

use hirc_sim::mars::BLOCK_SIZE;
use hirc_sim::{Image, Segment};

use super::arguments::addresses;
use super::display::Format;
use super::run::Run;

const FAILED: &str = "Error while attempting to save dump,";
const WORDS_IN_A_ROW: usize = 8;

/// The three words after `dump`. MARS looks at them only when the run is over.
pub struct Dump {
    pub part: String,
    pub format: String,
    pub file: String,
}

impl Dump {
    pub fn write(&self, run: &Run, out: &mut dyn Write) -> io::Result<()> {
        self.try_write(run).or_else(|complaint| writeln!(out, "{complaint}"))
    }

    fn try_write(&self, run: &Run) -> Result<(), String> {
        let Dump { part, format, file } = self;
        let program = run.simulator.program();
        // Unlike a range that is displayed, this one leaves out its last address.
        let range = match &**part {
            ".text" => Some(program.bounds(Segment::Text)),
            ".data" => Some(program.bounds(Segment::Data)),
            _ => addresses(part).map(|range| *range.start() as u32..*range.end() as u32),
        };
        let range = range.ok_or(format!("{FAILED} segment/address-range {part} is invalid!"))?;
        let encode: fn(&Image, &Run) -> Vec<u8> = match &**format {
            "AsciiText" => |image, _| lines(image, |_, word| Format::Ascii.word(word)),
            "Binary" => |image, _| image.bytes(),
            "BinaryText" => |image, _| lines(image, |_, word| format!("{word:032b}")),
            "HexText" => |image, _| image.hex().into(),
            "HEX" => |image, _| [lines(image, intel_record), b":00000001FF\n".to_vec()].concat(),
            "SegmentWindow" => window,
            _ => return Err(format!("{FAILED} format {format} was not found!")),
        };
        let mut image = Image { address: range.start, words: Vec::new() };
        for address in range.step_by(4) {
            match run.word(address) {
                Some(word)
                    if program.is_text(address) || is_written(run, address, image.address) =>
                {
                    image.words.push(word)
                }
                None if !program.is_text(address) => {
                    return Err(format!(
                        "{FAILED} file {file}!  Could not access address: {}!",
                        address as i32
                    ));
                }
                _ => break,
            }
        }
        if image.words.is_empty() {
            return Err("This segment has not been written to, there is nothing to dump.".into());
        }
        std::fs::write(file, encode(&image, run))
            .map_err(|_| format!("{FAILED} file {file} was not found!"))
    }
}

/// Whether MARS would have made the block of `address`, in a dump that has come there from `first`.
fn is_written(run: &Run, address: u32, first: u32) -> bool {
    let block = address - address % BLOCK_SIZE;
    let is_checked = address != first && address != block;
    // The accounts do not follow what a system call stores, but that is seldom all zeros.
    let has_contents = || {
        (0..BLOCK_SIZE)
            .any(|offset| run.simulator.byte(block + offset).is_some_and(|byte| byte != 0))
    };
    is_checked || run.assembly.blocks.contains(&block) || has_contents()
}

/// A line for each word, made from its distance from the first and its value.
fn lines(image: &Image, line: impl Fn(u32, u32) -> String) -> Vec<u8> {
    let words = (0..).step_by(4).zip(&image.words);
    words.flat_map(|(offset, &word)| (line(offset, word) + "\n").into_bytes()).collect()
}

fn intel_record(offset: u32, word: u32) -> String {
    let bytes = word.to_le_bytes().into_iter().chain((offset as u16).to_le_bytes());
    format!(":04{offset:04X}00{word:08X}{:02X}", bytes.fold(4_u8, u8::wrapping_add).wrapping_neg())
}

/// The table that MARS's window shows. It has none for the kernel's segments or the stack.
fn window(image: &Image, run: &Run) -> Vec<u8> {
    let program = run.simulator.program();
    let mut text = Vec::new();
    if program.is_user_data(image.address) {
        let starts = (image.address..).step_by(4 * WORDS_IN_A_ROW);
        for (address, row) in starts.zip(image.words.chunks_exact(WORDS_IN_A_ROW)) {
            let words: Vec<_> = row.iter().map(|word| format!("{word:#010x}")).collect();
            text.extend(format!("{address:#010x}    {} \n", words.join(" ")).bytes());
        }
    } else if program.is_user_text(image.address) {
        text.extend(b" Address    Code        Basic                     Source\n\n");
        for (address, word) in (image.address..).step_by(4).zip(&image.words) {
            let listed =
                run.assembly.listing.get(&address).filter(|_| !run.simulator.is_rewritten(address));
            let basic = listed.map_or_else(
                || hirc_sim::mars::disassemble(*word, address),
                |listed| listed.basic.clone(),
            );
            let source = listed
                .and_then(|listed| Some((listed.line.to_string(), listed.source.as_deref()?)));
            let (line, source) = source.unwrap_or_default();
            text.extend(
                format!("{address:#010x}  {word:#010x}  {basic:<22.22}{line:<5.5}").bytes(),
            );
            text.extend(source.iter().chain(b"\n"));
        }
    }
    text
}
