//! SIMPLE, its quadruples and its register machine.

use crate::harness::*;

pub const FIGURE_10_1: &str = "main ()
{ int a1,b;
    read(a1,b);
    { int x,y;
        if a1<b+2 then x=5+6*3; else x=6;
        write(x,5+4);
    }
    return;
}";

fn numbered(lines: &str, separator: &str) -> String {
    lines.split(separator).enumerate().map(|(at, line)| format!("[{at}] {line}\n")).collect()
}

#[test]
fn table_10_3() {
    let left = "(JUMP,-,-,L1) (ENTRY,9,8,L1) (READ,-,-,a1) (READ,-,-,b) (ADD,b,2,T1) \
        (LTC,a1,T1,T2) (JPC,T2,-,L2) (MUL,6,3,T3) (ADD,5,T3,T4) (ASS,T4,-,x) (JUMP,-,-,L3) \
        (LAB,-,-,L2) (ASS,6,-,x) (LAB,-,-,L3) (WRITE,-,-,x) (ADD,5,4,T5) (WRITE,-,-,T5) (RET,-,-,-)";
    let right = left.replace("MUL,6,3,T3", "ASS,18,-,T3").replace("ADD,5,4,T5", "ASS,9,-,T5");
    assert_eq!(listing("simple", FIGURE_10_1, "quads", O0), numbered(left, " "));
    assert_eq!(listing("simple", FIGURE_10_1, "quads", O1), numbered(&right, " "));
}

#[test]
fn figure_10_10() {
    let figure = "JUMP 1, PUSH bp, MOV bp top, LDA top 8 bp, IN ax 0, ST ax 0 bp, IN ax 0, \
        ST ax 2 bp, LD ax 2 bp, LDC bx 2, ADD ax ax bx, LDA top 2 top, ST ax 8 bp, LD ax 0 bp, \
        LD bx 8 bp, SUB flag ax bx, JNL 28, LDC ax 18, LDA top 2 top, ST ax 10 bp, LDC ax 5, \
        LD bx 10 bp, ADD ax ax bx, LDA top 2 top, ST ax 12 bp, LD ax 12 bp, ST ax 4 bp, JUMP 30, \
        LDC ax 6, ST ax 4 bp, LD ax 4 bp, OUT ax 0, LDC ax 9, LDA top 2 top, ST ax 14 bp, \
        LD ax 14 bp, OUT ax 0, MOV top bp, POP bp, POP pc";
    assert_eq!(listing("simple", FIGURE_10_1, "object", O1), numbered(figure, ", "));
}

#[test]
fn figure_10_1() {
    assert_eq!(run("simple", FIGURE_10_1, "1 2"), "23\n9\n");
    assert_eq!(run("simple", FIGURE_10_1, "4 2"), "6\n9\n");
    assert_eq!(run("simple", FIGURE_10_1, "2147483647 -9"), "6\n9\n");
    assert_eq!(run("simple", FIGURE_10_1, "-2147483648 +9"), "23\n9\n");
    assert_eq!(run("simple", FIGURE_10_1, "4"), "<3: end of input>");
    for input in ["4 x", "4 2x", "4 -", "4 2147483648", "4 99999999999999999999999"] {
        assert_eq!(run("simple", FIGURE_10_1, input), "<3: invalid input>");
    }
}

/// The addresses of table 10-1, and the overlap of figure 10-9.
#[test]
fn blocks_in_a_row_share_storage() {
    let text = "main() { char x, b; x = 'x'; b = 'b';
        { int y; y = 1; { int b; b = 7; } { int x; write(x); x = 2; } } write(x, b); }";
    let object = listing("simple", text, "object", O1);
    let stores = object.lines().filter_map(|line| line.split_once("ST ax ")).map(|parts| parts.1);
    assert_eq!(stores.collect::<Vec<_>>(), ["0 bp", "1 bp", "2 bp", "4 bp", "4 bp"]);
    assert_eq!(run("simple", text, ""), "7\nx\nb\n");
}

