//! The result of a compilation: the text, and what debuggers and viewers need to read it.

use std::ops::Range;

use hirc_hir::{DataId, FuncId, SlotId, Var};
use hirc_source::{Diagnostic, FileId, Loc};

use crate::code::{Part, Reg};

#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// The assembly: ASCII, and complete in itself.
    pub text: String,
    /// For each line of the text, the source line that it stands for.
    pub lines: Vec<Loc>,
    /// For each line of the text, what it holds.
    pub kinds: Vec<LineKind>,
    /// In the order of the text.
    pub functions: Vec<FunctionMap>,
    /// Where HIR's globals and data are.
    pub globals: Vec<(Holder, Home)>,
    /// The files that run-time errors may name, for [`Listing::place`].
    pub error_files: Vec<FileId>,
    /// The default limits of SPIM or MARS that the program exceeds.
    pub warnings: Vec<Diagnostic>,
    /// If there are any, the text cannot be used.
    pub errors: Vec<Diagnostic>,
    /// The number of real instructions, as SPIM expands the text.
    pub instructions: u32,
    /// How it was optimised, which is less than was asked if only that fits SPIM.
    pub options: hirc_ssa::Options,
    /// What [`hirc_ssa::Options::dump`] asked for.
    pub dumps: Vec<hirc_ssa::Snapshot>,
}

/// The run-time routines take a source line as one word. These bits hold the line, and the rest the file.
pub(crate) const LINE_BITS: u32 = 20;

impl Listing {
    /// The source line that a run-time routine means by a word.
    pub fn place(&self, word: u32) -> Option<Loc> {
        let file = *self.error_files.get((word >> LINE_BITS) as usize)?;
        Some(Loc { file, line: word % (1 << LINE_BITS) })
    }
}

/// An instruction or a directive may have a comment beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Instruction,
    Label,
    Directive,
    Comment,
    Blank,
}

#[derive(Clone, Debug)]
pub struct FunctionMap {
    /// Its number in HIR. The back end may add an entry function after HIR's last.
    pub id: FuncId,
    pub name: String,
    pub label: String,
    pub library: bool,
    /// Its lines of the text, counted from 0.
    pub lines: Range<usize>,
    /// The lines of its prologue, body and epilogues, in order. Each range runs from an instruction to an
    /// instruction, and each epilogue has its own. At `-O2` the body may start before the frame is made,
    /// and on Linux a delay slot may hold an instruction of another part.
    pub parts: Vec<(Part, Range<usize>)>,
    /// How far the function lowers `$sp`. Stack offsets are from the lowered value.
    pub frame_size: u32,
    /// The registers that it saves, with their stack offsets.
    pub saved: Vec<(Reg, i32)>,
    /// Where its variables are. Complete only at `-O0`, where each has one home throughout. A 64-bit
    /// integer has two entries, the low word first.
    pub variables: Vec<(Holder, Home)>,
    pub chart: Option<Chart>,
}

/// Something of the HIR program that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Var(Var),
    Slot(SlotId),
    Data(DataId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Home {
    Register(Reg),
    /// The value is stored there.
    Memory(Place),
    /// The value is that address, as for an array variable whose array has a fixed place.
    Address(Place),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    Stack(i32),
    Label(String),
}

/// What the linear scan saw and decided.
///
/// Step `i` reads its operands at position `2 * i`, and writes its result at `2 * i + 1`.
#[derive(Clone, Debug, Default)]
pub struct Chart {
    pub steps: Vec<Step>,
    /// In order of their starts.
    pub intervals: Vec<Interval>,
}

/// An instruction, on virtual registers.
#[derive(Clone, Debug)]
pub struct Step {
    pub text: String,
    pub loc: Loc,
    /// The label of the block that it starts, if it starts one.
    pub label: Option<String>,
    pub is_call: bool,
}

/// The lifetime of a virtual register.
#[derive(Clone, Debug)]
pub struct Interval {
    /// As the steps spell it.
    pub name: String,
    /// The source variable that it holds.
    pub variable: Option<String>,
    /// A gap between two is a hole, and a change of register is a split.
    pub pieces: Vec<Piece>,
    /// The positions at which it is read or written.
    pub uses: Vec<u32>,
    /// It is a constant, which is computed again rather than kept on the stack.
    pub constant: bool,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub positions: Range<u32>,
    /// `None` where it is spilled.
    pub register: Option<Reg>,
}
