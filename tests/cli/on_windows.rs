//! What only Windows needs.

use crate::{FACT_C, FACT_OF_5, Folder};

#[test]
fn wildcards_are_expanded() {
    let folder = Folder::with(&[("fact.c", FACT_C), ("fact.in", "5"), ("fact.out", FACT_OF_5)]);
    assert_eq!(folder.hirc_with_input("run f*.c", "5\r\n").ok(), FACT_OF_5);
    assert!(folder.hirc("test *.c").ok().contains("1 passed"));
}

#[test]
fn output_can_be_thrown_away() {
    assert_eq!(Folder::with(&[("fact.c", FACT_C)]).hirc("fact.c -o NUL").ok(), "");
}

#[test]
fn a_program_cannot_open_a_device_by_its_reserved_name() {
    let program = r#"#include <stdio.h>
        int main() { return fopen("nul", "w") || fopen("con.txt", "w") || !fopen("a.txt", "w"); }"#;
    let folder = Folder::with(&[("a.c", program), ("a.out", "")]);
    assert!(folder.hirc("test a.c").ok().contains("1 passed"));
}
