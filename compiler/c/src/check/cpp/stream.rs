//! `<<` and `>>` on streams.
//!
//! A stream is a structure of the library that holds its flags and its state. But most programs
//! need neither, so `cin` and `cout` start as they do in Simple C: a list of effects with the type
//! `ISTREAM` or `OSTREAM`. The structure is named only where something looks at it.

use hirc_source::Span;
use hirc_support::libc;

use crate::check::build::Node;
use crate::check::{Checked, Checker};
use crate::parse::ast::BinaryOp;
use crate::report::{Reported, Result};
use crate::tree::{ExprKind, Input};
use crate::types::{Length, Type};

fn header() -> &'static libc::File {
    libc::header("hirc/cpp.h").expect("the library has the header of its C++ helpers")
}

impl<'a> Checker<'a, '_> {
    /// Calls one of the functions in `<hirc/cpp.h>`.
    pub(super) fn cpp_helper(&mut self, name: &str, args: &[Node<'a>], span: Span) -> Checked<'a> {
        self.call_library(header(), &format!("__hirc_{name}"), args, span)
    }

    /// The structure that is `cin`, `cout`, `cerr` or `clog`.
    pub(super) fn standard_stream(&mut self, name: &str, span: Span) -> Checked<'a> {
        let mut find = |name: &str| {
            let name = self.cx.names.intern(&format!("__hirc_{name}"));
            self.loader.declaration(self.cx, self.program, header(), name).ok_or(Reported)
        };
        let (id, both) = (find(name)?, [find("cin")?, find("cout")?]);
        self.cpp.stream_types = Some(both.map(|id| self.program.entities[id].ty));
        Ok(self.entity(id, span))
    }

    pub fn is_stream(&self, ty: Type) -> bool {
        self.is_cpp() && (self.is_input(ty) || self.is_output(ty))
    }

    pub fn is_input(&self, ty: Type) -> bool {
        ty == Type::ISTREAM || self.cpp.stream_types.is_some_and(|[cin, _]| ty.unqualified() == cin)
    }

    fn is_output(&self, ty: Type) -> bool {
        ty == Type::OSTREAM
            || self.cpp.stream_types.is_some_and(|[_, cout]| ty.unqualified() == cout)
    }

    /// The structure of `cin` or `cout`, after a list of effects on it.
    pub(super) fn stream_object(&mut self, effects: Node<'a>) -> Checked<'a> {
        let is_input = effects.ty == Type::ISTREAM;
        self.program.features.lenient_input |= is_input;
        let stream = self.standard_stream(if is_input { "cin" } else { "cout" }, effects.span)?;
        if effects.is_constant() {
            return Ok(stream);
        }
        let pointer = self.pointer_to_place(stream);
        let pointer = self.comma(effects, pointer);
        Ok(self.node(ExprKind::Deref(pointer), stream.ty, effects.span))
    }

    /// The address of a stream, as the library's routines take it.
    pub(super) fn stream_pointer(&mut self, stream: Node<'a>) -> Node<'a> {
        let object = self.as_object(stream);
        let pointer = self.pointer_to_place(object);
        self.untyped(pointer)
    }

    /// A stream is true until something fails.
    pub fn stream_test(&mut self, stream: Node<'a>) -> Checked<'a> {
        let pointer = self.stream_pointer(stream);
        self.cpp_helper("stream_works", &[pointer], stream.span)
    }

    /// The same stream, after an effect that is made from its address.
    pub(super) fn then_on_stream(
        &mut self,
        stream: Node<'a>,
        effect: impl FnOnce(&mut Self, Node<'a>) -> Checked<'a>,
    ) -> Checked<'a> {
        if matches!(stream.ty, Type::ISTREAM | Type::OSTREAM) {
            let name = if stream.ty == Type::ISTREAM { "cin" } else { "cout" };
            let object = self.standard_stream(name, stream.span)?;
            let pointer = self.stream_pointer(object);
            let effect = effect(self, pointer)?;
            return Ok(self.then(stream, effect));
        }
        let (pointer, mut bindings) = (self.stream_pointer(stream), Vec::new());
        let pointer = self.bound(pointer, &mut bindings);
        let effect = effect(self, pointer)?;
        let body = self.comma(effect, pointer);
        let pointer = self.after(bindings, body);
        Ok(self.node(ExprKind::Deref(pointer), stream.ty, stream.span.to(effect.span)))
    }

    fn then(&mut self, effects: Node<'a>, effect: Node<'a>) -> Node<'a> {
        self.node(ExprKind::Comma(effects, effect), effects.ty, effects.span.to(effect.span))
    }

    /// Whether it is `cout`, in a program that leaves every format as it starts.
    pub(super) fn prints_plainly(&self, stream: Node<'a>) -> bool {
        stream.ty == Type::OSTREAM && !self.program.cpp.formats
    }

    pub(super) fn check_direction(&mut self, op: BinaryOp, stream: Node<'a>) -> Result<()> {
        let wanted = if self.is_input(stream.ty) { BinaryOp::Shr } else { BinaryOp::Shl };
        if op == wanted { Ok(()) } else { Err(self.misused_stream(op, stream)) }
    }

    /// `stream << value`
    pub(super) fn insert(&mut self, stream: Node<'a>, value: Node<'a>) -> Checked<'a> {
        if self.is_stream(value.ty) || self.types().record(value.ty).is_some() {
            let message = format!("`cout` cannot print {}", self.show(value.ty));
            let help = "print its members, or define `operator<<` for it";
            return Err(self.error_with_help(value.span, message, help));
        }
        let mut value = self.rvalue(value)?;
        let pointee = self.types().pointee(value.ty);
        if pointee.is_some_and(|target| self.types().signature(target).is_some()) {
            value = self.convert(value, Type::BOOL);
        }
        if self.prints_plainly(stream) {
            let print = self.print(value)?;
            return Ok(self.then(stream, print));
        }
        let routine = match value.ty.unqualified() {
            Type::BOOL => "bool",
            ty if ty.is_character() => "char",
            Type::SHORT => "short",
            ty if ty.is_arithmetic() => {
                number_routine(self.promoted_type(value).argument_promoted())
            }
            _ => {
                value = self.untyped(value);
                if pointee.is_some_and(Type::is_character) { "text" } else { "pointer" }
            }
        };
        self.then_on_stream(stream, |checker, pointer| {
            checker.cpp_helper(&format!("insert_{routine}"), &[pointer, value], value.span)
        })
    }

    /// `stream >> target`
    pub(super) fn extract_into(&mut self, stream: Node<'a>, target: Node<'a>) -> Checked<'a> {
        let target = self.as_object(target);
        let (ty, span) = (target.ty, target.span);
        self.check_readable(target)?;
        let is_number = ty.is_arithmetic() && !ty.is_character();
        let classic = self.cx.options.classic_input;
        // As in Simple C, HIR's `read` will do for a program that reads only integers.
        let may_read = is_number && (classic || matches!(ty.unqualified(), Type::INT | Type::LONG));
        let may_read = may_read && stream.ty == Type::ISTREAM;
        self.program.features.lenient_input |= !may_read;
        self.then_on_stream(stream, |checker, pointer| {
            if !ty.is_arithmetic() {
                return checker.extract_word(pointer, target);
            }
            let by_library = checker.extract_value(pointer, target)?;
            if !may_read {
                return Ok(by_library);
            }
            let read = checker.read_number(ty, span);
            let direct = checker.assign(target, read, span);
            Ok(checker.either_way(Input { direct, by_library, classic, ends_loop: false }))
        })
    }

    /// The routine tells whether it has stored. It is given a scratch variable, and not the target's
    /// address, so that the target can stay in a register.
    fn extract_value(&mut self, stream: Node<'a>, mut target: Node<'a>) -> Checked<'a> {
        let span = target.span;
        let (routine, ty) = match target.ty.unqualified() {
            Type::BOOL => ("bool", Type::BOOL),
            ty if ty.is_character() => ("char", Type::CHAR),
            Type::SHORT => ("short", Type::SHORT),
            Type::USHORT => ("ushort", Type::USHORT),
            Type::LONG => ("int", Type::INT),
            Type::ULONG => ("unsigned", Type::UINT),
            Type::LDOUBLE => ("double", Type::DOUBLE),
            ty => (number_routine(ty), ty),
        };
        if self.function.is_none() {
            return Err(self.cx.report.unsupported(span, "`>>` on a stream outside a function"));
        }
        // The `i++` of `cin >> a[i++]` is done even if the read fails.
        let mut bindings = Vec::new();
        if target.has_effects() && target.bit_field().is_none() {
            target = self.located(target, &mut bindings);
        }
        let scratch = self.scratch(ty, span);
        let address = self.address(scratch, ty, false);
        let stored = self.cpp_helper(&format!("extract_{routine}"), &[stream, address], span)?;
        let store = self.assign(target, scratch, span);
        let (store, nothing) = (self.convert(store, Type::VOID), self.nothing(span));
        let choice = self.select(stored, store, nothing, Type::VOID, span);
        Ok(self.after(bindings, choice))
    }

    /// As in C++20, a word never overruns an array of known length. Before C++20 it does, so a
    /// checked build lets the check see that.
    fn extract_word(&mut self, stream: Node<'a>, target: Node<'a>) -> Checked<'a> {
        let room = match self.types().length(target.ty) {
            Some(Length::Known(length @ 2..)) if !self.cx.options.checks_memory => length,
            _ => 0,
        };
        let (text, room) = (self.rvalue(target)?, self.int(room.into(), Type::INT, target.span));
        let text = self.untyped(text);
        self.cpp_helper("extract_word", &[stream, text, room], target.span)
    }
}

fn number_routine(ty: Type) -> &'static str {
    match ty {
        Type::INT | Type::LONG => "int",
        Type::UINT | Type::ULONG => "unsigned",
        Type::LLONG => "llong",
        Type::ULLONG => "ullong",
        Type::FLOAT => "float",
        _ => "double",
    }
}
