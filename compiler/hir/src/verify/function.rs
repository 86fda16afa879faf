//! The structure of one function: what it names, its labels, and the pairing of `arg` with calls.

use hirc_source::Loc;
use rustc_hash::FxHashSet;

use super::{Check, MAX_BYTES, alignment, require, symbol_exists, types};
use crate::text::Spelling;
use crate::{ByValue, Callee, Function, InstKind, Operand, Program, Symbol, Type, Var};

pub(super) fn check(program: &Program, function: &Function, report: &mut dyn FnMut(Loc, Check)) {
    report(function.loc, slots(function));
    report(function.loc, block_params(function));
    let mut labels = FxHashSet::default();
    for inst in &function.body {
        if let InstKind::Label(label) = inst.kind {
            let twice = || format!("the label `{label}` is defined twice in `{}`", function.name);
            report(inst.loc, require(labels.insert(label), twice));
        }
    }
    let mut args = Args::default();
    for inst in &function.body {
        let kind = &inst.kind;
        if let Some(label) = kind.targets().find(|label| !labels.contains(label)) {
            report(inst.loc, Err(format!("there is no label `{label}` in `{}`", function.name)));
        }
        if let Err(missing) = names_exist(program, function, kind) {
            // Nothing has a type that does not exist.
            return report(inst.loc, Err(missing));
        }
        report(inst.loc, types::check(program, function, kind));
        match *kind {
            InstKind::Arg { value, index } => {
                report(inst.loc, args.push(function.type_of(value), index, inst.loc));
            }
            InstKind::ArgBlock(_, block) => {
                args.blocks.push(block);
                report(inst.loc, args.push(Type::I32, block.index, inst.loc));
            }
            InstKind::Call { dst, callee, arg_count, .. } => {
                let result = dst.map(|dst| function.type_of(dst.into()));
                let Args { types, blocks, broken, .. } = std::mem::take(&mut args);
                if !broken {
                    report(inst.loc, call(program, callee, arg_count, &types, result));
                    report(inst.loc, block_args(program, callee, &blocks));
                }
            }
            InstKind::Label(_) => args.end_block(report),
            _ if kind.targets().next().is_some() || !kind.falls_through() => args.end_block(report),
            _ => {}
        }
    }
    args.end_block(report);
}

/// The arguments given since the last call.
#[derive(Default)]
struct Args {
    types: Vec<Type>,
    blocks: Vec<ByValue>,
    last: Loc,
    /// Already reported, so the call is not.
    broken: bool,
}

impl Args {
    fn push(&mut self, ty: Type, index: u32, loc: Loc) -> Check {
        let next = self.types.len();
        self.types.push(ty);
        self.last = loc;
        if self.broken || index as usize == next {
            return Ok(());
        }
        self.broken = true;
        Err(format!("argument {next} must come next, not {index}: arguments go in order from 0"))
    }

    fn end_block(&mut self, report: &mut dyn FnMut(Loc, Check)) {
        let message = "this `arg` has no call before the next label, jump or return";
        report(self.last, require(self.types.is_empty(), || message.into()));
        *self = Args::default();
    }
}

fn slots(function: &Function) -> Check {
    function.slots.values().try_for_each(|slot| alignment(slot.align))?;
    let total: u64 = function.slots.values().map(|slot| u64::from(slot.size)).sum();
    require(total <= MAX_BYTES, || {
        format!("the frame of `{}` takes more than {MAX_BYTES} bytes", function.name)
    })
}

fn block_sizes(blocks: &[ByValue]) -> Check {
    blocks.iter().try_for_each(|block| alignment(block.align))?;
    let total: u64 = blocks.iter().map(|block| u64::from(block.size)).sum();
    require(total <= MAX_BYTES && blocks.iter().all(|block| block.size > 0), || {
        format!(
            "the blocks passed by value must each take a byte, and together at most {MAX_BYTES}"
        )
    })
}

fn block_params(function: &Function) -> Check {
    let (blocks, params) = (&function.by_value, function.params.values().as_slice());
    let is_address =
        |block: &ByValue| params.get(block.index as usize).is_some_and(|it| it.ty == Type::I32);
    require(
        blocks.iter().all(is_address) && blocks.is_sorted_by(|a, b| a.index < b.index),
        || format!("the `byvalue` lines of `{}` must name i32 parameters, in order", function.name),
    )?;
    block_sizes(blocks)
}

fn block_args(program: &Program, callee: Callee, blocks: &[ByValue]) -> Check {
    block_sizes(blocks)?;
    match callee {
        Callee::Direct(Symbol::Function(id)) => {
            let function = &program.functions[id];
            let named = blocks.iter().filter(|it| (it.index as usize) < function.params.len());
            require(named.eq(&function.by_value), || {
                format!("the `argb` lines do not match the `byvalue` lines of `{}`", function.name)
            })
        }
        Callee::Service(_) => require(blocks.is_empty(), || "a service takes no `argb`".into()),
        _ => Ok(()),
    }
}

fn names_exist(program: &Program, function: &Function, kind: &InstKind) -> Check {
    let symbol = match *kind {
        InstKind::WriteString(id) | InstKind::Fail(id) => Some(Symbol::String(id)),
        InstKind::Call { callee: Callee::Direct(symbol), .. } => Some(symbol),
        _ => None,
    };
    let others = kind.dst().map(Operand::Var).into_iter().chain(symbol.map(Operand::Symbol));
    kind.operands().chain(others).try_for_each(|operand| {
        let exists = match operand {
            Operand::Var(Var::Local(id)) => function.locals.is_valid(id),
            Operand::Var(Var::Temp(id)) => function.temps.is_valid(id),
            Operand::Var(Var::Param(id)) => function.params.is_valid(id),
            Operand::Var(Var::Global(id)) => program.globals.is_valid(id),
            Operand::Slot(id) => function.slots.is_valid(id),
            Operand::Symbol(symbol) => return symbol_exists(program, symbol),
            Operand::Const(_) => true,
        };
        require(exists, || {
            format!("`{}` is not declared", program.display_operand(function, operand))
        })
    })
}

fn call(
    program: &Program,
    callee: Callee,
    count: u32,
    args: &[Type],
    result: Option<Type>,
) -> Check {
    let given = args.len();
    require(count as usize == given, || {
        format!("the call's count of arguments is {count}, but its `arg` lines give {given}")
    })?;
    let (name, params, returns) = match callee {
        Callee::Indirect(_) | Callee::Direct(Symbol::Extern(_)) => return Ok(()),
        Callee::Direct(Symbol::Data(_) | Symbol::String(_)) => {
            return Err("only a function can be called".into());
        }
        Callee::Direct(Symbol::Function(id)) => {
            let function = &program.functions[id];
            let params = function.params.values().map(|param| param.ty).collect();
            (&*function.name, params, function.returns)
        }
        Callee::Service(service) => {
            let (name, needed) = (service.spelling(), service.param_count());
            require(given <= needed, || format!("too many arguments: `{name}` takes {needed}"))?;
            let has_result = result.is_none() || service.returns_value();
            require(has_result, || format!("`{name}` returns no value"))?;
            (name, vec![Type::I32; needed], Type::I32)
        }
    };
    require(given >= params.len(), || {
        format!("too few arguments: `{name}` needs {}, but gets {given}", params.len())
    })?;
    for (index, (param, arg)) in params.iter().zip(args).enumerate() {
        require(param == arg, || {
            format!("argument {index} of `{name}` must be {param}, not {arg}")
        })?;
    }
    let result = result.unwrap_or(returns);
    require(result == returns, || format!("`{name}` returns {returns}, not {result}"))
}
