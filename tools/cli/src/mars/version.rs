//! The two versions of MARS: 4.5 is the last release, and 4.6 is what its source builds.

const VARIABLE: &str = "HIRC_MARS";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Released,
    Latest,
}

impl Version {
    /// The version that the environment asks for.
    pub fn chosen() -> Result<Version, String> {
        match std::env::var(VARIABLE).as_deref() {
            Ok("4.5") => Ok(Version::Released),
            Ok("4.6" | "") | Err(_) => Ok(Version::Latest),
            Ok(_) => Err(format!("{VARIABLE} must be 4.5 or 4.6")),
        }
    }

    /// Scripts count on this line.
    pub fn banner(self) -> String {
        let number = if self == Version::Released { "4.5" } else { "4.6" };
        format!("MARS {number}  Copyright 2003-2014 Pete Sanderson and Kenneth Vollmar")
    }

    /// What this version assembles for the instruction `word`. By mistake, 4.6 sets the bits of the code
    /// in `syscall` and in the traps on two registers, and five bits above them.
    pub fn encoding(self, word: u32) -> u32 {
        const SYSCALL: u32 = 0x0c;
        const FIRST_TRAP: u32 = 0x30;
        const LAST_TRAP: u32 = 0x36;
        const REGISTERS: u32 = 0x03ff_0000;
        match word & !REGISTERS {
            _ if self == Version::Released => word,
            SYSCALL => word | 0x7fff_ffc0,
            FIRST_TRAP..=LAST_TRAP => word | 0x001f_ffc0,
            _ => word,
        }
    }
}
