//! What the back end does at `-O2` beyond choosing instructions, each with a case that it must leave
//! alone. `tests/programs/codegen` checks that such code also gives the right answers.

use hirc_mips::{LineKind, Options};
use hirc_opt::Level;
use hirc_source::{Diagnostics, Sources};

/// The instructions of the function `f`, each with single spaces and no comment. Calls through `hook` are
/// calls that nothing is known about.
fn code(source: &str) -> Vec<String> {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let around = "int (*volatile hook)(); void *volatile kept; int count;";
    let text = format!("{around}\n{source}\nint main(void) {{ kept = (void *)f; return count; }}");
    let file = sources.add("case.c", text.as_str());
    let program = hirc_c::compile(&mut sources, &[file], &Default::default(), &mut diagnostics);
    let program = program.unwrap_or_else(|| panic!("{diagnostics:?}"));
    let disabled = vec!["inline".to_string()];
    let opt = hirc_opt::Options { level: Level::O2, verify: true, disabled, ..Default::default() };
    let listing = hirc_build::compile(&program, &sources, &Options { opt, ..Default::default() });
    let function = listing.functions.iter().find(|function| function.name == "f").unwrap();
    let lines = listing.text.lines().zip(&listing.kinds).take(function.lines.end);
    let lines =
        lines.skip(function.lines.start).filter(|(_, kind)| **kind == LineKind::Instruction);
    let plain = |line: &str| {
        line.split('#').next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    lines.map(|(line, _)| plain(line)).collect()
}

fn count(code: &[String], part: &str) -> usize {
    code.iter().filter(|line| line.contains(part)).count()
}

/// The instructions up to the first branch.
fn opening(code: &[String]) -> &[String] {
    &code[..code.iter().position(|line| line.starts_with('b')).unwrap()]
}

#[test]
fn a_rare_call_costs_the_other_path_nothing() {
    let code = code("void f(int *p, int n) { if (!p[0]) hook(); p[1] = n; p[2] = n; }");
    assert_eq!(count(opening(&code), "$sp"), 0, "{code:#?}");
    assert_eq!(count(&code, "$s0"), 0, "{code:#?}");
}

#[test]
fn a_value_that_crosses_calls_in_a_loop_has_a_saved_register() {
    let code = code("int f(int n) { int s = 0; while (n--) s += hook(); return s; }");
    assert!(count(&code, "sw $s") >= 2, "{code:#?}");
    assert_eq!(count(&code, "sw $t"), 0, "{code:#?}");
}

#[test]
fn an_early_exit_saves_no_register() {
    let code =
        code("int f(int n) { if (n < 2) return n; return hook(n) + hook(n) + hook(n) + n; }");
    assert_eq!(count(opening(&code), "$s"), 0, "{code:#?}");
    assert!(count(&code, "sw $s") > 0, "{code:#?}");
}

#[test]
fn a_frame_stays_while_its_address_is_held() {
    let code = code("int f(int n) { int a[4], *p = &count; if (n) hook(p = a); return p[n]; }");
    let release =
        code.iter().position(|line| line.starts_with("addiu $sp, $sp, ") && !line.contains('-'));
    let read = code.iter().position(|line| line.starts_with("lw $v0"));
    assert!(read.unwrap() < release.unwrap(), "{code:#?}");
}

#[test]
fn a_call_in_tail_position_is_a_jump() {
    assert_eq!(
        code("int g(int n) { return hook(n) + 1; } int f(int n) { return g(n + 1); }")[1],
        "j g"
    );
    assert_eq!(code("int f(int (*g)(int), int n) { return g(n); }").last().unwrap(), "jr $t9");
}

#[test]
fn a_call_that_needs_the_frame_is_not() {
    for source in [
        "int f(int n) { return hook(&n); }",
        "int f(int n) { return hook(1, 2, 3, 4, n); }",
        "int f(int n) { hook(); return n; }",
        // A fault inside the library is reported at the call.
        "#include <stdlib.h>\nint f(char *text) { return atoi(text); }",
    ] {
        assert_eq!(count(&code(source), "jal"), 1, "{source}");
    }
}

/// `$t9` is for calls.
fn jumps_by_table(code: &[String]) -> usize {
    count(code, "jr $t") - count(code, "jr $t9")
}

const CASES: &str = "case 0: hook(5); break; case 1: count++; break; case 2: hook(n, n); break;
                     case 3: count ^= n; break; case 5: count = 0; break;";

#[test]
fn a_masked_index_needs_no_range_test() {
    let code = code(&format!("void f(int n) {{ switch (n & 7) {{ {CASES} }} }}"));
    assert_eq!((count(&code, "sltiu"), jumps_by_table(&code)), (0, 1), "{code:#?}");
}

#[test]
fn a_wide_index_keeps_it() {
    let code = code(&format!("void f(int n) {{ switch (n & 1023) {{ {CASES} }} }}"));
    assert_eq!(count(&code, "sltiu"), 1, "{code:#?}");
}

#[test]
fn each_case_of_an_interpreter_dispatches_the_next() {
    let cases = format!("{CASES} case 7: return;");
    let code =
        code(&format!("void f(char *p, int n) {{ for (;;) switch (*p++ & 7) {{ {cases} }} }}"));
    assert!(jumps_by_table(&code) > 2, "{code:#?}");
}

#[test]
fn a_real_constant_is_one_load() {
    let code = code("double f(double x) { return x * 0.1; }");
    assert_eq!((code.len(), count(&code, "ldc1")), (3, 1), "{code:#?}");
}

#[test]
fn a_value_that_a_crowded_loop_does_not_read_stays_out_of_it() {
    let each = |form: &str| (0..16).map(|n| form.replace('#', &n.to_string())).collect::<String>();
    let code = code(&format!(
        "int f(volatile int *p) {{ {} {} do {{ if (*p) {{ {} }} }} while (*p); return 0 {}; }}",
        each("int outer# = *p;"),
        each("int inner# = *p;"),
        each("*p = inner#;"),
        each("^ outer#"),
    ));
    let branches: Vec<usize> = (0..code.len()).filter(|&at| code[at].starts_with('b')).collect();
    assert_eq!(count(&code[branches[0]..branches[branches.len() - 1]], "$sp"), 0, "{code:#?}");
}

#[test]
fn a_sum_of_products_builds_up_in_lo() {
    let straight = code("int f(int *a) { return a[0] + a[1] * a[2] - a[3] * a[4] + a[5] * a[6]; }");
    let counts = ["mtlo", "madd", "msub", "mflo", "mul"].map(|name| count(&straight, name));
    assert_eq!(counts, [1, 2, 1, 1, 0], "{straight:#?}");
    let looped =
        code("int f(int *a, int *b, int n) { int s = 0; while (n--) s += *a++ * *b++; return s; }");
    assert!(count(&looped, "madd") > 0 && count(&looped, "mul") == 0, "{looped:#?}");
}

#[test]
fn a_sum_that_is_read_on_the_way_does_not() {
    let code =
        code("int f(int *a, int n) { int s = 1; while (n--) a[n] = s += a[n] * n; return s; }");
    assert_eq!(count(&code, "madd"), 0, "{code:#?}");
}

#[test]
fn a_constant_is_shared_with_the_blocks_that_follow() {
    let shared =
        code("int f(int *p) { if (p[0] != 77) return 0; if (p[1] != 77) return 1; return 2; }");
    assert_eq!(count(&shared, ", 77"), 1, "{shared:#?}");
    let apart =
        code("int f(int *p) { if (p[0] != 77) return 0; hook(); return p[1] != 77 ? 5 : hook(); }");
    assert_eq!(count(&apart, ", 77"), 2, "{apart:#?}");
}

#[test]
fn a_wide_product_takes_one_multiplication() {
    let code = code("long long f(unsigned a, unsigned b) { return (unsigned long long)a * b; }");
    assert_eq!(count(&code, "mul"), 1, "{code:#?}");
}

#[test]
fn only_a_strict_comparison_tests_once_for_nan() {
    assert_eq!(count(&code("int f(double a, double b) { return a < b; }"), "c.eq"), 1);
    assert_eq!(count(&code("int f(double a, double b) { return a <= b; }"), "c.eq"), 2);
}
