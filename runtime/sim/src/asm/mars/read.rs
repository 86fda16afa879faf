//! MARS's second stage: gives each label its address, stores the data, and checks each instruction's operands.

use std::collections::BTreeMap;

use super::directives::List;
use super::forms::{self, Misfit};
use super::lines::{Line, Origin, without_comment};
use super::macros::Macros;
use super::token::{Kind, Token};
use super::{Label, Reader, advice};

/// The next address of the user's segment and of the kernel's. Both carry on from one file to the next.
#[derive(Default)]
pub struct Counters {
    next: [u32; 2],
    pub is_kernel: bool,
}

impl Counters {
    pub fn new(user: u32, kernel: u32) -> Self {
        Self { next: [user, kernel], is_kernel: false }
    }

    pub fn here(&self) -> u32 {
        self.next[usize::from(self.is_kernel)]
    }

    pub fn move_to(&mut self, address: u32) {
        self.next[usize::from(self.is_kernel)] = address;
    }

    pub fn advance(&mut self, bytes: u32) {
        self.move_to(self.here().wrapping_add(bytes));
    }
}

#[derive(Default)]
pub struct FileState {
    pub is_in_data: bool,
    /// Whether `.align 0` has turned off the alignment of each value.
    pub is_packed: bool,
    /// What a line of bare values holds.
    pub list: List,
    pub macros: Macros,
    /// The names in `.globl`.
    pub shared: Vec<Token>,
    /// The labels at each address, which move when that address is aligned.
    pub labels_at: BTreeMap<u32, Vec<Vec<u8>>>,
}

/// How a line came to be read.
#[derive(Clone, Copy)]
pub struct Context {
    /// The line itself, or the call of the macro that it is in.
    pub outermost: Origin,
    pub macro_line: Option<u32>,
}

/// An instruction as it was written.
pub struct Statement {
    pub unit: usize,
    pub address: u32,
    pub is_basic: bool,
    /// The first token of the line, which may be a label.
    pub first: Token,
    pub name: Token,
    pub operands: Vec<Token>,
    pub source: Vec<u8>,
    pub context: Context,
}

