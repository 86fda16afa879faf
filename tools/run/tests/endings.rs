//! Every bundled machine tells the same ending, with its cause and place, and can pause for input.

use std::sync::Arc;

use hirc_build::{Build, Settings};
use hirc_host::{Ending, Host, Limits, Machine, Pause};
use hirc_run::{Options, Place, Report, Runnable};
use hirc_source::Memory;

/// Runs on the VM and on the simulator, a few steps and a byte of input at a time.
fn on_both(text: &str, input: &str) -> [(Report, String); 2] {
    let files = Arc::new(Memory::from_iter([("a.c", text)]));
    let build = Arc::new(Build::load(&["a.c".into()], files, Settings::default()).unwrap());
    [Runnable::on_vm, Runnable::on_simulator].map(|prepare| {
        let runnable = prepare(build.clone()).unwrap();
        let mut run = runnable.start(&Options::default(), Host::new(Limits::DEFAULT));
        let (mut input, mut output) = (input.bytes(), Vec::new());
        loop {
            let pause = run.run(7);
            output.extend(run.host().take_written().output);
            match (pause, input.len()) {
                (Pause::Ended(ending), _) => {
                    return (run.report(ending), String::from_utf8(output).unwrap());
                }
                (Pause::Input, 0) => run.host().end_input(),
                (Pause::Input, _) => run.host().give_input(&[input.next().unwrap()]),
                _ => {}
            }
        }
    })
}

#[test]
fn a_fault_has_its_cause_and_line() {
    for (statement, cause) in [
        ("return 6 / (n - 5);", "division by zero"),
        ("int a[3]; a[n] = 1; return a[0];", "array index out of bounds: index 5, length 3"),
        ("return f(n) + 1;", "missing return value from f"),
        ("cin >> n;", "end of input"),
    ] {
        let text = format!(
            "int f(int n) {{ if (n < 0) return 1; }}\nint main() {{ int n; cin >> n;\n{statement} }}"
        );
        for (report, _) in on_both(&text, "5") {
            assert_eq!(
                (report.ending, report.place),
                (Ending::Fault(cause.into()), Place::new("a.c", 3))
            );
        }
    }
}

#[test]
fn a_program_that_only_talks_like_a_fault_has_exited() {
    let text = "#include <stdio.h>\nint main() { fputs(\"a.c:1: runtime error: no\\n\", stderr); return 70; }";
    for (report, _) in on_both(text, "") {
        assert_eq!(report.ending, Ending::Exit(70));
    }
}

#[test]
fn input_may_come_in_pieces() {
    let text = "int main() { int a, b; cout << \"?\"; cin >> a >> b; cout << a * b; }";
    for (report, output) in on_both(text, " -12\n\n34") {
        assert_eq!((report.ending, &*output), (Ending::Exit(0), "?-408"));
    }
}

#[test]
fn a_fault_in_the_library_has_the_line_of_its_call() {
    let text = "#include <stdio.h>\nint main() { int *p = 0;\nsscanf(\"1\", \"%d\", p); }";
    let [(on_vm, _), (simulated, _)] = on_both(text, "");
    assert_eq!(on_vm.complaint().unwrap(), "a.c:3: runtime error: null pointer passed to scanf");
    assert_eq!(simulated.complaint(), on_vm.complaint());
    assert_eq!(simulated.to_string(), "  called from a.c:3\n");
}
