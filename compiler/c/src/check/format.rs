//! Reads the formats of `printf` and `scanf`, and checks them against their arguments.

use hirc_source::Span;

use super::Checker;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Print,
    Scan,
}

pub enum Directive<'f> {
    Text(&'f [u8]),
    Conversion(Conversion<'f>),
}

#[derive(Clone, Copy)]
pub struct Conversion<'f> {
    /// All of it, from the `%`.
    pub text: &'f [u8],
    pub flags: &'f [u8],
    /// For `scanf`, a `*` that suppresses the assignment counts as a flag.
    pub width: Amount,
    pub precision: Amount,
    pub size: &'f [u8],
    pub letter: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Amount {
    None,
    Given(i32),
    /// `*`
    Argument,
}

impl Conversion<'_> {
    /// The type to name in a message: `%lu` is `unsigned long`, though it is handled as `int`.
    fn as_written(&self, ty: Type) -> Type {
        let ty = if ty == Type::INT && self.size == b"l" { Type::LONG } else { ty };
        let unsigned = [Type::UCHAR, Type::USHORT, Type::UINT, Type::ULONG, Type::ULLONG];
        let twin = unsigned.into_iter().find(|unsigned| unsigned.signed_twin() == ty);
        twin.filter(|_| b"uoxX".contains(&self.letter)).unwrap_or(ty)
    }

    /// The type of number that the conversion and its size stand for.
    pub fn number_type(&self, family: Family) -> Option<Type> {
        Some(match (self.letter, self.size) {
            (b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'n', size) => match size {
                b"hh" => Type::SCHAR,
                b"h" => Type::SHORT,
                b"" | b"l" | b"z" | b"t" => Type::INT,
                b"ll" | b"j" => Type::LLONG,
                _ => return None,
            },
            (b'a' | b'A' | b'e'..=b'g' | b'E'..=b'G', b"") if family == Family::Scan => Type::FLOAT,
            (b'a' | b'A' | b'e'..=b'g' | b'E'..=b'G', b"" | b"l" | b"L") => Type::DOUBLE,
            _ => return None,
        })
    }
}

pub fn parse(mut format: &[u8], family: Family) -> Vec<Directive<'_>> {
    let mut directives = Vec::new();
    while !format.is_empty() {
        directives.push(match format[0] {
            b'%' => Directive::Conversion(conversion(&mut format, family)),
            _ => Directive::Text(take(&mut format, |byte| byte != b'%')),
        });
    }
    directives
}

fn take<'f>(text: &mut &'f [u8], wanted: impl Fn(u8) -> bool) -> &'f [u8] {
    let taken;
    (taken, *text) = text.split_at(text.iter().take_while(|&&byte| wanted(byte)).count());
    taken
}

fn eat(text: &mut &[u8], byte: u8) -> bool {
    text.strip_prefix(&[byte]).map(|rest| *text = rest).is_some()
}

/// `conversion = "%" flag* amount? ("." amount?)? size letter`
fn conversion<'f>(rest: &mut &'f [u8], family: Family) -> Conversion<'f> {
    let whole = *rest;
    eat(rest, b'%');
    let known: &[u8] = if family == Family::Scan { b"*" } else { b"-+ #0" };
    let flags = take(rest, |byte| known.contains(&byte));
    let width = amount(rest);
    let precision = match family == Family::Print && eat(rest, b'.') {
        true => {
            Some(amount(rest)).filter(|&given| given != Amount::None).unwrap_or(Amount::Given(0))
        }
        false => Amount::None,
    };
    let size = take(rest, |byte| b"hljztL".contains(&byte));
    let letter = rest.split_off_first().copied().unwrap_or(0);
    if letter == b'[' {
        eat(rest, b'^');
        eat(rest, b']');
        take(rest, |byte| byte != b']');
        eat(rest, b']');
    }
    Conversion { text: &whole[..whole.len() - rest.len()], flags, width, precision, size, letter }
}