impl Reader<'_> {
    pub(super) fn read_files(&mut self) {
        for unit in 0..self.units.len() {
            (self.unit, self.file) = (unit, FileState::default());
            let earlier = self.forward.len();
            for line in self.units[unit].lines.clone().iter() {
                if !self.charge(0, line.origin) {
                    return;
                }
                self.read_line(line, Context { outermost: line.origin, macro_line: None });
            }
            if let Some(open) = self.file.macros.open.take() {
                let text = "Macro started but not ended (no .end_macro directive)";
                self.messages.add(self.about_line(open.name.origin, text));
            }
            self.share_labels();
            self.resolve_forward(earlier);
        }
        self.resolve_forward(0);
        for forward in std::mem::take(&mut self.forward) {
            self.report_undefined(forward.unit, &forward.name);
        }
    }

    pub(super) fn read_line(&mut self, line: &Line, context: Context) {
        let mut tokens = without_comment(&line.tokens);
        if let [label, Token { kind: Kind::Mark(b':'), .. }, rest @ ..] = tokens
            && label.is_name()
        {
            match &mut self.file.macros.open {
                Some(open) => _ = open.labels.insert(label.text.clone()),
                None => {
                    self.define_label(label);
                    tokens = rest;
                }
            }
        }
        let Some((first, operands)) = tokens.split_first() else { return };
        if first.kind == Kind::Directive {
            return self.directive(tokens);
        } else if self.file.macros.open.is_some()
            || self.call_macro(first, operands, context.outermost)
        {
            return;
        }
        match first.kind {
            Kind::Identifier if first.text.starts_with(b".") => {
                let text =
                    format!("MARS does not recognize the {} directive.  Ignored.", first.shown());
                let mut message = self.about(first, text).warning();
                message.help = advice::directive(&first.lower_case());
                self.messages.add(message);
            }
            Kind::Mark(b'+' | b'-')
            | Kind::String
            | Kind::Identifier
            | Kind::Integer(_)
            | Kind::Real
                if self.file.is_in_data =>
            {
                self.store_list(tokens)
            }
            // MARS passes over anything else in a data segment without a word.
            _ if self.file.is_in_data => {}
            _ => self.instruction(line, first, operands, context),
        }
    }

    fn define_label(&mut self, token: &Token) {
        let address = if self.file.is_in_data { &self.data } else { &self.text }.here();
        let labels = &mut self.units[self.unit].labels;
        if labels.contains_key(&token.text) {
            let message = self.about(token, format!("label \"{}\" already defined", token.shown()));
            return self.messages.add(message.help("give one of them another name"));
        }
        labels
            .insert(token.text.clone(), Label { address, token: token.clone(), is_global: false });
        self.file.labels_at.entry(address).or_default().push(token.text.clone());
    }

    fn share_labels(&mut self) {
        for name in std::mem::take(&mut self.file.shared) {
            let (text, help) = match self.units[self.unit].labels.get_mut(&name.text) {
                Some(Label { is_global: true, .. }) => (
                    " declared global label but not defined.",
                    "MARS takes only one `.globl` for a name",
                ),
                None => (
                    " declared global label but not defined.",
                    "define it in this file, or remove the `.globl`",
                ),
                Some(_) if self.globals.contains_key(&name.text) => (
                    " already defined as global in a different file.",
                    "give one of them another name",
                ),
                Some(label) => {
                    label.is_global = true;
                    self.globals.insert(name.text, label.address);
                    continue;
                }
            };
            self.messages.add(self.quoting(&name, text).help(help));
        }
    }

    pub(super) fn report_undefined(&mut self, unit: usize, name: &Token) {
        if self.messages.is_full() {
            return;
        }
        let message =
            self.about(name, format!("Symbol \"{}\" not found in symbol table.", name.shown()));
        let labels: Vec<_> =
            self.units[unit].labels.values().map(|label| label.token.shown()).collect();
        self.messages.add(message.help(advice::undefined(&name.shown(), &labels)));
    }

    fn instruction(&mut self, line: &Line, name: &Token, operands: &[Token], context: Context) {
        let word = name.lower_case();
        let Some(forms) = forms::of(&word) else {
            let message = if self.file.macros.defines(&name.text) {
                let text = format!(
                    "forward reference or invalid parameters for macro \"{}\"",
                    name.shown()
                );
                self.about(name, text).help("give it one token for each parameter")
            } else {
                self.quoting(name, " is not a recognized operator")
                    .help(advice::operator(&word, operands))
            };
            return self.messages.add(message);
        };
        let form = forms.iter().find(|form| form.misfit(operands).is_none()).unwrap_or(&forms[0]);
        if !form.is_basic && self.switches.basic_only {
            let text = "Extended (pseudo) instruction or format not permitted.  See Settings.";
            self.messages.add(self.about(name, text));
        }
        let statement = Statement {
            unit: self.unit,
            address: self.text.here(),
            is_basic: form.is_basic,
            first: line.tokens[0].clone(),
            name: name.clone(),
            operands: operands.to_vec(),
            source: match context.macro_line {
                Some(number) => {
                    [format!("<{number}> ").as_bytes(), line.text.trim_ascii()].concat()
                }
                None => line.text.clone(),
            },
            context,
        };
        let expected = |amount| {
            let example = format!("{word} {}", form.example);
            format!(
                ": Too {amount} or incorrectly formatted operands. Expected: {}",
                example.trim_end()
            )
        };
        let message = match form.misfit(operands) {
            Some(Misfit::TooFew) => self.quoting(name, &expected("few")),
            Some(Misfit::TooMany) => self.quoting(name, &expected("many")),
            Some(Misfit::Range(index)) => {
                self.quoting(&operands[index], ": operand is out of range")
            }
            Some(Misfit::Type(index)) => {
                self.quoting(&operands[index], ": operand is of incorrect type")
            }
            // The length does not depend on the labels' addresses.
            None => match self.expand(&statement, |_| 0) {
                Some(insts) => {
                    self.text.advance(4 * insts.len() as u32);
                    return self.statements.push(statement);
                }
                None => self.quoting(name, ": operand is out of range"),
            },
        };
        self.messages.add(message.help(advice::operands(&word, forms)));
    }
}
