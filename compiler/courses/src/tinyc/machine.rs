//! The Pcode machine: one stack of cells, to which each call binds its variables.

use std::sync::Arc;

use cranelift_entity::EntityRef;
use hirc_host::{Host, Stop};
use hirc_source::Loc;

use super::code::{Function, Misuse, Op, Pcode, UNSET_CELL, Value, VarId};
use crate::shared::fault;
use crate::shared::run::{Processor, Step, show_stack};
use crate::shared::stack::MAX_DEPTH;

/// The limit on the cells, variables and calls of all the open calls together.
const MAX_TOTAL: usize = 1 << 22;

pub struct PcodeMachine {
    code: Arc<Pcode>,
    state: State,
}

struct State {
    /// `None` is an unset cell.
    stack: Vec<Option<i32>>,
    /// The cell of each variable of each open call, once it has been declared.
    bindings: Vec<Option<usize>>,
    call: Call,
    callers: Vec<Call>,
    /// The next instruction has shown its prompt, and then had to wait for input.
    has_prompted: bool,
}

#[derive(Clone, Copy)]
struct Call {
    /// An index into [`Pcode::functions`].
    function: usize,
    pc: usize,
    /// The first cell above the arguments. The call cannot pop below it.
    floor: usize,
    /// Where its variables start in the bindings.
    bindings: usize,
}

impl PcodeMachine {
    pub fn new(code: Arc<Pcode>) -> PcodeMachine {
        let call = Call { function: code.entry, pc: 0, floor: 0, bindings: 0 };
        let bindings = vec![None; code.functions[code.entry].variables.len()];
        let mut state =
            State { stack: vec![], bindings, call, callers: vec![], has_prompted: false };
        state.skip_labels(&code);
        PcodeMachine { code, state }
    }
}

