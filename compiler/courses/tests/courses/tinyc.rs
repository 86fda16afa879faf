//! TinyC, Pcode and its machine.

use crate::harness::*;

/// The stack after the last line of a listing, whose lines are split at `|`.
fn stack_after(text: &str) -> String {
    let steps = trace("pcode", &text.replace(" | ", "\n"), "2");
    let last = steps.last().unwrap();
    last[last.find('[').unwrap()..].to_string()
}

#[test]
fn the_stack_diagrams_of_the_chapter() {
    for (text, expected) in [
        ("var a", "[a=/]"),
        ("var x, y, z", "[x=/ y=/ z=/]"),
        ("push 2", "[2]"),
        ("var a | push 5 | pop a", "[a=5]"),
        ("var a | push 5 | pop a | push a", "[a=5 5]"),
        ("push 1 | push 2 | pop", "[1]"),
        ("push 5 | push 12 | add", "[17]"),
        ("push 5 | push 12 | sub", "[-7]"),
        ("push 5 | push 12 | cmpgt", "[0]"),
        ("push 12 | neg", "[-12]"),
        ("push 1 | push 2 | print \"(%d, %d)\"", "[]"),
        ("readint \"Input: \"", "[2]"),
        ("var x | push 1 | push 2 | push 3 | mul | add | pop x", "[x=7]"),
        (
            "var a, b | push 1 ; a | push 2 | push 3 | mul | add | pop a | push 8 | push 5 | sub | pop b",
            "[a=7 b=3]",
        ),
    ] {
        assert_eq!(stack_after(text), expected, "{text}");
    }
}

#[test]
fn input_output_and_exit() {
    gives(
        "pcode",
        &[
            ("print \"Hello world\"", "Hello world\n"),
            ("push 1 | push 2 | print \"(%d, %d)\"", "(1, 2)\n"),
            ("push 5 | print '%d%% ; \"so\" %%d\\t\\q'", "5% ; \"so\" %d\t\\q\n"),
            ("exit 0 | print \"no\"", ""),
            ("var a | push 3 | pop a | exit a", "<3>"),
            ("push 4 | exit ~", "<4>"),
        ],
    );
    let text = "var x\nreadint \"Input: \"\npop x\nexit x";
    assert_eq!(run("pcode", text, "2\n"), "Input: <2>");
    assert_eq!(run("pcode", text, "two"), "Input: <2: invalid input>");
}

#[test]
fn functions() {
    gives(
        "pcode",
        &[
            (
                "push 7 | push 2 | $f | exit ~ | FUNC @f: | arg a, b | push a | push b | sub | ret ~ | ENDFUNC",
                "<5>",
            ),
            (
                "FUNC @main: | main.var a | $f | pop a | ret a | ENDFUNC@main | FUNC @f: | ret 3 | ENDFUNC",
                "<3>",
            ),
            ("FUNC @main: | print \"a\" | ENDFUNC", "a\n"),
            ("FUNC @main: | exit 9 | ENDFUNC | print \"outside\" | $main", "outside\n<9>"),
            (
                "push 1 | $f | print \"%d\" | push 0 | $f | print \"%d\" | FUNC @f: | arg n | push n | jz no | ret 8 | no: ret | ENDFUNC",
                "8\n<6: the top of the stack is read before it is set>",
            ),
        ],
    );
}

#[test]
fn run_time_errors() {
    gives(
        "pcode",
        &[
            ("var a | push a", "<2: variable `a` is read before it is set>"),
            ("var a, b | pop a", "<2: the top of the stack is read before it is set>"),
            ("push a | var a", "<1: variable `a` is used before its `var`>"),
            ("var a | pop | push a", "<3: variable `a` has been popped off the stack>"),
            ("top: var a | jmp top", "<1: variable `a` is declared again>"),
            ("push 1 | add", "<2: stack underflow>"),
            ("push 1 | $f | FUNC @f: | arg a | pop | ENDFUNC", "<5: stack underflow>"),
            ("top: push 1 | jmp top", "<1: stack overflow>"),
            ("push 1 | push 0 | mod", "<3: division by zero>"),
        ],
    );
    let endless = load("pcode", "FUNC @main:\n$main\nENDFUNC", O1);
    assert_eq!(on_machine(&*endless, "", u64::MAX).unwrap(), "<2: stack overflow>");
}

