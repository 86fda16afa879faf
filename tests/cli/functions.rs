//! `NAME.toml`: calling a function, a course's rules, and mistakes in the file.

use serde_json::Value;

use crate::{Folder, assembly};

/// The result of one program on one case, and its explanation.
fn judged(files: &[(&str, &str)], toml: &str, flags: &str) -> String {
    let folder = Folder::with(&[files, &[("cases/a.toml", toml)]].concat());
    let ran = folder.hirc(format!("test {} --cases cases --json - {flags}", files[0].0).trim());
    let report: Value = serde_json::from_str(&ran.output).unwrap_or_else(|_| panic!("{ran:?}"));
    let words = |run: &Value| {
        format!("{}\n{}", run["result"].as_str().unwrap(), run["detail"].as_str().unwrap())
    };
    let mut runs: Vec<_> = report["runs"].as_array().unwrap().iter().map(words).collect();
    runs.dedup();
    runs.concat().trim_end().into()
}

fn in_assembly(body: &str, toml: &str) -> String {
    judged(&[("a.s", &body.replace(';', "\n"))], toml, "")
}

#[test]
fn functions_of_c_take_every_kind_of_value() {
    let program = r#"
        #include <string.h>
        int total; short small; double ratio; static int hidden;
        int sum(int a[], int n) { while (n--) total += a[n]; small--; ratio *= 2; return total + hidden; }
        long long many(int a, long long b, double c, float d, char e, int *f) { return a + b + c + d + e + *f; }
        double mix(float a, double b, int c) { return a * b + c; }
        char *join(char *a, const char *b) { return strcat(a, b); }
        void halve(double *a, unsigned char *b) { a[1] /= 2; b[0] /= 2; }
        int main() { total = 9; }"#;
    let cases = [
        "call = 'sum'\nargs = [[3, 4, -2], 3]\nreturns = 6\n[before]\ntotal = 1\nsmall = 0\nratio = 0.25\n\
            [after]\narg0 = [3, 4, -2]\ntotal = [6]\nsmall = -1\nratio = 0.5",
        "call = 'many'\nargs = [1, { long = 5000000000 }, 2, 3.0, { byte = 'a' }, [4]]\nreturns = { long = 5000000107 }",
        "call = 'mix'\nargs = [1.5, 0.1, 2]\nreturns = 2.15",
        "call = 'join'\nargs = [{ string = 'ab', space = 40 }, 'çd']\nreturns = 'abçd'\n[after]\narg1 = 'çd'",
        "call = 'halve'\nargs = [{ double = [1, 3] }, { byte = [255, 200] }]\n[after]\narg0 = [1, 1.5]\narg1 = [127, 200]",
        "[after]\ntotal = 9",
    ];
    for case in cases {
        assert_eq!(judged(&[("a.c", program)], case, "-O 0,1,2"), "passed", "{case}");
    }
    for (toml, why) in [
        ("[after]\nhidden = 0", "`static`"),
        ("call = 'summ'", "but `sum` is"),
        ("call = 'strcat'", "`strcat`"),
    ] {
        let result = judged(&[("a.c", program)], toml, "");
        assert!(result.starts_with("missing name") && result.contains(why), "{result}");
    }
}

#[test]
fn a_bare_number_takes_the_type_of_its_variable() {
    let program = "double d; float f; long long l; char s[2] = {1, 2};
        void go(void) { d *= 2; f *= 2; l *= 2; s[0] += s[1]; }";
    let result =
        |toml: &str| judged(&[("a.c", program)], &format!("call = 'go'\n{toml}"), "-O 0,2");
    let right = "[before]\nd = 2\nf = 3\nl = -1\ns = 5\n[after]\nd = 4\nf = 6\nl = -2\ns = 7";
    assert_eq!(result(right), "passed");
    // The low words of these two are 0.
    for wrong in ["d = 1.0\n[after]\nd = 0", "l = 0x80000000\n[after]\nl = 0"] {
        assert!(result(&format!("[before]\n{wrong}")).starts_with("wrong result"), "{wrong}");
    }
}

