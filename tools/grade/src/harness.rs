//! Does what a course's hand-written harness would: sets registers and memory, calls a function under
//! the o32 convention, and looks at what it left.

use hirc_build::Linked;
use hirc_hir::debug::{SourceType, Storage};
use hirc_hir::{Function, Type};
use hirc_sim::{Register, Simulator};
use hirc_source::nearest;

use crate::value::Difference;
use crate::{Call, Case, Cause, Kind, Target, Value, Verdict};

const WORD: usize = 4;
/// The first 16 bytes of the arguments travel in `$a0` to `$a3`. The caller leaves room for them too.
const IN_REGISTERS: usize = 16;
/// What o32 keeps `$sp` a multiple of.
const STACK_ALIGNMENT: u32 = 8;
const V0: Register = Register::Integer(2);
const A0: Register = Register::Integer(4);
const F0: Register = Register::Float(0);
/// For the first two arguments, as long as no integer comes before them.
const FLOAT_ARGUMENTS: [Register; 2] = [Register::Float(12), Register::Float(14)];

pub struct Harness<'a> {
    case: &'a Case,
    linked: &'a Linked,
    /// Where each argument was put, if it is in memory.
    addresses: Vec<Option<u32>>,
}

impl<'a> Harness<'a> {
    /// Sets up a simulator that has not run yet.
    pub fn new(
        case: &'a Case,
        linked: &'a Linked,
        simulator: &mut Simulator,
    ) -> Result<Self, Verdict> {
        let mut harness = Harness { case, linked, addresses: Vec::new() };
        let entry = case.call.as_ref().map(|call| harness.entry(&call.function)).transpose()?;
        for (target, value) in &case.before {
            let bytes = value.bytes(harness.kind(target, value));
            match target {
                Target::Label(name) => {
                    simulator.store(harness.variable(name, bytes.len())?, &bytes)
                }
                &Target::Register(register) if value.is_in_memory() => {
                    let address = simulator.allocate(&bytes);
                    simulator.preset(register, address);
                }
                &Target::Register(register) => {
                    set(simulator, register, &in_words(value, harness.kind(target, value)))
                }
                Target::Result | Target::Argument(_) => {}
            }
        }
        // There is no point in running a program that lacks what will be looked at.
        for (target, _) in &case.after {
            if let Target::Label(name) = target {
                harness.label(name)?;
            }
        }
        if let Some((call, entry)) = case.call.as_ref().zip(entry) {
            harness.pass_arguments(call, simulator);
            simulator.call(entry);
        }
        Ok(harness)
    }

    /// o32 lays the arguments out like the fields of a structure at `$sp`.
    fn pass_arguments(&mut self, call: &Call, simulator: &mut Simulator) {
        let mut types = self.signature().into_iter().flat_map(|function| function.params.values());
        let (mut area, mut float_registers) = (Vec::new(), &FLOAT_ARGUMENTS[..]);
        let mut pointers = Vec::new();
        for (index, value) in call.arguments.iter().enumerate() {
            let declared = types.next().map(|parameter| kind_of(parameter.ty));
            let address =
                value.is_in_memory().then(|| simulator.allocate(&value.bytes(value.kind_or(None))));
            let (kind, bytes) = match address {
                Some(address) => (Kind::Word, address.to_le_bytes().to_vec()),
                None => (value.kind_or(declared), in_words(value, value.kind_or(declared))),
            };
            self.addresses.push(address);
            area.resize(area.len().next_multiple_of(bytes.len()), 0);
            pointers.extend(address.map(|at| (area.len() as u32, at, self.room_for(index, value))));
            match float_registers.split_first().filter(|_| kind.is_real()) {
                Some((&register, rest)) => {
                    set(simulator, register, &bytes);
                    float_registers = rest;
                }
                None => {
                    float_registers = &[];
                    if area.len() < IN_REGISTERS {
                        set(simulator, after(A0, area.len() / WORD), &bytes);
                    }
                }
            }
            area.extend(bytes);
        }
        let size = area.len().max(IN_REGISTERS) as u32;
        let sp =
            simulator.register(Register::SP).wrapping_sub(size) / STACK_ALIGNMENT * STACK_ALIGNMENT;
        simulator.preset(Register::SP, sp);
        simulator.store(
            sp.wrapping_add(IN_REGISTERS as u32),
            area.get(IN_REGISTERS..).unwrap_or_default(),
        );
        for (offset, start, size) in pointers {
            simulator.announce_argument(offset, start, size);
        }
    }

