//! The cells and variables of one Pcode call, as HIR.
//!
//! In [`InVariables`] a cell is an HIR variable, with a flag beside it only if it might be read
//! while unset. [`InMemory`] takes the functions whose stack has no fixed [`Shape`].

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::EntityRef;
use hirc_hir::{BinOp, Cond, Operand, Var};

use super::code::{Function, Misuse, UNSET_CELL, VarId};
use crate::shared::builder::{Builder, constant};
use crate::shared::stack::{Cells, MAX_DEPTH, Memory, Stack, State};

/// A stack whose `pop` fails on an unset cell. Arguments are HIR parameters, and not on it.
pub trait Frame: Stack {
    /// Starts again at the label that has this position.
    fn resume(&mut self, _position: usize) {}

    /// Pushes a cell that is unset unless `unset` is 0.
    fn push_cell(&mut self, b: &mut Builder, value: Operand, unset: Operand);

    /// Pops a cell without reading it.
    fn discard(&mut self, b: &mut Builder);

    fn declare(&mut self, b: &mut Builder, var: VarId);

    fn get(&mut self, b: &mut Builder, var: VarId) -> Operand;

    fn set(&mut self, b: &mut Builder, var: VarId, value: Operand);

    fn set_arg(&mut self, b: &mut Builder, param: Var, value: Operand);

    fn before_call(&mut self, _: &mut Builder) {}

    fn before_return(&mut self, _: &mut Builder) {}
}

/// What is known of a call's stack before an instruction. A method gives `None` where the machine
/// would fail for any reason but an unset cell.
#[derive(Clone, Default)]
pub struct Shape {
    depth: usize,
    /// The cell of each declared variable, by the variable's index.
    cells: BTreeMap<usize, usize>,
    maybe_unset: BTreeSet<usize>,
}

impl Shape {
    pub fn push(&mut self, maybe_unset: bool) -> Option<usize> {
        self.maybe_unset.extend(maybe_unset.then_some(self.depth));
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then_some(self.depth - 1)
    }

    /// Gives the cell, which the caller then passes to [`Shape::touch`].
    pub fn pop(&mut self) -> Option<usize> {
        self.depth = self.depth.checked_sub(1)?;
        Some(self.depth)
    }

    pub fn declare(&mut self, var: VarId) -> Option<usize> {
        self.cells.insert(var.index(), self.depth).is_none().then_some(())?;
        self.push(true)
    }

    pub fn cell(&self, var: VarId) -> Option<usize> {
        self.cells.get(&var.index()).copied().filter(|&cell| cell < self.depth)
    }

    /// Notes that a cell is read, written or dropped. Gives whether it may have been unset.
    pub fn touch(&mut self, cell: usize) -> bool {
        self.maybe_unset.remove(&cell)
    }
}

impl State for Shape {
    fn merge(&mut self, other: &Shape) -> Option<bool> {
        (self.depth == other.depth && self.cells == other.cells).then_some(())?;
        let before = self.maybe_unset.len();
        self.maybe_unset.extend(&other.maybe_unset);
        Some(self.maybe_unset.len() > before)
    }

    fn size(&self) -> usize {
        self.cells.len() + self.maybe_unset.len()
    }
}

/// What the analysis of a function found.
pub struct Layout {
    /// The shape at the start and at each label.
    pub shapes: BTreeMap<usize, Shape>,
    /// A variable for each cell that is given one.
    pub names: BTreeMap<usize, VarId>,
    /// The cells that might be read while unset.
    pub doubtful: BTreeSet<usize>,
}

const ANALYSED: &str = "the analysis took the same step";

pub struct InVariables<'a> {
    function: &'a Function,
    cells: Cells,
    shape: Shape,
    shapes: BTreeMap<usize, Shape>,
    /// For each doubtful cell, a variable that is 1 while it is unset, and otherwise 0.
    flags: BTreeMap<usize, Var>,
}

impl<'a> InVariables<'a> {
    pub fn new(b: &mut Builder, function: &'a Function, layout: Layout) -> InVariables<'a> {
        let mut cells = Cells::default();
        for (&cell, &var) in &layout.names {
            cells.bind(cell, b.local(function.variables.text(var)));
        }
        let flags = layout.doubtful.iter().map(|&cell| (cell, b.temp())).collect();
        InVariables { function, cells, shape: Shape::default(), shapes: layout.shapes, flags }
    }

    fn mark(&mut self, b: &mut Builder, cell: usize, unset: Operand) {
        if let Some(&flag) = self.flags.get(&cell) {
            b.assign(flag, unset);
        }
    }

    fn overwrite(&mut self, b: &mut Builder, cell: usize) {
        if self.shape.touch(cell) {
            self.mark(b, cell, 0.into());
        }
    }

    fn read(&mut self, b: &mut Builder, cell: usize, message: &str) {
        if self.shape.touch(cell) {
            b.fail_if(self.flags[&cell], Cond::Ne, 0, message);
        }
    }
}

impl Stack for InVariables<'_> {
    fn push(&mut self, b: &mut Builder, value: Operand) {
        self.push_cell(b, value, 0.into());
    }

    fn pop(&mut self, b: &mut Builder) -> Operand {
        let cell = self.shape.pop().expect(ANALYSED);
        self.read(b, cell, UNSET_CELL);
        self.cells.pop(b)
    }

    fn settle(&mut self, b: &mut Builder) {
        self.cells.settle(b);
    }
}

