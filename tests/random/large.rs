//! Programs that are over the optimiser's budgets, which the random ones are too small to reach.

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|i| line(i) + "\n").collect()
}

/// Each case assigns its own variable, so most of the variables must stay in the frame.
fn variables_in_cases() -> String {
    const COUNT: usize = 150;
    let ty = |i: usize| ["int", "long long", "double", "float"][i % 4];
    let declarations = lines(COUNT, |i| format!("{} v{i} = {i};", ty(i)));
    let cases = lines(COUNT, |i| format!("case {i}: v{i} += i; break;"));
    let sum = lines(COUNT, |i| format!("s = s * 3 + (int)v{i};"));
    format!("{declarations} for (int i = 0; i < 400; i++) switch (i * 7 % 160) {{ {cases} }} {sum}")
}

/// The outer loops change what the inner ones read.
fn deep_nest() -> String {
    const DEPTH: usize = 16;
    let opening = lines(DEPTH, |i| {
        let limit = if i % 3 == 0 { 2 } else { 1 };
        format!("s += g; for (int i{i} = 0; i{i} < {limit} + zero; i{i}++) {{ s = s * 3 + g;")
    });
    format!("{opening} g += s & 7; {}", "if (s == 1) break; }".repeat(DEPTH))
}

/// So many arrays are on the heap that the returns share the code which frees them.
fn arrays_and_returns() -> String {
    let body = lines(12, |i| {
        format!("int a{i}[n + 1]; a{i}[n] = n * {i}; if (n == {i}) return a{i}[n] + a0[n];")
    });
    format!("int f(int n) {{ {body} return -1; }}")
}

pub fn programs() -> [String; 3] {
    let program = |before: &str, body: &str| {
        format!(
            "#include <stdio.h>\nvolatile int zero; int g; {before}\n\
             int main(void) {{ int s = 0; {body} printf(\"%d\", s); return 0; }}"
        )
    };
    [
        program("", &variables_in_cases()),
        program("", &deep_nest()),
        program(&arrays_and_returns(), "for (int i = 0; i < 14; i++) s = s * 3 + f(i);"),
    ]
}
