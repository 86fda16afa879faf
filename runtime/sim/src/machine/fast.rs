//! The fast interpreter: threaded code with superinstructions.
//!
//! Each instruction is paired with a handler that is compiled for its operation, or for it and the one
//! after it. A handler ends by calling the next one, which the compiler turns into a jump. Anything
//! unusual (a system call, a fault, a page not touched before) makes it return *before* that instruction,
//! and the machine takes one ordinary step.
//!
//! Handlers pass on a *window*: a slice of the code that starts at the next instruction, and is one longer
//! than the number of instructions that may still run. A jump moves the window and keeps its length, so
//! one comparison both checks the bounds and counts the steps.

use std::collections::BTreeSet;
use std::ops::Range;

use super::calls::Frame;
use super::cpu::Cpu;
use super::execute::{execute, link_register, target};
use super::prepare::{address_of, index_of, is_indirect, prepared};
use crate::isa::register::SP;
use crate::isa::{Inst, Op};
use crate::program::{Text, Word};

/// The most instructions in one burst. Rust does not promise to turn the calls into jumps, so this also
/// bounds the host's stack in a build that is not optimised.
const BURST: usize = if cfg!(debug_assertions) { 250 } else { 2000 };

/// WebAssembly checks every call through a pointer, so there one handler runs the common operations in a loop.
const IS_LOOPED: bool = cfg!(target_arch = "wasm32");