#[test]
fn a_file_that_is_named_as_cpp_is_checked() {
    let program = "int main() { int *p = new int[1]; delete[] p; p[0] = 1; }";
    let result = judged(&[("a.c", program)], "check = true", "-x c++");
    assert!(result.contains("after it was freed"), "{result}");
}

#[test]
fn arguments_are_where_o32_puts_them() {
    let fifth =
        "call = 'f'\nargs = [1, 2, 3, 0xffffffff, 5]\nreturns = 5\n[after]\n'$a3' = -1\n'$t0' = 0";
    assert_eq!(in_assembly("f: lw $v0, 16($sp);andi $t0, $sp, 7;jr $ra", fifth), "passed");
    let floats = "call = 'f'\nargs = [1.5, 0.25, 1.0]\nreturns = 1.75\n[after]\n'$a2' = 0x3f800000";
    assert_eq!(in_assembly("f: add.s $f0, $f12, $f14;jr $ra", floats), "passed");
    let after_integer =
        "call = 'f'\nargs = [1, { double = 1 }]\n[after]\n'$a2' = 0\n'$a3' = 0x3ff00000";
    assert_eq!(in_assembly("f: jr $ra", after_integer), "passed");
}

#[test]
fn a_failure_shows_the_call_and_what_differs() {
    let toml = "call = 'f'\nargs = [[1, 2], 'hi']\nreturns = 3\n[before]\n'$s0' = 7\n[after]\narg0 = [1, 2]\narg1 = 'hi'";
    let expected = "wrong result\nf([1, 2], \"hi\") with $s0 = 7\n\
        expected: result = 3\n     got: result = 7\n\
        expected: arg0 = [1, 2]\n     got: arg0 = [1, 7]\n\
        expected: arg1 = \"hi\"\n     got: arg1 = \"hi\\u{7}\"";
    assert_eq!(
        in_assembly("f: move $v0, $s0;sw $s0, 4($a0);sb $s0, 2($a1);jr $ra", toml),
        expected
    );
    let exits = in_assembly("f: li $v0, 10;syscall", "call = 'f'\nreturns = 10");
    assert!(
        exits.ends_with("expected: a return\n     got: the program ended, with status 0"),
        "{exits}"
    );
    assert!(
        in_assembly("f: lw $v0, 0($a0)", "call = 'f'\nargs = [0]")
            .starts_with("runtime error\nf(0)\na.s:1")
    );
    assert!(
        in_assembly("f: jr $ra", "call = 'f'\nreturns = 'a'").ends_with("where there is no memory")
    );
}

#[test]
fn a_budget_counts_real_instructions() {
    let body = "f: li $v0, 0x12345678;jr $ra";
    assert_eq!(in_assembly(body, "call = 'f'\nbudget = 3"), "passed");
    assert_eq!(
        in_assembly(body, "call = 'f'\nbudget = 2"),
        "over budget\nf()\nexpected: at most 2 instructions\n     got: 3"
    );
}

