//! The directives of MARS, of SPIM, and those that GCC and Clang emit.

use super::data::Item;
use super::lexer::{Kind, Name, Span, Token};
use super::operand::Cursor;
use super::segments::Section;
use super::symbols::{Binding, Meaning};
use super::{Assembler, Flavor, Parsed, Problem};
use crate::layout;

/// The largest `.comm` object that a compiler may reach through `$gp`, unless told otherwise.
const SMALL_OBJECT: u32 = 8;

#[derive(Clone, Copy)]
pub enum Directive {
    Switch(Section),
    NamedSection,
    Previous,
    List(Item),
    Space,
    AlignToPower,
    AlignToBytes,
    Bind(Binding),
    Extern,
    Common(Binding),
    Function,
    Set,
    Assign,
    Equivalent,
    Macro,
    Include,
    /// It describes the code for other tools, and changes nothing.
    Ignored,
    SaveGlobalPointer,
    RelativeWord,
    /// It changes what is assembled, so skipping it would misread the file.
    Refused,
}

const fn integers(size: u32, aligned: bool) -> Directive {
    Directive::List(Item::Integer { size, aligned })
}

/// Each directive with its spellings.
pub const DIRECTIVES: &[(Directive, &[&str])] = &[
    (integers(4, true), &[".word", ".long", ".int"]),
    (integers(2, true), &[".half", ".short", ".hword"]),
    (integers(1, true), &[".byte"]),
    (integers(8, true), &[".dword", ".quad"]),
    (integers(2, false), &[".2byte"]),
    (integers(4, false), &[".4byte"]),
    (integers(8, false), &[".8byte"]),
    (Directive::List(Item::Float), &[".float", ".single"]),
    (Directive::List(Item::Double), &[".double"]),
    (Directive::List(Item::String { terminated: false }), &[".ascii"]),
    (Directive::List(Item::String { terminated: true }), &[".asciiz", ".asciz", ".string"]),
    (Directive::Space, &[".space", ".zero", ".skip"]),
    (Directive::AlignToPower, &[".align", ".p2align"]),
    (Directive::AlignToBytes, &[".balign"]),
    (Directive::Switch(Section::Text), &[".text"]),
    (Directive::Switch(Section::Data), &[".data", ".rdata", ".rodata", ".bss"]),
    (Directive::Switch(Section::SmallData), &[".sdata", ".sbss"]),
    (Directive::Switch(Section::KernelText), &[".ktext"]),
    (Directive::Switch(Section::KernelData), &[".kdata"]),
    (Directive::NamedSection, &[".section"]),
    (Directive::Previous, &[".previous"]),
    (Directive::Bind(Binding::Global), &[".globl", ".global"]),
    (Directive::Bind(Binding::Weak), &[".weak"]),
    (Directive::Bind(Binding::Local), &[".local"]),
    (Directive::Extern, &[".extern"]),
    (Directive::Common(Binding::Weak), &[".comm"]),
    (Directive::Common(Binding::Local), &[".lcomm"]),
    (Directive::Function, &[".ent"]),
    (Directive::Set, &[".set"]),
    (Directive::Assign, &[".equ"]),
    (Directive::Equivalent, &[".eqv"]),
    (Directive::Macro, &[".macro"]),
    (Directive::Include, &[".include"]),
    (
        Directive::Ignored,
        &[".end", ".frame", ".mask", ".fmask", ".file", ".loc", ".type", ".size", ".ident"],
    ),
    (
        Directive::Ignored,
        &[".module", ".nan", ".abicalls", ".option", ".insn", ".hidden", ".protected", ".internal"],
    ),
    (
        Directive::Ignored,
        &[".addrsig", ".addrsig_sym", ".gnu_attribute", ".reloc", ".verstamp", ".vreg", ".livereg"],
    ),
    (
        Directive::Ignored,
        &[".aent", ".alias", ".noalias", ".asm0", ".bgnb", ".endb", ".lab", ".cpload"],
    ),
    (Directive::SaveGlobalPointer, &[".cprestore"]),
    (Directive::RelativeWord, &[".gpword"]),
    (
        Directive::Refused,
        &[".if", ".ifdef", ".ifndef", ".else", ".endif", ".rept", ".irp", ".repeat", ".endr"],
    ),
    (
        Directive::Refused,
        &[".endm", ".org", ".fill", ".incbin", ".uleb128", ".sleb128", ".struct", ".err"],
    ),
    (Directive::Refused, &[".pushsection", ".popsection", ".cpadd", ".cpsetup"]),
];

fn find(word: &str) -> Option<Directive> {
    let listed = DIRECTIVES.iter().find(|(_, spellings)| spellings.contains(&word));
    listed
        .map(|&(directive, _)| directive)
        .or(word.starts_with(".cfi_").then_some(Directive::Ignored))
}

pub fn is_known(word: &str) -> bool {
    find(word).is_some()
}

