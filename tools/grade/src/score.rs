//! From runs to points.

use std::path::Path;

use crate::{Run, Student, Verdict};

/// Sums are rounded to this many parts of a point, so that 0.1 and 0.2 make 0.3.
const PARTS: f64 = 1e6;

/// What one submission earned.
pub struct Score<'a> {
    pub program: &'a Path,
    pub students: &'a [Student],
    pub runs: &'a [Run],
    pub marks: Vec<Mark<'a>>,
}

/// The runs of one case, on every engine and at every level. There is at least one.
pub struct Mark<'a>(pub Vec<&'a Run>);

impl<'a> Score<'a> {
    /// The score of each submission, whose runs stand together.
    pub fn each(runs: &'a [Run]) -> impl Iterator<Item = Score<'a>> {
        runs.chunk_by(|a, b| a.program == b.program).map(|runs| {
            let mut marks: Vec<Mark> = Vec::new();
            for run in runs {
                match marks.iter_mut().find(|mark| mark.first().case == run.case) {
                    Some(mark) => mark.0.push(run),
                    None => marks.push(Mark(vec![run])),
                }
            }
            Score { program: &runs[0].program, students: &runs[0].students, runs, marks }
        })
    }

    /// `None` if the grading was interrupted before it could be told.
    pub fn earned(&self) -> Option<f64> {
        let is_open = |mark: &Mark| mark.is_unfinished() && mark.earned().is_none();
        (!self.marks.iter().any(is_open)).then(|| sum(self.marks.iter().filter_map(Mark::earned)))
    }

    pub fn possible(&self) -> f64 {
        sum(self.marks.iter().map(|mark| mark.first().points))
    }
}

impl<'a> Mark<'a> {
    pub fn first(&self) -> &'a Run {
        self.0[0]
    }

    pub fn failure(&self) -> Option<&'a Run> {
        self.0.iter().copied().find(|run| matches!(run.verdict, Verdict::Failed(..)))
    }

    fn is_unfinished(&self) -> bool {
        self.0.iter().any(|run| run.verdict == Verdict::Unfinished)
    }

    /// All of the case's points if no run failed, or none. `None` if it was skipped or left unfinished.
    pub fn earned(&self) -> Option<f64> {
        let has_passed = self.0.iter().any(|run| run.verdict == Verdict::Passed);
        match self.failure() {
            Some(_) => Some(0.0),
            None => (has_passed && !self.is_unfinished()).then_some(self.first().points),
        }
    }
}

fn sum(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * PARTS).round() / PARTS
}
