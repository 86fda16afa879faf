//! Finds the parts of the library that need help from lowering, for which no other program should pay.

use hirc_hir::Service;

use super::Linker;
use crate::tree::{Definition, EntityId};

/// The services that reach the standard streams.
const REDIRECTED: [&str; 5] = ["putchar", "putstr", "getchar", "ungetchar", "write"];

#[derive(Default)]
pub struct Special {
    /// The library's `__hirc_setjmp`, if it is reached.
    pub setjmp: Option<EntityId>,
    /// The function that calls what `atexit` was given, if that is reached.
    pub exit_handlers: Option<EntityId>,
    /// The function that makes `argv`, if `main` uses its parameters.
    pub command_line: Option<EntityId>,
    /// If `freopen` is reached.
    pub redirection: Option<Redirection<EntityId>>,
}

/// The functions that stand for services, and for HIR's `write` of a number.
pub struct Redirection<Function> {
    pub services: Vec<(Service, Function)>,
    pub number: Function,
}

impl<Function: Copy> Redirection<Function> {
    pub fn map<Other>(&self, other: impl Fn(Function) -> Other) -> Redirection<Other> {
        let services = self.services.iter().map(|&(service, hook)| (service, other(hook)));
        Redirection { services: services.collect(), number: other(self.number) }
    }
}

impl Linker<'_, '_> {
    pub(super) fn find_special_functions(&mut self) {
        self.links.special.setjmp = self.reached_in_library("__hirc_setjmp");
        if self.reached_in_library("atexit").is_some() {
            self.links.special.exit_handlers = self.reach_in_library("__hirc_run_exit_handlers");
        }
        if self.reached_in_library("freopen").is_some() {
            self.links.special.redirection = self.reach_redirection();
        }
        let entities = &self.program.entities;
        if let Some(Definition::Function(main)) = self.links.main.map(|id| entities[id].definition)
            && main.params.iter().any(|param| entities[param.entity].mentioned)
        {
            self.links.special.command_line = self.reach_in_library("__hirc_command_line");
        }
    }

    fn reach_redirection(&mut self) -> Option<Redirection<EntityId>> {
        let mut hook = |name: &str| self.reach_in_library(&format!("__hirc_redirected_{name}"));
        let services = REDIRECTED.iter().map(|&name| Service::named(name).zip(hook(name)));
        Some(Redirection { services: services.collect::<Option<_>>()?, number: hook("number")? })
    }

    fn reach_in_library(&mut self, name: &str) -> Option<EntityId> {
        let name = self.cx.names.intern(name);
        let id = self.library_definition(name)?;
        self.emit(id);
        self.visit_reached();
        Some(id)
    }

    fn reached_in_library(&mut self, name: &str) -> Option<EntityId> {
        let id = *self.program.library_names.get(&self.cx.names.intern(name))?;
        (self.links.usage[id].reached && self.is_defined(id)).then_some(id)
    }
}