fn amount(rest: &mut &[u8]) -> Amount {
    let add =
        |value: i32, digit: &u8| value.saturating_mul(10).saturating_add((digit - b'0').into());
    match take(rest, |byte| byte.is_ascii_digit()) {
        [] if eat(rest, b'*') => Amount::Argument,
        [] => Amount::None,
        digits => Amount::Given(digits.iter().fold(0, add)),
    }
}

/// What an argument must be.
#[derive(Clone, Copy)]
enum Wanted {
    Number(Type),
    PointerTo(Type),
    Pointer,
}

impl<'a> Checker<'a, '_> {
    /// Warns of the first mismatch, and tells whether there was none.
    pub(super) fn check_format(
        &mut self,
        directives: &[Directive],
        family: Family,
        args: &[&'a Expr<'a>],
        span: Span,
    ) -> bool {
        let mut args = args.iter();
        for directive in directives {
            let Directive::Conversion(conversion) = directive else { continue };
            let text = || String::from_utf8_lossy(conversion.text).escape_debug().to_string();
            let number = conversion.number_type(family).map(|ty| conversion.as_written(ty));
            let wanted = match (conversion.letter, number, family) {
                _ if conversion.text == b"%%" => continue,
                (b'n', Some(ty), _) | (_, Some(ty), Family::Scan) => Wanted::PointerTo(ty),
                (_, Some(ty), _) => Wanted::Number(ty.promoted()),
                (b'c', _, Family::Print) => Wanted::Number(Type::INT),
                (b's' | b'c', ..) | (b'[', _, Family::Scan) => {
                    Wanted::PointerTo(if conversion.size == b"l" { Type::INT } else { Type::CHAR })
                }
                (b'p', ..) => Wanted::Pointer,
                _ => {
                    self.warning_with_help(
                        span,
                        format!("`{}` is not a conversion", text()),
                        "`%%` stands for a percent sign",
                    );
                    return false;
                }
            };
            let stars = [conversion.width, conversion.precision]
                .into_iter()
                .filter(|&it| it == Amount::Argument);
            let value = (!conversion.flags.contains(&b'*')).then_some(wanted);
            for wanted in stars.map(|_| Wanted::Number(Type::INT)).chain(value) {
                match args.next() {
                    Some(arg) if self.suits(wanted, arg.ty) => continue,
                    Some(arg) => self.format_mismatch(&text(), wanted, arg),
                    None => self.warning(span, format!("`{}` has no argument", text())),
                }
                return false;
            }
        }
        args.next()
            .map(|extra| self.warning(extra.span, "the format has no conversion for this argument"))
            .is_none()
    }

    /// Signedness is not held against an argument, since its bits are read the same.
    fn suits(&self, wanted: Wanted, given: Type) -> bool {
        let alike = |a: Type, b: Type| {
            b.is_arithmetic()
                && (a.scalar_size(), a.is_floating()) == (b.scalar_size(), b.is_floating())
        };
        match (wanted, self.types().pointee(given)) {
            (Wanted::Number(ty), _) => alike(ty, given),
            (Wanted::PointerTo(ty), Some(target)) => alike(ty, target) || target.is_void(),
            (_, pointee) => pointee.is_some(),
        }
    }

    fn format_mismatch(&mut self, conversion: &str, wanted: Wanted, arg: &Expr<'a>) {
        let needed = match wanted {
            Wanted::Number(ty) => ty,
            Wanted::PointerTo(ty) => self.program.types.pointer_to(ty),
            Wanted::Pointer => self.program.types.pointer_to(Type::VOID),
        };
        let written = if let ExprKind::Convert(inner) = arg.kind { inner.ty } else { arg.ty };
        let message = format!(
            "`{conversion}` needs {}, but this is {}",
            self.show(needed),
            self.show(written)
        );
        match wanted {
            Wanted::PointerTo(ty) if ty == written.unqualified() && !conversion.ends_with('s') => {
                self.warning_with_help(arg.span, message, "`&` takes its address");
            }
            _ => self.warning(arg.span, message),
        }
    }
}
