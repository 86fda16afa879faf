//! Programs that go past the register allocator's budgets, which the seeded ones are too small to do.

use crate::compare::{BUILDS, Language, Subject};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|i| line(i) + "\n").collect()
}

fn agrees_with_the_vm(body: &str) {
    let text =
        format!("int main() {{\nint x, s = 0;\ncin >> x;\n{body}cout << s;\nreturn 0;\n}}\n");
    let Ok(subject) = Subject::new(Language::SimpleC, &text) else { panic!("{text} is unfit") };
    for build in BUILDS.iter() {
        let failure = subject.check(build).map(|failure| failure.detail);
        assert_eq!(failure, None, "with {}", build.flags);
    }
}

#[test]
fn more_live_values_than_the_blocks_have_room_for() {
    let values = lines(200, |i| format!("int v{i} = x * {i} + 1;"));
    let update =
        |i| format!("if (s % 5 == {}) v{} += s / v{}; s += 70001 + {i};", i % 5, i / 2, i % 7);
    let (updates, sums) = (lines(400, update), lines(200, |i| format!("s = s * 3 + v{i};")));
    agrees_with_the_vm(&format!(
        "{values}for (int i = 0; i < 3 + x % 2; i++) {{\n{updates}}}\n{sums}"
    ));
}

#[test]
fn lifetimes_with_hundreds_of_holes() {
    let exit = |i| format!("if (s == x + {i}) {{ cout << {i}; return 0; }} s = s * 3 + x + 1000;");
    agrees_with_the_vm(&lines(300, exit));
}
