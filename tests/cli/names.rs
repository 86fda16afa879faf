//! Escape sequences in a file's name, or in its text, never reach the terminal.

use hirc::Engine::{Mars, Qemu, Sim, Spim, Vm};

use crate::common::installed;
use crate::{Folder, assembly};

/// Sets the terminal's title, and then starts a sequence the 8-bit way and goes back to the margin.
const FOLDER: &str = "\x1b]0;x\x07\u{9b}\r";

#[test]
fn messages_show_stand_ins_and_the_files_are_still_found() {
    let folder = Folder::with(&[]);
    for (name, text) in [
        ("zero.c", "#include \"zero.h\"\nint main() { return 1 / z; /* \x1b[2J */ }"),
        ("zero.h", "volatile int z;"),
        ("assert.c", "#include <assert.h>\nint main() { assert(0); }"),
        ("wrong.c", "int main() { return \"\x1b[2J\" * y; }"),
        ("loop.c", "int main() { for (;;); }"),
        ("null.s", &assembly("nop;.include \"part.s\"")),
        ("part.s", "move $a0, $t3 # \x1b[2J\nlw $t0, 0($a0)"),
        ("r2.s", &assembly(".data;.asciiz \"\x1b[2J\" 5")),
    ] {
        folder.write(&format!("{FOLDER}/{name}"), text);
    }
    let mut runs: Vec<(String, i32)> = [
        ("run @zero.c --profile", 70),
        ("run @zero.c --on vm --trace", 70),
        ("run @assert.c", 70),
        ("run @wrong.c", 1),
        ("run @absent.c", 1),
        ("run @loop.c --max-steps 100", 124),
        ("run @null.s --trace --check --profile", 70),
        ("run @r2.s", 1),
        ("test @wrong.c", 1),
        ("@zero.c -o @zero.h", 1),
        ("@null.s --emit hex -o @part.s", 1),
    ]
    .map(|(arguments, status)| (arguments.to_string(), status))
    .into();
    let engines = [Sim, Vm, Spim, Mars, Qemu].into_iter().filter(|&engine| installed(engine));
    runs.extend(engines.map(|engine| (format!("run @zero.c --on {engine}"), 70)));
    for (arguments, status) in runs {
        let ran = folder.hirc(&arguments.replace('@', &format!("{FOLDER}/")));
        let said = format!("{}{}", ran.output, ran.error);
        let is_safe = !said.contains(|c: char| c.is_control() && c != '\n');
        assert!(ran.status == status && is_safe && said.contains("]0;x"), "{arguments}: {ran:?}");
    }
}
