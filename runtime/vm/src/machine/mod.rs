//! The interpreter.

mod calls;

use std::collections::BTreeMap;
use std::sync::Arc;

use hirc_hir::{Program, Service};
use hirc_host::{Ending, Host, Machine, Pause, Stop, UNLIMITED};
use hirc_source::Loc;

use crate::arithmetic::{binary, binary32, compare, unary};
use crate::arrays::Arrays;
use crate::code::{Cell, Code, Op};
use crate::memory::{self, Memory, out_of_bounds};
use crate::services::{argument, read_real, serve};
use crate::stop::{Result, error};
use crate::translate::translate;
use crate::watch::{Setup, Watch};
use calls::Frame;

/// The stack may take half of the limit on memory, but no more than this.
const MAX_STACK: u64 = 256 << 20;

/// What a function cannot do within its own frame.
enum Request {
    Call(u32),
    Return(Option<u64>),
    Unwind { depth: u64, value: u64 },
    NewArray(Cell, i32),
    Pause(Pause),
}

/// One run of a program that [`hirc_hir::verify`] accepts.
pub struct Vm {
    program: Arc<Program>,
    code: Arc<Code>,
    /// The operation after the one being run.
    pc: usize,
    frames: Vec<Frame>,
    cells: Vec<u64>,
    globals: Vec<u64>,
    memory: Memory,
    arrays: Arrays,
    /// The most bytes that frames, cells and slots may take.
    max_stack: u64,
    host: Host,
    /// The command line, after the program's name.
    arguments: Vec<String>,
    watch: Watch,
    ending: Option<Ending>,
}

impl Machine for Vm {
    fn run(&mut self, budget: u64) -> Pause {
        if let Some(ending) = &self.ending {
            return Pause::Ended(ending.clone());
        }
        let limit = self.host.limits().steps.unwrap_or(UNLIMITED);
        self.watch.last_step = self.watch.steps.saturating_add(budget).min(limit);
        let Setup { count, trace } = self.watch.setup;
        let is_watched = count || trace || self.watch.last_step != UNLIMITED;
        let result = if is_watched { self.execute::<true>() } else { self.execute::<false>() };
        result.unwrap_or_else(|stop| self.stop(*stop))
    }

    fn host(&mut self) -> &mut Host {
        &mut self.host
    }
}

impl Vm {
    pub fn new(program: Arc<Program>, setup: Setup, host: Host) -> Vm {
        let limit = host.limits().memory;
        let (code, memory, loaded) = match memory::load(&program, limit) {
            Ok((layout, memory)) => (translate(&program, &layout), memory, Ok(())),
            Err(stop) => (Code::default(), Memory::default(), Err(stop)),
        };
        let mut vm = Vm {
            pc: 0,
            frames: Vec::new(),
            cells: Vec::new(),
            globals: vec![0; program.globals.len()],
            memory,
            arrays: Arrays::default(),
            max_stack: (limit / 2).min(MAX_STACK),
            host,
            arguments: Vec::new(),
            watch: Watch::new(program.clone(), code.ops.len(), setup),
            ending: None,
            program,
            code: code.into(),
        };
        if let Err(stop) = loaded.and_then(|()| vm.enter_program()) {
            vm.stop(*stop);
        }
        vm
    }

    pub fn with_arguments(self, arguments: Vec<String>) -> Vm {
        Vm { arguments, ..self }
    }

    fn enter_program(&mut self) -> Result<()> {
        let Some(entry) = self.program.entry else { return error("the program has no entry") };
        self.enter(&self.code.clone(), entry, 0, None, &[])
    }

    fn stop(&mut self, stop: Stop) -> Pause {
        match stop {
            Stop::NeedsInput => {
                self.pc -= 1;
                self.watch.is_repeated = self.code.origins[self.pc].first;
                Pause::Input
            }
            Stop::End(ending) => Pause::Ended(self.ending.insert(ending).clone()),
        }
    }

    /// How often each kind of instruction ran, by name, if [`Setup::count`] asked for that.
    pub fn counts(&self) -> BTreeMap<String, u64> {
        self.watch.counts(&self.code.origins)
    }

