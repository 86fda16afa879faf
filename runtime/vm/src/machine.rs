//! The interpreter. Calls use a stack of its own, so deep recursion cannot overflow the host's.

use std::convert::Infallible;

use hirc_hir::{FuncId, Program, Type, Width};
use hirc_source::Loc;

use crate::arithmetic::{binary, binary32, compare, unary};
use crate::arrays::Arrays;
use crate::code::{Arg, Call, Cell, Code, Op, Routine, Target};
use crate::io::Io;
use crate::memory::{Memory, Region, function_at, out_of_bounds};
use crate::outcome::{Result, Stop, error};
use crate::watch::Watch;
use crate::{Options, Outcome};

/// A call in progress.
#[derive(Clone, Copy)]
struct Frame<'a> {
    routine: &'a Routine,
    /// The position of its first cell.
    base: usize,
    /// Where the stack region ended before the call.
    stack: u32,
    /// The operation after the call, and the caller's cell for the result.
    resume: usize,
    result: Option<Cell>,
}

/// What a function cannot do within its own frame.
enum Request {
    Call(u32),
    Return(Option<u64>),
    NewArray(Cell, i32),
}

pub struct Machine<'a> {
    program: &'a Program,
    code: &'a Code,
    /// The operation after the one being run.
    pc: usize,
    frames: Vec<Frame<'a>>,
    cells: Vec<u64>,
    globals: Vec<u64>,
    memory: Memory,
    arrays: Arrays,
    /// The most bytes that frames, cells and slots may take.
    max_stack: u64,
    io: Io<'a>,
    watch: Watch<'a>,
}

impl<'a> Machine<'a> {
    pub fn new(
        program: &'a Program,
        code: &'a Code,
        memory: Memory,
        io: Io<'a>,
        options: &Options,
    ) -> Self {
        Machine {
            program,
            code,
            pc: 0,
            frames: Vec::new(),
            cells: Vec::new(),
            globals: vec![0; program.globals.len()],
            memory,
            arrays: Arrays::default(),
            max_stack: (options.max_memory / 2).min(256 << 20),
            io,
            watch: Watch::new(program, code, options),
        }
    }

    pub fn run(mut self, options: &Options) -> Outcome {
        let Err(stop) = if Watch::is_needed(options) {
            self.execute::<true>()
        } else {
            self.execute::<false>()
        };
        let stop = self.io.flush().err().unwrap_or(stop);
        Outcome { end: stop.at(self.place()), stats: options.stats.then(|| self.watch.stats()) }
    }

    /// The line being run or, inside the C library, the line that called it.
    fn place(&self) -> Loc {
        let callers = self.frames.iter().rev().map(|frame| frame.resume);
        let mut places = [self.pc].into_iter().chain(callers).filter_map(|pc| {
            let origin = self.code.origins[pc.checked_sub(1)?];
            let function = &self.program.functions[origin.function];
            let loc = function.body.get(origin.inst as usize).map_or(function.end, |inst| inst.loc);
            (!function.library && loc.line > 0).then_some(loc)
        });
        let entry = self.program.entry.map(|id| self.program.functions[id].loc);
        places.next().or(entry).unwrap_or_default()
    }

    fn execute<const WATCHED: bool>(&mut self) -> Result<Infallible> {
        let Some(entry) = self.program.entry else { return error("the program has no entry") };
        self.enter(entry, 0, None, &[])?;
        loop {
            match self.run_in_frame::<WATCHED>()? {
                Request::Call(index) => self.call(&self.code.calls[index as usize])?,
                Request::Return(value) => self.leave(value)?,
                Request::NewArray(dst, length) => {
                    let Frame { routine, base, .. } = self.frame();
                    let roots = [&self.cells[..base + routine.cells], &self.globals];
                    let array = self.arrays.allocate(&mut self.memory, length, roots)?;
                    self.cells[base + dst as usize] = array.into();
                }
            }
        }
    }

    /// In a function of its own, the loop keeps the position and the frame in registers.
    #[inline(never)]
    fn run_in_frame<const WATCHED: bool>(&mut self) -> Result<Request> {
        let mut pc = self.pc;
        let request = self.interpret::<WATCHED>(&mut pc);
        self.pc = pc;
        request
    }

