//! The run-time errors of the machines, which their lowerings must word alike.

pub const DIVISION_BY_ZERO: &str = "division by zero";
pub const END_OF_INPUT: &str = "end of input";
pub const STACK_UNDERFLOW: &str = "stack underflow";
pub const STACK_OVERFLOW: &str = "stack overflow";
pub const BAD_ADDRESS: &str = "bad address";
pub const JUMP_OUTSIDE: &str = "jump outside the program";
pub const PAST_THE_END: &str = "ran past the end of the program";
