//! Tells a program's code from its data, and finds where jumps can land.
//!
//! The machine makes no such distinction: `:x 0` is a variable, or code that pushes 0. Here a jump
//! can land on a label or after another jump if an instruction's name comes before the next label,
//! on any address that is written just before a jump, and after a `CALL`. With `GETIP` in the
//! program it can land anywhere in the code. Code is whatever runs on from those places.

use std::collections::BTreeSet;

use super::code::{Decoded, Image, ORIGIN, Op, decode};

pub struct Reach {
    pub code: BTreeSet<i32>,
    /// The addresses at which a jump can land.
    pub entries: BTreeSet<i32>,
}

/// Whether the next word runs straight after this one.
pub fn goes_on(decoded: Decoded) -> bool {
    !matches!(decoded, Decoded::Op(_, Op::Jmp | Op::RetN | Op::Halt | Op::Call) | Decoded::Unknown)
}

pub fn reach(image: &Image) -> Reach {
    let decoded = |address| decode(image.word(address).value);
    let mut work = vec![ORIGIN];
    let mut name_ahead = false;
    for address in (ORIGIN + 1..image.end()).rev() {
        name_ahead |= image.word(address).named;
        let labelled = image.labels.contains(&address);
        work.extend(
            (name_ahead && (labelled || !goes_on(decoded(address - 1)))).then_some(address),
        );
        name_ahead &= !labelled;
    }

    let (mut code, mut entries, mut uses_ip) = (BTreeSet::new(), BTreeSet::new(), false);
    while let Some(mut address) = work.pop() {
        entries.extend(image.contains(address).then_some(address));
        while image.contains(address) && code.insert(address) {
            let next = address + 1;
            match (decoded(address), image.contains(next).then(|| decoded(next))) {
                (Decoded::Push(to), Some(Decoded::Op(_, Op::Jmp | Op::JumpIf(_) | Op::Call))) => {
                    work.push(to);
                }
                (Decoded::Op(_, Op::Call), _) => work.push(next),
                (Decoded::Op(_, Op::GetIp), _) => uses_ip = true,
                _ => {}
            }
            if !goes_on(decoded(address)) {
                break;
            }
            address = next;
        }
    }
    entries.extend(code.iter().filter(|address| uses_ip || image.labels.contains(address)));
    Reach { code, entries }
}
