//! What every machine shares: input and output, limits, counting and tracing.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::time::Instant;

use hirc_source::Loc;

use super::fault;

/// The surroundings of one run.
pub struct Run<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    /// Gets a line for each step, with the machine's state after it.
    pub trace: Option<&'a mut dyn Write>,
    pub max_steps: Option<u64>,
    pub deadline: Option<Instant>,
}

/// Why a machine stopped.
#[derive(Debug)]
pub enum End {
    Exit(i32),
    Error {
        loc: Loc,
        message: String,
    },
    StepLimit {
        loc: Loc,
    },
    TimeLimit {
        loc: Loc,
    },
    /// The input, output or trace failed.
    Io(io::Error),
}

#[derive(Debug)]
pub struct Outcome {
    pub end: End,
    /// The number of instructions run.
    pub steps: u64,
    /// How often each instruction ran, in alphabetical order.
    pub counts: Vec<(&'static str, u64)>,
}

/// Why an instruction is the last.
pub(crate) enum Stop {
    Exit(i32),
    Error(String),
    Io(io::Error),
}

impl From<&str> for Stop {
    fn from(message: &str) -> Stop {
        Stop::Error(message.to_string())
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Io(error)
    }
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

/// A machine, which always stands before an instruction.
pub(crate) trait Machine {
    fn step(&mut self, run: &mut Run) -> Step;

    /// The next instruction's line and mnemonic.
    fn next(&self) -> (Loc, &'static str);

    /// The next instruction, for the trace.
    fn instruction(&self) -> String;

    /// The stack or the registers, for the trace.
    fn state(&self) -> String;
}

/// The cells of a stack for the trace, with the top on the right. A deep stack loses its bottom.
pub(crate) fn show_stack(depth: usize, cell: impl Fn(usize) -> String) -> String {
    const SHOWN: usize = 16;
    let cells: Vec<_> = (depth.saturating_sub(SHOWN)..depth).map(cell).collect();
    format!("[{}{}]", if depth > SHOWN { "... " } else { "" }, cells.join(" "))
}

impl Run<'_> {
    /// Steps a machine until it stops or reaches a limit.
    pub(crate) fn drive(mut self, mut machine: impl Machine) -> Outcome {
        const STEPS_PER_CLOCK_READING: u64 = 4096;
        let mut counts = Counts::default();
        let mut steps = 0;
        let end = loop {
            let (loc, mnemonic) = machine.next();
            if self.max_steps == Some(steps) {
                break End::StepLimit { loc };
            }
            if steps % STEPS_PER_CLOCK_READING == 0
                && self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            {
                break End::TimeLimit { loc };
            }
            steps += 1;
            counts.add(mnemonic);
            match self.traced_step(&mut machine, loc) {
                Ok(()) => {}
                Err(Stop::Exit(status)) => break End::Exit(status),
                Err(Stop::Error(message)) => break End::Error { loc, message },
                Err(Stop::Io(error)) => break End::Io(error),
            }
        };
        let end = self.output.flush().map_or_else(End::Io, |()| end);
        Outcome { end, steps, counts: counts.sorted() }
    }

    fn traced_step(&mut self, machine: &mut impl Machine, loc: Loc) -> Step {
        if self.trace.is_none() {
            return machine.step(self);
        }
        let instruction = machine.instruction();
        let result = machine.step(self);
        if let Some(trace) = &mut self.trace {
            writeln!(trace, "{:>4}: {instruction:<24} {}", loc.line, machine.state())?;
        }
        result
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.input.fill_buf()?.first().copied())
    }

    /// Takes the next byte of the input if it passes a test.
    fn take_if(&mut self, test: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let byte = self.peek()?.filter(|&byte| test(byte));
        self.input.consume(byte.is_some().into());
        Ok(byte)
    }

    pub(crate) fn read_byte(&mut self) -> io::Result<Option<u8>> {
        // A prompt must be seen before the machine waits.
        self.output.flush()?;
        self.take_if(|_| true)
    }

    /// The next byte that is not white space.
    pub(crate) fn read_visible(&mut self) -> Step<u8> {
        loop {
            let byte = self.read_byte()?.ok_or(fault::END_OF_INPUT)?;
            if !is_space(byte) {
                return Ok(byte);
            }
        }
    }

    /// Reads an integer by the rules of HIR's `read`.
    pub(crate) fn read_int(&mut self) -> Step<i32> {
        let first = self.read_visible()?;
        let sign = if first == b'-' { -1 } else { 1 };
        let mut magnitude = match first {
            b'-' | b'+' => None,
            b'0'..=b'9' => Some(i64::from(first - b'0')),
            _ => return Err(fault::INVALID_INPUT.into()),
        };
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit())? {
            let tens = magnitude.unwrap_or(0).saturating_mul(10);
            magnitude = Some(tens.saturating_add((digit - b'0').into()));
        }
        let ended = self.peek()?.is_none_or(is_space);
        let value = magnitude.filter(|_| ended).and_then(|n| i32::try_from(sign * n).ok());
        Ok(value.ok_or(fault::INVALID_INPUT)?)
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | 9..=13)
}

/// A count for each mnemonic. A step finds its row by address, which is quicker than by text.
#[derive(Default)]
struct Counts(Vec<(&'static str, u64)>);

impl Counts {
    fn add(&mut self, mnemonic: &'static str) {
        match self.0.iter_mut().find(|(name, _)| std::ptr::eq(*name, mnemonic)) {
            Some((_, count)) => *count += 1,
            None => self.0.push((mnemonic, 1)),
        }
    }

    fn sorted(self) -> Vec<(&'static str, u64)> {
        let mut totals = BTreeMap::new();
        for (mnemonic, count) in self.0 {
            *totals.entry(mnemonic).or_default() += count;
        }
        totals.into_iter().collect()
    }
}
