//! What MARS or SPIM takes: by default, and under `--strict`.

use crate::{Folder, assembly};

const PRINT: &str = "li $v0, 1;syscall;li $v0, 10;syscall";

/// A folder with `a.s`, in which `;` ends a line.
fn program(text: &str) -> Folder {
    Folder::with(&[("a.s", &text.replace(';', "\n"))])
}

#[test]
fn a_run_starts_where_the_author_meant() {
    let (top, main) = ("SPIM would start at `main`", "MARS would start at a.s:");
    for (above, output, warning) in [
        ("li $a0, 7", "7", top),
        ("again: li $a0, 7", "7", top),
        ("li $a0, 7;jal helper;j main;helper: jr $ra", "7", top),
        (".globl main;li $a0, 7", "0", main),
        ("helper: li $a0, 7;jr $ra", "0", main),
        ("failed: li $a0, 7;li $v0, 17;syscall", "0", main),
    ] {
        assert_eq!(
            program(&format!("{above};main: {PRINT}")).hirc("run a.s").ends(0, warning),
            output
        );
    }
    let retry = program(&format!("retry: li $a0, 7;j main;nop;main: bltz $a0, retry;{PRINT}"));
    assert_eq!(retry.hirc("run a.s").ends(0, main), "0");
    assert_eq!(program(&format!("j main;helper: jr $ra;main: {PRINT}")).hirc("run a.s").ok(), "0");
    let folder = program(&format!(".globl main;li $a0, 7;main: {PRINT}"));
    assert_eq!(folder.hirc("run a.s --strict mars").ends(0, "not at `main`"), "7");
    assert_eq!(folder.hirc("run a.s --strict spim").ok(), "1");
}

#[test]
fn sloppy_text_runs_with_a_warning() {
    for (text, output, warning) in [
        (".data;q: 6, 8;.text;lw $a0, q", "6", "have no directive"),
        (".data;li $a0, 3;.text;li $a0, 1", "1", "are skipped"),
        (
            ".data;s: .asciiz \"hi!;.text;la $a0, s;li $v0, 4;syscall;li $a0, 0",
            "hi0",
            "no closing quote",
        ),
        (".data x;.text;li $a0, 2", "2", "is ignored"),
        ("spare: j over;jal unwritten;over: main: li $a0, 1", "1", "`unwritten` is not defined"),
    ] {
        assert_eq!(program(&format!("{text};{PRINT}")).hirc("run a.s").ends(0, warning), output);
    }
    let folder = Folder::with(&[]);
    folder.write("a.s", b"j p\xe9\np\xe9: li $a0, 4\nli $v0, 17\nsyscall");
    folder.hirc("run a.s").ends(4, "is not UTF-8");
    program(".data;main: li $a0, 1").hirc("run a.s").ends(1, "cannot be in a data segment");
}

#[test]
fn an_undefined_name_is_an_error_unless_the_run_may_do_without() {
    program("main: jal unwritten").hirc("run a.s").ends(1, "error: `unwritten` is not defined");
    program("main: beqz $t0, done;j lopp;loop: done: jr $ra").hirc("run a.s").ends(1, "`loop`");
    let folder = program("main: bnez $t0, done;jal unwritten;done: jr $ra");
    folder.hirc("run a.s").ends(70, "a.s:2: runtime error: `unwritten` is not defined");
    folder.hirc("a.s --emit hex").ends(1, "is not defined");
    folder.hirc("run a.s --strict mars").ends(1, "not found in symbol table");
}

/// The outputs are SPIM's.
#[test]
fn the_forms_of_spim_run() {
    for (body, output) in [
        ("li $kt0, 3;sllv $a0, $k0, 2;sllv $a0, 1", "24"),
        ("li $a0, 1;jalr over;over: jr end;li $a0, 2;end: sync 1;pref 0, ($sp)", "1"),
        ("li $a0, 4;beql $a0, 4, end;nop;li $a0, 2;end:", "4"),
        ("li $t0, 6;sw $t0, -4,($sp);lw $a0, -4($sp)", "6"),
        ("li $t0, 9;mtc1 $t0, $4;mfc1 $a0, $f4", "9"),
        (".data;s: .ascii \"ab\":2;.text;lb $a0, s+3", "98"),
        ("li $ra, 0;li $t0, -1;bgezal $t0, on;on: sne $a0, $ra, $zero", "1"),
    ] {
        let folder = Folder::with(&[("a.s", &assembly(&format!("{body};{PRINT}")))]);
        assert_eq!(folder.hirc("run a.s --dialect spim").ok(), output);
        assert_eq!(folder.hirc("run a.s --strict spim").ok(), output);
    }
}

#[test]
fn the_stack_instructions_of_mipsy_run() {
    let body = "main: li $t0, 5;move $s0, $sp;begin;push $t0;push $ra;pop $ra;lw $a0, -4($fp);end";
    let folder = program(&format!("{body};subu $s0, $s0, $sp;addu $a0, $a0, $s0;{PRINT}"));
    assert_eq!(folder.hirc("run a.s").ok(), "5");
    folder.hirc("run a.s --strict mars").ends(1, "write `addiu $sp, $sp, -4`");
    program("main: nop;end").hirc("run a.s").ends(1, "unknown instruction `end`");
}

