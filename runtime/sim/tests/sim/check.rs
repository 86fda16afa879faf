//! What checking finds, and what it must let pass.

use hirc_sim::Config;

use crate::support::{Run, build};

/// The findings as `line: message`. Lines are separated by `/` in `text`.
fn findings(text: &str) -> Vec<String> {
    let program = build(&text.replace('/', "\n"));
    let run = Run::of(&program, Config { check: true, ..Config::default() }, "5\n");
    run.findings
        .iter()
        .map(|finding| {
            format!("{}: {}", program.location(finding.pc).unwrap().line, finding.message)
        })
        .collect()
}

const EXIT: &str = "li $v0, 10; syscall";

#[test]
fn unset_values_are_reported_where_they_are_used() {
    assert_eq!(
        findings("addi $t0, $t0, 1 / add $t1, $t0, $t0"),
        ["1: `$t0` is used before it was ever set"]
    );
    assert_eq!(
        findings("mflo $t0 / beqz $t0, x / x: nop"),
        ["2: `$t0` is used, but its value came from `$lo` before it was ever set"]
    );
    assert_eq!(findings("add.d $f0, $f2, $f2").len(), 1);
    assert_eq!(
        findings("lw $a0, -8($sp) / li $v0, 1 / syscall"),
        ["3: `$a0` is used, but its value came from stack memory that was not set"]
    );
    assert_eq!(
        findings("li $t0, 65 / sb $t0, -8($sp) / addi $a0, $sp, -8 / li $v0, 4 / syscall"),
        [
            "5: the byte at 0x7fffeff5 is used, but its value came from stack memory that was not set"
        ]
    );
}

#[test]
fn a_frame_is_unset_again_after_its_function_returns() {
    let text =
        format!("jal f / lw $t0, -4($sp) / bnez $t0, f / {EXIT} / f: sw $zero, -4($sp) / jr $ra");
    assert_eq!(
        findings(&text),
        ["3: `$t0` is used, but its value came from stack memory that was not set"]
    );
}

#[test]
fn moving_saving_and_copying_unset_values_is_fine() {
    let padded_copy =
        "sb $zero, -8($sp) / lw $t0, -8($sp) / sw $t0, ($gp) / lb $t1, ($gp) / addi $t1, $t1, 1";
    let bit_field = "lw $t0, -8($sp) / andi $t0, $t0, 0xf0 / ori $t0, $t0, 1 / addi $t0, $t0, 1";
    let saves = "sw $s0, -4($sp) / sdc1 $f20, -12($sp) / move $t0, $s1 / mov.d $f0, $f22 / lw $s0, -4($sp) / xor $t1, $t1, $t1";
    let zeroed = ".data / x: .space 4 / .text / lw $t0, x / addi $t0, $t0, 1 / li $v0, 5 / syscall / addi $v0, $v0, 1";
    for text in [padded_copy, bit_field, saves, zeroed] {
        assert_eq!(findings(text), [""; 0], "{text}");
    }
}

#[test]
fn only_the_function_that_broke_a_saved_register_is_blamed() {
    let text = format!(
        "jal f / {EXIT} / f: sw $ra, ($gp) / jal g / lw $ra, ($gp) / jr $ra / g: li $s1, 1 / addi $sp, $sp, -8 / jr $ra"
    );
    assert_eq!(
        findings(&text),
        ["9: `g` returns without restoring `$s1`, `$sp` (moved by -8 bytes)"]
    );
}

#[test]
fn a_restore_in_the_delay_slot_counts() {
    let text = format!(
        ".set noreorder / jal f / nop / {EXIT} / f: addiu $sp, $sp, -8 / jr $ra / addiu $sp, $sp, 8"
    );
    assert_eq!(findings(&text), [""; 0]);
}

#[test]
fn caller_saved_registers_do_not_survive_a_call() {
    let text = format!(
        "li $t0, 1; li $v1, 1 / jal f / add $s0, $v0, $t0 / add $s0, $v0, $v1 / {EXIT} / f: li $v0, 2 / jr $ra"
    );
    let expected = |line, register| {
        format!("{line}: `{register}` is used after the call on line 2, which is free to change it")
    };
    assert_eq!(findings(&text), [expected(3, "$t0"), expected(4, "$v1")]);
}

#[test]
fn a_return_address_that_was_not_saved_is_named() {
    let text = "main: li $s0, 2 / jal f / subi $s0, $s0, 1; teqi $s0, 0 / jr $ra / f: jr $ra";
    assert_eq!(
        findings(text),
        [
            "4: `$ra` is used after the call on line 2, which overwrote it; save it on the stack first"
        ]
    );
}
