//! The text of the SSA form, for `--emit ssa`, dumps and tests.

use std::fmt::{self, Debug, Display};

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_source::Loc;

use crate::analysis::{Flow, Loops};
use crate::form::{
    Block, Callee, Const, Edge, Exit, Function, Module, Op, Routine, Symbol, Type, Value,
};
use crate::form::{Terminator, Width};

/// The SSA form just after a pass, kept to be shown.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub pass: &'static str,
    pub module: Module,
}

/// A line of text, with the source line that it stands for.
#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    pub loc: Loc,
}

/// The text of one block.
#[derive(Clone, Debug)]
pub struct BlockText {
    pub block: Block,
    /// The first is the block's label.
    pub lines: Vec<Line>,
}

impl Module {
    /// The blocks of a function, in the order printed.
    pub fn block_texts(&self, f: &Function) -> Vec<BlockText> {
        let flow = Flow::of(f);
        let order = flow.reading_order(f, &Loops::of(f, &flow));
        let mut printer = Printer { module: self, f, values: f.value_map(), blocks: f.block_map() };
        let defined = order.iter().flat_map(|&b| f[b].params.iter().chain(&f[b].insts));
        for (number, &value) in defined.filter(|&&value| f[value].ty.is_some()).enumerate() {
            printer.values[value] = number;
        }
        for (number, &block) in order.iter().enumerate() {
            printer.blocks[block] = number;
        }
        order.into_iter().map(|block| BlockText { block, lines: printer.block(block) }).collect()
    }

    /// The whole text, line by line.
    pub fn lines(&self) -> Vec<Line> {
        let mut lines = vec![];
        for (_, f) in self.live_functions() {
            if !lines.is_empty() {
                lines.push(Line { text: String::new(), loc: Loc::default() });
            }
            lines.push(Line { text: format!("function {}", f.name), loc: f.loc });
            lines.extend(self.block_texts(f).into_iter().flat_map(|block| block.lines));
        }
        lines
    }

    fn symbol_text(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Function(id) => self.functions[id].name.clone(),
            Symbol::Data(id) => self.data[id].name.clone(),
            Symbol::Extern(id) => self.externs[id].clone(),
            Symbol::String(id) => format!("\"{}\"", self.strings[id].escape_ascii()),
        }
    }
}

impl Display for Module {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.lines().iter().try_for_each(|line| writeln!(out, "{}", line.text))
    }
}

struct Printer<'a> {
    module: &'a Module,
    f: &'a Function,
    values: SecondaryMap<Value, usize>,
    blocks: SecondaryMap<Block, usize>,
}

