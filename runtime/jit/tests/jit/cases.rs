//! What random programs seldom do.

use hirc_host::{Ending, Host, Keys, Limit, Limits, Pause};
use hirc_jit::Policy;
use hirc_sim::{Dialect, Options, Register, Rules, Setup, Source};

use crate::twins::{EAGER, HASTY, Twins};

/// How a program is run.
#[derive(Clone, Copy)]
struct Way {
    dialect: Dialect,
    rules: Rules,
    limits: Limits,
    has_devices: bool,
}

fn usual() -> Way {
    Way {
        dialect: Dialect::Mars,
        rules: Rules::default(),
        limits: Limits::DEFAULT,
        has_devices: false,
    }
}

/// Runs to the end, which must be the same for both.
fn run(text: &str, way: Way, policy: Policy) -> (Ending, Twins) {
    let mut setup = Setup::default();
    setup.profile = true;
    let host = || match way.has_devices {
        true => Host::new(way.limits).with_devices(Keys::Piped).with_pretended_time(),
        false => Host::new(way.limits),
    };
    let options = Options { dialect: way.dialect, ..Options::default() };
    let mut twins =
        Twins::new(Source::new("case.s", text), options, way.rules, &setup, host, policy);
    twins.both(|it| hirc_host::Machine::host(it).end_input());
    loop {
        if let Pause::Ended(ending) = twins.run(u64::MAX) {
            return (ending, twins);
        }
    }
}

/// The share of the steps that translated code took.
fn translated(twins: &Twins) -> f64 {
    twins.totals().steps as f64 / twins.simulators[0].steps() as f64
}

fn value(twins: &Twins, name: &str) -> u32 {
    twins.simulators[1].register(Register::named(name).unwrap())
}

const FIBONACCI: &str = "
main:   li $a0, 20; jal fib; move $s1, $v0; li $v0, 10; syscall
fib:    move $v0, $a0; blt $a0, 2, done
        addi $sp, $sp, -12; sw $ra, 0($sp); sw $a0, 4($sp)
        addi $a0, $a0, -1; jal fib; sw $v0, 8($sp)
        lw $a0, 4($sp); addi $a0, $a0, -2; jal fib
        lw $t0, 8($sp); add $v0, $v0, $t0; lw $ra, 0($sp); addi $sp, $sp, 12
done:   jr $ra";

#[test]
fn recursion_ends_up_inside_one_region() {
    let (_, twins) = run(FIBONACCI, usual(), Policy { price: 50, ..HASTY });
    assert_eq!(value(&twins, "s1"), 6765);
    assert!(translated(&twins) > 0.9 && twins.totals().exits < 500, "{:?}", twins.totals());
}

#[test]
fn a_short_run_is_not_translated() {
    assert_eq!(run(FIBONACCI, usual(), Policy::WHEN_HOT).1.totals().regions, 0);
}

#[test]
fn a_switch_stays_in_translated_code_even_if_a_case_follows_a_call() {
    let text = "
        .data; table: .word one, two, three, four; .text
main:   li $s0, 40000
next:   andi $t0, $s0, 12; lw $t0, table($t0); addi $s0, $s0, -1; beqz $s0, end; jr $t0
one:    addi $s1, $s1, 1; j next
two:    jal nothing
three:  addi $s1, $s1, 3; j next
four:   jal next
nothing: jr $ra
end:    li $v0, 10; syscall";
    let (ending, twins) = run(text, usual(), Policy { price: 50, ..HASTY });
    assert_eq!(ending, Ending::Exit(0));
    assert!(translated(&twins) > 0.5, "{:?}", twins.totals());
}

#[test]
fn a_frame_across_two_pages_is_translated_again_with_more_care() {
    let text = "
main:   li $sp, 0x7ffefffc; li $t0, 50000
loop:   lw $t1, 0($sp); addi $t1, $t1, 1; sw $t1, 4($sp); lw $t2, 4($sp); sw $t2, 0($sp)
        addi $t0, $t0, -1; bnez $t0, loop; jr $ra";
    let (_, twins) = run(text, usual(), Policy { price: 50, ..HASTY });
    assert_eq!(value(&twins, "t2"), 50000);
    assert!(translated(&twins) > 0.9, "{:?}", twins.totals());
}

#[test]
fn endless_recursion_faults_with_the_same_calls() {
    let way = Way { limits: Limits { stack: 1 << 20, ..Limits::DEFAULT }, ..usual() };
    let (ending, twins) = run("main: addi $sp, $sp, -16; sw $ra, 0($sp); jal main", way, EAGER);
    assert!(matches!(ending, Ending::Fault(_)) && translated(&twins) > 0.9);
}

#[test]
fn translations_give_way_to_the_programs_own_memory() {
    let text = "
main:   li $a0, 0x1000000; li $v0, 9; syscall
loop:   sw $v0, 0($v0); addiu $v0, $v0, 256; j loop";
    let memory = 4 << 20;
    let (ending, twins) =
        run(text, Way { limits: Limits { memory, ..Limits::DEFAULT }, ..usual() }, EAGER);
    assert_eq!(ending, Ending::Limit(Limit::Memory(memory)));
    assert!((0.5..0.8).contains(&translated(&twins)), "{}", translated(&twins));
}

#[test]
fn a_program_that_rewrites_its_hot_loop_runs_the_new_code() {
    let text = "
main:   li $t0, 2000; lw $t2, other
loop:   addi $s1, $s1, 1; addi $t0, $t0, -1; bne $t0, 1000, same
        sw $t2, loop
same:   bnez $t0, loop; jr $ra
other:  addi $s1, $s1, 100";
    let mut way = usual();
    way.rules.self_modifying = true;
    let (_, twins) = run(text, way, EAGER);
    assert_eq!(value(&twins, "s1"), 101_000);
    assert!(translated(&twins) > 0.3);
}

#[test]
fn a_fault_in_the_slot_of_a_branch_to_just_after_it_blames_the_branch() {
    let text = "
        .set noreorder
main:   b next; lw $t0, 1($zero)
next:   li $v0, 10; syscall
        .ktext 0x80000180; mfc0 $k0, $14; li $v0, 10; syscall";
    assert_eq!(value(&run(text, usual(), EAGER).1, "k0"), 0x0040_0000);
}

#[test]
fn the_timer_interrupts_at_the_same_step() {
    let text = "
main:   li $t0, 3; mtc0 $t0, $11; li $t0, 0x8001; mtc0 $t0, $12
idle:   addiu $s1, $s1, 1; beqz $k1, idle; jr $ra
        .ktext 0x80000180; mfc0 $k1, $9; mtc0 $zero, $11; eret";
    let (_, twins) = run(text, Way { dialect: Dialect::Spim, has_devices: true, ..usual() }, EAGER);
    assert_eq!(value(&twins, "k1"), 3);
    assert!(translated(&twins) > 0.9);
}

#[test]
fn each_access_to_a_device_reaches_it() {
    let text = "
main:   lui $s0, 0xffff; li $t1, 'a'
wait:   lw $t0, 8($s0); andi $t0, $t0, 1; beqz $t0, wait
        sw $t1, 12($s0); addi $t1, $t1, 1; ble $t1, 'z', wait; jr $ra";
    let (ending, twins) = run(text, Way { has_devices: true, ..usual() }, EAGER);
    assert!(ending == Ending::Exit(0) && twins.totals().regions > 0);
}
