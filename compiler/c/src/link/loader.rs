//! Reads translation units: the user's files at once, and the library's when they are needed.

use hirc_source::FileId;
use hirc_support::libc;
use rustc_hash::FxHashSet;

use super::headers;
use crate::context::Context;
use crate::names::Name;
use crate::parse::ast::{Derivation, InitDeclarator, Item, Storage};
use crate::report::Result;
use crate::tree::{EntityId, Program};
use crate::{MacroOption, check, lower, parse, preprocess};

#[derive(Default)]
pub struct Loader {
    /// What the user's C files define at file scope.
    in_c: FxHashSet<Name>,
    in_assembly: FxHashSet<Name>,
    /// The library's files that have been read.
    loaded: FxHashSet<&'static str>,
}

impl Loader {
    /// Every file is parsed before any is checked, so that the checker knows whose `printf` it sees.
    pub fn load_user_files<'a>(
        &mut self,
        cx: &mut Context<'a>,
        program: &mut Program<'a>,
        files: &[FileId],
    ) -> Result<()> {
        let labels = cx.options.assembly.iter().flat_map(|assembly| &assembly.defines);
        self.in_assembly = labels.map(|label| cx.names.intern(label)).collect();
        let units: Vec<_> = files.iter().map(|&file| read(cx, file)).collect();
        let units = units.into_iter().collect::<Result<Vec<_>>>()?;
        units.iter().flat_map(|unit| &unit.items).for_each(|item| self.note_definitions(item));
        program.cpp.formats = units.iter().any(|unit| unit.cpp.is_some_and(|facts| facts.formats));
        for unit in &units {
            check::unit(cx, program, self, unit, false, &mut Default::default());
        }
        check::cpp::finish_program(cx, program);
        cx.report.clean_since(0)
    }

    fn note_definitions(&mut self, item: &Item) {
        match item {
            Item::Function(function) => self.in_c.extend(function.declarator.name),
            Item::Declaration(declaration) => {
                let defines = |each: &&InitDeclarator| match declaration.specifiers.storage {
                    Some(Storage::Extern | Storage::Typedef) => each.init.is_some(),
                    _ => {
                        !matches!(each.declarator.derivations.last(), Some(Derivation::Function(_)))
                    }
                };
                let defined = declaration.declarators.iter().filter(defines);
                self.in_c.extend(defined.filter_map(|each| each.declarator.name));
            }
            Item::Assertion(_) => {}
        }
    }

    pub fn user_defines(&self, name: Name) -> bool {
        self.in_c.contains(&name) || self.assembly_defines(name)
    }

    pub fn assembly_defines(&self, name: Name) -> bool {
        self.in_assembly.contains(&name)
    }

    /// Lets `printf` and `scanf` leave out the conversions for types that the program lacks, and
    /// `abort` its call of a handler.
    pub fn configure_library(&self, cx: &mut Context, program: &Program) {
        let features = program.features;
        let lacks = [
            (!features.floating_point, "__HIRC_NO_FLOAT"),
            (!features.long_long, "__HIRC_NO_LONG_LONG"),
            (!program.user_names.contains_key(&cx.names.intern("signal")), "__HIRC_NO_SIGNAL"),
        ];
        let lacks = lacks.into_iter().filter(|&(lacks, _)| lacks && cx.options.assembly.is_none());
        cx.library_macros = lacks.map(|(_, name)| MacroOption::Define(name.to_string())).collect();
        cx.library_macros
            .extend(lower::checked_library_macros().filter(|_| cx.options.checks_memory));
        // The headers depend on those macros.
        cx.library_headers = Default::default();
    }

    /// The library's entity for a name that one of its files declares or defines.
    pub fn declaration<'a>(
        &mut self,
        cx: &mut Context<'a>,
        program: &mut Program<'a>,
        file: &libc::File,
        name: Name,
    ) -> Option<EntityId> {
        let file = libc::checked_version(file).filter(|_| cx.options.checks_memory).unwrap_or(file);
        if self.loaded.insert(file.name) {
            headers::load(cx, program, self, file).ok()?;
        }
        program.library_names.get(&name).copied()
    }
}

fn read<'a>(cx: &mut Context<'a>, file: FileId) -> Result<parse::Unit<'a>> {
    let tokens = preprocess::tokens(cx, file, &mut Default::default())?;
    match cx.is_cpp(file) {
        true => parse::cpp::unit(tokens, cx.arena, &mut cx.names, &mut cx.report),
        false => {
            parse::unit(tokens, cx.arena, &mut cx.names, &mut cx.report, &mut Default::default())
        }
    }
}
