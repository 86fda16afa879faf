//! The system calls of SPIM and MARS that compiled code makes in line.

/// Each has the number that is put in `$v0` to ask for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SystemCall {
    PrintInteger = 1,
    PrintString = 4,
    ReadInteger = 5,
    ReadFloat = 6,
    ReadDouble = 7,
    Allocate = 9,
    Exit = 10,
    PrintCharacter = 11,
    ReadBytes = 14,
    Close = 16,
    ExitWithStatus = 17,
}

impl SystemCall {
    /// For a comment.
    pub fn description(self) -> &'static str {
        match self {
            SystemCall::PrintInteger => "print integer",
            SystemCall::PrintString => "print string",
            SystemCall::ReadInteger => "read integer",
            SystemCall::ReadFloat => "read float",
            SystemCall::ReadDouble => "read double",
            SystemCall::Allocate => "allocate",
            SystemCall::Exit => "exit",
            SystemCall::PrintCharacter => "print character",
            SystemCall::ReadBytes => "read bytes",
            SystemCall::Close => "close",
            SystemCall::ExitWithStatus => "exit with status",
        }
    }
}
