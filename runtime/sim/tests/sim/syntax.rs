//! The three dialects' ways of writing things, judged by what the programs print.

use hirc_sim::{Config, Options, Outcome, Segment, Source, assemble};

use crate::support::{Run, SHOW, SPIM, build, build_with, output, run_with};

fn data(text: &str, options: &Options) -> Vec<u8> {
    let mut bytes = build_with(&format!(".data\n{text}"), options).image(Segment::Data).bytes();
    while bytes.pop_if(|last| *last == 0).is_some() {}
    bytes
}

#[test]
fn commas_case_and_line_endings_are_free() {
    assert_eq!(
        output(".DATA:\r\nx: .WORD 1 -2 3\r.text\n\u{a0}La $8 x\nLW $s8 4 ($t0); show $fp"),
        "-2 "
    );
}

#[test]
fn labels_may_be_named_like_instructions() {
    assert_eq!(
        output(
            ".data\nb: .word add\nabs: .word 7\n.text\nlw $t0, b\njr $t0\nbreak\nadd: lw $t0, abs\nshow $t0"
        ),
        "7 "
    );
}

#[test]
fn labels_may_have_accents_and_foreign_directives_are_passed_over() {
    assert_eq!(
        output(".stack 100\n.data\nđếm_año: .word 7\n.text\nlw $t0, đếm_año\nshow $t0"),
        "7 "
    );
}

#[test]
fn constants_are_expressions() {
    let text = "N = 2 + 3 * 4\n.data\ns: .ascii \"hello\"\nLENGTH = . - s\nw: .word (end - w) / 4, LATER\nend:\n\
        .text\nli $t0, N << 1 | 1\nshow $t0\nli $t0, LENGTH\nshow $t0\nlw $t0, w\nshow $t0\nlw $t0, end-4\nshow $t0\n\
        addi $t0, $zero, LATER\nshow $t0\nLATER = -N % 5";
    assert_eq!(output(text), "29 5 2 -4 -4 ");
}

#[test]
fn dialects_read_literals_in_their_own_ways() {
    let text = r#".byte 010
        .ascii "\\\012""#;
    assert_eq!(data(text, &Options::default()), b"\x08\\\x0012");
    assert_eq!(data(".byte 010\n.ascii \"\\r\\012\"", &SPIM), b"\x0a\\r\n");
    assert_eq!(
        data(".section .data\n.ascii \"\\303\\x41\\\\\\0z\"", &Options::default()),
        b"\xc3A\\\0z"
    );
    assert_eq!(data(".asciiz \"ệ\" # ệ", &Options::default()), "ệ".as_bytes());
}

#[test]
fn macros_take_arguments_overload_and_own_their_labels() {
    let text = ".eqv COUNTER $s0\n.eqv THREE 3\n\
        .macro repeat (%n, %body)\nli COUNTER, %n\nagain: %body\nsubi COUNTER, COUNTER, 1\nbgtz COUNTER, again\n.end_macro\n\
        .macro tick\nshow COUNTER\n.end_macro\n\
        .macro tick($text)\n.data\nstring: .asciiz $text\n.text\nla $a0, string\nli $v0, 4\nsyscall\n.end_macro\n\
        repeat(THREE, tick)\ntick(\"a, b \")\nrepeat -1 tick\ntick \"c\"";
    assert_eq!(output(text), "3 2 1 a, b -1 c");
}

#[test]
fn included_files_share_the_includers_names() {
    let include = |from: &str, name: &str| match (from, name) {
        ("test.s", "lib.s") => Ok(Source::new(name, ".eqv ANSWER 42\n.data\nx: .word 5\n.text")),
        _ => Err("not found".to_owned()),
    };
    let options = Options { include: Some(&include), ..Options::default() };
    let run =
        run_with(".include \"lib.s\"\nlw $t0, x\nadd $t0, $t0, ANSWER\nshow $t0", &options, "");
    assert_eq!(run.success(), "47 ");
}

#[test]
fn files_share_only_their_globals() {
    let library = Source::new(
        "lib.s",
        ".globl get\n.extern shared 4\n.data\nx: .word 2\n.text\nget: lw $v1, x\nsw $v1, shared\njr $ra",
    );
    let main = format!(
        "{SHOW}.extern shared 4\n.data\nx: .word 1\n.text\nmain: jal get\nlw $t0, x\nshow $t0\nlw $t0, shared\nshow $t0"
    );
    let main = Source::new("main.s", main + "\nli $v0, 10\nsyscall");
    let error = assemble(std::slice::from_ref(&main), &Options::default()).unwrap_err();
    assert_eq!(error.undefined, ["get"]);
    let program = assemble(&[library, main], &Options::default()).unwrap();
    assert_eq!(Run::of(&program, Config::default(), "").success(), "1 2 ");
}

#[test]
fn a_run_starts_at_main_which_may_return() {
    let text = "f: li $a0, 3\nli $v0, 17\nsyscall\nmain: li $v0, 9\njr $ra";
    assert_eq!(run_with(text, &Options::default(), "").outcome, Outcome::Exit(0));
    assert_eq!(
        run_with(text, &Options { entry: Some("f"), ..Options::default() }, "").outcome,
        Outcome::Exit(3)
    );
}

#[test]
fn a_compilers_main_returns_its_status_through_exit() {
    let main = ".section .text\nmain: li $2, 9\nj $31\n";
    assert_eq!(Run::of(&build(main), Config::default(), "").outcome, Outcome::Exit(9));
    let with_exit = format!("{main}exit: addiu $4, $4, 1\nli $2, 17\nsyscall");
    assert_eq!(Run::of(&build(&with_exit), Config::default(), "").outcome, Outcome::Exit(10));
}

