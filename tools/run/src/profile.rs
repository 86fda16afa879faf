//! Where a run spent its instructions, by function and by source line.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use hirc_build::Linked;

/// The most rows of each table.
const MAX_ROWS: usize = 20;
/// The most characters of a source line, so that a row fits a terminal.
const MAX_QUOTED: usize = 60;

/// The rows of each table have a name and a count, largest first.
#[derive(Clone, Debug)]
pub struct Profile {
    pub instructions: u64,
    pub functions: Vec<(String, u64)>,
    pub lines: Vec<(String, u64)>,
    /// The address and count of every instruction that ran.
    pub counts: Vec<(u32, u64)>,
}

impl Profile {
    pub(crate) fn new(linked: &Linked, counted: &hirc_sim::Profile) -> Profile {
        let functions = counted.by_function().into_iter().take(MAX_ROWS);
        let mut lines = BTreeMap::new();
        for (pc, count) in counted.counts() {
            *lines.entry(linked.user_line(pc)).or_default() += count;
        }
        let mut lines: Vec<_> = lines.into_iter().collect();
        lines.sort_by_key(|&(_, count)| Reverse(count));
        let lines = lines.into_iter().take(MAX_ROWS).map(|(line, count)| match line {
            Some((file, line)) => (format!("{file}:{line}  {}", quote(linked, file, line)), count),
            None => ("(run-time routines and the C library)".to_string(), count),
        });
        Profile {
            instructions: counted.instructions(),
            functions: functions.map(|(symbol, count)| (symbol.name.clone(), count)).collect(),
            lines: lines.collect(),
            counts: counted.counts().collect(),
        }
    }
}

impl Display for Profile {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (heading, rows) in [("function", &self.functions), ("line", &self.lines)] {
            writeln!(f, "instructions   share  {heading}")?;
            for (name, count) in rows {
                let share = 100.0 * *count as f64 / self.instructions as f64;
                writeln!(f, "{count:12}  {share:5.1}%  {}", name.trim_end())?;
            }
        }
        Ok(())
    }
}

fn quote(linked: &Linked, name: &str, line: u32) -> String {
    let file = linked.build.sources.iter().find(|(_, file)| file.name() == name);
    let text = file.and_then(|(_, file)| file.line(line)).unwrap_or_default();
    text.trim().chars().take(MAX_QUOTED).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
