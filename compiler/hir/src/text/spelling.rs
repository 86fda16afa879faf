//! How operators are spelt. The parser and the printer read the same tables.

use std::fmt;

use crate::{BinOp, Cond, Service, Type, UnOp, Width};

/// An enum with one word for each value.
pub(crate) trait Spelling: Copy + PartialEq + 'static {
    const TABLE: &[(Self, &str)];

    fn spelling(self) -> &'static str {
        Self::TABLE.iter().find(|(value, _)| *value == self).expect("the table is complete").1
    }

    fn from_spelling(word: &str) -> Option<Self> {
        Self::TABLE.iter().find(|(_, spelling)| *spelling == word).map(|(value, _)| *value)
    }

    fn spellings<'a>() -> impl Iterator<Item = &'a str> {
        Self::TABLE.iter().map(|(_, spelling)| *spelling)
    }
}

macro_rules! spell {
    ($($type:ident { $($value:ident $word:literal)* })*) => {$(
        impl Spelling for $type {
            const TABLE: &[(Self, &str)] = &[$(($type::$value, $word)),*];
        }
    )*};
}

spell! {
    Type { I32 "i32" I64 "i64" F32 "f32" F64 "f64" }
    BinOp {
        Add "add" Sub "sub" Mul "mult" Div "div" Rem "mod" And "and" Or "or"
        DivU "divu" RemU "modu" BitAnd "band" BitOr "bor" BitXor "bxor"
        Shl "shl" Shr "shr" ShrU "shru"
    }
    UnOp {
        Neg "comp" Not "not" BitNot "bnot" SignExtend8 "sextb" SignExtend16 "sexth"
        Convert "conv" ConvertU "convu" Bits "bits" Sqrt "sqrt"
    }
    Cond {
        Eq "eq" Ne "neq" Lt "lt" Le "lte" Gt "gt" Ge "gte"
        LtU "ltu" LeU "lteu" GtU "gtu" GeU "gteu"
    }
    // What follows `load` or `store`.
    Width { Byte "b" ByteU "bu" Half "h" HalfU "hu" Full "" }
    Service {
        PutChar ".putchar" PutStr ".putstr" GetChar ".getchar" UngetChar ".ungetchar"
        Open ".open" Read ".read" Write ".write" Close ".close" Sbrk ".sbrk" Exit ".exit"
        Seconds ".seconds" Milliseconds ".milliseconds" Sleep ".sleep" Note ".note" Key ".key"
        Argument ".argument" Guard ".guard" Unwind ".unwind"
    }
}

impl Service {
    /// The service that is written as a dot and then `name`.
    pub fn named(name: &str) -> Option<Service> {
        Service::from_spelling(&format!(".{name}"))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spelling())
    }
}
