//! `hirc run --show`.

use crate::{Folder, assembly};

const SUM: &str = "int total;
int at(int a[], int i) { return a[i]; }
int main() {
    int a[3] = {4, 5, 6}, n, last = 0;
    cin >> n;
    for (int i = 0; i < n; i++)
        total += last = at(a, i);
    return 0;
}";

#[test]
fn registers_and_labels_are_shown_however_the_run_ends() {
    let start = ".data;total: .word 1, 2;.text;li $t0, 31;sw $t0, total";
    for (end, status) in [("jr $ra", 0), ("lw $t1, ($zero)", 70), ("loop: j loop", 124)] {
        let folder = Folder::with(&[("a.s", &assembly(&format!("nop;{start};{end}")))]);
        let ran = folder.hirc("run a.s --max-steps 99 --show $t0,total@2 --show /x$t0,*$t0");
        let shown =
            "$t0 = 31\ntotal@2 = {31, 2}\n$t0 = 0x1f\n*$t0 = <there is no memory at 0x0000001f>\n";
        assert!(ran.error.ends_with(shown), "{ran:?}");
        assert_eq!(ran.ends(status, shown), "");
    }
}

#[test]
fn variables_are_shown_as_the_program_left_them() {
    let folder = Folder::with(&[("sum.c", SUM)]);
    folder.hirc_with_input("run sum.c -O2 --show total", "3").ends(0, "total = 15\n");
    let command = "run sum.c -O0 --show total,last,i,a[1]";
    let shown = "total = 15\nlast = 6\ni = <not in scope when the run ended>\na[1] = 5\n";
    folder.hirc_with_input(command, "3").ends(0, shown);
    folder.hirc_with_input(command, "4").ends(70, "total = 15\nlast = 6\ni = 3\na[1] = 5\n");
}

#[test]
fn the_variables_of_main_outlast_its_return() {
    let text = "#include <stdio.h>\nint main(void) {\nint n = 6;\nprintf(\"%5d\", n);\nn *= 7;\n}";
    let ran = Folder::with(&[("a.c", text)]).hirc("run a.c -O0 --stats --show n");
    assert_eq!(ran.ends(0, "n = 42\ninstructions: "), "    6");
}

#[test]
fn a_bad_expression_is_refused_before_the_run() {
    let folder = Folder::with(&[("sum.c", SUM)]);
    for (flags, why) in [
        ("--show $t0,totl", "did you mean `total`?"),
        ("-O0 --show lasst", "did you mean `last`?"),
        ("--show total+", "expected a value at the end"),
        ("--show total.x", "is not a structure"),
        ("--show last", "compile with -O0"),
        ("--show total --on vm", "--show does not work on vm"),
    ] {
        folder.hirc(&format!("run sum.c {flags}")).ends(2, why);
    }
}
