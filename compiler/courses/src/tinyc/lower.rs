//! Lowers Pcode to HIR, with an HIR function for each `FUNC`.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::EntityRef;
use hirc_hir::{
    Callee, Cond, FuncId, InstKind, Label, Operand, Program, Service, Symbol, UnOp, Var,
};

use super::code::{CalleeId, Function, LabelId, Op, Pcode, Value};
use super::frame::{Frame, InMemory, InVariables, Layout, Pool, Shape};
use crate::shared::builder::Builder;
use crate::shared::stack::{Flow, analyse, labels};

/// What a function's calls leave on the stack.
#[derive(Clone, Copy, PartialEq)]
enum Returns {
    Value,
    Unset,
    /// A value or an unset cell. The global is 1 after the latter.
    Either(Var),
}

pub fn lower(code: &Pcode) -> Program {
    let mut b = Builder::default();
    let flows: Vec<_> = code.functions.iter().map(flows).collect();
    let functions = || code.functions.iter().zip(&flows);
    let results: Vec<_> = functions().map(|(f, flows)| returns(&mut b, f, flows)).collect();
    let mut pool = None;
    for ((function, flows), &returns) in functions().zip(&results) {
        let outside = if code.callees.find("main").is_some() { "program.start" } else { "main" };
        b.start_function(function.name.as_deref().unwrap_or(outside), function.loc);
        let args = function.variables.ids().take(function.arg_count);
        let params = args.map(|var| b.param(function.variables.text(var))).collect();
        let labels = labels(&mut b, flows);
        let lowering = Lowering { code, results: &results, function, returns, params, labels };
        if let Some(layout) = lowering.layout(flows) {
            let mut frame = InVariables::new(&mut b, function, layout);
            lowering.body(&mut b, &mut frame);
        } else {
            let pool = *pool.get_or_insert_with(|| Pool::new(&mut b));
            let mut frame = InMemory::new(&mut b, function, pool);
            lowering.body(&mut b, &mut frame);
        }
        b.end_function();
    }
    b.program.entry = Some(FuncId::new(code.entry));
    b.program
}

fn flows(function: &Function) -> Vec<Flow> {
    let flow = |op: &Op| match op {
        Op::Jmp(label) => Flow::Jump(function.labels[*label]),
        Op::Jz(label) => Flow::Branch(function.labels[*label]),
        Op::Ret(_) | Op::Exit(_) => Flow::Stop,
        _ => Flow::Next,
    };
    function.ops.iter().map(|(op, _)| flow(op)).collect()
}

fn returns(b: &mut Builder, function: &Function, flows: &[Flow]) -> Returns {
    let (mut value, mut unset) = (false, false);
    analyse(flows, (), |at, ()| {
        value |= matches!(function.ops[at].0, Op::Ret(Some(_)));
        unset |= matches!(function.ops[at].0, Op::Ret(None));
        Some(())
    });
    match (value, unset) {
        (true, true) => Returns::Either(b.global("unset")),
        (true, false) => Returns::Value,
        (false, _) => Returns::Unset,
    }
}

struct Lowering<'a> {
    code: &'a Pcode,
    results: &'a [Returns],
    function: &'a Function,
    returns: Returns,
    params: Vec<Var>,
    labels: BTreeMap<usize, Option<Label>>,
}