    /// The line being run or, inside the C library, the line that called it.
    pub fn place(&self) -> Loc {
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

    fn execute<const WATCHED: bool>(&mut self) -> Result<Pause> {
        let code = self.code.clone();
        loop {
            match self.run_in_frame::<WATCHED>(&code)? {
                Request::Call(index) => self.call(&code, &code.calls[index as usize])?,
                Request::Return(value) => self.leave(value)?,
                Request::Unwind { depth, value } => self.unwind(depth as usize, value)?,
                Request::NewArray(dst, length) => {
                    let Frame { function, base, .. } = self.frame();
                    let roots =
                        [&self.cells[..base + code.routines[function].cells], &self.globals];
                    let array = self.arrays.allocate(&mut self.memory, length, roots)?;
                    self.cells[base + dst as usize] = array.into();
                }
                Request::Pause(pause) => return Ok(pause),
            }
        }
    }

    /// In a function of its own, the loop keeps the position and the frame in registers.
    #[inline(never)]
    fn run_in_frame<const WATCHED: bool>(&mut self, code: &Code) -> Result<Request> {
        let mut pc = self.pc;
        let request = self.interpret::<WATCHED>(code, &mut pc);
        self.pc = pc;
        request
    }

    #[inline(always)]
    fn interpret<const WATCHED: bool>(&mut self, code: &Code, pc: &mut usize) -> Result<Request> {
        let Frame { args, base, .. } = self.frame();
        let Vm { program, frames, cells, globals, memory, host, arguments, watch, .. } = self;
        let (ops, frame) = (&code.ops[..], &mut cells[base..]);
        // A cell as a whole, and its low half as a `u32` or an `i32`.
        macro_rules! cell {
            ($cell:ident $(as $type:ty)?) => { frame[$cell as usize] $(as $type)? };
        }
        // After an operation that may have written.
        macro_rules! pause_if_due {
            () => {
                if let Some(pause) = host.pause() {
                    return Ok(Request::Pause(pause));
                }
            };
        }
        loop {
            let op = &ops[*pc];
            *pc += 1;
            if WATCHED && code.origins[*pc - 1].first && !std::mem::take(&mut watch.is_repeated) {
                if watch.steps >= watch.last_step || watch.setup.trace {
                    host.limits().check_steps(watch.steps).map_err(Stop::from)?;
                    let is_spent = watch.steps >= watch.last_step;
                    if let Some(pause) = host.pause().or(is_spent.then_some(Pause::Budget)) {
                        *pc -= 1;
                        return Ok(Request::Pause(pause));
                    }
                    host.trace(&watch.describe(code.origins[*pc - 1], frame, globals));
                }
                watch.count(*pc - 1);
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

                Op::Read(dst) => cell!(dst) = (host.read_integer()? as u32).into(),
                Op::ReadReal(dst, ty) => cell!(dst) = read_real(host, ty)?,
                Op::Write(a) => {
                    host.print(cell!(a as i32).to_string().as_bytes())?;
                    pause_if_due!();
                }
                Op::WriteString(id) => {
                    host.print(&program.strings[id])?;
                    pause_if_due!();
                }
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
                    cell!(dst) = memory.load_as(address, width, ty)?;
                }
                Op::Store { size, address, offset, value } => {
                    let address = cell!(address as u32).wrapping_add_signed(offset);
                    memory.store_sized(address, size, cell!(value))?;
                }
                Op::Copy { to, from, size, align } => {
                    memory.copy(cell!(to as u32), cell!(from as u32), size, align.into())?;
                }
                Op::Clear { address, size, align } => {
                    memory.bytes_mut(cell!(address as u32), size, align.into())?.fill(0);
                }

                Op::Call(index) => return Ok(Request::Call(index)),
                Op::Return(value) => return Ok(Request::Return(value.map(|a| cell!(a)))),
                Op::Service(Service::Argument, dst) => {
                    cell!(dst) = argument(arguments, cell!(args as u32), memory)?.into();
                }
                // To find a call again, it is enough to know how many were under way before it.
                Op::Service(Service::Guard, dst) => {
                    memory.store(cell!(args as u32), 4, frames.len() as u64)?;
                    cell!(dst) = frame[args as usize + 1];
                }
                Op::Service(Service::Unwind, _) => {
                    let depth = memory.load(cell!(args as u32), 4)?;
                    return Ok(Request::Unwind { depth, value: frame[args as usize + 1] });
                }
                Op::Service(service, dst) => {
                    let result = serve(service, &frame[args as usize..], memory, host)?;
                    cell!(dst) = (result as u32).into();
                    pause_if_due!();
                }
                Op::CallExtern(id) => {
                    let name = &program.externs[id].name;
                    return error(format!("`{name}` is in assembly, which the VM cannot run"));
                }
            }
        }
    }
}
