//! The Pcode machine: one stack of cells, to which each call binds its variables.

use cranelift_entity::EntityRef;
use hirc_source::Loc;

use super::code::{Function, Misuse, Op, Pcode, UNSET_CELL, Value, VarId};
use crate::Run;
use crate::shared::fault;
use crate::shared::run::{Machine, Step, Stop, show_stack};
use crate::shared::stack::MAX_DEPTH;

/// The limit on the cells, variables and calls of all the open calls together.
const MAX_TOTAL: usize = 1 << 22;

pub struct PcodeMachine<'a> {
    code: &'a Pcode,
    /// `None` is an unset cell.
    stack: Vec<Option<i32>>,
    /// The cell of each variable of each open call, once it has been declared.
    bindings: Vec<Option<usize>>,
    call: Call<'a>,
    callers: Vec<Call<'a>>,
}

#[derive(Clone, Copy)]
struct Call<'a> {
    function: &'a Function,
    pc: usize,
    /// The first cell above the arguments. The call cannot pop below it.
    floor: usize,
    /// Where its variables start in the bindings.
    bindings: usize,
}

impl<'a> PcodeMachine<'a> {
    pub fn new(code: &'a Pcode) -> PcodeMachine<'a> {
        let function = &code.functions[code.entry];
        let call = Call { function, pc: 0, floor: 0, bindings: 0 };
        let bindings = vec![None; function.variables.len()];
        let mut machine = PcodeMachine { code, stack: vec![], bindings, call, callers: vec![] };
        machine.skip_labels();
        machine
    }

    fn op(&self) -> &'a (Op, Loc) {
        &self.call.function.ops[self.call.pc]
    }

    fn skip_labels(&mut self) {
        while matches!(self.op().0, Op::Label(_)) {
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

    fn misuse(&self, var: VarId, misuse: Misuse) -> Stop {
        Stop::Error(self.call.function.misuse(var, misuse))
    }

    fn declare(&mut self, var: VarId) -> Step {
        if self.bindings[self.call.bindings + var.index()].replace(self.stack.len()).is_some() {
            return Err(self.misuse(var, Misuse::Redeclared));
        }
        self.push(None)
    }

    fn cell(&self, var: VarId) -> Step<usize> {
        match self.bindings[self.call.bindings + var.index()] {
            None => Err(self.misuse(var, Misuse::Undeclared)),
            Some(cell) if cell >= self.stack.len() => Err(self.misuse(var, Misuse::Popped)),
            Some(cell) => Ok(cell),
        }
    }

    fn value(&mut self, value: Value) -> Step<i32> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Var(var) => {
                self.stack[self.cell(var)?].ok_or_else(|| self.misuse(var, Misuse::Unset))
            }
            Value::Top => self.pop(),
        }
    }

    fn enter(&mut self, function: &'a Function) -> Step {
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
        self.call = Call { function, pc: 0, floor: self.stack.len(), bindings };
        Ok(())
    }

    fn leave(&mut self, result: Option<i32>) -> Step {
        let caller = self.callers.pop().ok_or(Stop::Exit(result.unwrap_or(0)))?;
        self.stack.truncate(self.call.floor - self.call.function.arg_count);
        self.bindings.truncate(self.call.bindings);
        self.call = caller;
        self.push(result)
    }

    fn print(&mut self, run: &mut Run, pieces: &[Vec<u8>]) -> Step {
        let values = self.pop_many(pieces.len() - 1)?;
        run.output.write_all(&pieces[0])?;
        for (value, piece) in values.iter().zip(&pieces[1..]) {
            write!(run.output, "{value}")?;
            run.output.write_all(piece)?;
        }
        Ok(writeln!(run.output)?)
    }

    /// Runs an instruction, and gives the value that it pushes, if it is that simple.
    fn execute(&mut self, run: &mut Run, op: &'a Op) -> Step<Option<i32>> {
        match op {
            Op::Push(value) => return self.value(*value).map(Some),
            Op::Neg => return Ok(Some(self.pop()?.wrapping_neg())),
            Op::Not => return Ok(Some((self.pop()? == 0).into())),
            Op::Binary(operator) => {
                let (right, left) = (self.pop()?, self.pop()?);
                return Ok(Some(operator.apply(left, right)?));
            }
            Op::ReadInt(prompt) => {
                run.output.write_all(prompt)?;
                return run.read_int().map(Some);
            }
            Op::Label(_) => {}
            Op::Var(vars) => vars.iter().try_for_each(|&var| self.declare(var))?,
            Op::Pop(None) => drop(self.discard()?),
            Op::Pop(Some(var)) => {
                let (value, cell) = (self.pop()?, self.cell(*var)?);
                self.stack[cell] = Some(value);
            }
            Op::Print(pieces) => self.print(run, pieces)?,
            Op::Jmp(label) | Op::Jz(label) => {
                if matches!(op, Op::Jmp(_)) || self.pop()? == 0 {
                    self.call.pc = self.call.function.labels[*label];
                }
            }
            Op::Call(callee) => self.enter(self.code.callee(*callee))?,
            Op::Ret(value) => {
                let result = value.map(|value| self.value(value)).transpose()?;
                self.leave(result)?;
            }
            Op::Exit(value) => return Err(Stop::Exit(self.value(*value)?)),
        }
        Ok(None)
    }
}

impl Machine for PcodeMachine<'_> {
    fn step(&mut self, run: &mut Run) -> Step {
        let (op, _) = self.op();
        self.call.pc += 1;
        if let Some(value) = self.execute(run, op)? {
            self.push(Some(value))?;
        }
        self.skip_labels();
        Ok(())
    }

    fn next(&self) -> (Loc, &'static str) {
        let (op, loc) = self.op();
        (*loc, op.mnemonic())
    }

    fn instruction(&self) -> String {
        self.code.show(self.call.function, &self.op().0)
    }

    /// The cells of the running call, each after the variable that is bound to it.
    fn state(&self) -> String {
        let Call { function, floor, bindings, .. } = self.call;
        let first = floor - function.arg_count;
        let cells = show_stack(self.stack.len() - first, |index| {
            let cell = first + index;
            let value = self.stack[cell].map_or("/".to_string(), |value| value.to_string());
            match self.bindings[bindings..].iter().rposition(|&bound| bound == Some(cell)) {
                Some(var) => format!("{}={value}", function.variables.text(VarId::new(var))),
                None => value,
            }
        });
        function.name.as_ref().map_or(cells.clone(), |name| format!("{name} {cells}"))
    }
}
