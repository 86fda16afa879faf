//! The flags, manipulators and member functions of streams. Each is a routine in `<hirc/cpp.h>`.

use hirc_source::{Diagnostic, Span};

use super::name::Reach;
use crate::check::build::Node;
use crate::check::convert::Purpose;
use crate::check::{Checked, Checker};
use crate::parse::ast::{self, ExprKind as Syntax, Ident};
use crate::parse::cpp::library::lists;
use crate::tree::ExprKind;
use crate::types::Type;

/// The format flags, from bit 0. They have the values that GCC's library gives them.
const FLAGS: &str = "boolalpha dec fixed hex internal left oct right scientific showbase showpoint \
    showpos skipws unitbuf uppercase";

/// The flags of each field, of which one is set at a time.
const FIELDS: [(&str, &str); 3] = [
    ("adjustfield", "left right internal"),
    ("basefield", "dec hex oct"),
    ("floatfield", "fixed scientific"),
];

/// The value of `ios::name`.
pub fn constant(name: &str) -> Option<i64> {
    if let Some((_, flags)) = FIELDS.iter().find(|(field, _)| *field == name) {
        return flags.split(' ').map(constant).sum();
    }
    let bit = |names: &str| names.split(' ').position(|flag| flag == name).map(|bit| 1 << bit);
    bit(FLAGS).or(bit("badbit eofbit failbit")).or((name == "goodbit").then_some(0))
}

pub enum Manipulator<'a> {
    /// `endl` and `ends`
    Put(u8),
    /// A routine that takes only the stream.
    Plain(&'static str),
    /// Clears the second flags, and sets the first.
    Flags(i64, i64),
    /// A routine that takes one more argument.
    With(&'static str, &'a [&'a ast::Expr<'a>]),
}

