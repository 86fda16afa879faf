//! Expands the calls of `<string.h>` whose lengths are known.
//!
//! ```text
//! call memcpy(v1, v2, 8)        v3 = load v2; store v1, v3; v4 = load v2+4; store v1+4, v4
//! call strcpy(v1, "abc")   =>   store v1, 0x00636261
//! v5 = call strlen("abc")       v5 = 3
//! ```
//!
//! Whole words can be moved only between aligned addresses. That is plain to see for a variable, and
//! `alias` notes it for other pointers, so the pass runs both before and after that one.

use cranelift_entity::SecondaryMap;
use hirc_ssa::edit::{Cursor, pieces};
use hirc_ssa::{Access, BinOp, Builtin, Callee, Copies, FuncId, Module, Note, Op, Options, Region};
use hirc_ssa::{Symbol, Type, Value, Width};

use crate::context::{Budget, Context};
use crate::tidy::each_function;

/// So many pieces are hardly more code than the call.
const FREE_PIECES: u32 = 3;
const WORD: u32 = 4;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let mut builtins = SecondaryMap::<FuncId, Option<Builtin>>::new();
    for (id, f) in module.live_functions() {
        builtins[id] = f.builtin.filter(|builtin| !builtin.manages_heap());
    }
    if builtins.values().all(Option::is_none) {
        return false;
    }
    align_arrays(module);
    let strlen = builtins.keys().find(|&id| builtins[id] == Some(Builtin::Strlen));
    each_function(module, options, |_, f, context| {
        let builtin = |f: &hirc_ssa::Function, inst: Value| builtins[f.called(inst)?];
        if f.builtin.is_some() || f.insts().all(|inst| builtin(f, inst).is_none()) {
            return false;
        }
        let mut expander = Expander { budget: context.budget(f, 100, 10), context, strlen };
        Cursor::replace_each(f, |at, call| expander.expand(at, call, builtin(at.f, call)?))
    })
}

/// Starts each array of characters on a word.
fn align_arrays(module: &mut Module) {
    let aligned = |size: u32, align: u32| if size >= WORD { align.max(WORD) } else { align };
    module.data.values_mut().for_each(|data| data.align = aligned(data.size, data.align));
    let slots = module.functions.values_mut().flat_map(|f| f.slots.values_mut());
    slots.for_each(|slot| slot.align = aligned(slot.size, slot.align));
}

/// Where the bytes to be stored come from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Memory(Value),
    /// These, and then zeros.
    Text(&'a [u8]),
    Repeated(u8),
}

struct Expander<'a> {
    context: &'a Context<'a>,
    budget: Budget,
    strlen: Option<FuncId>,
}

impl<'a> Expander<'a> {
    fn expand(&mut self, at: &mut Cursor, call: Value, builtin: Builtin) -> Option<Value> {
        let args = at.f[call].args.clone();
        let count = args.get(2).and_then(|&count| at.f.as_int(count)).map(|count| count as u32);
        let literal = |index: usize| self.literal(at, *args.get(index)?);
        let text = |index: usize| literal(index)?.split(|&byte| byte == 0).next();
        let (source, size) = match builtin {
            Builtin::Strlen => return text(0).map(|text| at.f.int(text.len() as i32)),
            Builtin::Memcpy | Builtin::Memmove => {
                (literal(1).map_or(Source::Memory(args[1]), Source::Text), count?)
            }
            Builtin::Memset => (Source::Repeated(at.f.as_int(args[1])? as u8), count?),
            Builtin::Strcpy | Builtin::Strcat => {
                (Source::Text(text(1)?), text(1)?.len() as u32 + 1)
            }
            Builtin::Strncpy => (Source::Text(text(1)?), count?),
            _ => return None,
        };
        let mut align = match source {
            Source::Memory(from) => self.alignment(at, args[0]).min(self.alignment(at, from)),
            _ => self.alignment(at, args[0]),
        };
        match at.f[call].note {
            Note::Aligned(noted) => align = align.max(noted),
            // `alias` may yet show more.
            _ if align < WORD && size > 1 => return None,
            _ => {}
        }
        let strlen = if builtin == Builtin::Strcat { Some(self.strlen?) } else { None };
        let pieces = pieces(size, if strlen.is_some() { 1 } else { align })?;
        if !self.budget.spend(2 * (pieces.len() as u32).saturating_sub(FREE_PIECES)) {
            return None;
        }
        let (access, mut to) = (at.f[call].access, args[0]);
        if let Some(strlen) = strlen {
            let symbol = Symbol::Function(strlen);
            let callee = Callee::Direct { symbol, variadic: false, copies: Copies::NONE };
            let length = at.push(Op::Call(callee), Some(Type::I32), &[to]);
            at.f[length].access = Access { writes: Region::NONE, ..access };
            to = at.binary(BinOp::Add, to, length);
        }
        // The blocks of `memmove` may overlap, so it loads all before it stores any.
        let batch = if builtin == Builtin::Memmove { pieces.len().max(1) } else { 1 };
        for pieces in pieces.chunks(batch) {
            let values: Vec<Value> =
                pieces.iter().map(|&piece| fetch(at, source, piece, access)).collect();
            for (&(width, offset), value) in pieces.iter().zip(values) {
                let store = at.store(width, to, offset, value);
                at.f[store].access.writes = access.writes;
            }
        }
        Some(args[0])
    }

    /// The bytes of a string literal from an address on, without its last NUL.
    fn literal(&self, at: &Cursor, address: Value) -> Option<&'a [u8]> {
        let Op::Address(Symbol::String(id), offset) = at.f[address].op else { return None };
        self.context.strings[id].get(usize::try_from(offset).ok()?..)
    }

    fn alignment(&self, at: &Cursor, address: Value) -> u32 {
        let (align, offset) = match at.f[address].op {
            Op::Address(Symbol::Data(id), offset) => (self.context.data[id].align, offset),
            Op::Slot(slot, offset) => (at.f.slots[slot].align, offset),
            _ => return 1,
        };
        1 << (align | offset as u32).trailing_zeros()
    }
}

fn fetch(at: &mut Cursor, source: Source, (width, offset): (Width, i32), access: Access) -> Value {
    let mut bytes = [0; WORD as usize];
    let piece = &mut bytes[..width.size(Type::I32) as usize];
    match source {
        Source::Memory(from) => {
            let load = at.load(width, Type::I32, from, offset);
            at.f[load].access.reads = access.reads;
            return load;
        }
        Source::Text(text) => {
            piece
                .iter_mut()
                .zip(text.iter().skip(offset as usize))
                .for_each(|(to, &byte)| *to = byte);
        }
        Source::Repeated(byte) => piece.fill(byte),
    }
    at.f.int(i32::from_le_bytes(bytes))
}
