//! Interns the spelling of every token, so that later stages compare and index by number.

use bumpalo::Bump;
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use crate::preprocess::token::{ALIASES, Kind, SPELLINGS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);
entity_impl!(Name);

impl Name {
    /// The spelling of a punctuator or keyword.
    pub fn of(kind: Kind) -> Name {
        Name(kind as u32)
    }

    /// The kind of token that a word with this spelling is.
    pub fn word_kind(self) -> Kind {
        let mut fixed = SPELLINGS.iter().chain(ALIASES);
        fixed.nth(self.index()).map_or(Kind::Identifier, |&(kind, _)| kind)
    }
}

pub struct Names<'a> {
    arena: &'a Bump,
    texts: PrimaryMap<Name, &'a str>,
    index: FxHashMap<&'a str, Name>,
}

impl<'a> Names<'a> {
    pub fn new(arena: &'a Bump) -> Names<'a> {
        let index = FxHashMap::with_capacity_and_hasher(1024, Default::default());
        let mut names = Names { arena, texts: PrimaryMap::new(), index };
        for (_, spelling) in SPELLINGS.iter().chain(ALIASES) {
            names.intern(spelling);
        }
        names
    }

    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(&name) = self.index.get(text) {
            return name;
        }
        let text = &*self.arena.alloc_str(text);
        let name = self.texts.push(text);
        self.index.insert(text, name);
        name
    }

    pub fn text(&self, name: Name) -> &'a str {
        self.texts[name]
    }
}
