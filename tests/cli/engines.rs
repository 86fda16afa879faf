//! What the drivers of SPIM and MARS make of several files, and of the tools' own messages.

use hirc::Engine::{Mars, Sim, Spim};

use crate::common::installed;
use crate::{Folder, assembly};

#[test]
fn each_file_keeps_its_private_names() {
    let first = "li $s0, 2;loop: jal show;addiu $s0, $s0, -1;bnez $s0, loop;\
        la $a0, text;li $v0, 4;syscall;li $v0, 10;syscall;.data;text: .asciiz \"loop\"";
    let second = ".globl show\nshow: li $t0, 2\nloop: lw $a0, table # loop\nli $v0, 4\nsyscall\n\
        addiu $t0, $t0, -1\nbnez $t0, loop\nmain: jr $ra\n\
        .data\ntext: .asciiz \"#text \"\ntable: .word text\ntext.file1: .word 0";
    let folder = Folder::with(&[("a.s", &assembly(first)), ("b.s", second)]);
    for engine in [Sim, Spim, Mars].into_iter().filter(|&engine| installed(engine)) {
        for files in ["a.s b.s", "b.s a.s"] {
            // With `main` in the second file, MARS alone would start elsewhere, which gets a warning.
            let output = folder.hirc(&format!("run -w {files} --on {engine}")).ok();
            assert_eq!(output, "#text #text #text #text loop", "{engine}: {files}");
        }
    }
}

#[test]
fn spims_own_messages_end_the_run() {
    let with = |body: &str| assembly(&format!("{body};li $v0, 10;syscall"));
    let folder = Folder::with(&[
        ("string.s", &with("li $a0, 4;li $v0, 4;syscall")),
        ("device.s", &with("lui $t0, 0xffff;sw $t0, 32($t0)")),
        ("call.s", &with("li $v0, 34;syscall")),
        ("fine.s", &with("nop")),
        ("late.s", "nop\n\nsubi $t0, $t0, 1\n"),
        ("nameless.s", "li $v0, 10\nsyscall\n"),
        (
            "own.c",
            "#include <stdio.h>\nint main() { fputs(\"Unknown system call: 3\", stderr); return 2; }",
        ),
    ]);
    if installed(Spim) {
        let run = |arguments: &str| folder.hirc(&format!("run --on spim {arguments}"));
        run("string.s").ends(70, "string.s: runtime error: SPIM: Memory address out of bounds");
        run("device.s").ends(70, "unused memory-mapped IO address");
        run("call.s").ends(70, "Unknown system call: 34");
        assert_eq!(run("fine.s late.s").ends(1, "on line 3 of file late.s"), "");
        assert_eq!(run("nameless.s").ends(1, "nameless.s has no label `main`"), "");
        run("fine.s --tool-args=-nonsense").ends(1, "Unknown argument: -nonsense");
        run("fine.s --tool-args -pipe").ends(1, "Unknown argument: -pipe");
        run("own.c").ends(2, "Unknown system call: 3");
    }
}

#[test]
fn an_error_reaches_the_console_of_a_plain_spim_and_standard_error_elsewhere() {
    let program = "#include <stdio.h>\nint z;\nint main() {\n\
        printf(\"né \"); fputs(\"note \", stderr); return 1 / z; }";
    let folder = Folder::with(&[("a.c", program)]);
    let error = "note a.c:4: runtime error: division by zero\n";
    folder.hirc("a.c -w").ok();
    let spim = installed(Spim).then_some("--on spim");
    for flags in ["--dialect mars", "--dialect spim"].into_iter().chain(spim) {
        for file in ["a.c -w", "a.s"] {
            assert_eq!(folder.hirc(&format!("run {file} {flags}")).ends(70, error), "né ");
        }
    }
    if spim.is_some() {
        let mut command = std::process::Command::new("spim");
        command.arg("-file").arg(folder.path("a.s"));
        assert!(crate::Ran::of(command, "").ends(70, "").ends_with(&format!("né {error}")));
    }
}

#[test]
fn mars_finds_included_files_and_its_messages_name_them() {
    let folder = Folder::with(&[
        ("src/a.s", &format!(".include \"lib/print.s\" # macros\n{}", assembly("print(7);stop"))),
        (
            "src/lib/print.s",
            ".include \"stop.s\"\n.macro print(%n)\nli $a0, %n\nli $v0, 1\nsyscall\n.end_macro",
        ),
        ("src/lib/stop.s", ".macro stop\nli $v0, 10\nsyscall\n.end_macro"),
        ("src/b.s", &assembly("nop;.include \"lib/bad.s\"")),
        ("src/lib/bad.s", "nop\nlw $t0, 0($zero)\n"),
        (
            "own.c",
            "#include <stdio.h>\nint main() { fputs(\"Error in java.lang.X\\n7\\n\\n\", stderr); }",
        ),
    ]);
    if installed(Mars) {
        let run = |arguments: &str| folder.hirc(&format!("run --on mars {arguments}"));
        assert_eq!(run("src/a.s").ok(), "7");
        run("src/b.s").ends(70, "Error in src/b.s line 2: Runtime exception");
        run("src/a.s --tool-args=nonsense").ends(1, "Invalid Command Argument: nonsense");
        let own = run("own.c");
        assert_eq!((own.status, &*own.error), (0, "Error in java.lang.X\n7\n\n"));
    }
}
