//! What each name means at an instruction: a variable of the source, a function, or a label.

use hirc_hir::debug::{self, Storage};
use hirc_hir::{Var, VarInfo};
use hirc_mips::{FunctionMap, Holder, Home, Place};
use hirc_opt::Level;
use hirc_sim::Register;

use crate::error::{Error, Result, unknown};
use crate::map::Map;
use crate::value::Type;

/// Where a word or an object is.
#[derive(Clone, Copy)]
pub enum Cell {
    Register(Register),
    /// In memory, this far from `$sp`.
    Stack(i32),
    Memory(u32),
}

#[derive(Clone, Copy)]
pub enum Whereabouts {
    In(Cell),
    /// A 64-bit value in two places: its low word, and its high word.
    Split(Cell, Cell),
    /// The cell holds the object's address.
    Behind(Cell),
}

#[derive(Clone)]
pub struct Variable {
    pub ty: Type,
    pub whereabouts: Whereabouts,
    pub is_local: bool,
}

/// A name that the source declares.
#[derive(Clone)]
pub struct Declared {
    pub name: String,
    ty: Type,
    storage: Storage,
    pub is_parameter: bool,
}

/// The names that are visible at an instruction.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub map: &'a Map,
    pub pc: u32,
}

impl Scope<'_> {
    fn function(&self) -> Option<&FunctionMap> {
        self.map.function(self.pc).filter(|function| !function.library)
    }

    /// The variables of the function that are in scope, in order of declaration.
    pub fn locals(&self) -> Vec<Declared> {
        let (Some(hir), Some(function)) = (self.map.hir(), self.function()) else {
            return Vec::new();
        };
        let line = self.map.spot(self.pc).line.map_or(0, |line| line.number);
        let Some(declared) = hir.functions.get(function.id) else { return Vec::new() };
        let own = hir
            .debug
            .variables
            .iter()
            .filter_map(|variable| Some((variable, variable.scope.as_ref()?)));
        let own: Vec<_> = own.filter(|(_, (owner, _))| *owner == function.id).collect();
        if own.is_empty() {
            let parameters = declared
                .params
                .iter()
                .map(|(id, info)| undescribed(Var::Param(id), info, format!("%{}", id.as_u32())));
            let locals = declared
                .locals
                .iter()
                .map(|(id, info)| undescribed(Var::Local(id), info, format!("@{}", id.as_u32())));
            return parameters.chain(locals).collect();
        }
        let is_parameter =
            |name: &str| declared.params.values().any(|info| info.name.as_deref() == Some(name));
        let visible = own.into_iter().filter(|(_, (_, lines))| lines.contains(&line));
        let mut locals: Vec<Declared> = Vec::new();
        for (variable, _) in visible {
            // A later variable of a parameter's name only hides it.
            let is_parameter = is_parameter(&variable.name)
                && locals.iter().all(|other| other.name != variable.name);
            locals.push(Declared { is_parameter, ..described(&hir.debug, variable) });
        }
        locals
    }

    /// HIR's temporaries, which can be named but are not listed.
    fn temporaries(&self) -> Vec<Declared> {
        let function =
            self.map.hir().zip(self.function()).and_then(|(hir, map)| hir.functions.get(map.id));
        let temps = function.into_iter().flat_map(|function| function.temps.iter());
        temps
            .map(|(id, info)| undescribed(Var::Temp(id), info, format!("&{}", id.as_u32())))
            .collect()
    }

    pub fn globals(&self) -> Vec<Declared> {
        let Some(hir) = self.map.hir() else { return Vec::new() };
        let named = hir.globals.iter().filter(|(_, info)| info.name.is_some());
        let plain = named.map(|(id, info)| undescribed(Var::Global(id), info, String::new()));
        let typed = hir.debug.variables.iter().filter(|variable| variable.scope.is_none());
        if hir.debug.variables.is_empty() {
            plain.collect()
        } else {
            typed.map(|variable| described(&hir.debug, variable)).collect()
        }
    }

    pub fn find(&self, name: &str) -> Result<Variable> {
        let declared = [self.globals(), self.temporaries(), self.locals()].concat();
        if let Some(declared) = declared.iter().rfind(|declared| declared.name == name) {
            return self.resolve(declared);
        }
        let Some(address) = self.map.address_of(name) else {
            let labels = self.map.program().symbols().iter().map(|symbol| &*symbol.name);
            return Err(unknown(
                "variable or label in scope",
                name,
                declared.iter().map(|each| &*each.name).chain(labels),
            ));
        };
        let ty =
            if self.map.program().location(address).is_some() { Type::Opaque } else { Type::Label };
        Ok(Variable { ty, whereabouts: Whereabouts::In(Cell::Memory(address)), is_local: false })
    }

    pub fn resolve(&self, declared: &Declared) -> Result<Variable> {
        let Declared { name, storage, .. } = declared;
        let holder = match *storage {
            Storage::Value(var) | Storage::Behind(var) => Holder::Var(var),
            Storage::Slot(slot) => Holder::Slot(slot),
            Storage::Data(data) => Holder::Data(data),
        };
        let is_local = !matches!(holder, Holder::Data(_) | Holder::Var(Var::Global(_)));
        let is_optimised = self.map.linked.build.settings.back_end.opt.level != Level::O0;
        let homes = match self.function() {
            _ if is_local && is_optimised => {
                return Err(Error::Optimised(name.clone()));
            }
            Some(function) if is_local => &function.variables[..],
            _ => self.map.linked.listing.as_ref().map_or(&[][..], |listing| &listing.globals),
        };
        let mut homes: Vec<_> =
            homes.iter().filter(|(other, _)| *other == holder).map(|(_, home)| home).collect();
        // An array with a fixed place may also have its address in a register, but not from the start.
        homes.sort_by_key(|home| !matches!(home, Home::Address(_)));
        let missing = || Error::Unused(name.clone());
        let cell = |home: &Home| self.cell(home).ok_or_else(missing);
        let mut ty = declared.ty.clone();
        let whereabouts = match (storage, &homes[..]) {
            (_, []) => return Err(missing()),
            (Storage::Value(_), [home @ Home::Address(_), ..]) => {
                ty = Type::Array(Type::INT.into(), None);
                Whereabouts::In(cell(home)?)
            }
            (Storage::Behind(_), [home @ (Home::Register(_) | Home::Memory(_)), ..]) => {
                Whereabouts::Behind(cell(home)?)
            }
            (Storage::Value(_), [low, high]) => Whereabouts::Split(cell(low)?, cell(high)?),
            (_, [home, ..]) => Whereabouts::In(cell(home)?),
        };
        Ok(Variable { ty, whereabouts, is_local })
    }

    fn cell(&self, home: &Home) -> Option<Cell> {
        Some(match home {
            Home::Register(reg) if reg.is_float() => {
                Cell::Register(Register::Float(reg.number() as u8 % 32))
            }
            Home::Register(reg) => Cell::Register(Register::Integer(reg.number() as u8)),
            Home::Memory(Place::Stack(offset)) | Home::Address(Place::Stack(offset)) => {
                Cell::Stack(*offset)
            }
            Home::Memory(Place::Label(label)) | Home::Address(Place::Label(label)) => {
                // A hand-written file may have a label of the same name, and the listing is the last file.
                let symbols =
                    self.map.program().symbols().iter().filter(|symbol| symbol.name == *label);
                Cell::Memory(
                    symbols
                        .max_by_key(|symbol| symbol.file == self.map.linked.build.assembly.len())?
                        .address,
                )
            }
        })
    }
}

fn described(info: &debug::Info, variable: &debug::Variable) -> Declared {
    Declared {
        name: variable.name.clone(),
        ty: Type::of(info, variable.ty),
        storage: variable.storage,
        is_parameter: false,
    }
}

/// A variable that only HIR describes. It goes by its `number` if it has no name.
fn undescribed(var: Var, info: &VarInfo, number: String) -> Declared {
    let size = info.ty.size();
    let ty =
        if info.ty.is_float() { Type::Float { size } } else { Type::Int { size, signed: true } };
    Declared {
        name: info.name.clone().unwrap_or(number),
        ty,
        storage: Storage::Value(var),
        is_parameter: matches!(var, Var::Param(_)),
    }
}
