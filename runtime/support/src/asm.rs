//! The run-time routines, in assembly.
//!
//! Each file is code, optionally followed by `.data` and its data. All are written without delay slots,
//! in the part of the language that SPIM, MARS and the GNU assembler read alike, and follow o32. Every
//! label starts with `__`. Only the files in the folders make system calls.

macro_rules! files {
    ($folder:literal: $($name:literal)*) => {
        &[$(include_str!(concat!("../asm/", $folder, $name, ".s"))),*]
    };
}

/// The routines that every system shares.
pub const COMMON: &[&str] = files!("":
    "read_int" "get_char" "unget_char"
    "new_array" "free_arrays" "clear" "copy" "divide_wide" "guard" "unwind"
    "division_by_zero" "out_of_bounds" "not_array" "missing_return" "fail" "blame_caller" "prepend_int"
);

/// The system calls of SPIM and MARS. They need either [`DIRECT`] or [`HOLDING`] too.
pub const SIMULATOR: &[&str] = files!("simulator/":
    "reserve" "sbrk" "open" "read" "report" "put_string" "put_byte" "send" "show"
    "seconds" "milliseconds" "sleep" "note" "key" "argument"
);

/// Output on the simulators that is never held back.
pub const DIRECT: &[&str] = files!("direct/": "put_ascii" "put_char" "put_bytes" "write" "exit");

/// Output on the simulators for a program that may write a character in pieces.
pub const HOLDING: &[&str] = files!("holding/": "print" "write" "exit");

/// The system calls of Linux.
pub const LINUX: &[&str] = files!("linux/":
    "put_char" "put_int" "put_string" "write_text" "report"
    "open" "read" "write" "close" "sbrk" "exit" "clock" "sleep" "devices" "argument"
);

/// Every run-time error passes this label. There `$s0` holds its place, and its cause is the string at
/// `$a1` followed by the rest of the line at `$v0`.
pub const ERROR_LABEL: &str = "__error_end";

/// The names by which assembly calls `setjmp`.
pub const SETJMP_NAMES: [&str; 4] = ["setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp"];

/// A file of assembly that defines `setjmp` under these names. It returns twice, so it cannot be C.
pub fn setjmp(names: &[String]) -> String {
    let labels: String = names.iter().map(|name| format!(".globl {name}\n{name}:\n")).collect();
    format!(".text\n{labels}{}", include_str!("../asm/setjmp.s"))
}
