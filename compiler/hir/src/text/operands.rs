//! Reads operands: turns names and numbers into indices, and checks that they were declared.

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;

use super::Spelling;
use super::lex::{Result, Token};
use super::literal::{constant, is_digits};
use crate::{Callee, Const, Function, Label, Operand, Program, StringId, Symbol, Var, VarInfo};

/// The most parameters that a function can have.
pub(super) const MAX_PARAMS: usize = 4096;

/// What the operands of a line can name.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub program: Program,
    pub symbols: FxHashMap<&'a str, (Symbol, Token<'a>)>,
    /// The function being read.
    pub function: Function,
}

impl Scope<'_> {
    /// operand = variable | constant | "^" name | ["^"] "?" number | "!" number ["_" name]
    pub fn operand(&mut self, token: Token) -> Result<Operand> {
        Ok(match token.text.as_bytes()[0] {
            b'@' | b'&' | b'%' | b'$' => Operand::Var(self.var(token)?),
            b'^' | b'?' => Operand::Symbol(self.address(token)?),
            b'!' => {
                let (index, _) = numbered(token, '!', "a slot, such as `!0`")?;
                Operand::Slot(declared(token, index, self.function.slots.len(), "slot")?)
            }
            _ => Operand::Const(constant(token)?),
        })
    }

    /// variable = ("@" | "&" | "%" | "$") number ["_" name]
    pub fn var(&mut self, token: Token) -> Result<Var> {
        const WHAT: &str = "a variable, such as `@0` or `&0`";
        let function = &mut self.function;
        let sigil = char::from(token.text.as_bytes()[0]);
        let (index, name) = numbered(token, sigil, WHAT)?;
        Ok(match sigil {
            '@' => Var::Local(named(&mut function.locals, token, index, name, "funci")?),
            '&' => Var::Temp(named(&mut function.temps, token, index, None, "funci")?),
            '$' => Var::Global(named(&mut self.program.globals, token, index, name, "entry")?),
            '%' => {
                self.need_params(token, index + 1)?;
                Var::Param(named(&mut self.function.params, token, index, name, "func")?)
            }
            _ => return token.expected(WHAT),
        })
    }

    pub fn need_params(&mut self, token: Token, count: usize) -> Result<()> {
        if count > MAX_PARAMS {
            return Err(token
                .error(format!("a function has at most {MAX_PARAMS} parameters"))
                .into());
        }
        while self.function.params.len() < count {
            self.function.params.push(VarInfo::default());
        }
        Ok(())
    }

    pub fn address(&self, token: Token) -> Result<Symbol> {
        let bare = Token { text: token.text.strip_prefix('^').unwrap_or(token.text), ..token };
        if bare.text.starts_with('?') {
            Ok(Symbol::String(self.string(bare)?))
        } else {
            self.symbol(bare, "name")
        }
    }

    pub fn string(&self, token: Token) -> Result<StringId> {
        let (index, _) = numbered(token, '?', "a string's number, such as `?0`")?;
        declared(token, index, self.program.strings.len(), "str")
    }

    /// callee = name | variable | "." service
    pub fn callee(&mut self, token: Token) -> Result<Callee> {
        Ok(match token.text.as_bytes()[0] {
            b'@' | b'&' | b'%' | b'$' => Callee::Indirect(self.var(token)?),
            b'.' => Callee::Service(word(token, "service")?),
            _ => Callee::Direct(self.symbol(token, "function")?),
        })
    }

    pub fn symbol(&self, token: Token, what: &str) -> Result<Symbol> {
        let unknown = || {
            let error = token.error(format!("unknown {what} `{}`", token.text));
            error.suggest(token.text, self.symbols.keys().copied())
        };
        Ok(self.symbols.get(token.text).ok_or_else(unknown)?.0)
    }

    /// Checks the name that `ret`, `retf` and `efunc` repeat.
    pub fn own_name(&self, token: Token) -> Result<()> {
        if token.text == self.function.name {
            return Ok(());
        }
        token.expected(&format!("the name of this function, `{}`", self.function.name))
    }
}

/// label = "~" number
pub(super) fn label(token: Token) -> Result<Label> {
    const WHAT: &str = "a label, such as `~0`";
    match numbered(token, '~', WHAT)? {
        (index, None) => Ok(Label::new(index)),
        _ => token.expected(WHAT),
    }
}

pub(super) fn integer(token: Token) -> Result<i32> {
    match constant(token) {
        Ok(Const::I32(value)) => Ok(value),
        _ => token.expected("a 32-bit integer constant"),
    }
}

pub(super) fn count(token: Token) -> Result<u32> {
    u32::try_from(integer(token)?).or_else(|_| token.expected("a number that is not negative"))
}

pub(super) fn word<T: Spelling>(token: Token, what: &str) -> Result<T> {
    let unknown = || {
        let all = T::spellings().collect::<Vec<_>>().join(", ");
        token.error(format!("unknown {what} `{}`", token.text)).help(format!("there are {all}"))
    };
    Ok(T::from_spelling(token.text).ok_or_else(unknown)?)
}

/// Splits `@12_name` into its number and its name.
pub(super) fn numbered<'a>(
    token: Token<'a>,
    sigil: char,
    what: &str,
) -> Result<(usize, Option<&'a str>)> {
    let rest = token.text.strip_prefix(sigil).unwrap_or_default();
    let (digits, name) = rest.split_once('_').map_or((rest, None), |(a, b)| (a, Some(b)));
    let plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    match digits.parse::<i32>() {
        Ok(index) if is_digits(digits) && name.is_none_or(plain) => Ok((index as usize, name)),
        _ => token.expected(what),
    }
}

/// A variable keeps the first name that it is given: compilers reuse a number in another block.
fn named<K: EntityRef>(
    vars: &mut PrimaryMap<K, VarInfo>,
    token: Token,
    index: usize,
    name: Option<&str>,
    declaration: &str,
) -> Result<K> {
    let id = declared(token, index, vars.len(), declaration)?;
    if vars[id].name.is_none() {
        vars[id].name = name.map(str::to_string);
    }
    Ok(id)
}

fn declared<K: EntityRef>(token: Token, index: usize, count: usize, by: &str) -> Result<K> {
    if index < count {
        return Ok(K::new(index));
    }
    let error = token.error(format!("`{}` is not declared", token.text));
    Err(error.help(format!("`{by}` declares {count} of this kind, numbered from 0")).into())
}
