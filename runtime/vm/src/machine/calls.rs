//! Calls and returns. They use a stack of the machine's own, so deep recursion cannot overflow the host's.

use hirc_hir::FuncId;
use hirc_host::Stop;

use super::Vm;
use crate::code::{Arg, Call, Cell, Code, Op, Target};
use crate::memory::{Region, function_at};
use crate::stop::{Result, error};

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Frame {
    pub function: FuncId,
    /// The number of its cells before those for arguments.
    pub args: u32,
    /// The position of its first cell.
    pub base: usize,
    /// Where the stack region ended before the call.
    pub stack: u32,
    /// The operation after the call, and the caller's cell for the result.
    pub resume: usize,
    pub result: Option<Cell>,
}

impl Vm {
    #[inline(always)]
    pub(super) fn frame(&self) -> Frame {
        *self.frames.last().expect("the run ends with the last frame")
    }

    #[inline(always)]
    pub(super) fn call(&mut self, code: &Code, call: &Call) -> Result<()> {
        let Frame { args, base, .. } = self.frame();
        let callee = match call.target {
            Target::Direct(id) => id,
            Target::Indirect(cell) => {
                function_at(&self.program, self.cells[base + cell as usize] as u32)?
            }
        };
        self.enter(code, callee, base + args as usize, call.dst, &call.args)
    }

    /// Starts a function whose arguments lie in the cells from `base` on.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        code: &Code,
        id: FuncId,
        base: usize,
        result: Option<Cell>,
        args: &[Arg],
    ) -> Result<()> {
        let routine = &code.routines[id];
        if args.len() < routine.params {
            return error(format!("too few arguments for {}", self.program.functions[id].name));
        }
        let (stack, top) = (self.memory.end(Region::Stack), base + routine.cells);
        let slot_bytes = u64::from(stack - Region::Stack.base()) + u64::from(routine.slot_bytes);
        if (top * 8 + self.frames.len() * size_of::<Frame>()) as u64 + slot_bytes > self.max_stack {
            return error("stack overflow");
        }
        if self.cells.len() < top {
            self.cells.resize(top, 0);
        }
        let after_named =
            if routine.spills { self.spill_arguments(base, args, routine.params)? } else { 0 };
        let frame = &mut self.cells[base..top];
        frame[routine.params..routine.args()].copy_from_slice(&routine.template);
        if let Some(cell) = routine.va_cell {
            frame[cell as usize] = after_named.into();
        }
        if !routine.slots.is_empty() {
            let slots = self.memory.grow(Region::Stack, routine.slot_bytes.into(), 8)?;
            for &(cell, offset) in &routine.slots {
                frame[cell as usize] = (slots + offset).into();
            }
        }
        let args = routine.args() as u32;
        self.frames.push(Frame { function: id, args, base, stack, resume: self.pc, result });
        self.pc = routine.start as usize;
        Ok(())
    }

    /// Lays arguments out in memory as o32 does, and gives the address after the named ones.
    #[inline(never)]
    fn spill_arguments(&mut self, base: usize, args: &[Arg], named: usize) -> Result<u32> {
        let mut after_named = self.memory.grow(Region::Stack, 0, 8)?;
        for (index, &arg) in args.iter().enumerate() {
            let (size, align) = match arg {
                Arg::Value(ty) => (ty.size(), ty.size()),
                Arg::Block(block) => block.room(),
            };
            if u64::from(after_named - Region::Stack.base()) + u64::from(size) > self.max_stack {
                return error("stack overflow");
            }
            let address = self.memory.grow(Region::Stack, size.into(), align)?;
            let cell = &mut self.cells[base + index];
            match arg {
                Arg::Value(_) => self.memory.store(address, size, *cell)?,
                Arg::Block(block) => {
                    self.memory.copy(address, *cell as u32, block.size, block.align)?;
                    *cell = address.into();
                }
            }
            if index < named {
                after_named = address + size;
            }
        }
        Ok(after_named)
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, value: Option<u64>) -> Result<()> {
        if self.frames.len() == 1 {
            return Err(Stop::exit(value.unwrap_or(0) as u8).into());
        }
        let Frame { function, stack, resume, result, .. } = self.frame();
        self.frames.pop();
        self.memory.shrink(stack);
        self.pc = resume;
        let base = self.frame().base;
        match (result, value) {
            (Some(dst), Some(value)) => self.cells[base + dst as usize] = value,
            (Some(_), None) => return self.lack_value(function),
            (None, _) => {}
        }
        Ok(())
    }

    /// Returns from the call that was made when there were `depth` frames, and from all inside it.
    #[cold]
    pub(super) fn unwind(&mut self, depth: usize, value: u64) -> Result<()> {
        if !(1..self.frames.len()).contains(&depth) {
            return error("the call to unwind is not under way");
        }
        self.frames.truncate(depth + 1);
        self.leave(Some(value))
    }

    /// Leaves each caller that would only have returned the value, up to one that ignores or needs it.
    #[cold]
    fn lack_value(&mut self, culprit: FuncId) -> Result<()> {
        while let Op::Call(index) = self.code.ops[self.pc - 1] {
            let call = &self.code.calls[index as usize];
            if call.dst.is_none() {
                return Ok(());
            } else if !call.passes_on {
                break;
            }
            let Frame { stack, resume, .. } = self.frame();
            self.frames.pop();
            self.memory.shrink(stack);
            self.pc = resume;
        }
        error(format!("missing return value from {}", self.program.functions[culprit].name))
    }
}
