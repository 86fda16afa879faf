//! MARS's macros. A call replaces pieces of the text of each line of the body, and reads that line again.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

use super::Reader;
use super::lines::Origin;
use super::read::Context;
use super::token::{Kind, Token};

const MAX_DEPTH: usize = 200;
/// What expanding a line counts for against the limit on work, besides its text.
const LINE_COST: usize = 64;

#[derive(Default)]
pub struct Macros {
    /// By name and number of parameters. A later definition replaces an earlier one.
    defined: BTreeMap<Vec<u8>, BTreeMap<usize, Rc<Macro>>>,
    /// The macro whose body is being read.
    pub open: Option<Macro>,
    /// The calls being expanded, outermost first.
    pub calls: Vec<Call>,
    expansions: usize,
}

pub struct Macro {
    pub name: Token,
    parameters: Vec<Vec<u8>>,
    /// Each call has its own.
    pub labels: BTreeSet<Vec<u8>>,
    /// The indices of its lines.
    body: Range<usize>,
}

pub struct Call {
    index: usize,
    pub shown_line: u32,
}

impl Macros {
    pub fn defines(&self, name: &[u8]) -> bool {
        self.defined.contains_key(name)
    }
}

/// `%name`, or SPIM's way: a `$name` that is no register.
fn is_parameter(token: &Token) -> bool {
    const SYSTEM_REGISTERS: [&[u8]; 4] = [b"$vaddr", b"$status", b"$cause", b"$epc"];
    let is_register = matches!(token.kind, Kind::Register(_) | Kind::Float(_))
        || SYSTEM_REGISTERS.iter().any(|name| *name == token.text);
    token.kind == Kind::Parameter || token.text.starts_with(b"$") && !is_register
}

impl Reader<'_> {
    pub(super) fn begin_macro(&mut self, directive: &Token, operands: &[Token]) {
        let Some((name, parameters)) = operands.split_first() else {
            return self.complain(directive, " directive requires at least one argument.");
        };
        if name.kind != Kind::Identifier {
            let message = self.about(name, format!("Invalid Macro name \"{}\"", name.shown()));
            return self.messages.add(message.help("choose a name that no instruction has"));
        } else if self.file.macros.open.is_some() {
            return self.messages.add(self.about(directive, "Nested macros are not allowed"));
        }
        let start = name.origin.index + 1;
        let mut open = Macro {
            name: name.clone(),
            parameters: vec![],
            labels: BTreeSet::new(),
            body: start..start,
        };
        for token in
            parameters.iter().filter(|token| !matches!(token.kind, Kind::Mark(b'(' | b')')))
        {
            if !is_parameter(token) {
                let message =
                    self.about(token, format!("Invalid macro argument '{}'", token.shown()));
                self.messages.add(message.help("start a parameter with `%`"));
                break;
            }
            open.parameters.push(token.text.clone());
        }
        self.file.macros.open = Some(open);
    }

    pub(super) fn end_macro(&mut self, directive: &Token, operands: &[Token]) {
        if !operands.is_empty() {
            return self.messages.add(self.about(directive, "invalid text after .END_MACRO"));
        }
        let Some(mut open) = self.file.macros.open.take() else {
            return self.messages.add(self.about(directive, ".END_MACRO without .MACRO"));
        };
        open.body.end = directive.origin.index.max(open.body.start);
        let overloads = self.file.macros.defined.entry(open.name.text.clone()).or_default();
        overloads.insert(open.parameters.len(), Rc::new(open));
    }

    /// Expands a call, if a macro has this name and takes these arguments. Returns whether one does.
    pub(super) fn call_macro(
        &mut self,
        name: &Token,
        arguments: &[Token],
        outermost: Origin,
    ) -> bool {
        let arguments = match arguments {
            [open, inner @ .., close]
                if (open.kind, close.kind) == (Kind::Mark(b'('), Kind::Mark(b')')) =>
            {
                inner
            }
            _ => arguments,
        };
        let macros = &mut self.file.macros;
        let overloads = macros.defined.get(&name.text);
        let Some(called) = overloads.and_then(|overloads| overloads.get(&arguments.len())).cloned()
        else {
            return false;
        };
        let (serial, Origin { span, index }) = (macros.expansions, name.origin);
        macros.expansions += 1;
        if macros.calls.len() == MAX_DEPTH || macros.calls.iter().any(|call| call.index == index) {
            let text = "Detected a macro expansion loop (recursive reference). ";
            self.messages.add(self.about_line(name.origin, text));
            return true;
        }
        // For an inner call, MARS counts the lines of included files too.
        let shown_line = if macros.calls.is_empty() { span.line } else { index as u32 + 1 };
        macros.calls.push(Call { index, shown_line });
        let lines = self.units[self.unit].lines.clone();
        for line in lines.get(called.body.clone()).unwrap_or_default() {
            let mut text = self.written(line.origin.span);
            for token in line.tokens.iter().rev() {
                let new = self.replacement(&called, token, arguments, serial);
                if let Some(new) =
                    new.filter(|new| self.charge(new.len() + text.len(), line.origin))
                {
                    replace_first(&mut text, &token.text, new);
                }
            }
            if !self.charge(LINE_COST, line.origin) {
                break;
            }
            let number = called.name.origin.span.line
                + (line.origin.index - called.name.origin.index) as u32;
            let expanded = self.substitute(text, line.origin);
            self.read_line(&expanded, Context { outermost, macro_line: Some(number) });
        }
        self.file.macros.calls.pop();
        true
    }

    /// What `token` becomes in one call, if it changes.
    fn replacement(
        &mut self,
        called: &Macro,
        token: &Token,
        arguments: &[Token],
        serial: usize,
    ) -> Option<Vec<u8>> {
        if !is_parameter(token) {
            let unique = || [&token.text, format!("_M{serial}").as_bytes()].concat();
            return called.labels.contains(&token.text).then(unique);
        }
        let index = called.parameters.iter().position(|name| *name == token.text);
        if index.is_none() {
            self.messages.add(self.about(token, "Unknown macro parameter"));
        }
        Some(arguments[index?].text.clone())
    }
}

/// Like MARS, this takes the first place where `old` appears, even inside a longer name.
fn replace_first(text: &mut Vec<u8>, old: &[u8], new: Vec<u8>) {
    if let Some(at) = text.windows(old.len()).position(|window| window == old) {
        text.splice(at..at + old.len(), new);
    }
}