impl Assembler<'_> {
    pub(super) fn directive(&mut self, word: &str, cursor: &mut Cursor) -> Parsed<()> {
        let span = cursor.last;
        (self.unit.list, self.unit.is_skipping) = (None, false);
        let directive = find(word);
        let is_content = matches!(
            directive,
            None | Some(
                Directive::List(_)
                    | Directive::Space
                    | Directive::AlignToPower
                    | Directive::Refused
            )
        );
        if is_content && self.segments.section == Section::Discarded {
            return Ok(());
        }
        // SPIM takes a word among the instructions, and neither simulator anything else.
        let is_data =
            matches!(directive, Some(Directive::List(_) | Directive::Space)) && word != ".word";
        if is_data && self.segments.section.is_text() && self.unit.flavor != Flavor::Gnu {
            return Err(Problem::new(span, format!("`{word}` cannot be in a text segment"))
                .help("put `.data` before the data"));
        }
        let Some(directive) = directive else { return self.unknown_directive(word, span) };
        match directive {
            Directive::Switch(section) => self.switch(section, cursor)?,
            Directive::NamedSection => self.named_section(cursor)?,
            Directive::Previous => self.switch(self.segments.previous, cursor)?,
            Directive::List(item) => self.data_list(item, cursor)?,
            Directive::Space => self.space_directive(cursor)?,
            Directive::AlignToPower => {
                let power = self.constant(cursor, 0..=16)?;
                self.align_directive(1 << power, span, cursor)?;
            }
            Directive::AlignToBytes => {
                let bytes = self.constant(cursor, 1..=1 << 16)?;
                if !bytes.is_power_of_two() {
                    return Err(Problem::new(cursor.last, "an alignment must be a power of two"));
                }
                self.align_directive(bytes, span, cursor)?;
            }
            Directive::Bind(binding) => {
                while cursor.has_more() {
                    self.symbols.bindings.insert((self.unit.index, cursor.name()?), binding);
                }
            }
            // To a compiler, `.extern` only tells the size of something defined elsewhere.
            Directive::Extern if self.unit.flavor == Flavor::Gnu => cursor.skip_rest(),
            Directive::Extern => self.external(cursor)?,
            Directive::Common(binding) => self.common(binding, cursor)?,
            Directive::Function => {
                self.symbols.functions.insert((self.unit.index, cursor.name()?));
                cursor.skip_rest();
            }
            Directive::Set | Directive::Assign if cursor.peek(1) == Some(Kind::Mark(b',')) => {
                let (name, span) = (cursor.name()?, cursor.last);
                cursor.advance();
                let value = self.final_expression(cursor)?;
                self.assign(name, value, span)?;
            }
            Directive::Assign => return Err(cursor.expected("a name, a comma and a value")),
            Directive::Set => self.set(cursor)?,
            Directive::Equivalent => self.equivalent(cursor)?,
            Directive::Macro => self.begin_macro(cursor)?,
            Directive::Include => self.include(cursor)?,
            Directive::Ignored => cursor.skip_rest(),
            Directive::SaveGlobalPointer => self.save_global_pointer(cursor)?,
            Directive::RelativeWord => self.relative_word(cursor)?,
            Directive::Refused => {
                return Err(Problem::new(span, format!("`{word}` is not supported")));
            }
        }
        cursor.end()
    }

    pub(super) fn is_ignored_directive(&self, token: &Token) -> bool {
        matches!(token.kind, Kind::Name(name) if matches!(find(&self.names[name]), Some(Directive::Ignored)))
    }

    /// MARS only warns of a directive that it does not know. One that looks misspelt is an error all the same.
    fn unknown_directive(&mut self, word: &str, span: Span) -> Parsed<()> {
        if word == ".end_macro" {
            return Err(Problem::new(span, "there is no `.macro` for this to end"));
        }
        let known = DIRECTIVES.iter().flat_map(|(_, spellings)| spellings.iter().copied());
        let is_misspelt = |known: &str| {
            known.len().abs_diff(word.len()) < 2 && strsim::osa_distance(word, known) == 1
        };
        let problem = Problem::new(span, format!("unknown directive `{}`", self.quote(span)));
        if known.clone().any(is_misspelt) || self.unit.flavor != Flavor::Mars {
            return Err(problem.suggest(word, known));
        }
        self.report.warn(problem.help("the line is ignored, as it is in MARS"));
        Ok(())
    }

    /// `.text [address]` and the like.
    fn switch(&mut self, section: Section, cursor: &mut Cursor) -> Parsed<()> {
        self.symbols.settle();
        self.segments.switch(section);
        cursor.eat(b':');
        let is_number = |name| self.symbols.local(self.unit.index, name).is_some();
        if self.unit.flavor == Flavor::Mars
            && matches!(cursor.peek(0), Some(Kind::Name(name)) if !is_number(name))
        {
            let problem =
                Problem::new(cursor.here(), "the rest of this line is ignored, as it is in MARS");
            self.report.warn(problem.help("put it on a line of its own"));
            cursor.skip_rest();
        }
        if cursor.has_more() {
            let start = cursor.here();
            let address = self.constant(cursor, 0..=u32::MAX)?;
            let mut bounds = section.bounds(self.segments.layout());
            if section == Section::Text {
                // A gap costs as much memory as code does, so it stays within MARS's 4 MiB.
                bounds.end = bounds.end.min(bounds.start + (4 << 20));
            }
            if !bounds.contains(&address) || section.is_text() && !address.is_multiple_of(4) {
                let problem = Problem::new(
                    start.to(cursor.last),
                    format!("this segment cannot start at {address:#010x}"),
                );
                let is_compact = section.bounds(&layout::DATA_AT_ZERO).contains(&address)
                    || section.bounds(&layout::TEXT_AT_ZERO).contains(&address);
                let hint = if is_compact && self.segments.layout().is_roomy() {
                    "; for one of MARS's compact memories, use `--layout`"
                } else {
                    ""
                };
                return Err(problem.help(format!(
                    "it lies between {:#010x} and {:#010x}{hint}",
                    bounds.start, bounds.end
                )));
            }
            self.segments.move_to(address);
        }
        Ok(())
    }

    /// `.section name [, flags]`
    fn named_section(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let token = cursor.advance().ok_or_else(|| cursor.expected("the name of a section"))?;
        let name = self.quote(token.span);
        let section = match name
            .trim_matches('"')
            .trim_start_matches('.')
            .split('.')
            .next()
            .unwrap_or_default()
        {
            "text" => Section::Text,
            "sdata" | "sbss" | "srodata" | "scommon" | "lit4" | "lit8" => Section::SmallData,
            "mdebug" | "note" | "comment" | "eh_frame" | "pdr" | "gnu" | "llvm_addrsig" => {
                Section::Discarded
            }
            family if family.starts_with("debug") => Section::Discarded,
            "init_array" | "fini_array" | "ctors" | "dtors" | "tdata" | "tbss" => {
                self.segments.switch(Section::Discarded);
                let problem =
                    Problem::new(token.span, format!("the section `{name}` is not supported"));
                return Err(problem.help(
                    "constructors, destructors and thread-local data need a system's loader",
                ));
            }
            _ => Section::Data,
        };
        cursor.skip_rest();
        self.switch(section, cursor)
    }

    fn align_directive(&mut self, alignment: u32, span: Span, cursor: &mut Cursor) -> Parsed<()> {
        if self.unit.flavor == Flavor::Gnu {
            // A compiler's label before `.align` marks the end of the last object, not the start of the next.
            self.symbols.settle();
            cursor.skip_rest();
        } else if alignment == 1 {
            self.segments.self_aligning = false;
        }
        self.align(alignment, span)
    }

    /// `.set option`
    fn set(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let option = cursor.name()?;
        let unit = &mut self.unit;
        match &self.names[option] {
            "noreorder" => unit.noreorder = true,
            "reorder" => unit.noreorder = false,
            "push" => unit.saved_noreorder.push(unit.noreorder),
            "pop" => unit.noreorder = unit.saved_noreorder.pop().unwrap_or(unit.noreorder),
            other @ ("mips16" | "micromips") => {
                return Err(Problem::new(
                    cursor.last,
                    format!("the `{other}` instruction set is not supported"),
                ));
            }
            _ => cursor.skip_rest(),
        }
        Ok(())
    }

    /// `.extern name size`: a global that `$gp` reaches, made by the first file that declares it.
    fn external(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let (name, span) = (cursor.name()?, cursor.last);
        if !cursor.has_more() {
            return Ok(());
        }
        let size = self.constant(cursor, 0..=u32::MAX)?;
        let is_declared = |unit| self.symbols.binding((unit, name)) == Binding::Weak;
        if (0..=self.unit.index).any(is_declared) {
            return Ok(());
        }
        let address = self.segments.reserve(Section::SmallData, size.into(), 1, span)?;
        self.define_object(name, address, Binding::Weak, span)
    }

    /// `.comm name, size [, alignment]`: zeroed data, shared unless `.local` came first.
    fn common(&mut self, binding: Binding, cursor: &mut Cursor) -> Parsed<()> {
        let (name, span) = (cursor.name()?, cursor.last);
        let size = self.constant(cursor, 0..=u32::MAX)?;
        let alignment = if cursor.has_more() { self.constant(cursor, 1..=1 << 16)? } else { 8 };
        let small = (size <= SMALL_OBJECT)
            .then(|| self.segments.reserve(Section::SmallData, size.into(), alignment, span));
        let address = match small {
            Some(Ok(address)) => address,
            _ => self.segments.reserve(Section::Data, size.into(), alignment, span)?,
        };
        self.define_object(name, address, binding, span)
    }

    fn define_object(
        &mut self,
        name: Name,
        address: u32,
        binding: Binding,
        span: Span,
    ) -> Parsed<()> {
        self.symbols.bindings.entry((self.unit.index, name)).or_insert(binding);
        self.define(name, Meaning::Label(address), span)
    }
}
