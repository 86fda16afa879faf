//! Tokens.

use hirc_source::Span;

use crate::names::Name;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// The spelling, with the quotes and prefix of a literal.
    pub text: Name,
    /// For a token from a macro's body, where the macro was used.
    pub span: Span,
    pub starts_line: bool,
    /// White space comes before it.
    pub spaced: bool,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Source,
    MacroBody,
    /// It named a macro during that macro's own expansion, so it never expands.
    Painted,
}

impl Token {
    /// A token with a fixed spelling.
    pub fn fixed(kind: Kind, span: Span) -> Token {
        let text = Name::of(kind);
        Token { kind, text, span, starts_line: false, spaced: false, origin: Origin::Source }
    }

    /// Whether it is an identifier to the preprocessor, which knows no keywords.
    pub fn is_word(&self) -> bool {
        self.kind >= Kind::Identifier
    }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident $spelling:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind { $($(#[$doc])* $kind),* }

        /// Each kind's spelling or description, in the order of the enum.
        pub const SPELLINGS: &[(Kind, &str)] = &[$((Kind::$kind, $spelling)),*];
    };
}

kinds! {
    End "the end of the file"
    Number "a number"
    Character "a character constant"
    String "a string"
    /// A character that C has no use for.
    Stray "a stray character"
    /// A literal or comment that lacks its end.
    Unterminated "an unterminated token"
    /// A whole `#pragma` line that the preprocessor itself does not act on.
    Pragma "a pragma"

    LParen "(" RParen ")" LBracket "[" RBracket "]" LBrace "{" RBrace "}"
    Dot "." Arrow "->" Ellipsis "..." Comma "," Semicolon ";" Colon ":" Question "?"
    Plus "+" Minus "-" Star "*" Slash "/" Percent "%" PlusPlus "++" MinusMinus "--"
    Amp "&" Pipe "|" Caret "^" Tilde "~" Shl "<<" Shr ">>" Bang "!" AmpAmp "&&" PipePipe "||"
    Lt "<" Gt ">" Le "<=" Ge ">=" EqEq "==" Ne "!="
    Eq "=" PlusEq "+=" MinusEq "-=" StarEq "*=" SlashEq "/=" PercentEq "%="
    AmpEq "&=" PipeEq "|=" CaretEq "^=" ShlEq "<<=" ShrEq ">>="
    Hash "#" HashHash "##"

    Identifier "a name"

    Break "break" Case "case" Continue "continue" Default "default" Do "do" Else "else" For "for"
    Goto "goto" If "if" Return "return" Switch "switch" While "while"
    Sizeof "sizeof" Alignof "_Alignof" Generic "_Generic" StaticAssert "_Static_assert"
    Asm "__asm__" Extension "__extension__" VaArg "__builtin_va_arg" Offsetof "__builtin_offsetof"
    TypesCompatible "__builtin_types_compatible_p"

    // From here on, each keyword can start a declaration.
    Typedef "typedef" Extern "extern" Static "static" Auto "auto" Register "register"
    Inline "inline" Noreturn "_Noreturn" Alignas "_Alignas" ThreadLocal "_Thread_local"
    // From here on, each can start a type name.
    Const "const" Volatile "volatile" Restrict "restrict" Attribute "__attribute__"
    Void "void" Bool "_Bool" Char "char" Short "short" Int "int" Long "long" Float "float"
    Double "double" Signed "signed" Unsigned "unsigned" Complex "_Complex"
    Struct "struct" Union "union" Enum "enum"
    Typeof "__typeof__"
    /// A specifier that is refused by name.
    Unsupported "_Imaginary"
}

/// Other spellings of keywords.
pub const ALIASES: &[(Kind, &str)] = &[
    (Kind::Alignof, "__alignof__"),
    (Kind::Alignof, "__alignof"),
    (Kind::Asm, "__asm"),
    (Kind::Inline, "__inline"),
    (Kind::Inline, "__inline__"),
    (Kind::Const, "__const"),
    (Kind::Volatile, "__volatile__"),
    (Kind::Restrict, "__restrict"),
    (Kind::Restrict, "__restrict__"),
    (Kind::Attribute, "__attribute"),
    (Kind::Signed, "__signed__"),
    (Kind::Typeof, "__typeof"),
    (Kind::Typeof, "typeof"),
    (Kind::Unsupported, "_Atomic"),
    (Kind::ThreadLocal, "__thread"),
    (Kind::Unsupported, "__complex__"),
    (Kind::Unsupported, "__complex"),
    (Kind::Unsupported, "__real__"),
    (Kind::Unsupported, "__imag__"),
    (Kind::Unsupported, "__int128_t"),
    (Kind::Unsupported, "__uint128_t"),
    (Kind::Unsupported, "__float128"),
    (Kind::Unsupported, "_Float128"),
    (Kind::Unsupported, "_Decimal32"),
    (Kind::Unsupported, "_Decimal64"),
    (Kind::Unsupported, "_Decimal128"),
    (Kind::Unsupported, "__int128"),
    (Kind::Unsupported, "__auto_type"),
    (Kind::Unsupported, "__label__"),
];

impl Kind {
    pub fn spelling(self) -> &'static str {
        SPELLINGS[self as usize].1
    }
}