    #[inline(always)]
    fn interpret<const WATCHED: bool>(&mut self, pc: &mut usize) -> Result<Request> {
        let Frame { routine, base, .. } = self.frame();
        let Machine { program, code, cells, globals, memory, io, watch, .. } = self;
        let (ops, frame) = (&code.ops[..], &mut cells[base..]);
        // A cell as a whole, and its low half as a `u32` or an `i32`.
        macro_rules! cell {
            ($cell:ident $(as $type:ty)?) => { frame[$cell as usize] $(as $type)? };
        }
        loop {
            let op = &ops[*pc];
            *pc += 1;
            if WATCHED {
                watch.step(*pc - 1, frame, globals, io)?;
            }
            let mut jump_if = |taken: bool, to: u32| {
                if taken {
                    *pc = to as usize;
                } else {
                    // This keeps the test a branch, which the host can predict.
                    std::hint::cold_path();
                }
            };
            match *op {
                Op::Move(dst, a) => cell!(dst) = cell!(a),
                Op::GetGlobal(dst, id) => cell!(dst) = globals[id.as_u32() as usize],
                Op::SetGlobal(id, a) => globals[id.as_u32() as usize] = cell!(a),
                Op::Add(dst, a, b) => {
                    cell!(dst) = cell!(a as u32).wrapping_add(cell!(b as u32)).into()
                }
                Op::Sub(dst, a, b) => {
                    cell!(dst) = cell!(a as u32).wrapping_sub(cell!(b as u32)).into()
                }
                Op::Mul(dst, a, b) => {
                    cell!(dst) = cell!(a as u32).wrapping_mul(cell!(b as u32)).into()
                }
                Op::Binary32(op, dst, a, b) => cell!(dst) = binary32(op, cell!(a), cell!(b))?,
                Op::Binary(op, ty, dst, a, b) => cell!(dst) = binary(op, ty, cell!(a), cell!(b))?,
                Op::Unary(op, to, from, dst, a) => cell!(dst) = unary(op, to, from, cell!(a)),
                Op::Compare(cond, ty, dst, a, b) => {
                    cell!(dst) = compare(cond, ty, cell!(a), cell!(b)).into();
                }

                Op::Jump(to) => jump_if(true, to),
                Op::JumpEq(a, b, to) => jump_if(cell!(a as i32) == cell!(b as i32), to),
                Op::JumpNe(a, b, to) => jump_if(cell!(a as i32) != cell!(b as i32), to),
                Op::JumpLt(a, b, to) => jump_if(cell!(a as i32) < cell!(b as i32), to),
                Op::JumpLe(a, b, to) => jump_if(cell!(a as i32) <= cell!(b as i32), to),
                Op::JumpCompare(cond, ty, a, b, to) => {
                    jump_if(compare(cond, ty, cell!(a), cell!(b)), to);
                }
                Op::JumpTable { index, length } => *pc += cell!(index as u32).min(length) as usize,

                Op::Read(dst) => cell!(dst) = (io.read_integer()? as u32).into(),
                Op::ReadReal(dst, ty) => cell!(dst) = io.read_real(ty)?,
                Op::Write(a) => io.print(cell!(a as i32).to_string().as_bytes())?,
                Op::WriteString(id) => io.print(&program.strings[id])?,
                Op::Fail(id) => return error(String::from_utf8_lossy(&program.strings[id])),

                Op::NewArray(dst, length) => {
                    return Ok(Request::NewArray(dst, cell!(length as i32)));
                }
                Op::ArrayGet(dst, array, index) => {
                    let element = memory.element(cell!(array as u32), cell!(index as u32))?;
                    cell!(dst) = memory.load(element, 4)?;
                }
                Op::ArraySet(array, index, value) => {
                    let element = memory.element(cell!(array as u32), cell!(index as u32))?;
                    memory.store(element, 4, cell!(value))?;
                }
                Op::Bound { index, length, inclusive } => {
                    let (index, length) = (cell!(index as i32), cell!(length as i32));
                    if index < 0 || index > length || (index == length && !inclusive) {
                        return out_of_bounds(index, length);
                    }
                }
                Op::Load { width, ty, dst, address, offset } => {
                    let address = cell!(address as u32).wrapping_add_signed(offset);
                    cell!(dst) = load(memory, address, width, ty)?;
                }
                Op::Store { size, address, offset, value } => {
                    let address = cell!(address as u32).wrapping_add_signed(offset);
                    store(memory, address, size, cell!(value))?;
                }
                Op::Copy { to, from, size, align } => {
                    memory.copy(cell!(to as u32), cell!(from as u32), size, align.into())?;
                }
                Op::Clear { address, size, align } => {
                    memory.bytes_mut(cell!(address as u32), size, align.into())?.fill(0);
                }

                Op::Call(index) => return Ok(Request::Call(index)),
                Op::Return(value) => return Ok(Request::Return(value.map(|a| cell!(a)))),
                Op::Service(service, dst) => {
                    let result = io.serve(service, &frame[routine.args()..], memory)?;
                    cell!(dst) = (result as u32).into();
                }
                Op::CallExtern(id) => {
                    let name = &program.externs[id].name;
                    return error(format!("`{name}` is in assembly, which the VM cannot run"));
                }
            }
        }
    }