fn without_argument<'a>(name: &str) -> Option<Manipulator<'a>> {
    let flag = |name| constant(name).filter(|_| lists(FLAGS, name));
    let field = FIELDS.iter().find(|(_, flags)| lists(flags, name));
    Some(match (name, field) {
        ("endl", _) => Manipulator::Put(b'\n'),
        ("ends", _) => Manipulator::Put(0),
        ("flush", _) => Manipulator::Plain("flush"),
        ("ws", _) => Manipulator::Plain("ws"),
        ("hexfloat", _) => Manipulator::Flags(constant("floatfield")?, constant("floatfield")?),
        ("defaultfloat", _) => Manipulator::Flags(0, constant("floatfield")?),
        (_, Some((field, _))) => Manipulator::Flags(flag(name)?, constant(field)?),
        _ => match name.strip_prefix("no") {
            Some(name) => Manipulator::Flags(0, flag(name)?),
            None => Manipulator::Flags(flag(name)?, flag(name)?),
        },
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Of {
    Any,
    Input,
    Output,
}

/// A member function: its name, its streams, its routine, the number of arguments that it must be
/// given, and the values of the others.
struct Member(&'static str, Of, &'static str, usize, &'static [i64]);

const NEWLINE: i64 = b'\n' as i64;
const EOF: i64 = -1;

const MEMBERS: [Member; 32] = [
    Member("good", Of::Any, "good", 0, &[]),
    Member("eof", Of::Any, "eof", 0, &[]),
    Member("fail", Of::Any, "fail", 0, &[]),
    Member("bad", Of::Any, "bad", 0, &[]),
    Member("rdstate", Of::Any, "rdstate", 0, &[]),
    Member("setstate", Of::Any, "setstate", 1, &[]),
    Member("clear", Of::Any, "clear", 0, &[0]),
    Member("flags", Of::Any, "flags", 0, &[]),
    Member("flags", Of::Any, "setf", 1, &[-1]),
    Member("setf", Of::Any, "setiosflags", 1, &[]),
    Member("setf", Of::Any, "setf", 2, &[]),
    Member("unsetf", Of::Any, "resetiosflags", 1, &[]),
    Member("width", Of::Any, "width", 0, &[]),
    Member("width", Of::Any, "setw", 1, &[]),
    Member("precision", Of::Any, "precision", 0, &[]),
    Member("precision", Of::Any, "setprecision", 1, &[]),
    Member("fill", Of::Any, "fill", 0, &[]),
    Member("fill", Of::Any, "setfill", 1, &[]),
    Member("get", Of::Input, "get", 0, &[]),
    Member("get", Of::Input, "get_char", 1, &[]),
    Member("get", Of::Input, "get_text", 2, &[NEWLINE]),
    Member("getline", Of::Input, "getline", 2, &[NEWLINE]),
    Member("ignore", Of::Input, "ignore", 0, &[1, EOF]),
    Member("peek", Of::Input, "peek", 0, &[]),
    Member("unget", Of::Input, "unget", 0, &[]),
    Member("putback", Of::Input, "putback", 1, &[]),
    Member("read", Of::Input, "read", 2, &[]),
    Member("gcount", Of::Input, "gcount", 0, &[]),
    Member("sync", Of::Input, "sync", 0, &[]),
    Member("put", Of::Output, "put", 1, &[]),
    Member("write", Of::Output, "write", 2, &[]),
    Member("flush", Of::Output, "flush", 0, &[]),
];

/// The routines of the members that give their stream, so that calls can be chained.
const CHAINED: &str = "get_char get_text getline ignore unget putback read put write flush";

impl<'a> Checker<'a, '_> {
    /// The manipulator that an operand is, unless the program has its own meaning for the name.
    pub(super) fn manipulator(&mut self, operand: &ast::Expr<'a>) -> Option<Manipulator<'a>> {
        const ROUTINES: &str = "setw setfill setprecision setbase setiosflags resetiosflags";
        let (name, args) = match operand.kind {
            Syntax::Name(name) => (name, None),
            Syntax::Call(&ast::Expr { kind: Syntax::Name(name), .. }, args) => (name, Some(args)),
            _ => return None,
        };
        let (name, reach) = self.unqualified(name);
        let is_own = self.lookup(name, false).is_some() || !self.candidates(name, false).is_empty();
        match args {
            _ if is_own && reach != Reach::Std => None,
            Some(args) => {
                let routine = ROUTINES.split(' ').find(|routine| *routine == self.text(name))?;
                Some(Manipulator::With(routine, args))
            }
            None => without_argument(self.text(name)),
        }
    }

    pub(super) fn manipulate(
        &mut self,
        stream: Node<'a>,
        manipulator: Manipulator<'a>,
        span: Span,
    ) -> Checked<'a> {
        let is_input = self.is_input(stream.ty);
        let (routine, args) = match manipulator {
            Manipulator::Put(_) | Manipulator::Plain("flush") if is_input => {
                return Err(self.error(span, "this is for output, so it cannot follow `>>`"));
            }
            Manipulator::Plain("ws") if !is_input => {
                return Err(self.error(span, "this is for input, so it cannot follow `<<`"));
            }
            Manipulator::Put(byte) => {
                let byte = self.int(byte.into(), Type::CHAR, span);
                if self.prints_plainly(stream) {
                    return self.insert(stream, byte);
                }
                ("put", vec![byte])
            }
            Manipulator::Plain(routine) => (routine, Vec::new()),
            Manipulator::Flags(set, cleared) => {
                ("setf", [set, cleared].map(|bits| self.int(bits, Type::INT, span)).to_vec())
            }
            Manipulator::With(routine, [arg]) => {
                let value = self.value(arg)?;
                let ty = if routine == "setfill" { Type::CHAR } else { Type::INT };
                (routine, vec![self.coerce(value, ty, Purpose::Argument(1))?])
            }
            Manipulator::With(routine, _) => {
                return Err(self.error(span, format!("`{routine}` takes one argument")));
            }
        };
        self.program.features.lenient_input |= is_input;
        self.then_on_stream(stream, |checker, pointer| {
            checker.routine(routine, pointer, &args, span)
        })
    }

    fn routine(
        &mut self,
        name: &str,
        stream: Node<'a>,
        args: &[Node<'a>],
        span: Span,
    ) -> Checked<'a> {
        self.cpp_helper(&format!("stream_{name}"), &[&[stream], args].concat(), span)
    }

    /// The stream that the left of `.` or `->` gives, if it does.
    pub(super) fn stream_in(&mut self, left: Node<'a>, arrow: bool) -> Option<Node<'a>> {
        let ty = if arrow { self.types().pointee(left.ty)? } else { left.ty };
        self.is_stream(ty)
            .then(|| if arrow { self.node(ExprKind::Deref(left), ty, left.span) } else { left })
    }

    /// `stream.name(args)`
    pub(super) fn stream_member(
        &mut self,
        stream: Node<'a>,
        name: Ident,
        args: &[&ast::Expr<'a>],
        span: Span,
    ) -> Checked<'a> {
        let (text, is_input) = (self.text(name.name), self.is_input(stream.ty));
        let mut args = self.each(args, Self::expr)?;
        if matches!(text, "tie" | "sync_with_stdio") {
            // These only make the streams faster. `tie` gives the stream that `cin` was tied to.
            let cout = self.standard_stream("cout", span)?;
            let result = self.pointer_to_place(cout);
            let effects = [stream].into_iter().chain(args);
            return Ok(
                effects.rfold(result, |result, effect| self.after_effects_of(effect, result))
            );
        }
        let other = if is_input { Of::Output } else { Of::Input };
        let members = || MEMBERS.iter().filter(|member| member.1 != other);
        let takes = |member: &&Member| (member.3..=member.3 + member.4.len()).contains(&args.len());
        let Some(&Member(_, _, routine, least, defaults)) =
            members().filter(|member| member.0 == text).find(takes)
        else {
            let stream = if is_input { "cin" } else { "cout" };
            let error = match members().any(|member| member.0 == text) {
                true => Diagnostic::error(format!(
                    "`{stream}.{text}` does not take this many arguments"
                )),
                false => Diagnostic::error(format!("hirc does not support `{stream}.{text}`"))
                    .help(super::name::SEE_THE_LIST)
                    .suggest(text, members().map(|member| member.0)),
            };
            return Err(self.cx.report.fail(error.at(name.span)));
        };
        for (at, arg) in args.iter_mut().enumerate() {
            *arg = if routine == "get_char" {
                let reference = self.program.types.reference_to(Type::CHAR);
                self.bind_reference(arg, reference, Purpose::Argument(at + 1))?
            } else {
                self.rvalue(arg)?
            };
        }
        for &default in &defaults[args.len() - least..] {
            args.push(self.int(default, Type::INT, span));
        }
        self.program.features.lenient_input |= is_input;
        if lists(CHAINED, routine) {
            return self
                .then_on_stream(stream, |it, pointer| it.routine(routine, pointer, &args, span));
        }
        let pointer = self.stream_pointer(stream);
        self.routine(routine, pointer, &args, span)
    }
}
