//! Prints one function, with its source lines as comments.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use hirc_source::Loc;
use hirc_ssa::{Anchor, Const, Fault, Symbol};
use rustc_hash::FxHashSet;

use super::Emitter;
use super::page::{INDENT, Page};
use crate::code::{Block, Inst, Item, Name, Op, Operand, Part, Reg, RegSet, Role, Step};
use crate::finish::Finished;
use crate::listing::{FunctionMap, LineKind};
use crate::unit::Unit;

type Labels = SecondaryMap<Block, Option<String>>;

/// A jump table.
pub(super) struct Table {
    pub label: String,
    pub entries: Vec<String>,
    /// Its distance from `$gp`, if the code relies on that.
    pub near: Option<i16>,
}

/// A function's text, and what the rest of the listing must know of it.
pub(crate) struct Printed {
    pub map: FunctionMap,
    pub clobbers: RegSet,
    pub(super) page: Page,
    pub(super) tables: Vec<Table>,
    /// The symbols and routines that it uses.
    pub(super) named: FxHashSet<Name>,
    pub(super) instructions: u32,
}

pub(crate) fn function(mut f: Finished, unit: &Unit) -> Printed {
    let mut emitter = Emitter::new(unit);
    emitter.page.text.reserve(48 * f.items.len());
    let map = emitter.function(&mut f);
    emitter.page.text.shrink_to_fit();
    let name =
        |inst: &Inst| if let Operand::Name(name, _) = inst.operand { Some(name) } else { None };
    Printed {
        map,
        clobbers: f.clobbers,
        page: emitter.page,
        tables: emitter.tables,
        named: f.insts().filter_map(name).collect(),
        instructions: f.insts().map(Inst::size).sum(),
    }
}

/// Whether it is a division, or part of the preparation for one.
fn divides(item: &Item) -> bool {
    matches!(item, Item::Inst(Inst { op: Op::Step(Step::Div | Step::Mtlo | Step::Mthi), .. }))
}

