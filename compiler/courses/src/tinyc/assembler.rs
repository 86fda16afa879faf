//! Collects Pcode and resolves its names, whether it comes from TinyC or from a listing.

use hirc_source::{Diagnostic, Loc, Span};

use super::code::{CalleeId, Function, Op, Pcode, Value, VarId};
use crate::shared::Result;
use crate::shared::names::Names;
use crate::shared::program::Input;

pub struct Assembler<'a, 'b> {
    pub input: &'b mut Input<'a>,
    /// Where instructions go.
    pub function: Function,
    /// The code outside functions, while a function is open.
    outside: Option<Function>,
    functions: Vec<Function>,
    pub callees: Names<CalleeId, usize>,
}

fn new_function(name: Option<&str>, loc: Loc) -> Function {
    let (variables, labels) = (Names::new("variable"), Names::new("label"));
    Function { name: name.map(String::from), loc, arg_count: 0, variables, labels, ops: Vec::new() }
}

impl<'a, 'b> Assembler<'a, 'b> {
    pub fn new(input: &'b mut Input<'a>) -> Self {
        let function = new_function(None, Loc { file: input.file, line: 1 });
        let callees = Names::new("function");
        Assembler { input, function, outside: None, functions: Vec::new(), callees }
    }

    pub fn report(&mut self, error: Diagnostic) {
        self.input.diagnostics.push(error);
    }

    pub fn emit(&mut self, op: Op, span: Span) {
        self.function.ops.push((op, self.input.sources.loc(span)));
    }

    pub fn label(&mut self, name: &str, span: Span) -> Result<()> {
        let label = self.function.labels.define(name, span, self.function.ops.len())?;
        self.emit(Op::Label(label), span);
        Ok(())
    }

    pub fn variable(&mut self, name: &str, span: Span) -> VarId {
        self.function.variables.mention(name, span)
    }

    /// Must come before any other variable of the function.
    pub fn arg(&mut self, name: &str, span: Span) -> Result<()> {
        self.function.variables.define(name, span, ())?;
        self.function.arg_count += 1;
        Ok(())
    }

    pub fn start_function(&mut self, name: &str, span: Span) -> Result<()> {
        self.callees.define(name, span, self.functions.len())?;
        let function = new_function(Some(name), self.input.sources.loc(span));
        self.outside = Some(std::mem::replace(&mut self.function, function));
        Ok(())
    }

    pub fn end_function(&mut self, span: Span) {
        self.emit(Op::Ret(None), span);
        if let Some(outside) = self.outside.take() {
            let function = std::mem::replace(&mut self.function, outside);
            self.functions.push(function);
        }
    }

    /// `end` is the end of the file.
    pub fn finish(mut self, end: Span) -> Result<Pcode> {
        let starts_outside = !self.function.ops.is_empty();
        self.emit(Op::Exit(Value::Number(0)), end);
        let Assembler { input, function, mut functions, callees, .. } = self;
        functions.extend(starts_outside.then_some(function));

        let local = functions.iter().flat_map(|function| {
            function.variables.undefined(&[]).into_iter().chain(function.labels.undefined(&[]))
        });
        local.chain(callees.undefined(&[])).for_each(|error| input.diagnostics.push(error));

        let entry = match callees.find("main").and_then(|id| Some((id, *callees.get(id)?))) {
            _ if starts_outside => functions.len() - 1,
            Some((_, main)) if functions[main].arg_count == 0 => main,
            Some((id, _)) => {
                return Err(Diagnostic::error("`main` takes no arguments").at(callees.span(id)));
            }
            None => return Err(Diagnostic::error("the program has no function `main`").at(end)),
        };
        Ok(Pcode { functions, callees, entry })
    }
}

/// Splits the format of a `print` at each `%d`.
pub fn format_pieces(format: &[u8], span: Span) -> Result<Vec<Vec<u8>>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::new());
    let mut bytes = format.iter();
    while let Some(&byte) = bytes.next() {
        match (byte == b'%').then(|| bytes.next()) {
            None | Some(Some(b'%')) => piece.push(byte),
            Some(Some(b'd')) => pieces.push(std::mem::take(&mut piece)),
            Some(_) => {
                let error = Diagnostic::error("`print` knows only `%d` and `%%`").at(span);
                return Err(error.help("write `%%` for a percent sign"));
            }
        }
    }
    pieces.push(piece);
    Ok(pieces)
}