    fn frame(&self) -> Frame<'a> {
        *self.frames.last().expect("the run ends with the last frame")
    }

    fn call(&mut self, call: &Call) -> Result<()> {
        let Frame { routine, base, .. } = self.frame();
        let callee = match call.target {
            Target::Direct(id) => id,
            Target::Indirect(cell) => {
                function_at(self.program, self.cells[base + cell as usize] as u32)?
            }
        };
        self.enter(callee, base + routine.args(), call.dst, &call.args)
    }

    /// Starts a function whose arguments lie in the cells from `base` on.
    #[inline]
    fn enter(&mut self, id: FuncId, base: usize, result: Option<Cell>, args: &[Arg]) -> Result<()> {
        let routine = &self.code.routines[id];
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
        self.frames.push(Frame { routine, base, stack, resume: self.pc, result });
        self.pc = routine.start as usize;
        Ok(())
    }

    /// Lays arguments out in memory as o32 does, and gives the address after the named ones.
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

    fn leave(&mut self, value: Option<u64>) -> Result<()> {
        if self.frames.len() == 1 {
            return Err(Stop::Exit(value.unwrap_or(0) as u8).into());
        }
        let Frame { routine, stack, resume, result, .. } = self.frame();
        self.frames.pop();
        self.memory.shrink(stack);
        self.pc = resume;
        let base = self.frame().base;
        match (result, value) {
            (Some(dst), Some(value)) => self.cells[base + dst as usize] = value,
            (Some(_), None) => return self.lack_value(routine),
            (None, _) => {}
        }
        Ok(())
    }

    /// Leaves each caller that would only have returned the value, up to one that ignores or needs it.
    #[cold]
    fn lack_value(&mut self, culprit: &Routine) -> Result<()> {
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
        let callee = self.code.origins[culprit.start as usize].function;
        error(format!("missing return value from {}", self.program.functions[callee].name))
    }
}

// Each arm of these two has a constant size, and so compiles to one access.

#[inline(always)]
fn load(memory: &Memory, address: u32, width: Width, ty: Type) -> Result<u64> {
    Ok(match width {
        Width::Byte => (memory.load(address, 1)? as i8 as u32).into(),
        Width::ByteU => memory.load(address, 1)?,
        Width::Half => (memory.load(address, 2)? as i16 as u32).into(),
        Width::HalfU => memory.load(address, 2)?,
        Width::Full if ty.size() == 4 => memory.load(address, 4)?,
        Width::Full => memory.load(address, 8)?,
    })
}

#[inline(always)]
fn store(memory: &mut Memory, address: u32, size: u8, value: u64) -> Result<()> {
    match size {
        1 => memory.store(address, 1, value),
        2 => memory.store(address, 2, value),
        4 => memory.store(address, 4, value),
        _ => memory.store(address, 8, value),
    }
}
