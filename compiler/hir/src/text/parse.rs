//! Reads a program: first what it declares, so that names may be used before their definition, and
//! then the contents of its data blocks and functions.

use cranelift_entity::{EntityRef, PrimaryMap};
use hirc_source::{Diagnostic, Diagnostics, FileId, Loc, Sources};

use super::lex::{self, Line, Result, Token};
use super::literal;
use super::operands::{Scope, count, integer, numbered, word};
use crate::{
    ByValue, Data, DataId, DataItem, Extern, FuncId, Function, Inst, InstKind, Program, Slot,
    Symbol, Var, VarInfo, verify,
};

/// The most variables that `entry` and all the `funci` lines can declare together.
const MAX_VARIABLES: usize = 1 << 22;

/// Reading stops after this many errors.
const MAX_ERRORS: usize = 20;

/// Parses and verifies a file of HIR. The result is `None` exactly when an error was reported.
pub fn parse(sources: &Sources, file: FileId, diagnostics: &mut Diagnostics) -> Option<Program> {
    let mut parser = Parser::new(sources);
    let lines = parser.split(file);
    let passes: [Pass; 2] = [Parser::declare, Parser::define];
    for pass in passes {
        // A line that was not understood would only cause further errors in the next pass.
        if parser.errors.is_empty() {
            let errors = lines.iter().filter_map(|line| pass(&mut parser, line).err());
            parser.errors = errors.map(|error| *error).take(MAX_ERRORS).collect();
        }
    }
    if parser.errors.is_empty() {
        parser.finish(file);
    }
    let program = parser.errors.is_empty().then_some(parser.scope.program);
    for diagnostic in parser.errors.into_iter().chain(parser.warnings).take(MAX_ERRORS) {
        diagnostics.push(diagnostic);
    }
    program
}

type Pass<'a> = fn(&mut Parser<'a>, &Line<'a>) -> Result<()>;

