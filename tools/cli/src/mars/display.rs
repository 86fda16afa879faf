//! What MARS prints after a run: the count of instructions, registers and memory.

use std::io::{self, Write};

use hirc_sim::Register;
use hirc_sim::mars::show_as_java;

use super::arguments::{Addresses, Request};
use super::run::Run;

const WORDS_IN_A_LINE: usize = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Hexadecimal,
    Decimal,
    Ascii,
}

impl Format {
    pub fn word(self, value: u32) -> String {
        match self {
            Format::Hexadecimal => format!("{value:#010x}"),
            Format::Decimal => (value as i32).to_string(),
            Format::Ascii => value.to_be_bytes().map(character).concat(),
        }
    }
}

fn character(byte: u8) -> String {
    let shown = match byte {
        0 => "\\0".into(),
        8..=13 => format!("\\{}", char::from(b"btnvfr"[usize::from(byte - 8)])),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => ".".into(),
    };
    format!("{shown:>3}")
}

pub fn results(request: &Request, run: &Run, out: &mut dyn Write) -> io::Result<()> {
    let out = &mut io::BufWriter::new(out);
    if request.counts {
        writeln!(out, "\n{}", run.reads)?;
    }
    writeln!(out)?;
    for (name, register) in &request.registers {
        let name = if request.is_brief { String::new() } else { format!("{name}\t") };
        writeln!(out, "{name}{}", value_of(*register, request.format, run))?;
    }
    request.ranges.iter().try_for_each(|range| memory(range.clone(), request, run, out))?;
    out.flush()
}

/// An even floating-point register is also shown as the double that it starts.
fn value_of(register: Register, format: Format, run: &Run) -> String {
    let low = run.simulator.register(register);
    let Register::Float(number) = register else { return format.word(low) };
    let high = run.simulator.register(Register::Float(number | 1));
    let bits = u64::from(high) << 32 | u64::from(low);
    let (single, double) = match format {
        Format::Hexadecimal => (format.word(low), format!("{bits:#018x}")),
        Format::Decimal => (show_as_java(f32::from_bits(low)), show_as_java(f64::from_bits(bits))),
        Format::Ascii => (format.word(low), format.word(high) + &format.word(low)),
    };
    if number % 2 == 0 { format!("{single}\t{double}") } else { single }
}

fn memory(range: Addresses, request: &Request, run: &Run, out: &mut dyn Write) -> io::Result<()> {
    // MARS gives up at once on a range that goes from the kernel's addresses to the user's.
    let is_shown = *range.start() >= 0 || *range.end() <= 0;
    for (index, signed) in range.step_by(4).take_while(|_| is_shown).enumerate() {
        let address = signed as u32;
        if index % WORDS_IN_A_LINE == 0 {
            write!(out, "{}", if index > 0 { "\n" } else { "" })?;
            if !request.is_brief {
                write!(out, "Mem[{address:#010x}]\t")?;
            }
        }
        match run.word(address).or(run.simulator.program().is_text(address).then_some(0)) {
            Some(word) => write!(out, "{}\t", request.format.word(word))?,
            None => write!(out, "Invalid address: {signed}\t")?,
        }
    }
    writeln!(out)
}
