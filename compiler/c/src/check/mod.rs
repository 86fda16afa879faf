//! The checker: from the syntax tree of one translation unit to its part of the checked program.
//!
//! An error abandons the expression or declarator that it is in, and checking goes on with the next.

mod alignment;
mod assign;
mod build;
mod builtin;
mod call;
mod classic;
mod complex;
mod conditional;
mod convert;
pub mod cpp;
mod declaration;
mod declarator;
mod expr;
mod folding;
mod format;
mod function;
mod init;
mod init_list;
mod jump;
mod linkage;
mod name;
mod nested;
mod operator;
mod overload;
mod parts;
mod pointer;
mod printf;
mod scanf;
mod scope;
mod stdio;
mod stmt;
mod stream;
mod tagged;
mod unassigned;

use cranelift_entity::EntityRef;
use hirc_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::link::Loader;
use crate::names::Name;
use crate::parse::ast::{self, Attributes, Item};
use crate::report::{Reported, Result};
use crate::tree::{Class, Definition, Entity, EntityId, Expr, HoldId, Program};
use crate::types::{Type, Types};
use crate::{limits, parse};
use function::FunctionState;
use linkage::Linked;
use scope::{Binding, Scopes, Tag};

type Checked<'a> = Result<&'a Expr<'a>>;

/// What has been declared by the end of a file, for the next to go on from.
#[derive(Clone, Default)]
pub struct FileScope {
    names: Scopes<Binding>,
    tags: Scopes<Tag>,
    linked: FxHashMap<Name, Linked>,
}

/// Adds a translation unit to the program.
pub fn unit<'a>(
    cx: &mut Context<'a>,
    program: &mut Program<'a>,
    loader: &mut Loader,
    unit: &parse::Unit<'a>,
    library: bool,
    known: &mut FileScope,
) {
    let FileScope { names, tags, linked } = std::mem::take(known);
    let mut checker = Checker {
        cx,
        program,
        loader,
        unit,
        library,
        names,
        tags,
        linked,
        later: None,
        function: None,
        outer: None,
        lengths: Vec::new(),
        in_params: false,
        in_static_initializer: false,
        in_loop_condition: false,
        literal_unions: FxHashMap::default(),
        holds: 0,
        depth: 0,
        range_elements: 0,
        cpp: cpp::State::default(),
    };
    for item in &unit.items {
        match *item {
            Item::Declaration(declaration) => checker.declaration(declaration, &mut Vec::new()),
            Item::Function(function) => _ = checker.function_definition(function),
            Item::Assertion(assertion) => _ = checker.assertion(assertion),
        }
    }
    checker.finish_cpp_unit();
    checker.finish_unit();
    *known = FileScope { names: checker.names, tags: checker.tags, linked: checker.linked };
}

struct Checker<'a, 'c> {
    cx: &'c mut Context<'a>,
    program: &'c mut Program<'a>,
    loader: &'c mut Loader,
    unit: &'c parse::Unit<'a>,
    /// The unit is part of the C library.
    library: bool,
    names: Scopes<Binding>,
    tags: Scopes<Tag>,
    /// What the unit has said so far about each name with linkage.
    linked: FxHashMap<Name, Linked>,
    /// The unit's function declarations, indexed when a call first comes before its own.
    later: Option<FxHashMap<Name, ast::TypeName<'a>>>,
    function: Option<FunctionState<'a>>,
    /// The function that the present one is nested in.
    outer: Option<FunctionState<'a>>,
    /// Assignments that set the lengths of the variable-length arrays in the types just read.
    lengths: Vec<&'a Expr<'a>>,
    in_params: bool,
    in_static_initializer: bool,
    in_loop_condition: bool,
    /// For each compound literal, the members that it gave its unions.
    literal_unions: FxHashMap<EntityId, parts::Unions>,
    holds: usize,
    depth: u32,
    range_elements: u64,
    cpp: cpp::State<'a>,
}

impl<'a> Checker<'a, '_> {
    fn types(&self) -> &Types<'a> {
        &self.program.types
    }

    fn text(&self, name: Name) -> &'a str {
        self.cx.names.text(name)
    }

    /// A type in backquotes.
    fn show(&self, ty: Type) -> String {
        format!("`{}`", self.types().display(ty, &self.cx.names))
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.cx.report.error(span, message)
    }

    fn error_with_help(&mut self, span: Span, message: impl Into<String>, help: &str) -> Reported {
        self.cx.report.fail(Diagnostic::error(message).at(span).help(help))
    }

    /// An error about something that conflicts with what is at `earlier`.
    fn clash(&mut self, span: Span, message: String, earlier: Span) -> Reported {
        self.cx.report.fail(Diagnostic::error(message).at(span).note(earlier, "the earlier one"))
    }

    fn warning(&mut self, span: Span, message: impl Into<String>) {
        self.cx.report.warning(span, message);
    }

    fn warning_with_help(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.cx.report.advise(Diagnostic::warning(message).at(span).help(help));
    }

    /// Reports what the standard forbids, but GCC lets pass with a warning. In C++ it stays an error.
    fn tolerate(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: Option<&str>,
    ) -> Result<()> {
        let (message, help) = (message.into(), help.map(String::from));
        if self.is_cpp() {
            return Err(self
                .cx
                .report
                .fail(Diagnostic { help, ..Diagnostic::error(message).at(span) }));
        }
        self.cx.report.advise(Diagnostic { help, ..Diagnostic::warning(message).at(span) });
        Ok(())
    }

    /// The same, where `outcome` tells what C then does. That is no help beside an error.
    fn tolerate_with_outcome(
        &mut self,
        span: Span,
        message: impl Into<String>,
        outcome: &str,
    ) -> Result<()> {
        self.tolerate(span, message, (!self.is_cpp()).then_some(outcome))
    }

    /// After an error parts of the tree are missing, which would make some warnings untrue.
    fn wants_flow_warnings(&self) -> bool {
        !self.library && self.cx.report.error_count() == 0
    }

    /// Bounds the depth of the checked tree, and so the recursion of every later stage.
    fn nested<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= limits::NESTING {
            return Err(self.cx.report.too_deep(span));
        }
        self.depth += 1;
        let result = check(self);
        self.depth -= 1;
        result
    }

    fn new_entity(&mut self, name: Option<Name>, ty: Type, span: Span, class: Class) -> EntityId {
        self.program.entities.push(Entity {
            name,
            ty,
            span,
            class,
            definition: Definition::None,
            constant: None,
            owner: self.function.as_ref().map(|function| function.entity),
            scope_end: span,
            attributes: Attributes::default(),
            align: 1,
            library: self.library || self.cx.report.is_builtin(span.file),
            mentioned: false,
            skippable: false,
            set_at_run_time: false,
        })
    }

    fn new_hold(&mut self) -> HoldId {
        self.holds += 1;
        HoldId::new(self.holds)
    }
}
