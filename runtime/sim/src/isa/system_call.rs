//! The names of the system calls. A program puts a call's number in `$v0`.

macro_rules! system_calls {
    ($($number:literal $name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum SystemCall {
            $($name),*
        }

        impl SystemCall {
            pub fn numbered(number: u32) -> Option<SystemCall> {
                match number {
                    $($number => Some(SystemCall::$name),)*
                    _ => None,
                }
            }
        }
    };
}

system_calls! {
    // SPIM and MARS share these.
    1 PrintInt  2 PrintFloat  3 PrintDouble  4 PrintString
    5 ReadInt  6 ReadFloat  7 ReadDouble  8 ReadString
    9 Sbrk  10 Exit  11 PrintChar  12 ReadChar
    13 Open  14 Read  15 Write  16 Close  17 ExitWithStatus
    // These are MARS's alone.
    30 Time  31 Note  32 Sleep  33 NoteAndWait
    34 PrintHex  35 PrintBinary  36 PrintUnsigned
    40 SetSeed  41 RandomInt  42 RandomBelow  43 RandomFloat  44 RandomDouble
    // And these open a window there.
    50 Confirm  51 AskInt  52 AskFloat  53 AskDouble  54 AskString
    55 Tell  56 TellInt  57 TellFloat  58 TellDouble  59 TellString
}