type Handler = fn(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit;

#[derive(Clone, Copy)]
struct Cell {
    handler: Handler,
    /// The target of a branch, `j` or `jal` is an index here, not an address.
    inst: Inst,
}

/// Where the window was when a handler returned: its index and its length.
type Exit = (usize, usize);

const STOP: Cell = Cell { handler: stop, inst: Inst::NOP };

/// The user's text, ready to run. It is padded so that a window fits at every instruction.
pub struct Code {
    cells: Vec<Cell>,
    counted: bool,
    /// The indices at which an accelerator takes over.
    handed_over: BTreeSet<usize>,
}

const PADDING: usize = BURST + 1;

impl Code {
    /// With `counted`, jumps keep [`Cpu::count_changes`] up to date.
    pub fn new(text: &Text, counted: bool) -> Self {
        let cells = vec![STOP; text.user.len() + PADDING];
        let mut code = Self { cells, counted, handed_over: BTreeSet::new() };
        code.count(text, counted, &BTreeSet::new());
        code
    }

    /// Starts or stops counting.
    pub fn count(&mut self, text: &Text, counted: bool, breakpoints: &BTreeSet<u32>) {
        self.counted = counted;
        self.fill(text, 0..text.user.len(), breakpoints);
    }

    /// Follows a change to the breakpoint at `index`. The cell before it may run both instructions.
    pub fn revise(&mut self, text: &Text, index: usize, breakpoints: &BTreeSet<u32>) {
        self.fill(text, index.saturating_sub(1)..(index + 1).min(text.user.len()), breakpoints);
    }

    /// Makes a burst stop on arriving at `index`, or ends that.
    pub fn hand_over(
        &mut self,
        text: &Text,
        index: usize,
        is_on: bool,
        breakpoints: &BTreeSet<u32>,
    ) {
        if is_on {
            self.handed_over.insert(index);
        } else {
            self.handed_over.remove(&index);
        }
        self.revise(text, index, breakpoints);
    }

    fn fill(&mut self, text: &Text, indices: Range<usize>, breakpoints: &BTreeSet<u32>) {
        let word = |index| {
            prepared(text, index, breakpoints).filter(|_| !self.handed_over.contains(&index))
        };
        let mut next = word(indices.start);
        for index in indices {
            let first = std::mem::replace(&mut next, word(index + 1));
            self.cells[index] = first.map_or(STOP, |first| Cell {
                handler: choose(first, next, self.counted).unwrap_or(stop),
                inst: first.inst,
            });
        }
    }

    /// Runs at most `most` instructions from index `start`. Returns where it stopped and how many it ran.
    pub fn run(&self, cpu: &mut Cpu, start: usize, most: u64) -> (usize, u64) {
        let code = &self.cells[..];
        if start >= code.len() - PADDING {
            return (start, 0);
        }
        let window = &code[start..][..=most.min(BURST as u64) as usize];
        let (end, length) = go(cpu, window, code);
        if !cpu.count_changes.is_empty() {
            count_jump(cpu, end, start);
        }
        (end, (window.len() - length) as u64)
    }
}

/// The index at which `window` starts.
#[inline(always)]
fn position(window: &[Cell], code: &[Cell]) -> usize {
    window.as_ptr().addr().wrapping_sub(code.as_ptr().addr()) / size_of::<Cell>()
}

/// Notes that control went to `to` when it would have gone on to `from`.
#[inline(always)]
fn count_jump(cpu: &mut Cpu, from: usize, to: usize) {
    cpu.count_changes[from] -= 1;
    cpu.count_changes[to] += 1;
}

/// Notes for an accelerator that the jump at the start of `from`, whose operation is `OP`, went to `to`.
#[inline(always)]
fn note_if_indirect<const OP: u8>(cpu: &mut Cpu, from: &[Cell], to: &[Cell], code: &[Cell]) {
    if const { is_indirect(Op::ALL[OP as usize]) } && cpu.jumps.is_some() {
        cpu.note_jump(position(from, code) as u32, position(to, code) as u32);
    }
}

#[cold]
#[inline(never)]
fn stop(_: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    (position(window, code), window.len())
}

#[inline(always)]
fn go(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    match window.first() {
        Some(cell) => (cell.handler)(cpu, window, code),
        None => stop(cpu, window, code),
    }
}

enum Flow<'c> {
    Next,
    /// Go on with this window.
    Jump(&'c [Cell]),
    Stop,
}

/// Carries out `inst`, whose operation is `OP`. `after` is the window that follows it and its delay slot.
///
/// Inlining is not forced, so that the compiler cuts this down once for each operation, not for each pair.
#[cfg_attr(not(target_arch = "wasm32"), inline)]
#[cfg_attr(target_arch = "wasm32", inline(always))]
fn perform<'c, const OP: u8>(
    cpu: &mut Cpu,
    inst: &Inst,
    after: &[Cell],
    code: &'c [Cell],
) -> Flow<'c> {
    let op = const { Op::ALL[OP as usize] };
    if const { !Op::ALL[OP as usize].transfers_control() } {
        return if execute(cpu, op, inst).is_ok() { Flow::Next } else { Flow::Stop };
    }
    let Some(target) = target(&cpu.registers, op, inst) else { return Flow::Next };
    let index = if is_indirect(op) { index_of(target) } else { target as usize };
    if is_indirect(op) && index + PADDING >= code.len() {
        return Flow::Stop;
    }
    let Some(there) = code.get(index..index + after.len()) else { return Flow::Stop };
    let frame =
        Frame { return_address: address_of(position(after, code)), sp: cpu.registers.integer[SP] };
    // A return to under the floor is left to a single step, which looks at it.
    let may_pause = const { OP == Op::Jr as u8 } && cpu.calls.depth().wrapping_sub(1) < cpu.floor;
    if may_pause || !cpu.calls.try_follow(op, *inst, target, frame) {
        return Flow::Stop;
    }
    if const { Op::ALL[OP as usize].links() }
        && let Some(link) = link_register(op, inst)
    {
        cpu.registers.integer[link] = frame.return_address;
        cpu.callers.note(&cpu.registers, cpu.calls.depth());
    }
    Flow::Jump(there)
}

/// Runs one instruction, whose operation is `A`.
fn single<const A: u8, const COUNTED: bool>(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    let [first, _, ..] = window else { return stop(cpu, window, code) };
    match perform::<A>(cpu, &first.inst, &window[1..], code) {
        Flow::Next => go(cpu, &window[1..], code),
        Flow::Stop => stop(cpu, window, code),
        Flow::Jump(there) => {
            if COUNTED {
                count_jump(cpu, position(window, code) + 1, position(there, code));
                note_if_indirect::<A>(cpu, window, there, code);
            }
            go(cpu, there, code)
        }
    }
}