#[test]
fn listing_errors() {
    refuses(
        "pcode",
        &[
            ("var count\npush coumt", "2: unknown variable `coumt` (did you mean `count`?)"),
            ("jmp out\nFUNC @f:\nout:\nENDFUNC", "1: unknown label `out`"),
            ("$f", "1: unknown function `f`"),
            ("FUNC @f:\nENDFUNC", "2: the program has no function `main`"),
            ("FUNC @main:\nret", "1: function `main` has no `ENDFUNC`"),
            ("FUNC @main:\narg a\nENDFUNC", "1: `main` takes no arguments"),
            ("FUNC @f:\npush 1\narg a\nENDFUNC", "3: `arg` must be the first line of a function"),
            ("ret", "1: `ret` is outside a function"),
            ("print \"%s\"", "1: `print` knows only `%d` and `%%`"),
            ("print \"a", "1: this text has no closing `\"`"),
            ("cmpgr", "1: unknown instruction `cmpgr` (did you mean `cmpge`?)"),
        ],
    );
}

#[test]
fn source_expressions_of_the_chapter() {
    let text = "int main() { int a, b; a = 1 + 2 * 3; b = 8 - 5; print(\"(%d, %d)\", 1, 2); \
        a = readint(\"Input: \"); }";
    assert_eq!(
        words(&listing("tinyc", text, "pcode", O1)),
        "FUNC @main: var a, b push 1 push 2 push 3 mul add pop a push 8 push 5 sub pop b \
         push 1 push 2 print \"(%d, %d)\" readint \"Input: \" pop a ENDFUNC"
    );
}

#[test]
fn source_control_flow() {
    let text =
        "void f(int n) { while (n) { if (n) { break; } else { continue; } } } int main() { f(1); }";
    assert_eq!(
        words(&listing("tinyc", text, "pcode", O1)),
        "FUNC @f: arg n _begWhile_1: push n jz _endWhile_1 _begIf_1: push n jz _elIf_1 \
         jmp _endWhile_1 jmp _endIf_1 _elIf_1: jmp _begWhile_1 _endIf_1: jmp _begWhile_1 \
         _endWhile_1: ENDFUNC FUNC @main: push 1 $f pop ENDFUNC"
    );
}

#[test]
fn source_semantics() {
    gives(
        "tinyc",
        &[
            (
                "#include <none> | int main() { return 0 && f(1) || f(2); } | int f(int n) { print(\"%d\", n); return n; }",
                "1\n2\n<1>",
            ),
            (
                "void main() { int i = 0; while (i < 2) { int j; j = i; i = j + 1; } print(\"%d\", i); }",
                "2\n",
            ),
            ("int main() { int a; | return a; }", "<2: variable `a` is read before it is set>"),
            (
                "int f() { } | int main() { return f(); }",
                "<2: the top of the stack is read before it is set>",
            ),
        ],
    );
}

#[test]
fn source_errors() {
    refuses(
        "tinyc",
        &[
            (
                "int main() { a = 1;\nint a; b = 1; }",
                "1: `a` is not declared\n2: `b` is not declared",
            ),
            ("int main() { int a;\nint a; }", "2: variable `a` is defined twice"),
            ("int main() { prinf(\"a\"); }", "1: unknown function `prinf` (did you mean `print`?)"),
            ("int f(int a) { return a; } int main() { f(); }", "1: `f` takes 1 argument, not 0"),
            ("void f() { } int main() { return f(); }", "1: `f` returns no value"),
            ("void main() { return 1; }", "1: a `void` function cannot return a value"),
            ("int main() { print(\"%d\"); }", "1: this format takes 1 argument, not 0"),
            ("int main() { break; }", "1: `break` is outside a loop"),
            ("int main() { return \"a\"; }", "1: only `print` and `readint` take a string"),
        ],
    );
}

#[test]
fn source_needs_no_memory_or_checks() {
    let text = "int main() { int a; a = 1; while (a < 9) { a = f(a); } return a; } \
        int f(int n) { if (n) { return n * 2; } else { return 1; } }";
    let hir = load("tinyc", text, O1).lower().to_string();
    assert!(!hir.contains("load") && !hir.contains("fail"), "{hir}");
}
