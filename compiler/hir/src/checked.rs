//! What a program that announces its objects to the simulator leaves for whoever runs it: what each
//! request is about, and the names that findings need. Like [`debug`](crate::debug), it has no text form.

use std::ops::Range;

use hirc_source::Loc;

use crate::DataId;
use crate::debug::TypeId;

#[derive(Clone, Debug, Default)]
pub struct Info {
    /// A request names one by its index.
    pub sites: Vec<Site>,
    /// The source's names of the blocks of data.
    pub statics: Vec<(DataId, Named)>,
    /// The user's loads and stores through pointers, in the order of the code.
    pub accesses: Vec<Access>,
    /// Where the pointer that a call gives is assigned, and to what.
    pub holders: Vec<(Loc, String)>,
}

/// A variable, or an expression as the source spells it.
#[derive(Clone, Debug, Default)]
pub struct Named {
    /// A compound literal or a temporary has none.
    pub name: Option<String>,
    /// The function that it is local to.
    pub function: Option<String>,
    pub loc: Loc,
    /// What the library declares has none.
    pub ty: Option<TypeId>,
}

#[derive(Clone, Debug, Default)]
pub struct Site {
    pub named: Named,
    /// The bytes of the variable that it declares, unless they are known only at run time.
    pub size: Option<u32>,
    /// The variable lasts until its function returns, not just to the end of its block.
    pub lasts_for_call: bool,
    /// It is a parameter that arrives in memory, with its value.
    pub is_given: bool,
}

#[derive(Clone, Debug)]
pub struct Access {
    pub loc: Loc,
    /// Such as `p->next->key`.
    pub text: Option<String>,
    /// The pointer that it goes through, such as `p->next`.
    pub pointer: Option<String>,
    pub is_write: bool,
    /// The bytes that it touches, from the part of its address that is not constant.
    pub offsets: Range<i32>,
}
