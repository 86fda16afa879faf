//! MARS's directives, and the data that they store.

use super::token::{self, Kind, Token};
use super::{BLOCK_SIZE, Reader};

/// What the values of a list are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum List {
    #[default]
    Word,
    Half,
    Byte,
    Float,
    Double,
    String {
        terminated: bool,
    },
}

impl List {
    fn size(self) -> u32 {
        match self {
            Self::Byte | Self::String { .. } => 1,
            Self::Half => 2,
            Self::Word | Self::Float => 4,
            Self::Double => 8,
        }
    }

    fn is_real(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }
}

/// A value that is to be a label's address.
pub struct Forward {
    pub unit: usize,
    pub name: Token,
    address: u32,
    size: u32,
}

impl Reader<'_> {
    pub(super) fn directive(&mut self, tokens: &[Token]) {
        let (directive, operands) = (&tokens[0], &tokens[1..]);
        let word = directive.lower_case();
        match &*word {
            ".eqv" => {}
            ".macro" => self.begin_macro(directive, operands),
            ".end_macro" => self.end_macro(directive, operands),
            _ if self.file.macros.open.is_some() => {}
            ".data" | ".kdata" | ".text" | ".ktext" => self.switch(&word, operands),
            ".word" => self.begin_list(List::Word, tokens),
            ".half" => self.begin_list(List::Half, tokens),
            ".byte" => self.begin_list(List::Byte, tokens),
            ".float" => self.begin_list(List::Float, tokens),
            ".double" => self.begin_list(List::Double, tokens),
            ".ascii" | ".asciiz" => {
                self.begin_list(List::String { terminated: word == ".asciiz" }, tokens)
            }
            ".align" => match self.amount(directive, operands) {
                None => {}
                Some(0) => self.file.is_packed = true,
                Some(power) => self.align(2_i32.saturating_pow(power) as u32),
            },
            ".space" => {
                let size = self.amount(directive, operands).unwrap_or(0);
                self.data.advance(size);
                self.note_data_end();
            }
            ".extern" => self.external(directive, operands),
            ".set" => {
                let message = self.about(directive, "MARS currently ignores the .set directive.");
                self.messages.add(message.warning());
            }
            ".globl" if operands.is_empty() => {
                self.complain(directive, " directive requires at least one argument.")
            }
            ".globl" => {
                let count =
                    operands.iter().take_while(|name| name.kind == Kind::Identifier).count();
                self.file.shared.extend_from_slice(&operands[..count]);
                if count < operands.len() {
                    let message = self.quoting(directive, " directive argument must be label.");
                    self.messages.add(
                        message.help("write `.globl name`, with a name that no instruction has"),
                    );
                }
            }
            _ => self.complain(directive, " directive recognized but not yet implemented."),
        }
    }

    /// Whatever follows the directive is ignored, unless it is an address.
    fn switch(&mut self, word: &str, operands: &[Token]) {
        self.file.is_in_data = word.ends_with("data");
        self.file.is_packed &= !self.file.is_in_data;
        let counters = if self.file.is_in_data { &mut self.data } else { &mut self.text };
        counters.is_kernel = word.starts_with(".k");
        if let [Token { kind: Kind::Integer(address), .. }, ..] = operands {
            counters.move_to(*address as u32);
        }
    }

    fn is_among_data(&mut self, directive: &Token) -> bool {
        if !self.file.is_in_data {
            let message = self.quoting(directive, " directive cannot appear in text segment");
            self.messages.add(message.help("put `.data` before it"));
        }
        self.file.is_in_data
    }

    /// The one number that `.align` and `.space` take.
    fn amount(&mut self, directive: &Token, operands: &[Token]) -> Option<u32> {
        let text = match operands {
            _ if !self.is_among_data(directive) => return None,
            [Token { kind: Kind::Integer(amount @ 0..), .. }] => return Some(*amount as u32),
            [_] => " requires a non-negative integer",
            _ => " requires one operand",
        };
        self.messages.add(self.quoting(directive, text).help("write one plain number"));
        None
    }

    fn external(&mut self, directive: &Token, operands: &[Token]) {
        match operands {
            [name, Token { kind: Kind::Integer(size @ 0..), .. }] => {
                if !self.globals.contains_key(&name.text) {
                    self.globals.insert(name.text.clone(), self.next_external);
                    self.next_external = self.next_external.wrapping_add(*size as u32);
                }
            }
            [_, _] => self.complain(directive, " requires a non-negative integer size"),
            _ => self.complain(directive, " directive requires two operands (label and size)."),
        }
    }

    fn begin_list(&mut self, list: List, tokens: &[Token]) {
        self.file.list = list;
        if self.is_among_data(&tokens[0]) {
            self.store_list(tokens);
        }
    }

    /// Stores the values of a line, which starts with their directive or continues the last one.
    pub(super) fn store_list(&mut self, tokens: &[Token]) {
        let list = self.file.list;
        let values = &tokens[usize::from(tokens[0].kind == Kind::Directive)..];
        match (list, tokens) {
            (List::String { terminated }, _) => {
                values.iter().for_each(|value| self.store_string(value, terminated))
            }
            (_, [_, value, Token { kind: Kind::Mark(b':'), .. }, count]) => {
                self.store_repeated(value, count)
            }
            _ => values.iter().for_each(|value| self.store_value(value)),
        }
    }

    fn store_repeated(&mut self, value: &Token, count: &Token) {
        let is_number = matches!(value.kind, Kind::Integer(_))
            || value.kind == Kind::Real && self.file.list.is_real();
        match count.kind {
            Kind::Integer(count @ 1..) if is_number => {
                for _ in 0..count {
                    if !self.charge(size_of::<u64>(), value.origin) {
                        return;
                    }
                    self.store_value(value);
                }
            }
            Kind::Integer(_) if is_number => {
                self.messages.add(self.about(count, "repetition factor must be positive"))
            }
            _ => self.messages.add(
                self.about(value, "malformed expression")
                    .help("write `value : count` with two numbers"),
            ),
        }
    }

    fn store_value(&mut self, token: &Token) {
        let list = self.file.list;
        let size = list.size();
        match token.kind {
            _ if list.is_real() => self.store_real(token),
            Kind::Integer(value) => {
                let unused = 32 - 8 * size;
                if value << unused >> unused != value {
                    let text = " is out-of-range for a signed value and possibly truncated";
                    self.messages.add(self.quoting(token, text).warning());
                }
                self.store_aligned(&value.to_le_bytes()[..size as usize], token);
            }
            Kind::Identifier => {
                let known = self.address_of(self.unit, &token.text);
                let address =
                    self.store_aligned(&known.unwrap_or(0).to_le_bytes()[..size as usize], token);
                if known.is_none() {
                    self.forward.push(Forward {
                        unit: self.unit,
                        name: token.clone(),
                        address,
                        size,
                    });
                }
            }
            _ => {
                let message = self.quoting(token, " is not a valid integer constant or label");
                self.messages.add(message.help(
                    "a list holds only numbers, and labels that are not named like an instruction",
                ));
            }
        }
    }

    fn store_real(&mut self, token: &Token) {
        match (token::real(&token.shown()), self.file.list) {
            (None, _) => self.complain(token, " is not a valid floating point constant"),
            (Some(value), List::Double) => _ = self.store_aligned(&value.to_le_bytes(), token),
            (Some(value), _) if value.abs() > f32::MAX.into() => {
                self.complain(token, " is an out-of-range value")
            }
            (Some(value), _) => _ = self.store_aligned(&(value as f32).to_le_bytes(), token),
        }
    }

    fn store_string(&mut self, token: &Token, terminated: bool) {
        if token.kind != Kind::String {
            let message = self.quoting(token, " is not a valid character string");
            return self
                .messages
                .add(message.help(
                    "put text in double quotes, and start other data with its own directive",
                ));
        }
        // The last character is taken to be the closing quote, whatever it is.
        let (mut bytes, mut at) = (Vec::new(), 1);
        while let [first, second, ..] = token.text[at..] {
            bytes.push(if first == b'\\' {
                token::escape(second).unwrap_or(second)
            } else {
                first
            });
            at += if first == b'\\' { 2 } else { 1 };
        }
        for byte in bytes.into_iter().chain(terminated.then_some(0)) {
            self.write(self.data.here(), &[byte], token);
            self.data.advance(1);
        }
        self.note_data_end();
    }

    /// Appends a number, and gives its address.
    fn store_aligned(&mut self, bytes: &[u8], token: &Token) -> u32 {
        if !self.file.is_packed {
            self.align(bytes.len() as u32);
        }
        let address = self.data.here();
        if self.write(address, bytes, token) {
            self.data.advance(bytes.len() as u32);
            self.note_data_end();
        }
        address
    }

    /// Puts `bytes` in memory, and returns whether there is any at `address`.
    fn write(&mut self, address: u32, bytes: &[u8], token: &Token) -> bool {
        let (layout, last) =
            (self.assembler.segments.layout(), address.wrapping_add(bytes.len() as u32 - 1));
        if !layout.is_data(address) || last < address {
            let message = self.about(
                token,
                format!("\"{}\" is not a valid data segment address", address as i32),
            );
            let (start, end) = (layout.free_data.start, layout.free_data.end);
            self.messages
                .add(message.help(format!("keep data between {start:#010x} and {end:#010x}")));
            return false;
        }
        self.assembler.segments.data.write(address, bytes);
        self.blocks.extend([address, last].map(|address| address - address % BLOCK_SIZE));
        true
    }

    fn note_data_end(&mut self) {
        let segments = &mut self.assembler.segments;
        if segments.layout().data_room.contains(&self.data.here()) {
            segments.data_end = segments.data_end.max(self.data.here());
        }
    }

    /// Goes on at the next boundary, and takes along every label that is at the old address.
    fn align(&mut self, boundary: u32) {
        let old = self.data.here();
        // MARS takes an address for signed, and so skips a whole step more in the kernel's data.
        let remainder = old as i32 % boundary as i32;
        if remainder == 0 {
            return;
        }
        let new = old.wrapping_add(boundary).wrapping_sub(remainder as u32);
        self.data.move_to(new);
        let Some(moved) = self.file.labels_at.remove(&old) else { return };
        for name in &moved {
            self.units[self.unit]
                .labels
                .entry(name.clone())
                .and_modify(|label| label.address = new);
        }
        self.work += moved.len() * size_of::<Token>();
        self.file.labels_at.entry(new).or_default().extend(moved);
    }

    /// Fills in those of the forward references from the `first` on whose labels are known by now.
    pub(super) fn resolve_forward(&mut self, first: usize) {
        for forward in self.forward.split_off(first) {
            match self.address_of(forward.unit, &forward.name.text) {
                Some(_) if !self.assembler.segments.layout().is_data(forward.address) => {}
                Some(value) => {
                    _ = self.write(
                        forward.address,
                        &value.to_le_bytes()[..forward.size as usize],
                        &forward.name,
                    )
                }
                None => self.forward.push(forward),
            }
        }
    }
}