#[test]
fn a_refusal_says_what_to_write() {
    for (simulator, line, advice) in [
        ("mars", "N = 4", "`.eqv NAME value`"),
        ("mars", "slt $t0, $t1, 5", "only `slt $t1,$t2,$t3`"),
        ("mars", "li.s $f0, 1.0", "`l.s`"),
        ("mars", ".globl main", "only one `.globl`"),
        ("spim", ".eqv N 4", "`NAME = number`"),
        ("spim", "subi $t0, $t0, 1", "a negative number"),
        ("spim", "addi $t0, $t0, 40000", "-32768..32767"),
        ("spim", "b: nop", "cannot be a label"),
        ("spim", "move $at, $t0", "`.set noat`"),
        ("spim", "nop # caf\u{e9}", "outside ASCII"),
        ("spim", ".data;.word 1:20000", "`-sdata`"),
    ] {
        let folder = Folder::with(&[("a.s", &assembly(&format!("jr $ra;{line}")))]);
        folder.hirc("run a.s").ok();
        folder.hirc(&format!("run a.s --strict {simulator}")).ends(1, advice);
    }
    program("nop").hirc("run a.s --strict spim").ends(1, "write `main:`");
    program("nop").hirc("run a.s --strict mars --on vm").ends(2, "only on sim");
}

#[test]
fn a_strict_run_has_the_real_limits() {
    for (simulator, body, cause) in [
        ("mars", "nop", "MARS does not call `main`"),
        ("mars", "sw $zero, -5000000($sp)", "no memory"),
        ("mars", "li $a0, 4000000;li $v0, 9;syscall", "all that MARS has"),
        ("spim", "addiu $sp, $sp, -32000;addu $sp, $sp, -240000;sw $zero, ($sp)", "past 256 KiB"),
        ("spim", "li $a0, 1000000;li $v0, 9;syscall", "past 917504 bytes"),
        (
            "spim",
            "li $a0, 8;li $v0, 9;syscall;sw $zero, 4($v0);sw $zero, 8($v0)",
            "0x10020008, past",
        ),
        ("spim", "sw $zero, x+70000;.data;x: .space 80000;.text", "past the end of the data"),
        ("spim", "ori $v0, 32;syscall", "no system call 36"),
        ("spim", "li $v0, 34;syscall", "no system call 34"),
    ] {
        let folder = Folder::with(&[("a.s", &assembly(&format!("{body};jr $ra")))]);
        folder.hirc("run a.s").ok();
        folder.hirc(&format!("run a.s --strict {simulator}")).ends(70, cause);
    }
}

#[test]
fn a_listing_passes_both() {
    let folder = Folder::with(&[("fact.c", crate::FACT_C)]);
    for simulator in ["mars", "spim"] {
        let ran = folder.hirc_with_input(&format!("run fact.c --strict {simulator}"), "5\n");
        assert_eq!(ran.ok().trim_end(), crate::FACT_OF_5);
    }
}

#[test]
fn grading_can_be_strict() {
    let folder = Folder::with(&[("a.s", &assembly("li $v0, 1;syscall;jr $ra")), ("a.out", "0")]);
    folder.hirc("test a.s").ends(0, "");
    let ran = folder.hirc("test a.s --strict mars");
    assert!(ran.status == 1 && ran.output.contains("MARS does not call `main`"), "{ran:?}");
}

/// `cells + i` starts below address 0, so it cannot be compared with its end.
#[test]
fn an_optimised_loop_walks_data_that_starts_at_zero() {
    let source = "
        int table[200];
        void fill(int *cells, int from, int to, int step) {
            if (step < 1 || step > 9) return;
            for (int i = from; i < to; i += step) cells[i + 100] = 1;
        }
        void (*volatile call_fill)(int *, int, int, int) = fill;
        int main(void) {
            call_fill(table, -100, 100, 3);
            int filled = 0;
            for (int i = 0; i < 200; i++) filled += table[i];
            return filled;
        }";
    Folder::with(&[("a.c", source)]).hirc("run a.c -O2 --layout data-at-zero").ends(67, "");
}

#[test]
fn the_compact_layouts_and_self_modification_have_flags() {
    let folder =
        program(&format!("li $t0, 9;sw $t0, 4($zero);lw $a0, 4($zero);{PRINT};.ktext 0x4180;eret"));
    folder.hirc("run a.s").ends(1, "use `--layout`");
    assert_eq!(
        folder.hirc("run a.s --layout data-at-zero --profile --check").ends(0, "a.s:1"),
        "9"
    );
    program("sw $t0, 4($zero);nop")
        .hirc("run a.s --layout text-at-zero")
        .ends(70, "in the text segment");
    let folder = program(&format!("li $t0, 7;sb $t0, next;next: li $a0, 1;{PRINT}"));
    folder.hirc("run a.s").ends(70, "in the text segment");
    assert_eq!(folder.hirc("run a.s --self-modifying").ok(), "7");
    let folder = program(&format!(
        ".data;code: .word 0x24040009, 0x03e00008;.text;la $t0, code;jalr $t0;{PRINT}"
    ));
    assert_eq!(
        folder.hirc("run a.s --self-modifying --profile --check --trace").ends(0, "jalr"),
        "9"
    );
}

#[test]
fn spim_says_which_invisible_text_is_in_the_way() {
    for (text, cause) in [("\u{feff}main: nop", "byte-order mark"), ("main:\u{a0}nop", "no-break")]
    {
        program(text).hirc("run a.s --strict spim").ends(1, cause);
    }
}

#[test]
fn a_float_that_is_too_large_is_warned_of() {
    program(".data;.float 1e50;.text;main: li $v0, 10;syscall").hirc("run a.s").ends(0, "infinity");
}