#[test]
fn a_course_forbids_only_what_the_student_wrote() {
    let forbid = |body: &str, rule: &str| {
        in_assembly(&format!("f: jr $ra;{body}"), &format!("call = 'f'\nforbid = '{rule}'"))
    };
    assert_eq!(forbid("MUL $t0, $t0, $t0", "mul"), "forbidden\na.s:2: `mul` is forbidden");
    assert_eq!(
        forbid("rem $t0, $t0, $t1", "div"),
        "forbidden\na.s:2: `rem` becomes `div`, which is forbidden"
    );
    assert_eq!(forbid(".word 0x01090018", "mult"), "forbidden\na.s:2: `mult` is forbidden");
    assert!(forbid("addi $t0, $t0, 100000", "pseudo").starts_with("forbidden\na.s:2: `addi`"));
    assert_eq!(forbid("addi $t0, $t0, 1;nop;jalr $t0;lw $t0, 4($sp)", "pseudo"), "passed");
    let computed = "f: li $v0, 4;addi $v0, $v0, 5;syscall;jr $ra";
    assert_eq!(
        in_assembly(computed, "call = 'f'\nforbid = ['syscall:9']"),
        "forbidden\nf()\na.s:3: system call 9 is forbidden"
    );
    let allocates = [("a.c", "#include <stdlib.h>\nvoid *f(void) { return malloc(4); }")];
    assert!(
        judged(&allocates, "call = 'f'", "--forbid pseudo,syscall:9")
            .ends_with("a.c:2: system call 9 is forbidden")
    );

    let files = [
        ("a.s", ".include \"course.s\"\n.globl f\nf: one($v0)\njr $ra"),
        ("given/main.s", &assembly("jal f;move $a0, $v0;li $v0, 1;syscall;li $v0, 10;syscall")),
        ("include/course.s", ".macro one(%r)\nli %r, 1\n.end_macro"),
        ("cases/a.out", "1"),
    ];
    assert_eq!(
        judged(&files, "", "--with given/main.s -I include --forbid pseudo,syscall:1"),
        "passed"
    );
}

#[test]
fn the_kinds_of_check_can_be_chosen() {
    let countdown = "f: li $s0, 0;jr $ra";
    assert_eq!(in_assembly(countdown, "call = 'f'\ncheck = ['clobbered']"), "passed");
    assert!(
        in_assembly(countdown, "call = 'f'\ncheck = true")
            .ends_with("`f` returns without restoring `$s0`")
    );

    let body = "lw $a0, -8($sp);move $t1, $t2;addi $t1, $t1, 1;li $v0, 1;syscall";
    let folder = Folder::with(&[("a.s", &assembly(body))]);
    let findings = |flag: &str| folder.hirc(&format!("run {flag} a.s")).error;
    let register = "a.s:4: check: `$t1` is used, but its value came from `$t2` before it was ever set\n  the value was read at a.s:3\n";
    let memory = "a.s:6: check: `$a0` is used, but its value came from stack memory that was not set\n  the value was read at a.s:2\n";
    assert_eq!(findings("--check"), [register, memory].concat());
    assert_eq!(findings("--check=unset-memory,not-restored"), memory);
}

#[test]
fn a_mistake_in_the_file_is_told_before_anything_runs() {
    let mistakes = [
        (
            "call = 'f'\nretruns = 1",
            "a.toml:2:1: error: unknown key `retruns`",
            "did you mean `returns`?",
        ),
        ("call = 'f'\n[after]\n'$t10' = 1", "a.toml:3:1: error: unknown register", "did you mean"),
        ("[before]\n$s0 = 1", "a.toml:2:", "needs quotes"),
        ("[after]\nx = 1\npoints = 2", "a.toml:3:1", "belongs above"),
        ("call = 'f'\nargs = [1]\n[after]\narg1 = [1]", "a.toml:4:1", "the call has 1 argument"),
        ("returns = 1", "a.toml:1:1", "needs a function"),
        ("call = 'f'\nargs = [4294967296]", "a.toml:2:9", "does not fit in 32 bits"),
        ("points = -1", "a.toml:1:10", "0 or more"),
        ("forbid = ['mutl']", "a.toml:1:11", "did you mean `mul"),
        ("version = 2\nnovelty = 1", "a.toml:1:11", "reads version 1"),
    ];
    for (toml, place, help) in mistakes {
        let ran = Folder::with(&[("a.s", "f: jr $ra"), ("a.toml", toml)]).hirc("test a.s");
        assert!(ran.error.contains(place) && ran.error.contains(help), "{ran:?}");
        assert_eq!(ran.ends(1, ""), "");
    }
    let folder = Folder::with(&[("a.s", "nop"), ("a.toml", "\u{FEFF}budget = 1\r\n")]);
    folder.hirc("test a.s --on vm").ends(2, "add `sim`");
    folder.write("a.toml", b"# caf\xe9\n[after]\ntext = 'caf\xe9'");
    folder.hirc("test a.s").ends(1, "a.toml:3:8: error: this string is not UTF-8");
}
