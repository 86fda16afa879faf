//! Translates the hot code of a simulated MIPS program to the host's machine code, with Cranelift.
//!
//! ```
//! use hirc_host::{Ending, Host, Limits, Machine, Pause, UNLIMITED};
//! use hirc_sim::{Options, Setup, Simulator, Source, assemble};
//!
//! let text = "main: li $t0, 1000\nloop: addi $t0, $t0, -1\nbnez $t0, loop\njr $ra";
//! let program = assemble(&[Source::new("count.s", text)], &Options::default())?;
//! let mut setup = Setup::default();
//! setup.accelerator = Some(hirc_jit::always);
//! let mut simulator = Simulator::new(program.into(), &setup, Host::new(Limits::DEFAULT));
//! assert_eq!(simulator.run(UNLIMITED), Pause::Ended(Ending::Exit(0)));
//! assert_eq!(simulator.steps(), 2002);
//! # Ok::<(), hirc_sim::AssemblyError>(())
//! ```
//!
//! One rule keeps a run exact: translated code does only the usual case of each instruction. Before
//! anything else (a fault, a new page, a system call, the last steps of a budget) it puts the registers
//! back and returns, and the interpreter goes on from that instruction.
//!
//! | File | Job |
//! |---|---|
//! | `jit`, `worker` | Wait for a run to get long, and then alternate between the interpreter and translated code |
//! | `heat`, `choose` | Count what the interpreter runs, and pick the *regions* that are worth translating |
//! | `unit`, `graph` | Turn a region into blocks |
//! | `slot`, `plan` | Decide which of the program's registers stay in the host's |
//! | `emit`, `compiler` | Write Cranelift's IR, and compile it |
//! | `regions`, `profile` | Keep the translations, and what they count |
//! | `execute` | Runs them. It has all the `unsafe`. |

mod choose;
mod compiler;
mod emit;
mod execute;
mod graph;
mod heat;
mod jit;
mod plan;
mod profile;
mod regions;
mod slot;
mod unit;
mod worker;

use hirc_sim::accelerate::Accelerator;

pub use jit::{Jit, Policy, Totals};

/// Translates code once it has run long enough to pay for that.
pub fn when_hot() -> Box<dyn Accelerator> {
    Box::new(Jit::new(Policy::WHEN_HOT))
}

/// Translates code before it first runs. That is slower, and is for testing the translator.
pub fn always() -> Box<dyn Accelerator> {
    Box::new(Jit::new(Policy { is_eager: true, ..Policy::WHEN_HOT }))
}