/// Runs two instructions, whose operations are `A` and `B`.
fn pair<const A: u8, const B: u8>(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    let [first, second, _, ..] = window else { return stop(cpu, window, code) };
    match perform::<A>(cpu, &first.inst, &window[1..], code) {
        Flow::Next => {}
        Flow::Stop => return stop(cpu, window, code),
        Flow::Jump(there) => return go(cpu, there, code),
    }
    match perform::<B>(cpu, &second.inst, &window[2..], code) {
        Flow::Next => go(cpu, &window[2..], code),
        Flow::Stop => stop(cpu, &window[1..], code),
        Flow::Jump(there) => go(cpu, there, code),
    }
}

/// Runs instructions for as long as their cells have this handler.
#[inline(never)]
fn looped<const COUNTED: bool>(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    let mut window = window;
    loop {
        let [Cell { handler, inst }, _, ..] = window else { return stop(cpu, window, code) };
        if !std::ptr::fn_addr_eq(*handler, looped::<COUNTED> as Handler) {
            return handler(cpu, window, code);
        }
        let after = &window[1..];
        macro_rules! perform_one_of {
            ($($op:ident)*) => {
                match inst.op {
                    $(Op::$op => perform::<{ Op::$op as u8 }>(cpu, inst, after, code),)*
                    op if !op.transfers_control() && execute_any(cpu, inst) => Flow::Next,
                    _ => Flow::Stop,
                }
            };
        }
        window = match perform_one_of!(
            Sll Srl Sra Sllv Srlv Srav Add Addu Sub Subu And Or Xor Nor Slt Sltu Movz Movn
            Addi Addiu Slti Sltiu Andi Ori Xori Mul Mult Multu Div Divu Mfhi Mflo Lb Lbu Lh Lhu Lw Sb Sh Sw
            Beq Bne Blez Bgtz Bltz Bgez Bc1f Bc1t J Jal Jr Jalr
        ) {
            Flow::Next => after,
            Flow::Stop => return stop(cpu, window, code),
            Flow::Jump(there) => {
                if COUNTED {
                    count_jump(cpu, position(after, code), position(there, code));
                }
                there
            }
        };
    }
}

/// Stands for an operation that is known only at run time.
const ANY: u8 = Op::Illegal as u8;

/// Runs a branch or jump whose operation is `A`, and its delay slot, whose operation is `B`.
fn delayed<const A: u8, const B: u8>(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    let [first, slot, _, ..] = window else { return stop(cpu, window, code) };
    let after = &window[2..];
    let (next, is_taken) = match perform::<A>(cpu, &first.inst, after, code) {
        Flow::Next => (after, false),
        Flow::Stop => return stop(cpu, window, code),
        Flow::Jump(there) => (there, true),
    };
    let is_done = match B {
        ANY => execute_any(cpu, &slot.inst),
        _ => matches!(perform::<B>(cpu, &slot.inst, after, code), Flow::Next),
    };
    if !is_done {
        cpu.pending = is_taken.then(|| address_of(position(next, code)));
        return stop(cpu, &window[1..], code);
    }
    if B == ANY && !cpu.count_changes.is_empty() {
        count_jump(cpu, position(after, code), position(next, code));
        note_if_indirect::<A>(cpu, window, next, code);
    }
    go(cpu, next, code)
}

#[inline(never)]
fn execute_any(cpu: &mut Cpu, inst: &Inst) -> bool {
    execute(cpu, inst.op, inst).is_ok()
}

/// The instance of a handler for the operations given, if they are among those listed.
macro_rules! instance {
    ($handler:ident, $first:expr, [$($a:ident)*], $last:expr) => {
        match $first {
            $(Op::$a => Some($handler::<{ Op::$a as u8 }, { $last }> as Handler),)*
            _ => None,
        }
    };
    ($handler:ident, $first:expr, $second:expr, [$($a:ident)*], $seconds:tt) => {
        match $first {
            $(Op::$a => instance!(@second $handler, $a, $second, $seconds),)*
            _ => None,
        }
    };
    (@second $handler:ident, $a:ident, $second:expr, [$($b:ident)*]) => {
        match $second {
            $(Op::$b => Some($handler::<{ Op::$a as u8 }, { Op::$b as u8 }> as Handler),)*
            _ => None,
        }
    };
}

