//! The fast interpreter: threaded code with superinstructions.
//!
//! Each instruction is paired with a handler that is compiled for its operation, or for it and the one
//! after it. A handler ends by calling the next one, which the compiler turns into a jump. Anything
//! unusual (a system call, a fault, a page not touched before) makes it return *before* that instruction,
//! and the machine takes one ordinary step.

use super::calls::Frame;
use super::cpu::Cpu;
use super::execute::{execute, link_register, target};
use crate::isa::register::SP;
use crate::isa::{Bank, Inst, Op};
use crate::layout;
use crate::program::{Text, Word};

/// The most instructions in one burst. Rust does not promise to turn the calls into jumps, so this also
/// bounds the host's stack in a build that is not optimised.
const BURST: u64 = if cfg!(debug_assertions) { 200 } else { 4000 };

/// A register that nothing reads, for results that were meant for `$zero`.
const SINK: u8 = 32;

/// `rest` is the code from this instruction on, `code` is all of it, and `fuel` is how many instructions may run.
type Handler = fn(cpu: &mut Cpu, rest: &[Cell], code: &[Cell], fuel: usize) -> Exit;

#[derive(Clone, Copy)]
struct Cell {
    handler: Handler,
    inst: Inst,
}

/// The length of the code that was still ahead, and the fuel left.
type Exit = (usize, usize);

/// The user's text, ready to run.
pub struct Code(Vec<Cell>);

impl Code {
    /// With `counted`, jumps keep [`Cpu::count_changes`] up to date.
    pub fn new(text: &Text, counted: bool) -> Self {
        let cell = |index: usize| {
            let Some(Word { mut inst, delayed, .. }) = text.user[index] else { return STOP };
            if inst.destination() == Some((Bank::Integer, 0)) {
                inst.d = SINK;
            }
            let next = text.user.get(index + 1).copied().flatten();
            Cell { handler: choose(inst, delayed, next, counted), inst }
        };
        Self((0..text.user.len()).map(cell).chain([STOP; 2]).collect())
    }

    /// Runs at most `most` instructions from `pc`. Returns where it stopped and how many it ran.
    pub fn run(&self, cpu: &mut Cpu, pc: u32, most: u64) -> (u32, u64) {
        let (code, start) = (&self.0[..], index_of(pc));
        let Some(rest @ [first, ..]) = code.get(start..) else { return (pc, 0) };
        let fuel = most.min(BURST) as usize;
        let (ahead, left) = (first.handler)(cpu, rest, code, fuel);
        let end = code.len() - ahead;
        if !cpu.count_changes.is_empty() {
            count_jump(cpu, end, start);
        }
        (address_of(end), (fuel - left) as u64)
    }
}

const STOP: Cell = Cell { handler: stop, inst: Inst::NOP };

/// An unaligned address gives an index that is far out of range.
#[inline(always)]
fn index_of(address: u32) -> usize {
    address.wrapping_sub(layout::TEXT).rotate_right(2) as usize
}

#[inline(always)]
fn address_of(index: usize) -> u32 {
    layout::TEXT.wrapping_add((index as u32).wrapping_mul(4))
}

/// Notes that control went to `to` when it would have gone on to `from`.
#[inline(always)]
pub fn count_jump(cpu: &mut Cpu, from: usize, to: usize) {
    cpu.count_changes[from] -= 1;
    cpu.count_changes[to] += 1;
}

fn stop(_: &mut Cpu, rest: &[Cell], _: &[Cell], fuel: usize) -> Exit {
    (rest.len(), fuel)
}

#[inline(always)]
fn go(cpu: &mut Cpu, rest: &[Cell], code: &[Cell], fuel: usize) -> Exit {
    match rest.first() {
        Some(cell) => (cell.handler)(cpu, rest, code, fuel),
        None => (0, fuel),
    }
}

enum Flow<'c> {
    Next,
    Jump(&'c [Cell]),
    Stop,
}

