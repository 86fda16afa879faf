//! Prints where a run spent its instructions, by function and by source line.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use hirc_sim::Profile;

use crate::Linked;

/// The most rows of each table.
const MAX_ROWS: usize = 20;

pub fn write(linked: &Linked, profile: &Profile, out: &mut dyn Write) -> io::Result<()> {
    let total = profile.instructions();
    let functions =
        profile.by_function().into_iter().map(|(symbol, count)| (symbol.name.clone(), count));
    table("function", functions, total, out)?;

    let mut lines = BTreeMap::new();
    for (pc, count) in profile.counts() {
        *lines.entry(linked.user_line(pc)).or_default() += count;
    }
    let mut lines: Vec<_> = lines.into_iter().collect();
    lines.sort_by_key(|&(_, count)| Reverse(count));
    let rows = lines.into_iter().map(|(line, count)| match line {
        Some((file, line)) => (format!("{file}:{line}  {}", text(linked, file, line)), count),
        None => ("(run-time routines and the C library)".to_string(), count),
    });
    table("line", rows, total, out)
}

fn table(
    heading: &str,
    rows: impl Iterator<Item = (String, u64)>,
    total: u64,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "instructions   share  {heading}")?;
    rows.take(MAX_ROWS).try_for_each(|(name, count)| {
        writeln!(
            out,
            "{count:12}  {:5.1}%  {}",
            100.0 * count as f64 / total as f64,
            name.trim_end()
        )
    })
}

/// The start of a source line, on one line of a terminal.
fn text(linked: &Linked, name: &str, line: u32) -> String {
    let file = linked.build.sources.iter().find(|(_, file)| file.name() == name);
    let text = file.and_then(|(_, file)| file.line(line)).unwrap_or_default();
    text.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
