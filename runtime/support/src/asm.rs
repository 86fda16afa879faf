//! The run-time routines, in assembly.
//!
//! Each file is code, optionally followed by `.data` and its data. All are written without delay slots,
//! in the part of the language that SPIM, MARS and the GNU assembler read alike, and follow o32. Every
//! label starts with `__`. Only the files of a system's own folder make system calls.

macro_rules! files {
    ($folder:literal: $($name:literal)*) => {
        &[$(include_str!(concat!("../asm/", $folder, $name, ".s"))),*]
    };
}

/// The routines that every system shares.
pub const COMMON: &[&str] = files!("":
    "read_int" "get_char" "unget_char" "put_string" "write_text" "write_int"
    "new_array" "free_arrays" "clear" "copy" "divide_wide"
    "division_by_zero" "out_of_bounds" "not_array" "missing_return" "fail"
);

/// The system calls of SPIM and MARS.
pub const SIMULATOR: &[&str] =
    files!("simulator/": "put_char" "reserve" "open" "read" "write" "close" "sbrk" "exit");

/// The system calls of Linux.
pub const LINUX: &[&str] =
    files!("linux/": "put_char" "put_int" "open" "read" "write" "close" "sbrk" "exit");
