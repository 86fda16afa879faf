//! `--check` on C, in each command that has it. tests/check has the findings themselves.

use super::Folder;

const FREED: &str = "#include <stdlib.h>
int main(void) {
    int *p = malloc(8);
    p[0] = 7;
    free(p);
    return p[0] & 0;
}";

const UNSET: &str = "#include <stdio.h>
int main(void) {
    int sum, n = 2;
    n = n + 1;
    sum += n;
    printf(\"%d\\n\", sum);
}";

#[test]
fn a_bad_access_ends_the_run_and_an_unset_value_does_not() {
    let folder = Folder::with(&[("freed.c", FREED), ("unset.c", UNSET)]);
    folder.hirc("run freed.c").ok();
    folder.hirc("run freed.c -O2 --check").ends(70, "freed.c:6: check: `p[0]` reads a block");
    folder.hirc("run freed.c --check=bounds,not-restored").ok();
    assert_eq!(folder.hirc("run unset.c -w --check").ends(0, "unset.c:5: check: `sum`"), "3\n");
}

#[test]
fn leaks_are_found_on_request() {
    let folder = Folder::with(&[("a.c", "#include <stdlib.h>\nint main(void) { malloc(3); }")]);
    folder.hirc("run a.c --check").ok();
    for kinds in ["leaks", "all"] {
        folder.hirc(&format!("run a.c --check={kinds}")).ends(0, "a.c:2: check: 1 block");
    }
}

#[test]
fn an_object_is_followed_into_other_files_and_into_assembly() {
    let main = "void fill(int *, int);\nint cells[2];\nint main(void) {\nfill(cells, 3);\n}";
    let in_c = "void fill(int *to, int n) {\nwhile (n--) *to++ = 0;\n}";
    let in_assembly = ".globl fill\nfill: sw $0, ($a0)\naddiu $a0, $a0, 4\n\
        addiu $a1, $a1, -1\nbnez $a1, fill\nmove $s0, $a0\njr $ra";
    let folder = Folder::with(&[("main.c", main), ("fill.c", in_c), ("fill.s", in_assembly)]);
    let rest = "writes past the end of `cells`, which has 2 elements: index 2\n  \
        `cells` is declared at main.c:2\n  called from main.c:4\n";
    folder.hirc("run main.c fill.c --check").ends(70, &format!("fill.c:2: check: `*to++` {rest}"));
    folder
        .hirc("run main.c fill.s --check")
        .ends(70, &format!("fill.s:2: check: this line {rest}"));
    folder.write("main.c", main.replace("3", "2"));
    folder.hirc("run main.c fill.s --check").ends(0, "`fill` returns without restoring `$s0`");
}

#[test]
fn a_test_is_judged_on_the_ordinary_build_and_checked_on_its_own() {
    let folder = Folder::with(&[("a.c", FREED), ("a.out", ""), ("a.toml", "budget = 400")]);
    folder.hirc("test a.c").ok();
    let failed = folder.hirc("test a.c --check --json a.json").ends(1, "");
    assert!(
        failed.contains("fails the check") && failed.contains("it was freed at a.c:5"),
        "{failed}"
    );
    assert!(folder.read("a.json").contains("a.c:6: check:"));

    folder.write("a.out", "more");
    folder.write("a.toml", "check = [\"dangling\"]");
    let failed = folder.hirc("test a.c").ends(1, "");
    assert!(failed.contains("wrong output") && failed.contains("a.c:6: check:"), "{failed}");

    folder.write("b.c", UNSET.replace("sum,", "sum = 0,"));
    folder.write("b.out", "3\n");
    folder.write("b.toml", "budget = 12");
    assert_eq!(folder.hirc("test b.c --check").ok(), "1 passed, 0 failed\n");
}

#[test]
fn the_arguments_of_a_case_are_objects_too() {
    let sum = "int sum(int *a, int n) {\nint s = 0;\nwhile (n >= 0) s += a[n--];\nreturn s;\n}";
    let case = "call = \"sum\"\nargs = [[3, 4], 2]\nreturns = 7\ncheck = true";
    let failed = Folder::with(&[("a.c", sum), ("a.toml", case)]).hirc("test a.c").ends(1, "");
    assert!(
        failed.contains("a.c:3: check: `a[n--]` reads past the end of an argument"),
        "{failed}"
    );
}

fn debug(folder: &Folder, commands: &[&str]) -> String {
    let mut command = folder.command("debug a.c -w --check --batch");
    commands.iter().for_each(|line| _ = command.args(["-e", line]));
    super::Ran::of(command, "").ok()
}

#[test]
fn the_debugger_stops_before_an_unset_value_is_used() {
    let commands = ["continue", "reverse-next", "print n", "continue", "continue"];
    let shown = debug(&Folder::with(&[("a.c", UNSET)]), &commands);
    let finding = "a.c:5: check: `sum` is used before it is given a value\n  \
        `sum` is declared in `main` at a.c:3\n#0  main () at a.c:5\n5\t    sum += n;\n";
    assert_eq!(shown.matches(finding).count(), 2, "{shown}");
    assert!(
        shown.contains("n = 2\n") && shown.ends_with("3\nThe program exited with status 0.\n"),
        "{shown}"
    );
}

#[test]
fn going_back_brings_a_freed_block_to_life() {
    let commands = ["continue", "break 4", "reverse-continue", "next", "print *p", "continue"];
    let shown = debug(&Folder::with(&[("a.c", FREED)]), &commands);
    assert_eq!(shown.matches("check:").count(), 2, "{shown}");
    assert_eq!(shown.matches("a.c:6: check: `p[0]` reads").count(), 2, "{shown}");
    assert!(shown.contains("*p = 7\n"), "{shown}");
}

#[test]
fn a_test_that_cannot_be_checked_says_so() {
    let folder = Folder::with(&[("a.c", "int main() { return 0; }"), ("a.out", "")]);
    folder.hirc("test a.c --on vm --check").ends(0, "nothing is checked");
}