impl Emitter<'_> {
    fn function(&mut self, f: &mut Finished) -> FunctionMap {
        let source = &self.unit.module.functions[f.id];
        let label = self.names.symbol(Symbol::Function(f.id)).to_string();
        let homes = self.homes(f);
        self.header(f, &homes);
        let first = self.page.locs.len();
        self.page.loc = source.loc;
        self.page.label(&label);
        let (labels, tables) = self.labels(f, &label);

        let mut quoted = Loc::default();
        let (mut reporting, mut in_new_block) = (false, true);
        let mut parts: Vec<(Part, Range<usize>)> = vec![];
        for (index, item) in f.items.iter().enumerate() {
            match item {
                Item::Label(block) => {
                    in_new_block = true;
                    reporting |= matches!(f.code[*block].role, Role::Error(_));
                    labels[*block].iter().for_each(|label| self.page.label(label));
                }
                Item::Inst(inst) => {
                    self.page.loc = inst.loc;
                    let is_new =
                        inst.loc.line > 0 && std::mem::replace(&mut quoted, inst.loc) != inst.loc;
                    if is_new && !reporting && !source.policy.is_hidden {
                        self.quote(inst.loc, source.loc);
                    }
                    let line = self.page.locs.len();
                    self.inst(inst, f.items.get(index + 1), &labels, &tables);
                    // One epilogue may come straight after another.
                    let apart = std::mem::take(&mut in_new_block) && inst.part == Part::Epilogue;
                    match parts.last_mut() {
                        Some((part, lines)) if *part == inst.part && !apart => lines.end = line + 1,
                        _ => parts.push((inst.part, line..line + 1)),
                    }
                }
            }
        }
        self.page.loc = Loc::default();

        let write = |out: &mut String, name, offset| match name {
            Name::Symbol(symbol) if self.names.get(symbol).is_none() => out.push_str("unused"),
            _ => self.names.write(out, name, offset),
        };
        FunctionMap {
            id: f.id,
            name: source.name.clone(),
            label,
            library: source.policy.is_hidden,
            lines: first..self.page.locs.len(),
            parts,
            frame_size: f.frame.size,
            saved: f.frame.saved.clone(),
            variables: homes
                .into_iter()
                .filter_map(|(holder, _, home)| Some((holder?, home)))
                .collect(),
            chart: f.sketch.take().map(|sketch| sketch.into_chart(source, write)),
        }
    }

    /// Names the blocks that something jumps to, after their roles and source lines, and the jump tables.
    fn labels(&mut self, f: &Finished, function: &str) -> (Labels, Labels) {
        let mut wanted = SecondaryMap::<Block, bool>::new();
        let mut tables = Labels::new();
        for inst in f.insts() {
            if let Operand::Block(block) = inst.operand {
                wanted[block] = true;
            }
        }
        for table in &f.code.tables {
            tables[table.block] = Some(self.unique(format!("{function}.table{}", table.line)));
            f.code[table.block].targets().for_each(|to| wanted[to] = true);
        }
        let mut labels = Labels::new();
        // A label takes its line from the next instruction.
        let mut next = 0;
        for (index, item) in f.items.iter().enumerate() {
            let Item::Label(block) = *item else { continue };
            if !wanted[block] {
                continue;
            }
            next = next.max(index);
            next +=
                f.items[next..].iter().take_while(|item| matches!(item, Item::Label(_))).count();
            let line =
                if let Some(Item::Inst(inst)) = f.items.get(next) { inst.loc.line } else { 0 };
            let role = f.code[block].role;
            let kind = match role {
                Role::Plain => ".line",
                Role::Loop => ".loop",
                Role::Epilogue => ".return",
                Role::Error(Fault::DivisionByZero) => ".zero",
                Role::Error(Fault::Index) => ".bounds",
                Role::Error(Fault::NotArray) => ".unset",
                Role::Error(Fault::MissingReturn) => ".novalue",
            };
            let mut digits = itoa::Buffer::new();
            let number = if role == Role::Epilogue { "" } else { digits.format(line) };
            labels[block] = Some(self.unique([function, kind, number].concat()));
        }
        for table in &f.code.tables {
            let cases = &f.code[table.block].successors;
            let entries =
                table.entries.iter().filter_map(|&n| labels[cases[n].0].clone()).collect();
            let label = tables[table.block].clone().unwrap_or_default();
            self.tables.push(Table { label, entries, near: table.near });
        }
        (labels, tables)
    }

    fn quote(&mut self, loc: Loc, function: Loc) {
        let file = self.unit.sources.file(loc.file);
        let text = file.line(loc.line).unwrap_or_default().trim();
        // A line of a megabyte may be quoted very often.
        let text = &text[..text.floor_char_boundary(256)];
        let [name, separator] =
            if loc.file == function.file { ["line", " "] } else { [file.name(), ":"] };
        let quoted = [name, separator, itoa::Buffer::new().format(loc.line), ": ", text].concat();
        self.page.comment(INDENT, &quoted);
    }

    fn inst(&mut self, inst: &Inst, next: Option<&Item>, labels: &Labels, tables: &Labels) {
        let (target, names) = (self.unit.target, &self.names);
        self.page.text.push_str(INDENT);
        inst.write(&mut self.page.text, target.divide_prefix, |out, operand| match operand {
            Operand::Block(block) => out.push_str(labels[block].as_deref().unwrap_or_default()),
            Operand::Name(Name::Table(block), _) => {
                out.push_str(tables[block].as_deref().unwrap_or_default())
            }
            Operand::Name(name, offset) => names.write(out, name, offset),
            Operand::Flag => out.push_str(target.float_flag),
            _ => unreachable!("the frame has been laid out"),
        });
        match self.remark(inst, next) {
            Some(remark) => self.page.remark(LineKind::Instruction, &remark),
            None => self.page.line(LineKind::Instruction, ""),
        }
    }

    /// What a reader could not tell from the instruction alone.
    fn remark(&self, inst: &Inst, next: Option<&Item>) -> Option<String> {
        let module = self.unit.module;
        let fixed = match (inst.op, inst.operand) {
            (Op::Constant, Operand::Name(Name::Symbol(Symbol::String(id)), 0)) => {
                return Some(super::data::preview(&module.strings[id]));
            }
            (Op::Constant, Operand::Int(_)) if inst.dst == Some(Reg::V0) => match next? {
                Item::Inst(Inst { op: Op::Syscall(call), .. }) => call.description(),
                _ => return None,
            },
            (Op::Load(..) | Op::Store(..) | Op::Addiu, Operand::Int(offset))
                if inst.srcs.last() == Some(&Reg::GP) =>
            {
                return self.global_at(offset);
            }
            (Op::Load(..), Operand::Int(offset))
                if matches!(next, Some(Item::Inst(Inst { op: Op::JumpTo, .. }))) =>
            {
                let table = self.tables.iter().find(|it| it.near.map(i32::from) == Some(offset));
                return table.map(|table| table.label.clone());
            }
            (Op::Literal(Const::F32(bits)), _) => {
                return Some(format!("{:?}", f32::from_bits(bits)));
            }
            (Op::Literal(real), _) => return Some(format!("{:?}", f64::from_bits(real.bits()))),
            (Op::Step(Step::Mtlo | Step::Mthi), _) if next.is_some_and(divides) => {
                "the result for MIN / -1, which SPIM omits"
            }
            (Op::And, _) if inst.dst == Some(Reg::SP) => "align the stack for doubles",
            _ => return None,
        };
        Some(fixed.into())
    }

    /// The data at an offset from `$gp`.
    fn global_at(&self, offset: i32) -> Option<String> {
        let layout = &self.unit.module.layout;
        let start = |id| {
            layout.anchored[id].filter(|&(anchor, _)| anchor == Anchor::GLOBAL).map(|(_, at)| at)
        };
        let count =
            layout.blocks.partition_point(|&(id, _)| start(id).is_some_and(|at| at <= offset));
        let (id, _) = layout.blocks[count.checked_sub(1)?];
        let mut text = String::new();
        self.names.write(&mut text, Name::Symbol(Symbol::Data(id)), offset - start(id)?);
        Some(text)
    }
}
