//! What a program can ask of the run-time system.

/// Extension: a service of the run-time system, called like a function named `.putchar` and so on.
/// Arguments and results are `I32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Service {
    /// `.putchar(c)` writes the low byte to standard output.
    PutChar,
    /// `.putstr(address)` writes the bytes before the first NUL to standard output.
    PutStr,
    /// `.getchar()` gives the next byte of the input that `read` also takes from, or -1 at its end.
    GetChar,
    /// `.ungetchar(c)` puts back one byte, after a `.getchar` or `read`. -1 puts back nothing.
    UngetChar,
    /// `.open(path, mode)` gives a descriptor, or a negative number. Mode 0 reads, 1 writes afresh
    /// and 2 appends.
    Open,
    /// `.read(descriptor, address, length)` reads from an opened file. It gives the number of bytes
    /// read, which is 0 or less at the end.
    Read,
    /// `.write(descriptor, address, length)` writes to an opened file, standard output (1) or
    /// standard error (2). It gives `length`, or less if the write failed.
    Write,
    /// `.close(descriptor)`
    Close,
    /// `.sbrk(size)` gives fresh zeroed memory, aligned to 8. `size` is a multiple of 8. A block
    /// usually, but not always, follows the one before.
    Sbrk,
    /// `.exit(status)` ends the program.
    Exit,
    /// `.seconds()` gives the seconds since 1970, or -1 where there is no clock.
    Seconds,
    /// `.milliseconds()` gives the low 31 bits of the milliseconds since 1970, or -1.
    Milliseconds,
    /// `.sleep(milliseconds)` gives 0, or -1 where there is no clock.
    Sleep,
    /// `.note(pitch, milliseconds, instrument, volume)` starts a note, where there is sound.
    Note,
    /// `.key()` gives the key pressed on the memory-mapped keyboard, -1 if none has been, or -2 where
    /// there is no such keyboard.
    Key,
    /// `.argument(n)` gives the address of word `n` of the command line, with a NUL after it, or 0 if
    /// there is no such word. The first after the program's name is 1.
    Argument,
    /// `.guard(landing, function)` gives an address to call in place of the function, by the very next
    /// call. `landing` is [`Service::LANDING_BYTES`] of memory, aligned to 8, where that call is noted.
    Guard,
    /// `.unwind(landing, value)` makes the call that is noted in `landing` return `value` at once. It
    /// must be under way still. The calls inside it are abandoned, so this does not return, and what
    /// runs next may read any memory.
    Unwind,
}

impl Service {
    /// The room that [`Service::Guard`] needs.
    pub const LANDING_BYTES: u32 = 96;

    pub fn param_count(self) -> usize {
        match self {
            Service::GetChar | Service::Seconds | Service::Milliseconds | Service::Key => 0,
            Service::PutChar | Service::PutStr | Service::UngetChar | Service::Argument => 1,
            Service::Close | Service::Sbrk | Service::Exit | Service::Sleep => 1,
            Service::Open | Service::Guard | Service::Unwind => 2,
            Service::Read | Service::Write => 3,
            Service::Note => 4,
        }
    }

    pub fn returns_value(self) -> bool {
        use Service::*;
        matches!(self, GetChar | Open | Read | Write | Sbrk | Seconds | Milliseconds | Sleep | Key)
            || matches!(self, Argument | Guard)
    }
}