    /// The bytes of an argument in memory. The case may expect more there than it gives.
    fn room_for(&self, index: usize, given: &Value) -> u32 {
        let is_own = |target: &Target| matches!(*target, Target::Argument(it) if it == index);
        let expected = self.case.after.iter().filter(|(target, _)| is_own(target));
        let sizes = expected.map(|(target, value)| value.bytes(self.kind(target, value)).len());
        sizes.fold(given.bytes(given.kind_or(None)).len(), usize::max) as u32
    }

    /// Two lines, the expected and the actual, for each thing that is not as it should be.
    pub fn differences(&self, simulator: &Simulator) -> Vec<String> {
        let describe = |(target, value): &(Target, Value)| {
            let Difference { start, expected, got } = self.compare(target, value, simulator)?;
            let name = if start == 0 { target.to_string() } else { format!("{target}[{start}..]") };
            Some(format!("expected: {name} = {expected}\n     got: {name} = {got}"))
        };
        self.case.after.iter().filter_map(describe).collect()
    }

    fn compare(&self, target: &Target, value: &Value, simulator: &Simulator) -> Option<Difference> {
        let (kind, tolerance) = (self.kind(target, value), self.case.tolerance);
        let register = match *target {
            Target::Register(register) => register,
            _ if kind.is_real() && !value.is_in_memory() => F0,
            _ => V0,
        };
        let address = match target {
            Target::Argument(index) => self.addresses.get(*index).copied().flatten().unwrap_or(0),
            Target::Label(name) => self.label(name).unwrap_or(0),
            _ if value.is_in_memory() => simulator.register(register),
            _ => {
                let words = (0..2).map(|index| simulator.register(after(register, index)));
                return value.compare(kind, words.flat_map(u32::to_le_bytes), tolerance);
            }
        };
        let bytes = (address..=u32::MAX).map_while(|address| simulator.byte(address));
        let mut difference = value.compare(kind, bytes, tolerance)?;
        if simulator.byte(address).is_none() {
            difference.got = format!("the address {address:#010x}, where there is no memory");
        }
        Some(difference)
    }

    /// C's declarations tell how a bare number is stored. In assembly it is a word or a float.
    fn kind(&self, target: &Target, value: &Value) -> Kind {
        let argument = |index: usize| self.case.call.as_ref()?.arguments.get(index);
        value.kind_or(match target {
            Target::Argument(index) => argument(*index).map(|given| given.kind_or(None)),
            _ if value.is_in_memory() => None,
            Target::Result => self.signature().map(|function| kind_of(function.returns)),
            Target::Register(Register::Float(_)) => Some(Kind::Float),
            Target::Register(_) => None,
            Target::Label(name) => self.declared_kind(name).or(match self.size_of(name) {
                // HIR that was written by hand declares only a size.
                Some(1) => Some(Kind::Byte),
                Some(2) => Some(Kind::Half),
                Some(8) if value.kind_or(None).is_real() => Some(Kind::Double),
                _ => None,
            }),
        })
    }

    /// How a variable of C stores a number. For an array, that is how its first element does.
    fn declared_kind(&self, name: &str) -> Option<Kind> {
        let hir = self.linked.build.hir.as_ref()?;
        let (id, _) = hir.data.iter().find(|(_, data)| data.name == name && !data.private)?;
        let mut ty = hir.debug.variables.iter().find(|it| it.storage == Storage::Data(id))?.ty;
        loop {
            let (size, is_real) = match hir.debug.types[ty] {
                SourceType::Array { element, .. } => {
                    ty = element;
                    continue;
                }
                SourceType::Int { size, .. } => (size, false),
                SourceType::Float { size } => (size, true),
                _ => return None,
            };
            let mut kinds = Kind::NAMES.into_iter().map(|(_, kind)| kind);
            return kinds.find(|kind| kind.size() == size as usize && kind.is_real() == is_real);
        }
    }

