//! Register allocation by linear scan, after Poletto and Sarkar, with the lifetime holes and interval
//! splitting of Wimmer and Mössenböck.
//!
//! Selection uses as many *virtual* registers as it likes, and the machine has 25 for integers and 16 for
//! floats. Two values can share one if they are never *live* together; a value is live wherever it may
//! still be read. When too many are live, some are *spilled*: kept on the stack, and *reloaded* when needed.
//!
//! The blocks are put in a line and their instructions numbered. Each virtual register is then live over
//! some ranges of that line: its *lifetime*, or interval. The scan goes along the line once. It takes the
//! lifetimes in order of their starts, and gives each a register that is free for as much of it as
//! possible. Where the register is lost the lifetime is *split*, and the rest waits for its own turn.
//!
//! ```text
//! position   0    4    8    12   16
//! n          ==========*====----====      * a call    = in a register    - on the stack
//! i               =====
//! t                          ===    ===   a hole, in which another interval may use t's register
//! ```
//!
//! | Module | Step |
//! |---|---|
//! | `liveness` | finds what is live at the start of each block |
//! | `lifetimes` | numbers the instructions and finds the ranges |
//! | `coalesce` | merges the two sides of a move where they do not overlap |
//! | `line` | says how costly a move would be at each position |
//! | `plan` | at `-O2`, cuts up the long lifetimes that cross calls or crowded blocks |
//! | `costs` | weighs spilling one value against spilling another, or saving a register |
//! | `scan` | hands out registers, splitting and spilling |
//! | `rewrite` | puts them in the code, with the moves, loads and stores that join the pieces |
//! | `check` | proves, independently, that the result computes the same thing |

mod chart;
mod check;
mod coalesce;
mod costs;
mod lifetimes;
mod line;
mod liveness;
mod order;
mod plan;
mod rewrite;
mod scan;

use hirc_ssa::{FuncId, Level, Variable};

use crate::code::{Function, Location, Reg, RegSet};

use crate::unit::Unit;

pub(crate) use chart::Sketch;

/// With fewer virtual registers, a second attempt is too rare and too quick to be worth foreseeing.
const MANY_REGISTERS: usize = 1024;

pub(crate) struct Allocated {
    pub code: Function,
    /// Every place that each source variable is in at some time.
    pub variables: Vec<(Variable, Location)>,
    pub sketch: Option<Sketch>,
}

pub(crate) fn function(mut code: Function, unit: &Unit, id: FuncId) -> Allocated {
    let live_in = liveness::run(&mut code);
    let mut lifetimes = lifetimes::Lifetimes::of(&code, live_in);
    coalesce::run(&code, &mut lifetimes);
    lifetimes.pin_variables(&code);
    let line = line::Line::of(&code, &lifetimes);
    // A large frame needs a register for its offsets. Its size is only sure once the spills are known.
    let bytes = |reg| if lifetimes[reg].constant.is_some() { 0 } else { code.reg(reg).ty.size() };
    let surely_large = code.regs.len() > MANY_REGISTERS && {
        let most_live_bytes = lifetimes.pressure(&code, bytes).into_iter().max();
        code.needs_scratch(most_live_bytes.unwrap_or(0))
    };

    let (is_fast, saves) = (unit.level(id) == Level::O2, !unit.is_entry(id));
    let bookings = match is_fast {
        true => plan::run(&code, &mut lifetimes, &line, saves),
        false => plan::Bookings::default(),
    };
    // Below -O2 a saved register is always preferred to spilling round calls, as it reads better.
    let costs = costs::Costs { lifetimes: &lifetimes, line: &line, counts_saves: is_fast && saves };
    let attempt = |reserved: RegSet| {
        let pieces = plan::rejoin(&lifetimes, scan::run(&code, costs, &bookings, reserved));
        let (allocated, variables) = rewrite::run(&code, &lifetimes, &line, &pieces);
        let sketch = unit.options.charts.then(|| Sketch::of(&code, &lifetimes, &pieces));
        Allocated { code: allocated, variables, sketch }
    };
    let first = (!surely_large).then(|| attempt(RegSet::EMPTY));
    let first = first.filter(|first| !first.code.needs_scratch(0));
    let allocated = first.unwrap_or_else(|| attempt(RegSet::of(Reg::SCRATCH)));
    if unit.options.opt.verify
        && let Err(fault) = check::allocation(&code, &allocated.code)
    {
        panic!("the allocation of {} is wrong: {fault}", unit.module.functions[id].name);
    }
    allocated
}