/// Carries out `inst`, whose operation is `OP`. A call returns to index `after`.
///
/// Inlining is not forced, so that the compiler cuts this down once for each operation, not for each pair.
#[inline]
fn perform<'c, const OP: u8>(
    cpu: &mut Cpu,
    inst: &Inst,
    code: &'c [Cell],
    after: usize,
) -> Flow<'c> {
    let op = const { Op::ALL[OP as usize] };
    if !op.transfers_control() {
        return if execute(cpu, op, inst).is_ok() { Flow::Next } else { Flow::Stop };
    }
    let Some(target) = target(&cpu.registers, op, inst) else {
        return if op.is_likely() { Flow::Stop } else { Flow::Next };
    };
    let Some(there @ [_, ..]) = code.get(index_of(target)..) else { return Flow::Stop };
    let frame = Frame { return_address: address_of(after), sp: cpu.registers.integer[SP] };
    if !cpu.calls.try_follow(op, *inst, target, frame) {
        return Flow::Stop;
    }
    if let Some(link) = link_register(op, inst) {
        cpu.registers.integer[link] = frame.return_address;
    }
    Flow::Jump(there)
}

/// Stands for no second operation, or for one that is known only at run time.
const OTHER: u8 = Op::Illegal as u8;

/// Runs an instruction with operation `A`, and then, unless `B` is [`OTHER`], one with operation `B`.
fn straight<const A: u8, const B: u8, const COUNTED: bool>(
    cpu: &mut Cpu,
    rest: &[Cell],
    code: &[Cell],
    fuel: usize,
) -> Exit {
    let length = if B == OTHER { 1 } else { 2 };
    if rest.len() <= length || fuel < length {
        return (rest.len(), fuel);
    }
    let here = code.len() - rest.len();
    match perform::<A>(cpu, &rest[0].inst, code, here + 1) {
        Flow::Next => {}
        Flow::Stop => return (rest.len(), fuel),
        Flow::Jump(there) => {
            if COUNTED {
                count_jump(cpu, here + 1, code.len() - there.len());
            }
            return go(cpu, there, code, fuel - 1);
        }
    }
    if B != OTHER {
        match perform::<B>(cpu, &rest[1].inst, code, here + 2) {
            Flow::Next => {}
            Flow::Stop => return (rest.len() - 1, fuel - 1),
            Flow::Jump(there) => return go(cpu, there, code, fuel - 2),
        }
    }
    go(cpu, &rest[length..], code, fuel - length)
}

/// Runs a branch or jump with operation `A` and its delay slot, with operation `B`.
fn delayed<const A: u8, const B: u8, const COUNTED: bool>(
    cpu: &mut Cpu,
    rest: &[Cell],
    code: &[Cell],
    fuel: usize,
) -> Exit {
    if rest.len() <= 2 || fuel < 2 {
        return (rest.len(), fuel);
    }
    let after = code.len() - rest.len() + 2;
    let there = match perform::<A>(cpu, &rest[0].inst, code, after) {
        Flow::Next => return go(cpu, &rest[1..], code, fuel - 1),
        Flow::Stop => return (rest.len(), fuel),
        Flow::Jump(there) => there,
    };
    let slot = &rest[1].inst;
    let is_done = if B == OTHER {
        execute_any(cpu, slot)
    } else {
        matches!(perform::<B>(cpu, slot, code, after), Flow::Next)
    };
    if !is_done {
        cpu.pending = Some(address_of(code.len() - there.len()));
        return (rest.len() - 1, fuel - 1);
    }
    if COUNTED {
        count_jump(cpu, after, code.len() - there.len());
    }
    go(cpu, there, code, fuel - 2)
}

#[inline(never)]
fn execute_any(cpu: &mut Cpu, inst: &Inst) -> bool {
    execute(cpu, inst.op, inst).is_ok()
}