impl Frame for InVariables<'_> {
    fn resume(&mut self, position: usize) {
        self.shape = self.shapes[&position].clone();
        self.cells.resume(self.shape.depth);
    }

    fn push_cell(&mut self, b: &mut Builder, value: Operand, unset: Operand) {
        let maybe_unset = constant(unset) != Some(0);
        let cell = self.shape.push(maybe_unset).expect(ANALYSED);
        if maybe_unset {
            self.mark(b, cell, unset);
        }
        self.cells.push(b, value);
    }

    fn discard(&mut self, b: &mut Builder) {
        let cell = self.shape.pop().expect(ANALYSED);
        self.overwrite(b, cell);
        self.cells.pop(b);
    }

    fn declare(&mut self, b: &mut Builder, var: VarId) {
        let cell = self.shape.declare(var).expect(ANALYSED);
        self.mark(b, cell, 1.into());
        self.cells.reserve(b);
    }

    fn get(&mut self, b: &mut Builder, var: VarId) -> Operand {
        let cell = self.shape.cell(var).expect(ANALYSED);
        self.read(b, cell, &self.function.misuse(var, Misuse::Unset));
        self.cells.cell(b, cell).into()
    }

    fn set(&mut self, b: &mut Builder, var: VarId, value: Operand) {
        let cell = self.shape.cell(var).expect(ANALYSED);
        self.overwrite(b, cell);
        let home = self.cells.cell(b, cell);
        self.cells.assign(b, home, value);
    }

    fn set_arg(&mut self, b: &mut Builder, param: Var, value: Operand) {
        self.cells.assign(b, param, value);
    }

    fn before_return(&mut self, _: &mut Builder) {
        self.cells.resume(0);
    }
}

/// The memory that the calls of all [`InMemory`] functions share, as two global addresses.
#[derive(Clone, Copy)]
pub struct Pool {
    top: Var,
    full: Var,
}

impl Pool {
    pub fn new(b: &mut Builder) -> Pool {
        Pool { top: b.global("top"), full: b.global("full") }
    }
}

/// A cell is two words: whether it is unset, and above that its value.
pub struct InMemory<'a> {
    function: &'a Function,
    words: Memory,
    empty: Operand,
    /// For each variable, the address of its cell, or 0 before its `var`.
    addresses: Vec<Var>,
}

impl<'a> InMemory<'a> {
    pub fn new(b: &mut Builder, function: &'a Function, pool: Pool) -> InMemory<'a> {
        let ready = b.label();
        b.jump_if(pool.top, Cond::Ne, 0, ready);
        let full = b.allocate(2 * MAX_DEPTH as u32);
        b.assign(pool.full, full);
        let empty = b.binary(BinOp::Add, full, 8 * MAX_DEPTH as i32);
        b.assign(pool.top, empty);
        b.place(ready);

        let empty = b.copy(pool.top);
        let addresses = function.variables.ids().map(|_| b.temp()).collect();
        let words = Memory::new(pool.top, empty, pool.full.into());
        InMemory { function, words, empty, addresses }
    }

    fn address(&mut self, b: &mut Builder, var: VarId) -> Var {
        let address = self.addresses[var.index()];
        b.fail_if(address, Cond::Eq, 0, &self.function.misuse(var, Misuse::Undeclared));
        let top = self.words.top_address(b);
        b.fail_if(address, Cond::LtU, top, &self.function.misuse(var, Misuse::Popped));
        self.words.forget(b);
        address
    }
}

impl Stack for InMemory<'_> {
    fn push(&mut self, b: &mut Builder, value: Operand) {
        self.push_cell(b, value, 0.into());
    }

    fn pop(&mut self, b: &mut Builder) -> Operand {
        let (unset, value) = (self.words.pop(b), self.words.pop(b));
        if constant(unset) != Some(0) {
            b.fail_if(unset, Cond::Ne, 0, UNSET_CELL);
        }
        value
    }

    fn settle(&mut self, b: &mut Builder) {
        self.words.settle(b);
    }
}

impl Frame for InMemory<'_> {
    fn push_cell(&mut self, b: &mut Builder, value: Operand, unset: Operand) {
        self.words.push(b, value);
        self.words.push(b, unset);
    }

    fn discard(&mut self, b: &mut Builder) {
        self.words.move_top(b, 2);
    }

    fn declare(&mut self, b: &mut Builder, var: VarId) {
        let address = self.addresses[var.index()];
        b.fail_if(address, Cond::Ne, 0, &self.function.misuse(var, Misuse::Redeclared));
        self.push_cell(b, 0.into(), 1.into());
        let top = self.words.top_address(b);
        b.assign(address, top);
    }

    fn get(&mut self, b: &mut Builder, var: VarId) -> Operand {
        let address = self.address(b, var);
        let unset = b.load(address, 0);
        b.fail_if(unset, Cond::Ne, 0, &self.function.misuse(var, Misuse::Unset));
        b.load(address, 1)
    }

    fn set(&mut self, b: &mut Builder, var: VarId, value: Operand) {
        let address = self.address(b, var);
        b.store(address, 0, 0);
        b.store(address, 1, value);
    }

    fn set_arg(&mut self, b: &mut Builder, param: Var, value: Operand) {
        b.assign(param, value);
    }

    fn before_call(&mut self, b: &mut Builder) {
        self.words.settle(b);
    }

    fn before_return(&mut self, b: &mut Builder) {
        self.words.settle(b);
        b.assign(self.words.pointer, self.empty);
    }
}
