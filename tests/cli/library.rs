//! The parts of the C library that depend on what is round the program: its command line, its files, and assembly.

use hirc::Engine::{Mars, Qemu, Sim, Spim, Vm};

use crate::Folder;
use crate::common::{installed, skip};

fn prints_on_every_engine(program: &str, flags: &str, output: &str) {
    for engine in [Sim, Vm, Spim, Mars, Qemu].into_iter().filter(|&engine| installed(engine)) {
        let ran = Folder::with(&[("a.c", program)]).hirc(&format!("run a.c --on {engine} {flags}"));
        assert_eq!((ran.status, &*ran.output), (0, output), "{engine}: {}", ran.error);
    }
}

#[test]
fn main_gets_the_command_line() {
    let program = r#"
        #include <stdio.h>
        int main(int argc, char **argv, char **environment) {
            for (int i = 0; i < argc; i++) printf("[%s]", argv[i]);
            return argv[argc] || *environment;
        }"#;
    prints_on_every_engine(program, "-O2 -- one 22", "[main][one][22]");
    prints_on_every_engine(program, "-O0", "[main]");
}

#[test]
fn freopen_redirects_every_way_in_and_out() {
    let program = r#"
        #include <fcntl.h>
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {
            int n, file = creat("in.txt", 0644);
            char text[40] = "";
            write(file, "-12 7 x", 7);
            close(file);
            freopen("in.txt", "r", stdin);
            freopen("out.txt", "w", stdout);
            scanf("%d", &n);
            printf("%d %3d ", n, n);
            cin >> n;
            cout << n;
            getchar();
            putchar(getchar());
            fputs("!", stdout);
            freopen("/dev/tty", "w", stdout);
            read(open("out.txt", O_RDONLY), text, sizeof text);
            printf("<%s> %d %d", text, !freopen("none.txt", "r", stdin), getchar());
        }"#;
    prints_on_every_engine(program, "-O1", "<-12 -12 7x!> 1 -1");
}

#[test]
fn a_file_takes_back_a_byte_after_scanf_and_all_that_were_read() {
    let program = r#"
        #include <stdio.h>
        int main(void) {
            char text[8];
            int n;
            FILE *file = fopen("back.txt", "w");
            fprintf(file, "12,34%507sabc", "");
            fclose(file);
            file = fopen("back.txt", "r");
            fscanf(file, "%d", &n);
            ungetc('7', file);
            printf("%s|", fgets(text, 5, file));
            // These bytes lie on both sides of the end of the first buffer.
            fseek(file, 510, SEEK_SET);
            for (n = fread(text, 1, 4, file); n > 0; n--) ungetc(text[n - 1], file);
            printf("%ld", ftell(file));
            printf("%s", fgets(text, sizeof text, file));
        }"#;
    prints_on_every_engine(program, "-O1", "7,34|510  abc");
}

#[test]
fn a_jump_passes_between_c_and_assembly() {
    let c = r#"
        #include <setjmp.h>
        jmp_buf in_c, in_assembly;
        void catcher(void);
        void thrower(void) { longjmp(in_assembly, 5); }
        int main(void) { int value = setjmp(in_c); if (!value) catcher(); return value; }"#;
    let assembly = "
        .globl catcher
        catcher: addiu $sp, $sp, -24
            li $s0, 30
            la $a0, in_assembly
            jal _setjmp
            bnez $v0, caught
            li $s0, 0
            jal thrower
        caught: la $a0, in_c
            addu $a1, $s0, $v0
            jal longjmp";
    let folder = Folder::with(&[("a.c", c), ("b.s", assembly)]);
    for level in 0..3 {
        assert_eq!(folder.hirc(&format!("run a.c b.s -O{level}")).status, 35);
    }
}

#[test]
fn gcc_can_jump_with_hircs_header() {
    let Ok(gcc) = which::which("mipsel-linux-gnu-gcc") else { return skip("mipsel GCC") };
    let program = "#include <setjmp.h>\njmp_buf b;\n\
        int main(void) { int value = setjmp(b); if (!value) longjmp(b, 7); return value; }";
    let headers = concat!(env!("CARGO_MANIFEST_DIR"), "/runtime/support/include");
    let flags = ["-O2", "-mno-abicalls", "-fno-pic", "-nostdinc", "-isystem", headers];
    let mut gcc = assert_cmd::Command::new(gcc);
    let built = gcc.args(flags).args(["-S", "-xc", "-", "-o-"]).write_stdin(program).unwrap();
    let folder = Folder::with(&[("a.s", str::from_utf8(&built.stdout).unwrap())]);
    assert_eq!(folder.hirc("run a.s").status, 7);
}

#[test]
fn a_jump_to_nowhere_is_an_error_at_its_line() {
    for (before, cause) in [("", "that setjmp has not set"), ("set();", "that has returned")] {
        let text = format!(
            "#include <setjmp.h>\njmp_buf b; void set(void) {{ setjmp(b); }}\n\
             int main(void) {{ {before} longjmp(b, 1); }}"
        );
        for engine in [Sim, Vm] {
            let ran = Folder::with(&[("a.c", &text)]).hirc(&format!("run a.c --on {engine}"));
            assert!(ran.error.starts_with("a.c:3: runtime error: "), "{}", ran.error);
            // The VM knows that the frame is gone, and so stops at the library's first look into it.
            ran.ends(70, if engine == Vm && !before.is_empty() { "wild pointer" } else { cause });
        }
    }
}

#[test]
fn sleeping_takes_none_of_a_tests_time() {
    let program = "#include <unistd.h>\nint main(void) { return sleep(4000000) + usleep(999999); }";
    let folder = Folder::with(&[("a.c", program), ("a.out", "")]);
    assert_eq!(folder.hirc("test a.c --on sim,vm").status, 0);
}

#[test]
fn what_is_missing_is_refused_once_with_advice() {
    for (text, name, advice) in [
        ("#include <windows.h>\n#include <pthread.h>", "<windows.h>", "`sleep`"),
        ("#include <netinet/in.h>", "<netinet/in.h>", "no network"),
        ("void f(void) { clrscr(); } void g(void) { clrscr(); }", "`clrscr`", "`printf`"),
        ("__complex__ double a; __complex__ float b;", "`__complex__`", "<complex.h>"),
    ] {
        let ran = Folder::with(&[("a.c", text)]).hirc("a.c");
        assert_eq!((ran.status, ran.error.matches("error:").count()), (1, 1), "{}", ran.error);
        assert!(ran.error.contains(name) && ran.error.contains(advice), "{}", ran.error);
    }
}