fn choose(word: Word, next: Option<Word>, counted: bool) -> Option<Handler> {
    let (op, second) = (word.inst.op, next.map(|next| next.inst.op));
    if word.delayed {
        let slot = second.filter(|slot| !slot.transfers_control())?;
        return delayed_handler(op, if counted { Op::Illegal } else { slot });
    }
    if IS_LOOPED {
        let handler: Handler = if counted { looped::<true> } else { looped::<false> };
        return (op != Op::Syscall).then_some(handler);
    }
    if counted && op.transfers_control() {
        return instance!(single, op, [Beq Bne Blez Bgtz Bltz Bgez Bc1f Bc1t J Jal Jr Jalr], true);
    }
    let is_separate =
        next.is_none_or(|next| next.delayed || counted && next.inst.op.transfers_control());
    second
        .filter(|_| !is_separate)
        .and_then(|second| pair_handler(op, second))
        .or_else(|| single_handler(op))
}

fn delayed_handler(op: Op, slot: Op) -> Option<Handler> {
    instance!(delayed, op, slot, [Beq Bne Blez Bgtz Bltz Bgez J Jal Jr], [Sll Addu Addiu Slt Slti Andi Lw Sw])
        .or(instance!(delayed, op, [Beq Bne Blez Bgtz Bltz Bgez Bc1f Bc1t J Jal Jr Jalr], ANY))
}

/// These operations make up most of what programs run. Each one more adds a row and a column to compile.
#[cfg(not(debug_assertions))]
fn pair_handler(first: Op, second: Op) -> Option<Handler> {
    instance!(
        pair,
        first,
        second,
        [Sll Srl Sra Add Addu Subu And Xor Slt Addi Addiu Slti Andi Ori Mul Lw Sw Beq Bne],
        [Sll Srl Sra Add Addu Subu And Xor Slt Addi Addiu Slti Andi Ori Mul Lw Sw Beq Bne J Jal Jr]
    )
}

/// A debug build has one operation of each kind, which tests the same code and compiles much sooner.
#[cfg(debug_assertions)]
fn pair_handler(first: Op, second: Op) -> Option<Handler> {
    instance!(pair, first, second, [Addu Addi Addiu Lw Sw Bne], [Addu Addi Addiu Lw Sw Bne Jal Jr])
}

fn single_handler(op: Op) -> Option<Handler> {
    instance!(single, op, [
        Sll Srl Sra Rotr Sllv Srlv Srav Rotrv Add Addu Sub Subu And Or Xor Nor Slt Sltu Movz Movn Movf Movt
        Addi Addiu Slti Sltiu Andi Ori Xori Clz Clo Seb Seh Wsbh Ext Ins
        Mul Mult Multu Madd Maddu Msub Msubu Div Divu Mfhi Mthi Mflo Mtlo Teq
        Lb Lbu Lh Lhu Lw Lwl Lwr Sb Sh Sw Swl Swr Lwc1 Ldc1 Swc1 Sdc1 Mfc1 Mtc1
        AddS SubS MulS DivS MovS CompareS AddD SubD MulD DivD MovD CompareD
        NegD AbsD SqrtD CvtSW CvtDW CvtSD CvtDS TruncWS TruncWD Mfhc1 Mthc1
        Beq Bne Blez Bgtz Bltz Bgez Bc1f Bc1t J Jal Jr Jalr
    ], false)
    .or((!op.transfers_control() && op != Op::Syscall).then_some(rare))
}

/// Runs one instruction that has no handler of its own.
fn rare(cpu: &mut Cpu, window: &[Cell], code: &[Cell]) -> Exit {
    match window {
        [first, _, ..] if execute_any(cpu, &first.inst) => go(cpu, &window[1..], code),
        _ => stop(cpu, window, code),
    }
}
