//! The machines that hirc compiles for, and all that differs between them.

use hirc_support::asm;

use crate::code::Reg;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// SPIM, MARS and the bundled simulator: `mipsel-unknown-none`.
    #[default]
    Simulators,
    /// `mipsel-unknown-linux-gnu`, for the GNU assembler.
    Linux,
}

/// How a program for the simulators reads a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Io {
    /// Through a run-time routine that takes any white space, and reports bad input.
    #[default]
    Buffered,
    /// By system calls 5, 6 and 7: one number to a line, and the shortest listing.
    Classic,
}

pub(crate) struct Description {
    /// The label at which the program starts.
    pub entry: &'static str,
    /// The lines that open the file.
    pub preamble: &'static [&'static str],
    /// The routines that make system calls.
    pub system: &'static [&'static str],
    /// The registers that lead to the command line at the start, and the labels to keep them at.
    pub command_line: &'static [(Reg, &'static str)],
    /// SPIM's system calls exist, and are short enough to be written in line.
    pub spim_calls: bool,
    /// SPIM and MARS will run it: keep to their limits, and step round their faults.
    pub simulated: bool,
    /// The instruction after a branch always runs.
    pub delay_slots: bool,
    /// What a division must name first, so as not to be taken for a macro that checks its operands.
    pub divide_prefix: &'static str,
    /// The name of the flag of coprocessor 1.
    pub float_flag: &'static str,
    /// The section for large zeroed data, if there is one that takes no room.
    pub zeroed_section: Option<&'static str>,
}

impl Target {
    pub(crate) fn description(self) -> &'static Description {
        match self {
            Target::Simulators => &Description {
                entry: "main",
                preamble: &[],
                system: asm::SIMULATOR,
                command_line: &[(Reg::A0, "__argument.count"), (Reg::A1, "__argument.table")],
                spim_calls: true,
                simulated: true,
                delay_slots: false,
                divide_prefix: "",
                float_flag: "0",
                zeroed_section: None,
            },
            Target::Linux => &Description {
                entry: "__start",
                preamble: &[".module fp=32", ".set    noreorder"],
                system: asm::LINUX,
                command_line: &[(Reg::SP, "__argument.stack")],
                spim_calls: false,
                simulated: false,
                delay_slots: true,
                divide_prefix: "$zero, ",
                float_flag: "$fcc0",
                zeroed_section: Some(".bss"),
            },
        }
    }
}
