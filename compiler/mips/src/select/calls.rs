//! Calls, parameters and results, and the run-time system.

use hirc_hir::Service;
use hirc_ssa::{self as ssa, Callee, Exit, Level, Routine, Symbol, Type, Value};

use super::Selector;
use super::values::Constant;
use crate::abi::{self, Convention, Passed};
use crate::code::{Frame, Inst, Name, Op, Operand, Part, Reg, RegSet, SystemCall};

use crate::output::{self, Output};

/// How a [`Routine`] is done.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    /// By one of SPIM's system calls, in line.
    Syscall(SystemCall),
    Call(&'static str),
    /// By a jump, as it does not return.
    Jump(&'static str),
}

/// An argument of a routine.
#[derive(Clone, Copy)]
enum Arg {
    Value(Value),
    Int(i32),
    Text(ssa::StringId),
    /// The source line, for an error's message.
    Place,
}

fn words(ty: Type) -> std::ops::Range<u32> {
    0..ty.size() / 4
}

impl Selector<'_> {
    pub(super) fn receive_params(&mut self) {
        let types = self.ssa.params().iter().map(|&param| self.ssa.ty(param));
        let arguments = abi::arguments(self.unit.convention(self.id), types, &self.ssa.by_value);
        self.params_end = arguments.end;
        if self.ssa.variadic {
            self.store_arguments(arguments.end, abi::IN_REGISTERS);
        }
        for (&param, place) in self.ssa.params().iter().zip(arguments.places) {
            self.receive(param, place);
        }
    }

    /// Stores argument registers in the room that the caller left, just below those on the stack.
    fn store_arguments(&mut self, start: u32, end: u32) {
        for (offset, reg) in abi::register_words(start, end) {
            self.push(Inst::store(
                Type::I32,
                reg,
                Operand::Frame(Frame::Incoming, offset),
                self.loc,
            ));
        }
    }

    pub(super) fn va_start(&mut self, inst: Value) {
        let first = Operand::Frame(Frame::Incoming, self.params_end as i32);
        let dst = self.def(inst);
        self.put_constant(dst, Constant::Word(first));
    }

    /// Takes a parameter or a result from where the convention puts it.
    fn receive(&mut self, value: Value, place: Passed) {
        let (dst, ty, loc) = (self.def(value), self.ssa.ty(value), self.loc);
        let on_stack = |offset: i32, n: u32| Operand::Frame(Frame::Incoming, offset + 4 * n as i32);
        match (place, ty.is_float()) {
            (Passed::Float(src), _) => self.push(Inst::moving(ty, dst, src, loc)),
            (Passed::Words(first), true) => {
                let srcs: Vec<Reg> = words(ty).map(|n| first.plus(n)).collect();
                self.emit(Op::ToFloat, Some(dst), &srcs, Operand::None);
            }
            (Passed::Words(first), false) => {
                words(ty).for_each(|n| {
                    self.push(Inst::moving(Type::I32, dst.plus(n), first.plus(n), loc))
                });
            }
            (Passed::Block { offset, size }, _) => {
                self.store_arguments(offset, offset + size);
                self.put_constant(dst, Constant::Word(on_stack(offset as i32, 0)));
            }
            (Passed::Stack(offset), true) => {
                self.push(Inst::load(ty, dst, on_stack(offset, 0), loc))
            }
            (Passed::Stack(offset), false) => {
                words(ty).for_each(|n| {
                    self.push(Inst::load(Type::I32, dst.plus(n), on_stack(offset, n), loc))
                });
            }
        }
    }

    /// Puts an argument or a result where the convention wants it. Returns the registers filled.
    fn pass(&mut self, value: Value, place: Passed) -> RegSet {
        let ty = self.ssa.ty(value);
        match place {
            Passed::Float(dst) => {
                self.put(dst, value);
                RegSet::of(dst)
            }
            Passed::Words(first) => {
                words(ty).for_each(|n| self.put_word(first.plus(n), value, n == 1));
                words(ty).map(|n| first.plus(n)).collect()
            }
            Passed::Block { offset, size } => {
                let load = |(offset, reg)| {
                    let word = Operand::Frame(Frame::Outgoing, offset);
                    self.push(Inst::load(Type::I32, reg, word, self.loc));
                    reg
                };
                abi::register_words(offset, offset + size).map(load).collect()
            }
            Passed::Stack(offset) if ty == Type::I64 => {
                for n in 0..2 {
                    let word = self.out.add_reg(Type::I32);
                    self.put_word(word, value, n == 1);
                    let place = Operand::Frame(Frame::Outgoing, offset + 4 * n);
                    self.push(Inst::store(Type::I32, word, place, self.loc));
                }
                RegSet::EMPTY
            }
            Passed::Stack(offset) => {
                let src = self.reg(value);
                self.push(Inst::store(ty, src, Operand::Frame(Frame::Outgoing, offset), self.loc));
                RegSet::EMPTY
            }
        }
    }

    /// Copies a block to its place among the arguments of the next call.
    fn copy_argument(&mut self, address: Value, offset: u32, size: u32) {
        self.put(Reg::A0.plus(1), address);
        self.put_constant(Reg::A0, Constant::Word(Operand::Frame(Frame::Outgoing, offset as i32)));
        self.put_constant(Reg::A0.plus(2), Constant::int(size as i32));
        let call = self.runtime_call("__copy", (0..3).map(|n| Reg::A0.plus(n)).collect());
        self.forget_local_constants();
        self.push(call);
    }

    pub(super) fn give_back(&mut self, value: Option<Value>) {
        let filled = value.map(|value| self.pass(value, abi::result(self.ssa.ty(value))));
        let reads = filled.unwrap_or_default();
        self.part = Part::Epilogue;
        self.push(Inst { reads, ..Inst::bare(Op::Return, Operand::None, self.loc) });
        self.part = Part::Body;
    }

    pub(super) fn call(&mut self, inst: Value, callee: Callee) {
        self.tell_line(inst);
        let mut args = &self.ssa[inst].args[..];
        let (convention, clobbers) = match (callee, self.ssa.called(inst)) {
            (_, Some(id)) => (self.unit.convention(id), self.unit.clobbers[id]),
            (
                Callee::Direct { variadic: true, .. } | Callee::Indirect { variadic: true, .. },
                _,
            ) => (Convention::Variadic, None),
            _ => (Convention::O32, None),
        };
        let address =
            matches!(callee, Callee::Indirect { .. }).then(|| args.split_off_last()).flatten();
        let types = args.iter().map(|&arg| self.ssa.ty(arg));
        let arguments = abi::arguments(convention, types, self.unit.module.copied_by(callee));
        let in_register = |place: &Passed| matches!(place, Passed::Words(_) | Passed::Float(_));
        let is_sibling = arguments.places.iter().all(in_register)
            && self.is_sibling_call(inst, callee, convention);
        if !is_sibling {
            self.out.outgoing = self.out.outgoing.max(arguments.stack_size);
        }

        for (&arg, &place) in args.iter().zip(&arguments.places) {
            if let Passed::Block { offset, size } = place {
                self.copy_argument(arg, offset, size);
            }
        }
        // Those on the stack go first, while all the registers are still free.
        let mut pairs: Vec<(Value, Passed)> = args.iter().copied().zip(arguments.places).collect();
        pairs.sort_by_key(|(_, place)| !matches!(place, Passed::Stack(_)));
        let mut call = Inst::bare(Op::Call, Operand::None, self.loc);
        pairs.into_iter().for_each(|(arg, place)| call.reads |= self.pass(arg, place));
        if let Callee::Direct { symbol, .. } = callee {
            call.operand = Operand::Name(Name::Symbol(symbol), 0);
        }
        match address {
            // Other compilers' functions expect their address in `$t9`, and an epilogue leaves it alone.
            Some(&address) if is_sibling || self.level < Level::O2 || !self.unit.module.whole => {
                self.put(Reg::T9, address);
                call.srcs.push(Reg::T9);
            }
            Some(&address) => call.srcs.push(self.reg(address)),
            None => {}
        }
        call.clobbers = clobbers.unwrap_or(RegSet::CALLER_SAVED);
        if is_sibling {
            let jump = Inst { op: Op::TailCall, part: Part::Epilogue, ..call };
            return self.out[self.block].insts.push(jump);
        }
        self.finish_call(inst, call);
    }

    /// Before a call from the user's code into the library: see [`crate::blame`].
    fn tell_line(&mut self, call: Value) {
        let is_wanted = self.ssa.called(call).is_some_and(|id| self.unit.blames_caller[id]);
        if is_wanted && !self.ssa.policy.is_hidden {
            let place = self.unshared(Constant::int(self.unit.place(self.loc)));
            let word = Operand::Name(Name::Runtime("__caller"), 0);
            self.push(Inst::store(Type::I32, place, word, self.loc));
        }
    }

    fn finish_call(&mut self, inst: Value, mut call: Inst) {
        let result = self.ssa[inst].ty.map(|ty| (ty, abi::result(ty)));
        match result {
            Some((ty, Passed::Words(first))) => {
                call.clobbers |= words(ty).map(|n| first.plus(n)).collect()
            }
            Some((_, Passed::Float(reg))) => call.clobbers |= RegSet::of(reg),
            _ => {}
        }
        // Loading a constant again is cheaper than keeping it through a call.
        if call.op == Op::Call {
            self.forget_local_constants();
        }
        self.push(call);
        result.into_iter().for_each(|(_, place)| self.receive(inst, place));
    }

    /// Whether a call can be a jump, so that the callee returns straight to this function's caller.
    fn is_sibling_call(&self, inst: Value, callee: Callee, convention: Convention) -> bool {
        let (block, unit) = (&self.ssa[self.source], self.unit);
        // A fault in a hidden function is blamed on the line that called it, so that call must show.
        let may_be_hidden = match (callee, self.ssa.called(inst)) {
            (_, Some(id)) => unit.module.functions[id].policy.is_hidden,
            (Callee::Indirect { .. }, _) => unit.hidden_escapes,
            _ => return false,
        };
        self.may_leave_early
            && block.term.exit == Exit::Return
            && block.insts.last() == Some(&inst)
            && block.term.args.iter().all(|&returned| returned == inst)
            && (!may_be_hidden || self.ssa.policy.is_hidden)
            // Under o32 a callee may use the room for four arguments, and so gets this function's.
            && (convention == Convention::Private || unit.convention(self.id) == Convention::O32)
    }

    pub(super) fn routine(&mut self, inst: Value, routine: Routine) {
        let (way, args) = self.plan(inst, routine);
        let mut reads = RegSet::EMPTY;
        for (dst, arg) in (0..).map(|n| Reg::A0.plus(n)).zip(args) {
            reads |= RegSet::of(dst);
            let operand = match arg {
                Arg::Value(value) => {
                    self.put(dst, value);
                    continue;
                }
                Arg::Int(n) => Operand::Int(n),
                Arg::Text(id) => Operand::Name(Name::Symbol(Symbol::String(id)), 0),
                Arg::Place => Operand::Int(self.unit.place(self.loc)),
            };
            self.put_constant(dst, Constant::Word(operand));
        }
        let call = match way {
            Way::Syscall(call) => self.syscall(call, reads),
            Way::Call(label) => self.runtime_call(label, reads),
            Way::Jump(label) => Inst { op: Op::Leave, ..self.runtime_call(label, reads) },
        };
        self.finish_call(inst, call);
    }

    fn syscall(&mut self, call: SystemCall, reads: RegSet) -> Inst {
        self.put_constant(Reg::V0, Constant::int(call as i32));
        let (reads, clobbers) = (reads | RegSet::of(Reg::V0), RegSet::of(Reg::V0));
        Inst { reads, clobbers, ..Inst::bare(Op::Syscall(call), Operand::None, self.loc) }
    }

    pub(super) fn runtime_call(&self, label: &'static str, reads: RegSet) -> Inst {
        // Linux itself changes registers that the routines do not name.
        let exact = self.unit.options.opt.level == Level::O2 && self.unit.target.spim_calls;
        let clobbers = if exact { self.unit.runtime.clobbers(label) } else { RegSet::CALLER_SAVED };
        Inst {
            reads,
            clobbers,
            ..Inst::bare(Op::Call, Operand::Name(Name::Runtime(label), 0), self.loc)
        }
    }

    fn plan(&self, inst: Value, routine: Routine) -> (Way, Vec<Arg>) {
        let in_line = self.unit.target.spim_calls;
        let either = |call, label| if in_line { Way::Syscall(call) } else { Way::Call(label) };
        let direct = self.unit.output == Output::Direct;
        let print = |call, label| if direct { Way::Syscall(call) } else { Way::Call(label) };
        let mut args: Vec<Arg> =
            self.ssa[inst].args.iter().map(|&value| Arg::Value(value)).collect();
        let first = self.ssa[inst].args.first().and_then(|&value| self.ssa.as_int(value));
        let way = match routine {
            Routine::WriteInt => print(SystemCall::PrintInteger, "__put_int"),
            Routine::WriteString(id) => match &self.unit.module.strings[id][..] {
                &[byte @ 0..128] => {
                    return (
                        print(SystemCall::PrintCharacter, "__put_char"),
                        vec![Arg::Int(byte.into())],
                    );
                }
                text if !in_line => {
                    args = vec![Arg::Int(1), Arg::Text(id), Arg::Int(text.len() as i32)];
                    Way::Call("__write")
                }
                text if output::fits_print_string(text) => {
                    return (print(SystemCall::PrintString, "__put_ascii"), vec![Arg::Text(id)]);
                }
                text => {
                    args = vec![Arg::Text(id), Arg::Int(text.len() as i32)];
                    Way::Call("__put_bytes")
                }
            },
            Routine::ReadInt if self.ssa.ty(inst) == Type::F32 => {
                Way::Syscall(SystemCall::ReadFloat)
            }
            Routine::ReadInt if self.ssa.ty(inst) == Type::F64 => {
                Way::Syscall(SystemCall::ReadDouble)
            }
            Routine::ReadInt if self.unit.classic_input => Way::Syscall(SystemCall::ReadInteger),
            Routine::ReadInt => return (Way::Call("__read_int"), vec![Arg::Place]),
            Routine::Fail if self.unit.blames_caller[self.id] => Way::Jump("__blame_caller"),
            Routine::Fail => return (Way::Jump("__fail"), vec![Arg::Place, args[0]]),
            Routine::NewArray => return (Way::Call("__new_array"), vec![args[0], Arg::Place]),
            Routine::FreeArrays => Way::Call("__free_arrays"),
            Routine::Copy => Way::Call("__copy"),
            Routine::Clear => Way::Call("__clear"),
            Routine::WideDivide { signed, remainder } => Way::Call(match (signed, remainder) {
                (true, false) => "__divide_wide",
                (true, true) => "__remainder_wide",
                (false, false) => "__divide_wide_unsigned",
                (false, true) => "__remainder_wide_unsigned",
            }),
            Routine::Service(service) => match service {
                Service::PutChar if output::is_ascii(self.ssa, self.ssa[inst].args[0]) => {
                    print(SystemCall::PrintCharacter, "__put_char")
                }
                Service::PutChar => Way::Call("__put_char"),
                Service::PutStr => Way::Call("__put_string"),
                Service::GetChar => Way::Call("__get_char"),
                Service::UngetChar => Way::Call("__unget_char"),
                Service::Seconds => Way::Call("__seconds"),
                Service::Milliseconds => Way::Call("__milliseconds"),
                Service::Sleep => Way::Call("__sleep"),
                Service::Note => Way::Call("__note"),
                Service::Key => Way::Call("__key"),
                Service::Argument => Way::Call("__argument"),
                Service::Guard => Way::Call("__guard"),
                Service::Unwind => Way::Call("__unwind"),
                Service::Open => Way::Call("__open"),
                Service::Read => either(SystemCall::ReadBytes, "__read"),
                Service::Write => Way::Call("__write"),
                Service::Close => either(SystemCall::Close, "__close"),
                Service::Sbrk => either(SystemCall::Allocate, "__sbrk"),
                Service::Exit if !direct => Way::Jump("__exit"),
                Service::Exit if first == Some(0) => {
                    return (Way::Syscall(SystemCall::Exit), vec![]);
                }
                Service::Exit => Way::Syscall(SystemCall::ExitWithStatus),
            },
        };
        (way, args)
    }
}
