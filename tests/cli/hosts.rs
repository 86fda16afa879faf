//! Files: `fopen` under SPIM with the flags of each host, and writes that fail.

use std::process::Command;

use hirc::Engine::{Mars, Qemu, Sim, Spim, Vm};

use crate::common::installed;
use crate::{Folder, Ran};

/// Opens a file that is there and one that is not in each mode, writes to them, and reads them.
const EVERY_MODE: &str = r#"
#include <stdio.h>
#include <string.h>
int main(void) {
    const char *modes[] = {"r", "w", "a", "r+", "w+", "a+"}, *kinds[] = {"old", "new"};
    for (int i = 0; i < 12; i++) {
        char name[20], text[20] = "";
        const char *mode = modes[i / 2];
        FILE *file = fopen(strcat(strcpy(name, kinds[i % 2]), mode), mode);
        if (file && strcmp(mode, "r")) {
            fseek(file, 0, SEEK_END);
            fputs("more", file);
        }
        if (file) {
            rewind(file);
            fgets(text, sizeof text, file);
        }
        printf("%s %s %d\n", name, text, file ? fclose(file) : 9);
    }
    FILE *file = fopen("unreadable", "a");
    if (file) fputs("more", file);
}"#;

/// Each file, what the program reads from it and gets from `fclose`, and what it holds in the end.
const EXPECTED: [(&str, &str, Option<&str>); 12] = [
    ("oldr", "original 0", Some("original")),
    ("newr", " 9", None),
    ("oldw", " 0", Some("more")),
    ("neww", " 0", Some("more")),
    ("olda", " 0", Some("originalmore")),
    ("newa", " 0", Some("more")),
    ("oldr+", "originalmore 0", Some("originalmore")),
    ("newr+", " 9", None),
    ("oldw+", "more 0", Some("more")),
    ("neww+", "more 0", Some("more")),
    ("olda+", "originalmore 0", Some("originalmore")),
    ("newa+", "more 0", Some("more")),
];

fn try_every_mode(what: &str, run: impl Fn(&Folder) -> Ran) {
    let folder = Folder::with(&[("a.c", EVERY_MODE), ("unreadable", "original")]);
    let old = EXPECTED.iter().filter(|(name, ..)| name.starts_with("old"));
    old.for_each(|(name, ..)| folder.write(name, "original"));
    let lines: String = EXPECTED.iter().map(|(name, read, _)| format!("{name} {read}\n")).collect();
    assert_eq!(run(&folder).ok(), lines, "{what}");
    for (name, _, contents) in EXPECTED {
        let found = std::fs::read_to_string(folder.path(name)).ok();
        assert_eq!(found.as_deref(), contents, "{what}: {name}");
    }
    assert!(["original", "originalmore"].contains(&&*folder.read("unreadable")), "{what}");
}

#[test]
fn every_mode_works_under_spim_on_every_host() {
    if !installed(Spim) {
        return;
    }
    let scratch = Folder::with(&[]);
    let library = scratch.path("host.so");
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "tests/cli/other_host.c", "-o"]).arg(&library);
    assert!(compiler.status().unwrap().success());
    // hirc itself must not get the other host's flags.
    let spim = which::which("spim").unwrap();
    let script =
        format!("#!/bin/sh\nLD_PRELOAD='{}' exec '{}' \"$@\"\n", library.display(), spim.display());
    scratch.write("script", script);
    // A copy that another process made cannot be held open by a child of another test.
    let mut install = Command::new("install");
    assert!(
        install.args([scratch.path("script"), scratch.path("spim")]).status().unwrap().success()
    );
    for host in ["linux", "macos", "windows", "linux, closed", "macos, closed"] {
        try_every_mode(host, |folder| {
            let mut command = folder.command("run a.c --on spim");
            command.env("PATH", scratch.path(".")).env("HOST", host);
            Ran::of(command, "")
        });
    }
}

#[test]
fn every_mode_works_on_the_bundled_machines() {
    for flags in ["--on vm", "--dialect mars", "--dialect spim"] {
        try_every_mode(flags, |folder| folder.hirc(&format!("run a.c {flags}")));
    }
}

#[test]
fn a_failed_write_is_reported() {
    let program = r#"
#include <stdio.h>
int main(void) {
    FILE *full = fopen("/dev/full", "w"), *good = fopen("good", "w");
    fprintf(full, "%d", 1);
    fputs("text", good);
    printf("%d %d", fflush(full), fflush(NULL));
    printf(" %d %d", ferror(full) != 0, ferror(good));
    fputc('x', full);
    printf(" %d", fclose(full));
    printf(" %d", fflush(NULL));
    printf(" %d", fclose(good));
}"#;
    let folder = Folder::with(&[("a.c", program)]);
    for engine in [Sim, Vm, Spim, Mars, Qemu].into_iter().filter(|&engine| installed(engine)) {
        let ran = folder.hirc(&format!("run a.c --any-file --on {engine}"));
        assert_eq!(ran.ok(), "-1 -1 1 0 -1 0 0", "{engine}");
    }
}