impl Printer<'_> {
    fn block(&self, block: Block) -> Vec<Line> {
        let data = &self.f[block];
        let params: Vec<_> = data.params.iter().map(|&param| self.definition(param)).collect();
        let cold = if data.cold { " cold" } else { "" };
        let label = format!("b{}{}:{cold}", self.blocks[block], in_brackets(&params.join(", ")));
        let insts = data.insts.iter().map(|&inst| (self.inst(inst), self.f[inst].loc));
        let body = insts.chain([(self.terminator(&data.term), data.term.loc)]);
        std::iter::once(Line { text: label, loc: Loc::default() })
            .chain(body.map(|(text, loc)| Line { text: format!("    {}", text.trim_end()), loc }))
            .collect()
    }

    fn definition(&self, value: Value) -> String {
        match self.f.ty(value) {
            Type::I32 => self.value(value),
            ty => format!("{}: {}", self.value(value), word(ty)),
        }
    }

    fn value(&self, value: Value) -> String {
        let plus = |offset: i32| if offset == 0 { String::new() } else { format!("{offset:+}") };
        match self.f[value].op {
            Op::Const(Const::I32(n)) => n.to_string(),
            Op::Const(Const::I64(n)) => format!("{n}L"),
            Op::Const(Const::F32(bits)) => format!("{:?}f", f32::from_bits(bits)),
            Op::Const(Const::F64(bits)) => format!("{:?}", f64::from_bits(bits)),
            Op::Address(symbol, offset) => {
                format!("&{}{}", self.module.symbol_text(symbol), plus(offset))
            }
            Op::Slot(slot, offset) => {
                format!("&slot{}{}{}", slot.index(), dotted(&self.f.slots[slot].name), plus(offset))
            }
            Op::Anchor(anchor) => format!("&anchor{}", anchor.index()),
            _ => {
                let name = self.f[value].variable.map(|id| dotted(&self.f.variables[id].name));
                format!("v{}{}", self.values[value], name.unwrap_or_default())
            }
        }
    }

    fn list(&self, values: &[Value]) -> String {
        values.iter().map(|&value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn inst(&self, value: Value) -> String {
        let inst = &self.f[value];
        let args = self.list(&inst.args);
        let sized =
            |width| if width == Width::Full { String::new() } else { dotted(&Some(word(width))) };
        let variable = |id: crate::form::Variable| {
            format!("var{}{}", id.index(), dotted(&self.f.variables[id].name))
        };
        let text = match inst.op {
            Op::Binary(op) => format!("{} {args}", word(op)),
            Op::Compare(cond) => format!("{} {args}", word(cond)),
            Op::Float(op) => format!("f{} {args}", word(op)),
            Op::FloatCompare(cond) => format!("f{} {args}", word(cond)),
            Op::LoadUnaligned => format!("load.unaligned {args}"),
            Op::Load(width) => format!("load{} {args}", sized(width)),
            Op::Store(width) => format!("store{} {args}", sized(width)),
            Op::VolatileLoad(width) => format!("volatile load{} {args}", sized(width)),
            Op::VolatileStore(width) => format!("volatile store{} {args}", sized(width)),
            Op::Check(cond, fault) => format!("check {} {args} else {}", word(cond), word(fault)),
            Op::Call(callee) => format!("call {}({args})", self.callee(callee)),
            Op::NewArray { .. } => format!("newarray {args}"),
            Op::Get(id) => format!("get {}", variable(id)),
            Op::Set(id) => format!("set {}, {args}", variable(id)),
            op => format!("{} {args}", word(op)),
        };
        match inst.ty {
            Some(_) => format!("{} = {text}", self.definition(value)),
            None => text,
        }
    }

    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Direct { symbol, .. } => self.module.symbol_text(symbol),
            Callee::Indirect { .. } => "*".into(),
            Callee::Routine(Routine::Service(service)) => format!(".{}", word(service)),
            Callee::Routine(Routine::WriteString(id)) => {
                format!(".write {}", self.module.symbol_text(Symbol::String(id)))
            }
            Callee::Routine(Routine::WideDivide { signed, remainder }) => {
                format!(".{}{}64", ["div", "rem"][remainder as usize], ["u", ""][signed as usize])
            }
            Callee::Routine(routine) => format!(".{}", word(routine)),
        }
    }

    fn edge(&self, edge: &Edge) -> String {
        format!("b{}{}", self.blocks[edge.to], in_brackets(&self.list(&edge.args)))
    }

    fn terminator(&self, term: &Terminator) -> String {
        let args = self.list(&term.args);
        let edges: Vec<_> = term.edges.iter().map(|edge| self.edge(edge)).collect();
        match term.exit {
            Exit::Jump => format!("jump {}", edges[0]),
            Exit::Branch(cond) => {
                format!("if {} {args} then {} else {}", word(cond), edges[0], edges[1])
            }
            Exit::Table => format!("table {args}, {}", edges.join(", ")),
            Exit::Return => format!("return {args}"),
            Exit::Unreachable => "unreachable".into(),
        }
    }
}

/// The name of an enum's variant, in lower case.
fn word(variant: impl Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

fn dotted(name: &Option<String>) -> String {
    name.as_ref().map_or(String::new(), |name| format!(".{name}"))
}

fn in_brackets(list: &str) -> String {
    if list.is_empty() { String::new() } else { format!("({list})") }
}