/// What the next line belongs to.
#[derive(Clone, Copy)]
enum Section<'a> {
    Top,
    Data(DataId),
    /// Between `func` and `funci`.
    Heading(FuncId, Token<'a>),
    Body(FuncId, Token<'a>),
}

struct Parser<'a> {
    sources: &'a Sources,
    scope: Scope<'a>,
    section: Section<'a>,
    /// The `entry` or `globals` line.
    start: Option<Token<'a>>,
    variables: usize,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn new(sources: &'a Sources) -> Self {
        let (scope, section) = (Scope::default(), Section::Top);
        let (errors, warnings) = (Vec::new(), Vec::new());
        Parser { sources, scope, section, start: None, variables: 0, errors, warnings }
    }

    fn split(&mut self, file: FileId) -> Vec<Line<'a>> {
        let (mut lines, mut offset) = (Vec::new(), 0);
        for text in self.sources.file(file).text().split('\n') {
            match lex::line(file, offset, text) {
                Ok(line) => lines.extend(line),
                Err(_) if self.errors.len() == MAX_ERRORS => break,
                Err(error) => self.errors.push(*error),
            }
            offset += text.len() + 1;
        }
        lines
    }

    fn loc(&self, line: &Line) -> Loc {
        self.sources.loc(line.name.span)
    }

    /// The first pass: strings, the number of globals, and every name.
    fn declare(&mut self, line: &Line<'a>) -> Result<()> {
        let loc = self.loc(line);
        let program = &mut self.scope.program;
        let (name, symbol) = match line.name.text {
            "str" => {
                program.strings.push(literal::string(line.operands::<1>("\"text\"")?[0])?);
                return Ok(());
            }
            "entry" => return self.globals(line, line.operands::<2>("name, globals")?[1]),
            "globals" => return self.globals(line, line.operands::<1>("count")?[0]),
            "func" if !is_funci(line) => {
                let [name] = line.operands("name")?;
                let function = Function { name: name.text.into(), loc, ..Function::default() };
                (name, Symbol::Function(program.functions.push(function)))
            }
            "data" => {
                (line.at_least::<1>(DATA)?.0[0], Symbol::Data(program.data.push(data(line, loc)?)))
            }
            "extern" => {
                let [name] = line.operands("name")?;
                (name, Symbol::Extern(program.externs.push(Extern { name: name.text.into(), loc })))
            }
            _ => return Ok(()),
        };
        let Some((_, first)) = self.scope.symbols.insert(name.text, (symbol, name)) else {
            return Ok(());
        };
        let error = name.error(format!("`{}` is defined twice", name.text));
        Err(error.note(first.span, "first defined here").into())
    }

    fn globals(&mut self, line: &Line<'a>, number: Token) -> Result<()> {
        if let Some(first) = self.start.replace(line.name) {
            let error = line.name.error("a program has only one `entry`");
            return Err(error.note(first.span, "the first is here").into());
        }
        self.scope.program.globals = self.variables(number)?;
        Ok(())
    }

    fn variables<K: EntityRef>(&mut self, number: Token) -> Result<PrimaryMap<K, VarInfo>> {
        let count = count(number)? as usize;
        if count > MAX_VARIABLES - self.variables {
            let message = format!("a program has at most {MAX_VARIABLES} variables");
            return Err(number.error(message).into());
        }
        self.variables += count;
        Ok(vec![VarInfo::default(); count].into())
    }

    /// The second pass.
    fn define(&mut self, line: &Line<'a>) -> Result<()> {
        match self.section {
            Section::Top => self.top_level(line),
            Section::Data(id) => match self.data_item(line)? {
                Some(item) => {
                    self.scope.program.data[id].items.push(item);
                    Ok(())
                }
                None => self.top_level(line),
            },
            Section::Heading(id, name) => {
                self.section = Section::Body(id, name);
                if !is_funci(line) {
                    return line.name.expected("`funci locals, temporaries`");
                }
                let [locals, temps] = line.operands("locals, temporaries")?;
                self.scope.function.locals = self.variables(locals)?;
                self.scope.function.temps = self.variables(temps)?;
                Ok(())
            }
            Section::Body(id, name) => self.in_function(id, name, line),
        }
    }

    fn top_level(&mut self, line: &Line<'a>) -> Result<()> {
        self.section = Section::Top;
        let symbol = || self.scope.symbol(line.at_least::<1>("name")?.0[0], "function");
        match line.name.text {
            "str" | "globals" | "extern" => {}
            "entry" => match symbol()? {
                Symbol::Function(id) => self.scope.program.entry = Some(id),
                _ => return line.operands[0].expected("the name of a function"),
            },
            "data" | "func" if !is_funci(line) => match symbol()? {
                Symbol::Function(id) => {
                    self.scope.function = std::mem::take(&mut self.scope.program.functions[id]);
                    self.section = Section::Heading(id, line.operands[0]);
                }
                Symbol::Data(id) => self.section = Section::Data(id),
                Symbol::Extern(_) | Symbol::String(_) => unreachable!("declared by this line"),
            },
            _ => return line.name.expected("`str`, `entry` or `func name` outside a function"),
        }
        Ok(())
    }

    fn data_item(&self, line: &Line) -> Result<Option<DataItem>> {
        let only = |form| line.operands::<1>(form).map(|[token]| token);
        Ok(Some(match line.name.text {
            "bytes" => DataItem::Bytes(literal::string(only("\"text\"")?)?),
            "half" => {
                let value = only("value")?;
                let half = i16::try_from(integer(value)?);
                DataItem::Half(half.or_else(|_| value.expected("a signed 16-bit constant"))?)
            }
            "word" => DataItem::Word(integer(only("value")?)?),
            "zeros" => DataItem::Zeros(count(only("count")?)?),
            "addr" => {
                let [symbol, offset] = line.operands("^name, offset")?;
                DataItem::Address(self.scope.address(symbol)?, integer(offset)?)
            }
            _ => return Ok(None),
        }))
    }

    fn in_function(&mut self, id: FuncId, name: Token, line: &Line<'a>) -> Result<()> {
        let loc = self.loc(line);
        match line.name.text {
            "efunc" => {
                let named = line.operands::<1>("name").and_then(|[name]| self.scope.own_name(name));
                self.scope.function.end = loc;
                self.scope.program.functions[id] = std::mem::take(&mut self.scope.function);
                self.section = Section::Top;
                named
            }
            "func" if !is_funci(line) => {
                self.top_level(line)?;
                Err(unclosed(name).into())
            }
            "str" | "entry" | "func" | "funci" | "data" | "extern" | "globals" => {
                let message = format!("`{}` cannot stand among instructions", line.name.text);
                Err(line.name.error(message).into())
            }
            _ if self.attribute(line)? => Ok(()),
            _ => {
                let kind = self.scope.instruction(line)?;
                self.warn_of_gap_after_arg(&kind, line);
                self.scope.function.body.push(Inst { kind, loc });
                Ok(())
            }
        }
    }

    /// Reads the line if it is one of the extensions that describe a function.
    fn attribute(&mut self, line: &Line) -> Result<bool> {
        let function = &mut self.scope.function;
        match line.name.text {
            "private" => function.private = line.operands::<0>("").map(|_| true)?,
            "library" => function.library = line.operands::<0>("").map(|_| true)?,
            "returns" => function.returns = word(line.operands::<1>("type")?[0], "type")?,
            "variadic" => {
                function.variadic = true;
                let [named] = line.operands("parameters")?;
                self.scope.need_params(named, count(named)? as usize)?;
            }
            "var" => {
                let [var, ty] = line.operands("variable, type")?;
                let ty = word(ty, "type")?;
                match self.scope.var(var)? {
                    Var::Local(id) => self.scope.function.locals[id].ty = ty,
                    Var::Temp(id) => self.scope.function.temps[id].ty = ty,
                    Var::Param(id) => self.scope.function.params[id].ty = ty,
                    Var::Global(_) => return Err(var.error("a global is always an i32").into()),
                }
            }
            "byvalue" => {
                let [param, size, align] = line.operands("%parameter, size, align")?;
                let Var::Param(id) = self.scope.var(param)? else {
                    return param.expected("a parameter, such as `%0`");
                };
                let (index, size, align) = (id.as_u32(), count(size)?, count(align)?);
                self.scope.function.by_value.push(ByValue { index, size, align });
            }
            "slot" => {
                let [slot, size, align] = line.operands("!slot, size, align")?;
                let next = format!("the next slot, `!{}`", function.slots.len());
                let (index, name) = numbered(slot, '!', &next)?;
                if index != function.slots.len() {
                    return slot.expected(&next);
                }
                let name = name.map(str::to_string);
                function.slots.push(Slot { name, size: count(size)?, align: count(align)? });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The specification wants a call's `arg` lines just before it; student compilers leave gaps.
    fn warn_of_gap_after_arg(&mut self, kind: &InstKind, line: &Line) {
        let previous = self.scope.function.body.last().map(|inst| &inst.kind);
        if matches!(previous, Some(InstKind::Arg { .. } | InstKind::ArgBlock(..)))
            && !matches!(
                kind,
                InstKind::Arg { .. } | InstKind::ArgBlock(..) | InstKind::Call { .. }
            )
        {
            let warning = Diagnostic::warning("this stands between an `arg` and its call");
            let help = "compute every argument first, then write the `arg` lines together";
            self.warnings.push(warning.at(line.name.span).help(help));
        }
    }

    fn finish(&mut self, file: FileId) {
        if let Section::Heading(_, name) | Section::Body(_, name) = self.section {
            self.errors.push(unclosed(name));
        } else if self.start.is_none() {
            let error = Diagnostic::error("the program has no `entry`")
                .help("write `entry main, 0` before the first function");
            let span = self.sources.line_span(Loc { file, line: 1 });
            self.errors.push(Diagnostic { span, ..error });
        } else if let Err(error) = verify(&self.scope.program) {
            self.errors.extend(error.diagnostics(self.sources));
        }
    }
}

const DATA: &str = "name, size, align";

/// data = "data" name "," size "," align {"," ("array" | "const" | "private" | "library")}
fn data(line: &Line, loc: Loc) -> Result<Data> {
    let ([name, size, align], flags) = line.at_least(DATA)?;
    let (size, align) = (count(size)?, count(align)?);
    let mut data = Data { name: name.text.into(), loc, size, align, ..Data::default() };
    for flag in flags {
        match flag.text {
            "array" => data.array = true,
            "const" => data.constant = true,
            "private" => data.private = true,
            "library" => data.library = true,
            _ => return flag.expected("`array`, `const`, `private` or `library`"),
        }
    }
    Ok(data)
}

/// The specification's own examples print `funci 1, 1` as `func 1, 1`.
fn is_funci(line: &Line) -> bool {
    let numbers = || line.operands.first().is_some_and(|first| literal::is_digits(first.text));
    line.name.text == "funci" || (line.name.text == "func" && numbers())
}

fn unclosed(name: Token) -> Diagnostic {
    name.error(format!("the function `{0}` has no `efunc {0}`", name.text))
}