#[test]
fn a_hand_written_main_returns_through_the_exit_of_another_file() {
    let exit = ".globl exit\nexit: addiu $a0, $a0, 4\nli $v0, 17\nsyscall\n";
    let outcome = |texts: &[&str]| {
        let sources: Vec<_> = texts.iter().map(|text| Source::new("test.s", *text)).collect();
        Run::of(&assemble(&sources, &Options::default()).unwrap(), Config::default(), "").outcome
    };
    assert_eq!(outcome(&["main: jr $ra", exit]), Outcome::Exit(4));
    assert_eq!(outcome(&[&format!("{exit}main: jr $ra")]), Outcome::Exit(0));
}

#[test]
fn delay_slots_run_when_asked_for() {
    let text = "li $t0, 0\njal f\naddi $t0, $t0, 1\nb end\nnop\nf: sll $t0, $t0, 4\njr $ra\nnop\nend: addi $t0, $t0, 100\nshow $t0";
    assert_eq!(output(text), "101 ");
    assert_eq!(
        run_with(text, &Options { delay_slots: true, ..Options::default() }, "").success(),
        "116 "
    );
    assert_eq!(output(&format!(".set noreorder\n{text}")), "116 ");
    assert_eq!(
        run_with(&format!(".set noreorder\n{text}\nli $v0, 10\nsyscall"), &SPIM, "").success(),
        "101 "
    );
}

#[test]
fn compiler_output_has_sections_relocations_and_numbered_labels() {
    let text = r#"
        .section .mdebug.abi32
        .previous
        .local  counter
        .comm   counter,4,4
        .section .rodata.str1.4,"aMS",@progbits,1
$.str:  .4byte  ($BB0_1), 5
        .section .debug_info,"",@progbits
        .uleb128 $nowhere
        .section .text.startup,"ax",@progbits
        .type   main, @function
main:   lui     $2,%hi($.str+4)
        lw      $8,%lo($.str+4)($2)
1:      lw      $9,%gp_rel(counter)($28)
        addu    $9,$9,$8
        sw      $9,%gp_rel(counter)($28)
        subu    $8,$8,1
        beqz    $8,1f
        b       1b
$BB0_1 = .
1:      show    $9
        move    $2,$0
        jr      $31
        .size   main, .-main
    "#;
    assert_eq!(output(text), "15 ");
}

#[test]
fn gcc_calls_through_the_global_offset_table() {
    let text = "
        .abicalls
        .file   0 \"a.c\" md5 0xea1685a471895f7a8f6f55eab0959b50
        .data
        .space  40000
table:  .gpword case
        .globl  shared
shared: .word   7
        .text
main:   lui     $28,%hi(__gnu_local_gp)
        addiu   $28,$28,%lo(__gnu_local_gp)
        .cprestore 4
        lw      $28,4($sp)
        lw      $8,%got(table)($28)
        lw      $8,%lo(table)($8)
        addu    $8,$8,$28
        jr      $8
case:   lw      $25,%call16(last)($28)
        jr      $25
last:   lw      $2,%got(shared)($28)
        lw      $2,0($2)
        jr      $31
    ";
    assert_eq!(Run::of(&build(text), Config::default(), "").outcome, Outcome::Exit(7));
}

#[test]
fn spim_has_forms_of_its_own() {
    let text = "main: li.d $f12, -2.5\nli $v0, 3\nsyscall\nli $t0, 3\naddiu $t0, 4\nsll $t1, $t0, $t0\nslt $t2, $t1, 1000\n\
        show $t1\nshow $t2\nlw $t0, table\nshow $t0\nj $ra\ntable: .word 12345";
    assert_eq!(output(text), "-2.5896 1 12345 ");
}

#[test]
fn the_largest_bound_is_compared_rightly() {
    let text = "li $t0, 5\nbgt $t0, 2147483647, wrong\nble $t0, 2147483647, right\nwrong: break\nright: show $t0";
    assert_eq!(output(text), "5 ");
}

#[test]
fn a_huge_space_costs_nothing_until_it_is_touched() {
    let text =
        ".data\nbig: .space 900000000\nlast: .word 7\n.text\nlw $t0, last\nsw $t0, big\nshow $t0";
    let mut config = Config::default();
    config.limits.memory = 1 << 20;
    assert_eq!(Run::of(&build(&format!("{SHOW}{text}")), config, "").success(), "7 ");
}

#[test]
fn a_name_that_is_set_again_keeps_its_old_value_on_earlier_lines() {
    let text = ".data\na: .word 10, 20, 30\nN = 4\np: .word a + N\n.text\nlw $t0, a + N\nshow $t0\n\
        lw $t0, p\nlw $t0, ($t0)\nshow $t0\nlui $t0, %hi(a + N)\nlw $t0, %lo(a + N)($t0)\nshow $t0\n\
        N = 8\nlw $t0, a + N\nshow $t0";
    assert_eq!(output(text), "20 20 20 30 ");
}

#[test]
fn a_whole_number_for_a_real_one_is_not_cut_to_a_word() {
    let text =
        "li.d $f12, 3000000000\nli $v0, 3\nsyscall\nli.s $f12, -5000000000\nli $v0, 2\nsyscall";
    assert_eq!(output(text), "3.0E9-5.0E9");
}

#[test]
fn a_real_number_is_never_octal() {
    assert_eq!(output(".data\na: .float 010\n.text\nl.s $f12, a\nli $v0, 2\nsyscall"), "10.0");
}