#[test]
fn types_and_procedures() {
    let text = "show() { bool t; char c; read(t, c); write(t, c); t = c == '\\'; write(t);
        if t then return; t = c > '''; write(t); show(); }
        main() { show(); write(0, true); }";
    assert_eq!(run("simple", text, "5 a 0\n\\"), "1\na\n0\n1\n0\n\\\n1\n0\n1\n");
    assert_eq!(run("simple", text, "5 "), "<1: end of input>");
}

#[test]
fn a_call_finds_what_the_last_one_left() {
    gives(
        "simple",
        &[("f() { int a; a = 5; } g() { int b; write(b); } main() { f(); g(); }", "5\n")],
    );
}

#[test]
fn a_chosen_memory_runs_out_alike() {
    let options = hirc_courses::Options { memory_words: Some(9), ..O1 };
    let program = load("simple", "main() { int a;\nwrite(1);\nmain(); }", options);
    let expected = "1\n1\n<1: stack overflow>";
    assert_eq!(on_machine(&*program, "", 1000).unwrap(), expected);
    assert_eq!(as_hir(&*program, ""), expected);
}

#[test]
fn object_code() {
    gives(
        "object",
        &[
            ("opLDC ax, 7 | ldc bx 2 | OPDIV cx ax bx | OUT cx 0 | OUT pc 0 | POP pc", "3\n4\n"),
            ("LDA pc 2 pc | OUT ax 0 | POP pc", ""),
            ("DIV ax ax bx", "<1: division by zero>"),
            ("POP ax", "<1: stack underflow>"),
            ("PUSH ax | JUMP 0", "<1: stack overflow>"),
            ("LD ax -1 bp", "<1: bad address>"),
            ("LDC ax 9 | MOV pc ax", "<2: jump outside the program>"),
            ("LDC ax 9", "<1: ran past the end of the program>"),
        ],
    );
}

#[test]
fn errors() {
    refuses(
        "simple",
        &[
            ("main() { int a;\nchar a; }", "2: `a` is declared twice"),
            (
                "main() { { int a; }\na = 1;\nb = a; }",
                "2: `a` is not declared (a name must be declared before it is used)\n3: `b`",
            ),
            (
                "main() { int count; coumt = 1; }",
                "1: `coumt` is not declared (did you mean `count`?)",
            ),
            ("f() { g(); } g() {} main() {}", "1: `g` is not declared"),
            ("main() {} f() {}", "1: the last procedure must be `main`"),
            ("main() { int a; a = 'c'; }", "1: cannot assign `char` to `a`, which is `int`"),
            ("main() { write('a' + 1); }", "1: `+` needs two `int` operands, not `char` and `int`"),
            (
                "main() { write(true * true); }",
                "1: `*` needs two `int` operands, not `bool` and `bool`",
            ),
            (
                "main() { if 1 < 'a' then return; }",
                "1: `<` needs operands of one type, not `int` and `char`",
            ),
            ("main() { if 1 then return; }", "1: a condition must be `bool`, not `int`"),
            ("main() { int a; a(); }", "1: `a` is a variable, not a procedure"),
            ("main() { main = 1; }", "1: `main` is a procedure, not a variable"),
            ("main() { write(2 - 1); }", "1: SIMPLE has no operator `-`"),
            ("main() { if (1 < 2) then return; }", "1: a comparison cannot be in brackets"),
            ("main() { while (1) {} }", "1: `while` is not declared (SIMPLE has no loops"),
            ("main() { return; int a; }", "1: declarations must come before"),
            ("main() {\nreturn;", "1: this `{` has no `}`"),
        ],
    );
    refuses(
        "object",
        &[
            ("[0] JUMP 1\n[2] POP pc", "2: this is instruction 1"),
            ("LDC ex 1", "1: expected a register, found `ex`"),
            ("OUT ax 2", "1: expected 0 for an integer or 1 for a character, found `2`"),
            ("; nothing", "1: expected an instruction before the end of the file"),
        ],
    );
}

#[test]
fn the_trace_shows_the_registers_and_the_stack() {
    assert_eq!(
        trace("object", "LDC bx 5\nPUSH bx", "")[1],
        "2: [1] PUSH bx ax=0 bx=5 cx=0 dx=0 top=1 bp=0 flag=0 [5]"
    );
}

#[test]
fn compiled_code_needs_no_memory() {
    let hir = load("simple", FIGURE_10_1, O1).lower().to_string();
    assert!(!hir.contains("load") && !hir.contains("store"), "{hir}");
}
