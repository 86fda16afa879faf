//! Prints a program. One that uses no extension comes out as standard HIR.

use std::fmt::{self, Display, Formatter, from_fn};

use super::Spelling;
use super::literal::Quoted;
use crate::{
    ByValue, Callee, Data, DataItem, Function, InstKind, Label, Operand, Program, SlotId, Symbol,
    Type, Var, Width,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for string in self.strings.values() {
            writeln!(f, "str {}", Quoted(string))?;
        }
        if !self.strings.is_empty() {
            writeln!(f)?;
        }
        match self.entry {
            Some(entry) => {
                writeln!(f, "entry {}, {}", self.functions[entry].name, self.globals.len())?
            }
            None => writeln!(f, "globals {}", self.globals.len())?,
        }
        for external in self.externs.values() {
            writeln!(f, "extern {}", external.name)?;
        }
        for data in self.data.values() {
            write_data(f, self, data)?;
        }
        self.functions
            .values()
            .try_for_each(|function| Printer { program: self, function }.function(f))
    }
}

impl Program {
    /// The text of one instruction of `function`, without indentation or a line end.
    pub fn display_inst<'a>(&'a self, function: &'a Function, kind: &'a InstKind) -> impl Display {
        from_fn(move |f| Printer { program: self, function }.instruction(f, kind))
    }

    /// The text of an operand of `function`.
    pub fn display_operand<'a>(&'a self, function: &'a Function, operand: Operand) -> impl Display {
        Printer { program: self, function }.operand(operand)
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "~{}", self.as_u32())
    }
}

fn write_data(f: &mut Formatter<'_>, program: &Program, data: &Data) -> fmt::Result {
    write!(f, "\ndata {}, {}, {}", data.name, data.size, data.align)?;
    let flags = [data.array, data.constant, data.private, data.library];
    for (flag, set) in ["array", "const", "private", "library"].into_iter().zip(flags) {
        if set {
            write!(f, ", {flag}")?;
        }
    }
    writeln!(f)?;
    data.items.iter().try_for_each(|item| match *item {
        DataItem::Bytes(ref bytes) => writeln!(f, "    bytes {}", Quoted(bytes)),
        DataItem::Half(value) => writeln!(f, "    half {value}"),
        DataItem::Word(value) => writeln!(f, "    word {value}"),
        DataItem::Address(symbol, offset) => {
            writeln!(f, "    addr {}, {offset}", address(program, symbol))
        }
        DataItem::Zeros(count) => writeln!(f, "    zeros {count}"),
    })
}

fn address(program: &Program, symbol: Symbol) -> impl Display {
    from_fn(move |f| match symbol {
        Symbol::String(id) => write!(f, "?{}", id.as_u32()),
        _ => write!(f, "^{}", program.symbol_name(symbol).unwrap_or_default()),
    })
}

