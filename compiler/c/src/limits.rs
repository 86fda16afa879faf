//! How much input is accepted. Past a limit the compiler stops with an error that names it.

/// Levels of any syntax tree, or of the parser's descent. Each operator of `a + b + c` and each
/// `else if` is a level. Every stage recurses, so this bounds the stack.
pub const NESTING: u32 = 10_000;
/// The stack on which the stages run: enough for [`NESTING`], which takes far more unoptimised.
pub const STACK_BYTES: usize = if cfg!(debug_assertions) { 256 << 20 } else { 32 << 20 };
/// Pointers, arrays, functions and structures inside one type.
pub const TYPE_DEPTH: u32 = 1_000;
pub const INCLUDE_DEPTH: usize = 200;
/// Bytes read through `#include` for one source file, counting each time a file is read.
pub const INCLUDED_BYTES: usize = 64 << 20;
/// Macro calls inside the arguments of macro calls.
pub const MACRO_DEPTH: u32 = 1_000;
/// Tokens moved, and bytes pasted, while expanding the macros of one source file.
pub const MACRO_WORK: usize = 8_000_000;
/// Tokens of one source file after preprocessing.
pub const TOKENS: usize = 8_000_000;
/// The size of one object, and of all static objects or all of a function's locals together.
pub const OBJECT_BYTES: u64 = 1 << 30;
/// The size of the arguments of one call together.
pub const ARGUMENT_BYTES: u64 = 1 << 28;
/// Elements filled by `[first ... last]` designators, or by C++'s default member values, in one source file.
pub const RANGE_ELEMENTS: u64 = 1 << 22;
/// Functions of C++ that share a name.
pub const OVERLOADS: usize = 256;
/// Errors, and warnings, reported in one run.
pub const REPORTS: usize = 100;