/// The instance of `$handler` for the operations `$first` and `$second`, if both are listed.
macro_rules! instance {
    ($handler:ident, $first:expr, $second:expr, [$($a:ident)*], $seconds:tt) => {
        match $first {
            $(Op::$a => instance!(@row $handler, $a, $second, $seconds),)*
            _ => None,
        }
    };
    (@row $handler:ident, $a:ident, $second:expr, [$($b:ident)*]) => {
        match $second {
            $(Op::$b => Some($handler::<{ Op::$a as u8 }, { Op::$b as u8 }, false> as Handler),)*
            _ => None,
        }
    };
}

/// The instance of `$handler` for the operation `$op` alone, if it is listed.
macro_rules! single {
    ($handler:ident, $counted:literal, $op:expr, [$($a:ident)*]) => {
        match $op {
            $(Op::$a => Some($handler::<{ Op::$a as u8 }, OTHER, $counted> as Handler),)*
            _ => None,
        }
    };
}

/// Defines [`choose`] from the operations that are worth their own handlers.
macro_rules! handlers {
    (paired: $($hot:ident)*; paired jumps: $($hot_jump:ident)*; alone: $($rare:ident)*; lone jumps: $($rare_jump:ident)*;) => {
        fn choose(inst: Inst, is_delayed: bool, next: Option<Word>, counted: bool) -> Handler {
            let op = inst.op;
            let second = next.map_or(Op::Illegal, |next| next.inst.op);
            let handler = if !(is_delayed && op.transfers_control()) {
                let has_jump = op.transfers_control() || second.transfers_control();
                let is_second_delayed = second.transfers_control() && next.is_some_and(|next| next.delayed);
                let second = if is_second_delayed || counted && has_jump { Op::Illegal } else { second };
                instance!(straight, op, second, [$($hot)* $($hot_jump)*], [$($hot)* $($hot_jump)*])
                    .or(single!(straight, true, op, [$($hot_jump)* $($rare_jump)*]).filter(|_| counted))
                    .or(single!(straight, false, op, [$($hot)* $($hot_jump)* $($rare)* $($rare_jump)*]))
            } else if next.is_none() || second.transfers_control() {
                None
            } else if counted {
                single!(delayed, true, op, [$($hot_jump)* $($rare_jump)*])
            } else {
                instance!(delayed, op, second, [$($hot_jump)*], [$($hot)*])
                    .or(single!(delayed, false, op, [$($hot_jump)* $($rare_jump)*]))
            };
            handler.unwrap_or(stop)
        }
    };
}

handlers! {
    paired: Sll Srl Sra Add Addu Subu And Or Xor Slt Sltu Movn Movz Addi Addiu Slti Sltiu Andi Ori Lui Mul Lb Lbu Lw Sb Sw;
    paired jumps: Beq Bne Blez Bgtz Bltz Bgez J Jal Jr;
    alone: Rotr Sllv Srlv Srav Rotrv Sub Nor Movf Movt Xori Clz Clo Seb Seh Wsbh Ext Ins Mult Multu Madd Maddu Msub Msubu
        Div Divu Mfhi Mthi Mflo Mtlo Lh Lhu Lwl Lwr Sh Swl Swr Lwc1 Ldc1 Swc1 Sdc1 Lwxc1 Ldxc1 Swxc1 Sdxc1
        Tge Tgeu Tlt Tltu Teq Tne Tgei Tgeiu Tlti Tltiu Teqi Tnei Mfc1 Mfhc1 Mtc1 Mthc1 CvtSD CvtSW CvtDS CvtDW
        AddS SubS MulS DivS SqrtS AbsS MovS NegS TruncWS CvtWS MovfS MovtS MovzS MovnS CompareS MaddS MsubS NmaddS NmsubS
        AddD SubD MulD DivD SqrtD AbsD MovD NegD TruncWD CvtWD MovfD MovtD MovzD MovnD CompareD MaddD MsubD NmaddD NmsubD;
    lone jumps: Bltzal Bgezal Bc1f Bc1t Beql Bnel Jalr;
}