impl State {
    fn function<'a>(&self, code: &'a Pcode) -> &'a Function {
        &code.functions[self.call.function]
    }

    fn op<'a>(&self, code: &'a Pcode) -> &'a (Op, Loc) {
        &self.function(code).ops[self.call.pc]
    }

    fn skip_labels(&mut self, code: &Pcode) {
        let ops = &self.function(code).ops;
        while matches!(ops[self.call.pc].0, Op::Label(_)) {
            self.call.pc += 1;
        }
    }

    fn push(&mut self, cell: Option<i32>) -> Step {
        if self.stack.len() - self.call.floor == MAX_DEPTH {
            return Err(fault::STACK_OVERFLOW.into());
        }
        self.stack.push(cell);
        Ok(())
    }

    fn discard(&mut self) -> Step<Option<i32>> {
        if self.stack.len() == self.call.floor {
            return Err(fault::STACK_UNDERFLOW.into());
        }
        Ok(self.stack.pop().flatten())
    }

    fn pop(&mut self) -> Step<i32> {
        Ok(self.discard()?.ok_or(UNSET_CELL)?)
    }

    /// Pops values, and gives them in the order in which they were pushed.
    fn pop_many(&mut self, count: usize) -> Step<Vec<i32>> {
        let mut values = (0..count).map(|_| self.pop()).collect::<Step<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    fn declare(&mut self, function: &Function, var: VarId) -> Step {
        if self.bindings[self.call.bindings + var.index()].replace(self.stack.len()).is_some() {
            return Err(Stop::fault(function.misuse(var, Misuse::Redeclared)));
        }
        self.push(None)
    }

    fn cell(&self, function: &Function, var: VarId) -> Step<usize> {
        match self.bindings[self.call.bindings + var.index()] {
            None => Err(Stop::fault(function.misuse(var, Misuse::Undeclared))),
            Some(cell) if cell >= self.stack.len() => {
                Err(Stop::fault(function.misuse(var, Misuse::Popped)))
            }
            Some(cell) => Ok(cell),
        }
    }

    fn value(&mut self, function: &Function, value: Value) -> Step<i32> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Var(var) => self.stack[self.cell(function, var)?]
                .ok_or_else(|| Stop::fault(function.misuse(var, Misuse::Unset))),
            Value::Top => self.pop(),
        }
    }

    fn enter(&mut self, code: &Pcode, callee: usize) -> Step {
        let function = &code.functions[callee];
        // A call reads its arguments, so none of them may be unset.
        let args = self.pop_many(function.arg_count)?;
        if self.stack.len() + self.bindings.len() + self.callers.len() > MAX_TOTAL {
            return Err(fault::STACK_OVERFLOW.into());
        }
        let bindings = self.bindings.len();
        self.bindings.extend((self.stack.len()..).take(args.len()).map(Some));
        self.bindings.resize(bindings + function.variables.len(), None);
        self.stack.extend(args.into_iter().map(Some));
        self.callers.push(self.call);
        self.call = Call { function: callee, pc: 0, floor: self.stack.len(), bindings };
        Ok(())
    }

    fn leave(&mut self, function: &Function, result: Option<i32>) -> Step {
        let caller = self.callers.pop().ok_or(Stop::exit(result.unwrap_or(0) as u8))?;
        self.stack.truncate(self.call.floor - function.arg_count);
        self.bindings.truncate(self.call.bindings);
        self.call = caller;
        self.push(result)
    }

    fn print(&mut self, host: &mut Host, pieces: &[Vec<u8>]) -> Step {
        let values = self.pop_many(pieces.len() - 1)?;
        host.print(&pieces[0])?;
        for (value, piece) in values.iter().zip(&pieces[1..]) {
            host.print(value.to_string().as_bytes())?;
            host.print(piece)?;
        }
        host.print(b"\n")
    }

    /// Runs an instruction, and gives the value that it pushes, if it is that simple.
    fn execute(&mut self, code: &Pcode, host: &mut Host) -> Step<Option<i32>> {
        let (function, (op, _)) = (self.function(code), self.op(code));
        self.call.pc += 1;
        match op {
            Op::Push(value) => return self.value(function, *value).map(Some),
            Op::Neg => return Ok(Some(self.pop()?.wrapping_neg())),
            Op::Not => return Ok(Some((self.pop()? == 0).into())),
            Op::Binary(operator) => {
                let (right, left) = (self.pop()?, self.pop()?);
                return Ok(Some(operator.apply(left, right)?));
            }
            Op::ReadInt(prompt) => {
                if !self.has_prompted {
                    host.print(prompt)?;
                }
                let read = host.read_integer();
                self.has_prompted = read == Err(Stop::NeedsInput);
                self.call.pc -= usize::from(self.has_prompted);
                return read.map(Some);
            }
            Op::Label(_) => {}
            Op::Var(vars) => vars.iter().try_for_each(|&var| self.declare(function, var))?,
            Op::Pop(None) => drop(self.discard()?),
            Op::Pop(Some(var)) => {
                let (value, cell) = (self.pop()?, self.cell(function, *var)?);
                self.stack[cell] = Some(value);
            }
            Op::Print(pieces) => self.print(host, pieces)?,
            Op::Jmp(label) | Op::Jz(label) => {
                if matches!(op, Op::Jmp(_)) || self.pop()? == 0 {
                    self.call.pc = function.labels[*label];
                }
            }
            Op::Call(callee) => self.enter(code, code.callees[*callee])?,
            Op::Ret(value) => {
                let result = value.map(|value| self.value(function, value)).transpose()?;
                self.leave(function, result)?;
            }
            Op::Exit(value) => return Err(Stop::exit(self.value(function, *value)? as u8)),
        }
        Ok(None)
    }
}

impl Processor for PcodeMachine {
    fn step(&mut self, host: &mut Host) -> Step {
        let PcodeMachine { code, state } = self;
        if let Some(value) = state.execute(code, host)? {
            state.push(Some(value))?;
        }
        state.skip_labels(code);
        Ok(())
    }

    fn next(&self) -> (Loc, &'static str) {
        let (op, loc) = self.state.op(&self.code);
        (*loc, op.mnemonic())
    }

    fn instruction(&self) -> String {
        self.code.show(self.state.function(&self.code), &self.state.op(&self.code).0)
    }

    /// The cells of the running call, each after the variable that is bound to it.
    fn state(&self) -> String {
        let (state, function) = (&self.state, self.state.function(&self.code));
        let Call { floor, bindings, .. } = state.call;
        let first = floor - function.arg_count;
        let cells = show_stack(state.stack.len() - first, |index| {
            let cell = first + index;
            let value = state.stack[cell].map_or("/".to_string(), |value| value.to_string());
            match state.bindings[bindings..].iter().rposition(|&bound| bound == Some(cell)) {
                Some(var) => format!("{}={value}", function.variables.text(VarId::new(var))),
                None => value,
            }
        });
        function.name.as_ref().map_or(cells.clone(), |name| format!("{name} {cells}"))
    }
}