/// Writes `@0_name`. The name is only a reminder, so what HIR cannot spell becomes `_`.
fn numbered(f: &mut Formatter<'_>, sigil: char, number: u32, name: Option<&str>) -> fmt::Result {
    write!(f, "{sigil}{number}")?;
    let Some(name) = name else { return Ok(()) };
    write!(f, "_{}", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Printer<'_> {
    fn function(self, f: &mut Formatter<'_>) -> fmt::Result {
        let Function { name, locals, temps, body, .. } = self.function;
        writeln!(f, "\nfunc {name}\nfunci {}, {}", locals.len(), temps.len())?;
        self.attributes(f)?;
        for inst in body {
            let indent = if matches!(inst.kind, InstKind::Label(_)) { "" } else { "    " };
            writeln!(f, "{indent}{}", self.program.display_inst(self.function, &inst.kind))?;
        }
        writeln!(f, "efunc {name}")
    }

    fn attributes(self, f: &mut Formatter<'_>) -> fmt::Result {
        let function = self.function;
        if function.private {
            writeln!(f, "    private")?;
        }
        if function.library {
            writeln!(f, "    library")?;
        }
        if function.variadic {
            writeln!(f, "    variadic {}", function.params.len())?;
        }
        for ByValue { index, size, align } in &function.by_value {
            writeln!(f, "    byvalue %{index}, {size}, {align}")?;
        }
        if function.returns != Type::I32 {
            writeln!(f, "    returns {}", function.returns)?;
        }
        let params = function.params.keys().map(Var::Param);
        let locals = function.locals.keys().map(Var::Local);
        for var in params.chain(locals).chain(function.temps.keys().map(Var::Temp)) {
            match function.type_of(var.into()) {
                Type::I32 => {}
                ty => writeln!(f, "    var {}, {ty}", self.operand(var.into()))?,
            }
        }
        function.slots.iter().try_for_each(|(id, slot)| {
            writeln!(
                f,
                "    slot {}, {}, {}",
                self.operand(Operand::Slot(id)),
                slot.size,
                slot.align
            )
        })
    }

    fn operand(self, operand: Operand) -> impl Display {
        from_fn(move |f| match operand {
            Operand::Var(var) => self.var(f, var),
            Operand::Const(constant) => constant.fmt(f),
            Operand::Symbol(symbol) => address(self.program, symbol).fmt(f),
            Operand::Slot(id) => self.slot(f, id),
        })
    }

    fn var(self, f: &mut Formatter<'_>, var: Var) -> fmt::Result {
        let (sigil, number, info) = match var {
            Var::Local(id) => ('@', id.as_u32(), self.function.locals.get(id)),
            Var::Temp(id) => ('&', id.as_u32(), None),
            Var::Param(id) => ('%', id.as_u32(), self.function.params.get(id)),
            Var::Global(id) => ('$', id.as_u32(), self.program.globals.get(id)),
        };
        numbered(f, sigil, number, info.and_then(|info| info.name.as_deref()))
    }

    fn slot(self, f: &mut Formatter<'_>, id: SlotId) -> fmt::Result {
        let name = self.function.slots.get(id).and_then(|slot| slot.name.as_deref());
        numbered(f, '!', id.as_u32(), name)
    }

    fn instruction(self, f: &mut Formatter<'_>, kind: &InstKind) -> fmt::Result {
        use InstKind::*;
        let o = |operand| self.operand(operand);
        let v = |var: Var| self.operand(var.into());
        let either = |first, a: &'static str, b| if first { a } else { b };
        match *kind {
            Label(label) => write!(f, "{label}:"),
            Move { dst, src } => write!(f, "move {}, {}", v(dst), o(src)),
            Unary { op, dst, src } => write!(f, "{} {}, {}", op.spelling(), v(dst), o(src)),
            Binary { op, dst, left, right } => {
                write!(f, "{} {}, {}, {}", op.spelling(), v(dst), o(left), o(right))
            }
            Compare { cond, dst, left, right } => {
                write!(f, "{} {}, {}, {}", cond.spelling(), v(dst), o(left), o(right))
            }
            Jump(target) => write!(f, "jump {target}"),
            JumpIf { on, value, target } => {
                write!(f, "{} {}, {target}", either(on, "jt", "jf"), o(value))
            }
            JumpCompare { cond, left, right, target } => {
                write!(f, "j{} {}, {}, {target}", cond.spelling(), o(left), o(right))
            }
            JumpTable { index, .. } => {
                write!(f, "jtab {}", o(index))?;
                kind.targets().try_for_each(|target| write!(f, ", {target}"))
            }
            Read(dst) => write!(f, "read {}", v(dst)),
            // `write ?0` means the string's bytes, so here its address needs the `^`.
            Write(value @ Operand::Symbol(Symbol::String(_))) => write!(f, "write ^{}", o(value)),
            Write(value) => write!(f, "write {}", o(value)),
            WriteString(id) => write!(f, "write ?{}", id.as_u32()),
            NewArray { dst, length, scoped } => {
                write!(f, "{} {}, {}", either(scoped, "arrl", "arra"), v(dst), o(length))
            }
            ArrayGet { dst, array, index } => {
                write!(f, "arrg {}, {}, {}", v(dst), o(array), o(index))
            }
            ArraySet { array, index, value } => {
                write!(f, "arrs {}, {}, {}", o(array), o(index), o(value))
            }
            NewRecord { dst, fields } => write!(f, "reca {}, {}", v(dst), o(fields)),
            RecordGet { dst, record, field } => {
                write!(f, "recg {}, {}, {field}", v(dst), o(record))
            }
            RecordSet { record, field, value } => {
                write!(f, "recs {}, {field}, {}", o(record), o(value))
            }
            Load { width, dst, address, offset, volatile } => {
                let (width, flag) = (width.spelling(), either(volatile, ", volatile", ""));
                write!(f, "load{width} {}, {}, {offset}{flag}", v(dst), o(address))
            }
            Store { width, address, offset, value, volatile } => {
                let width = Width::spelling(width).trim_end_matches('u');
                let flag = either(volatile, ", volatile", "");
                write!(f, "store{width} {}, {offset}, {}{flag}", o(address), o(value))
            }
            Copy { to, from, size, align } => {
                write!(f, "copy {}, {}, {size}, {align}", o(to), o(from))
            }
            Clear { address, size, align } => write!(f, "clear {}, {size}, {align}", o(address)),
            Bound { index, length, inclusive } => {
                write!(f, "{} {}, {}", either(inclusive, "bounde", "bound"), o(index), o(length))
            }
            Fail(id) => write!(f, "fail ?{}", id.as_u32()),
            Arg { value, index } => write!(f, "arg {}, {index}", o(value)),
            ArgBlock(address, ByValue { index, size, align }) => {
                write!(f, "argb {}, {index}, {size}, {align}", o(address))
            }
            Call { dst, callee, arg_count, variadic } => {
                match dst {
                    Some(dst) => write!(f, "callf {}, ", v(dst))?,
                    None => f.write_str("call ")?,
                }
                self.callee(f, callee)?;
                write!(f, ", {arg_count}{}", either(variadic, ", variadic", ""))
            }
            Return(None) => write!(f, "ret {}", self.function.name),
            Return(Some(value)) => write!(f, "retf {}, {}", self.function.name, o(value)),
            VaStart(dst) => write!(f, "vastart {}", v(dst)),
        }
    }

    fn callee(self, f: &mut Formatter<'_>, callee: Callee) -> fmt::Result {
        match callee {
            Callee::Direct(symbol) => f.write_str(self.program.symbol_name(symbol).unwrap_or("?")),
            Callee::Indirect(var) => self.var(f, var),
            Callee::Service(service) => f.write_str(service.spelling()),
        }
    }
}