    /// The called function, if it was compiled.
    fn signature(&self) -> Option<&'a Function> {
        let (hir, name) = (self.linked.build.hir.as_ref()?, &self.case.call.as_ref()?.function);
        hir.functions.values().find(|function| function.name == *name && !function.private)
    }

    /// The bytes of a compiled variable.
    fn size_of(&self, name: &str) -> Option<usize> {
        let mut data = self.linked.build.hir.as_ref()?.data.values();
        data.find(|data| data.name == name && !data.private).map(|data| data.size as usize)
    }

    fn entry(&self, name: &str) -> Result<u32, Verdict> {
        let address = self.label(name)?;
        match self.signature() {
            Some(function) if function.library => {
                Err(missing(format!("`{name}` is not defined: only the C library has it")))
            }
            _ if self.linked.program.location(address).is_none() => {
                Err(missing(format!("`{name}` labels no instruction")))
            }
            _ => Ok(address),
        }
    }

    /// Where to put `size` bytes.
    fn variable(&self, name: &str, size: usize) -> Result<u32, Verdict> {
        let address = self.label(name)?;
        match self.size_of(name) {
            Some(room) if room < size => {
                Err(missing(format!("`{name}` has {room} bytes, and the case sets {size}")))
            }
            _ if self.linked.program.location(address).is_some() => {
                Err(missing(format!("`{name}` labels an instruction, not data")))
            }
            _ => Ok(address),
        }
    }

    /// Any label of hand-written assembly will do. The compiler may do as it likes with what is `static`.
    fn label(&self, name: &str) -> Result<u32, Verdict> {
        let (build, symbols) = (&self.linked.build, self.linked.program.symbols());
        let compiled = self.linked.listing.as_ref().map(|_| build.assembly.len());
        let usable =
            || symbols.iter().filter(|symbol| symbol.global || Some(symbol.file) != compiled);
        let named = usable().filter(|symbol| symbol.name == name);
        if let Some(symbol) = named.min_by_key(|symbol| (!symbol.global, symbol.file)) {
            return Ok(symbol.address);
        }
        let functions =
            build.hir.iter().flat_map(|hir| hir.functions.values().filter(|f| !f.library));
        let data = build.hir.iter().flat_map(|hir| hir.data.values());
        let mut declared = functions.map(|f| &f.name).chain(data.map(|data| &data.name));
        Err(missing(match nearest(name, usable().map(|symbol| &*symbol.name)) {
            _ if declared.any(|other| other == name) => {
                format!("`{name}` is `static`, so the case cannot reach it")
            }
            _ if Register::named(name).is_some() => {
                format!("`{name}` is not defined; in a case, the register is written \"${name}\"")
            }
            Some(near) => format!("`{name}` is not defined, but `{near}` is"),
            None => format!("`{name}` is not defined"),
        }))
    }
}

fn missing(why: String) -> Verdict {
    Verdict::Failed(Cause::MissingName, why)
}

fn kind_of(ty: Type) -> Kind {
    match ty {
        Type::I32 => Kind::Word,
        Type::I64 => Kind::Long,
        Type::F32 => Kind::Float,
        Type::F64 => Kind::Double,
    }
}

/// A number as registers hold it: a narrow one is widened to a word.
fn in_words(value: &Value, kind: Kind) -> Vec<u8> {
    value.bytes(if kind.size() < WORD { Kind::Word } else { kind })
}

/// Two words go in a pair of registers, the low one first.
fn set(simulator: &mut Simulator, first: Register, bytes: &[u8]) {
    for (index, &word) in bytes.as_chunks().0.iter().enumerate() {
        simulator.preset(after(first, index), u32::from_le_bytes(word));
    }
}

/// The register that comes `places` after `first`.
fn after(first: Register, places: usize) -> Register {
    match first {
        Register::Integer(number) => Register::Integer((number + places as u8) % 32),
        Register::Float(number) => Register::Float((number + places as u8) % 32),
        Register::Lo if places > 0 => Register::Hi,
        other => other,
    }
}
