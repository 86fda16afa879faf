//! `hirc mars`: MARS's own command line, so that a grading script changes one word.
//!
//! Every text here is MARS's, down to its spaces, because scripts read them.

mod arguments;
mod display;
mod dump;
mod files;
mod run;
mod version;

use std::io::{self, Write};

use hirc_host::native::{self, Disk};
use hirc_host::{Host, Limits};
use hirc_sim::mars::{self, Assembly, Message};
use hirc_sim::{Options, Setup, Simulator};

use crate::jit::Jit;
use crate::{Error, Result};
use arguments::Request;
use run::Run;
use version::Version;

const STOPPED: &str = "\nProcessing terminated due to errors.";

pub const HELP: &str = "\
Options, in any order and either case:
  a                      assemble, and do not run
  aeN, seN               exit with N after an error in assembly, or in the run
  db                     give branches delay slots
  mc LAYOUT              Default, CompactDataAtZero or CompactTextAtZero
  np                     refuse pseudo-instructions
  p                      also assemble the other .asm and .s files in the first file's folder
  sm                     start at a global `main`
  smc                    let the program modify its code
  we                     refuse a program that has a warning
  N                      stop after N steps, where N is more than 31
  pa ARGUMENT...         the program's arguments; this comes last
  nc, me                 print no banner; print messages on standard error
  ic                     print the number of instructions run
  $t0, t0, f2, M-N       print a register, or the words from address M to N, at the end
  hex, dec, ascii, b     the format of those values; `b` leaves out their names
  dump PART FORMAT FILE  write .text, .data or M-N as AsciiText, Binary, BinaryText, HEX, HexText or
                         SegmentWindow

This follows MARS 4.6, whose dumps have stray bits in `syscall` and the traps. Set HIRC_MARS=4.5 for
the banner and the dumps of that release.";

pub fn main(words: &[String]) -> Result<u8> {
    let version = Version::chosen().map_err(Error::usage)?;
    let has = |option: &str| words.iter().any(|word| word.eq_ignore_ascii_case(option));
    let out: &mut dyn Write = if has("me") { &mut io::stderr() } else { &mut io::stdout() };
    if !has("nc") {
        writeln!(out, "{}\n", version.banner())?;
    }
    if words.is_empty() || words == ["h"] {
        return Ok(writeln!(out, "Usage: hirc mars [OPTION]... FILE...\n\n{HELP}").map(|()| 0)?);
    }
    let request = Request::parse(words).map_err(Error::usage)?;
    request.complaints.iter().try_for_each(|complaint| writeln!(out, "{complaint}"))?;
    if !request.is_valid {
        return Ok(0);
    }
    let (sources, unreadable) = files::read(&request)?;
    let options = Options {
        delay_slots: request.delay_slots,
        include: Some(&files::include),
        ..Options::default()
    };
    let assembly = mars::assemble(&sources, &options, request.rules, request.switches);
    let mut run = start(&request, assembly, version, Jit::from_environment()?);
    let is_refused = run.assembly.is_refused || unreadable.is_some();
    let report = report(&run.assembly.messages) + &unreadable.unwrap_or_default();
    let mut status = 0;
    if is_refused {
        writeln!(out, "{report}{STOPPED}")?;
        status = request.assembly_status;
    } else if !report.is_empty() {
        writeln!(out, "{report}")?;
    }
    if !is_refused && request.runs && !sources.is_empty() {
        status = run.finish(&request, out)?;
        display::results(&request, &run, out)?;
    }
    request.dumps.iter().try_for_each(|dump| dump.write(&run, out))?;
    Ok(status)
}

/// The warnings, and then the errors.
fn report(messages: &[Message]) -> String {
    let those = |warnings| messages.iter().filter(move |message| message.is_warning == warnings);
    those(true).chain(those(false)).map(Message::to_string).collect()
}

/// A machine with the program in its memory. As in MARS, the program may open any file.
fn start(request: &Request, mut assembly: Assembly, version: Version, jit: Jit) -> Run {
    let host = Host::new(Limits::DEFAULT).with_files(Disk::whole()).with_clock(native::clock);
    let mut setup = Setup::default();
    setup.accelerator = jit.accelerator();
    if request.runs && !assembly.is_refused {
        setup.arguments = request.arguments.clone();
    }
    let simulator = Simulator::new(std::mem::take(&mut assembly.program).into(), &setup, host);
    Run::new(assembly, simulator, version)
}
