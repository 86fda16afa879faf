//! Random listings, right and wrong, give the same result on their machine and as HIR.

use hirc_courses::Options;
use proptest::prelude::*;
use proptest::sample::select;

use crate::harness::*;

/// Pieces of code in any order, with each label somewhere among them. `|` splits a piece's lines.
fn code(pieces: &'static [&str], labels: &'static [&str]) -> impl Strategy<Value = String> {
    let pieces = prop::collection::vec(select(pieces), 1..24);
    let all = pieces.prop_map(move |pieces| [&pieces, labels].concat()).prop_shuffle();
    all.prop_map(|lines| lines.join("\n").replace('|', "\n"))
}

fn agree(name: &str, text: &str) -> Result<(), TestCaseError> {
    const INPUT: &str = "3 0 -2147483648 2147483647 1 x";
    let program = load(name, text, Options { memory_words: Some(512), ..O1 });
    if let Some(expected) = on_machine(&*program, INPUT, 5_000) {
        let found = as_hir(&*program, INPUT);
        let untranslatable = found.contains("store into code") || found.contains("computed jump");
        prop_assert!(untranslatable || found == expected, "{text}\n{expected}\n{found}");
    }
    Ok(())
}

const STACK: &[&str] = &[
    "push 0",
    "push 1",
    "push 7",
    "rvalue a",
    "rvalue b",
    "lvalue a",
    "lvalue b",
    "pop",
    ":=",
    "copy",
    "+",
    "-",
    "div",
    "<",
    "not",
    "print",
    "copy|print",
    "goto x",
    "gofalse x",
    "gotrue y",
    "lvalue a|rvalue a|push 1|+|:=",
    "lvalue b|rvalue a|:=",
    "rvalue a|print",
    "push 2|+",
    "rvalue a|push 3|<|gotrue x",
    "rvalue b|gofalse y",
    "halt",
];

const PCODE: &[&str] = &[
    "push 0",
    "push 5",
    "push a",
    "push b",
    "push n",
    "pop",
    "pop a",
    "pop b",
    "pop n",
    "add",
    "div",
    "neg",
    "jmp x",
    "jz y",
    "print \"%d\"",
    "readint \"\"",
    "var c",
    "push c",
    "pop c",
    "push 1|pop a",
    "push 2|pop b",
    "push a|pop b",
    "push a|print \"%d\"",
    "push n|jz x",
    "push n|push 1|sub|pop n",
    "push n|push 0|cmple|jz y",
    "push b|push 3|pop b|print \"%d\"",
    "push n|$f",
    "push 0|$f|pop",
    "push 1|$f|pop a",
    "ret",
    "ret ~",
    "ret a",
    "ret 4",
    "exit b",
];

const OBJECT: &[&str] = &[
    "IN ax 0",
    "IN bx 0",
    "IN cx 1",
    "OUT ax 0",
    "OUT flag 0",
    "OUT top 0",
    "OUT cx 1",
    "ADD ax ax bx",
    "SUB flag ax bx",
    "SUB flag bx flag",
    "MUL bx ax pc",
    "DIV cx ax bx",
    "LD ax 1 bp",
    "LD bx -1 top",
    "ST ax 1 bp",
    "ST bx 0 ax",
    "LDA top 200 top",
    "LDA pc 2 pc",
    "LDC ax 3",
    "LDC bx -5",
    "MOV bp top",
    "MOV top ax",
    "MOV pc ax",
    "PUSH ax",
    "PUSH top",
    "PUSH pc",
    "POP bx",
    "POP top",
    "POP pc",
    "JNL 4",
    "JNG 7",
    "JNE 2",
    "JUMP 9",
];

const MODEL: &[&str] = &[
    "0",
    "1",
    "2",
    "66",
    "100",
    "510",
    "x",
    "y",
    "v",
    "ADD",
    "SUB",
    "DIV",
    "NEG",
    "RSHIFT",
    "DUP",
    "DROP",
    "SWAP",
    "ROT",
    "OVER",
    "DROPN",
    "PUSHN",
    "2 PUSHN",
    "LOAD",
    "SAVE",
    "GETIP",
    "JMP",
    "GETSP",
    "SETSP",
    "GETFP",
    "SETFP",
    "GETRV",
    "SETRV",
    "CMP",
    "x JLT",
    "y JNE",
    "JEQ",
    "x CALL",
    "1 RETN",
    "IN",
    "OUT",
    "DUP OUT",
    "HALT",
    "GETSP 1 SUB LOAD OUT",
    "GETSP 9 SAVE",
    "v LOAD",
    "v OVER SAVE",
    "GETSP 2 ADD SETSP",
    "509 LOAD OUT",
    "7 8 9 ADD ADD",
    "70 PUSHN",
];

proptest! {
    #![proptest_config(cases(256))]

    #[test]
    fn stack_code(text in code(STACK, &["label x", "label y"])) {
        agree("stack", &format!("push 4\npush 1\npush 0\n{text}"))?;
    }

    #[test]
    fn pcode(main in code(PCODE, &["x:", "y:"]), f in code(PCODE, &["x:", "y:"])) {
        let end = "ret\nvar c\nENDFUNC";
        let main = format!("FUNC @main:\nvar a, b, n\npush 2\npop n\npush 8\n{main}\n{end}");
        agree("pcode", &format!("{main}\nFUNC @f:\narg n\nvar a, b\npush 6\npush 7\n{f}\n{end}"))?;
    }

    #[test]
    fn object_code(text in code(OBJECT, &[])) {
        agree("object", &text)?;
    }

    #[test]
    fn model_assembly(text in code(MODEL, &[":x", ":y"]), one_line: bool) {
        let text = format!("3 4 5 6\n{text}\nHALT :v 5");
        agree("model", &if one_line { words(&text) } else { text })?;
    }
}