impl Lowering<'_> {
    /// Gives `None` if the function's stack has no fixed shape.
    fn layout(&self, flows: &[Flow]) -> Option<Layout> {
        let (shapes, names, doubtful) = (BTreeMap::new(), BTreeMap::new(), BTreeSet::new());
        let mut layout = Layout { shapes, names, doubtful };
        layout.shapes = analyse(flows, Shape::default(), |at, shape| {
            self.reshape(&self.function.ops[at].0, shape, &mut layout)
        })?;
        Some(layout)
    }

    /// Applies an instruction to the shape of the stack.
    fn reshape(&self, op: &Op, shape: &mut Shape, layout: &mut Layout) -> Option<()> {
        let pops = match op {
            Op::Binary(_) => 2,
            Op::Neg | Op::Not | Op::Jz(_) | Op::Pop(_) => 1,
            Op::Ret(Some(Value::Top)) | Op::Exit(Value::Top) => 1,
            Op::Print(pieces) => pieces.len() - 1,
            Op::Call(callee) => self.code.callee(*callee).arg_count,
            _ => 0,
        };
        let reads = !matches!(op, Op::Pop(None));
        for _ in 0..pops {
            let cell = shape.pop()?;
            layout.doubtful.extend((shape.touch(cell) && reads).then_some(cell));
        }
        if let Op::Push(Value::Var(var))
        | Op::Ret(Some(Value::Var(var)))
        | Op::Exit(Value::Var(var))
        | Op::Pop(Some(var)) = *op
            && !self.function.is_arg(var)
        {
            let cell = shape.cell(var)?;
            let reads = !matches!(op, Op::Pop(_));
            layout.doubtful.extend((shape.touch(cell) && reads).then_some(cell));
        }
        match op {
            Op::Push(_) | Op::Binary(_) | Op::Neg | Op::Not | Op::ReadInt(_) => {
                shape.push(false)?;
            }
            Op::Call(callee) => {
                shape.push(self.results[self.code.callees[*callee]] != Returns::Value)?;
            }
            Op::Var(vars) => {
                for &var in vars {
                    layout.names.insert(shape.declare(var)?, var);
                }
            }
            _ => {}
        }
        Some(())
    }

    fn body(&self, b: &mut Builder, frame: &mut impl Frame) {
        for (&at, &label) in &self.labels {
            let (op, loc) = &self.function.ops[at];
            b.loc = *loc;
            if let Some(label) = label {
                frame.settle(b);
                frame.resume(at);
                b.place(label);
            }
            self.instruction(b, frame, op);
        }
    }

    fn target(&self, label: LabelId) -> Label {
        self.labels[&self.function.labels[label]].expect("a jump's target has a label")
    }

    fn value(&self, b: &mut Builder, frame: &mut impl Frame, value: Value) -> Operand {
        match value {
            Value::Number(number) => number.into(),
            Value::Var(var) if self.function.is_arg(var) => self.params[var.index()].into(),
            Value::Var(var) => frame.get(b, var),
            Value::Top => frame.pop(b),
        }
    }

    fn instruction(&self, b: &mut Builder, frame: &mut impl Frame, op: &Op) {
        match op {
            Op::Label(_) => {}
            Op::Var(vars) => vars.iter().for_each(|&var| frame.declare(b, var)),
            Op::Push(value) => {
                let value = self.value(b, frame, *value);
                frame.push(b, value);
            }
            Op::Pop(None) => frame.discard(b),
            Op::Pop(Some(var)) => {
                let value = frame.pop(b);
                match self.params.get(var.index()) {
                    Some(&param) => frame.set_arg(b, param, value),
                    None => frame.set(b, *var, value),
                }
            }
            Op::Binary(operator) => frame.binary(b, *operator),
            Op::Neg => frame.unary(b, UnOp::Neg),
            Op::Not => frame.unary(b, UnOp::Not),
            Op::Print(pieces) => print(b, frame, pieces),
            Op::ReadInt(prompt) => {
                b.write_text(prompt);
                let value = b.read_int();
                frame.push(b, value);
            }
            Op::Jmp(label) => {
                frame.settle(b);
                b.jump(self.target(*label));
            }
            Op::Jz(label) => {
                let value = frame.pop(b);
                frame.settle(b);
                b.jump_if(value, Cond::Eq, 0, self.target(*label));
            }
            Op::Call(callee) => self.call(b, frame, *callee),
            Op::Ret(value) => self.ret(b, frame, *value),
            Op::Exit(value) => {
                let status = self.value(b, frame, *value);
                frame.before_return(b);
                match self.function.name {
                    Some(_) => b.call(None, Callee::Service(Service::Exit), &[status]),
                    None => b.ret(status),
                }
            }
        }
    }

    fn call(&self, b: &mut Builder, frame: &mut impl Frame, callee: CalleeId) {
        let args = frame.pop_many(b, self.code.callee(callee).arg_count);
        frame.before_call(b);
        let position = self.code.callees[callee];
        let callee = Callee::Direct(Symbol::Function(FuncId::new(position)));
        let (value, unset) = match self.results[position] {
            Returns::Value => (b.call_for_value(callee, &args), 0.into()),
            Returns::Either(unset) => (b.call_for_value(callee, &args), unset.into()),
            Returns::Unset => {
                b.call(None, callee, &args);
                (0.into(), 1.into())
            }
        };
        frame.push_cell(b, value, unset);
    }

    fn ret(&self, b: &mut Builder, frame: &mut impl Frame, value: Option<Value>) {
        let result = value.map(|value| self.value(b, frame, value));
        frame.before_return(b);
        if let Returns::Either(unset) = self.returns {
            b.assign(unset, i32::from(result.is_none()));
            b.ret(result.unwrap_or(0.into()));
        } else {
            b.emit(InstKind::Return(result));
        }
    }
}

fn print(b: &mut Builder, frame: &mut impl Frame, pieces: &[Vec<u8>]) {
    let values = frame.pop_many(b, pieces.len() - 1);
    for (piece, &value) in pieces.iter().zip(&values) {
        b.write_text(piece);
        b.write_int(value);
    }
    b.write_text(&[&pieces[values.len()], &b"\n"[..]].concat());
}
