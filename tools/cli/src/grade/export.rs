//! The names that course sites give to what they export, and the students behind them.
//!
//! | Site | Name |
//! |---|---|
//! | Canvas | `leekim_LATE_4021_880123_sum-1.s`: the student, their number, the upload's, the file |
//! | Moodle | `Kim Lee_4021_assignsubmission_file`, a folder; or the same with `_sum.s` after it |
//! | Gradescope | `submission_880123`, a folder, whose students are in `submission_metadata.yml` |

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use hirc_grade::Student;
use hirc_source::CleanInput;

pub const ROSTER: &str = "submission_metadata.yml";
/// Canvas's numbers have at least so many digits, which `lab_1_2_kim.s` does not.
const LEAST_STUDENT_DIGITS: usize = 3;
const LEAST_UPLOAD_DIGITS: usize = 4;

/// What the name of an exported file or folder tells.
pub struct Exported<'a> {
    pub student: Student,
    /// What the student called the file.
    pub original: &'a str,
    /// Canvas numbers each upload.
    pub upload: Option<&'a str>,
}

impl Exported<'_> {
    pub fn named(name: &str) -> Option<Exported<'_>> {
        moodle(name).or_else(|| canvas(name))
    }

    /// Canvas turns the second `sum.s` that a student ever uploads into `sum-1.s`.
    pub fn without_repeat(&self) -> Option<String> {
        let (stem, extension) = self.upload.and(self.original.rsplit_once('.'))?;
        let (stem, _) = stem.rsplit_once('-').filter(|(_, repeat)| is_number(repeat, 1))?;
        Some(format!("{stem}.{extension}"))
    }
}

fn moodle(name: &str) -> Option<Exported<'_>> {
    let (who, rest) = name.split_once("_assignsubmission_")?;
    let student = match who.rsplit_once('_').filter(|(_, id)| is_number(id, 1)) {
        Some((name, id)) => Student { name: name.into(), id: Some(id.into()) },
        None => Student { name: who.into(), id: None },
    };
    Some(Exported {
        student,
        original: rest.split_once('_').map_or("", |(_, file)| file),
        upload: None,
    })
}

fn canvas(name: &str) -> Option<Exported<'_>> {
    name.match_indices('_').find_map(|(at, _)| {
        let (id, rest) = name[at + 1..].split_once('_')?;
        let (upload, original) = rest.split_once('_')?;
        let who = ["_LATE", "_late"].iter().find_map(|late| name[..at].strip_suffix(late));
        let student = Student { name: who.unwrap_or(&name[..at]).into(), id: Some(id.into()) };
        let is_canvas =
            is_number(id, LEAST_STUDENT_DIGITS) && is_number(upload, LEAST_UPLOAD_DIGITS);
        is_canvas.then_some(Exported { student, original, upload: Some(upload) })
    })
}

/// Whether Moodle or Gradescope made this folder for one submission.
pub fn is_submission_folder(name: &str) -> bool {
    moodle(name).is_some() || name.strip_prefix("submission_").is_some_and(|id| is_number(id, 1))
}

fn is_number(text: &str, least_digits: usize) -> bool {
    text.len() >= least_digits && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Gradescope's students, by the name of their submission's folder. A group has several.
///
/// ```yaml
/// submission_880123:
///   :submitters:
///   - :name: Kim Lee
///     :sid: '4021'
/// ```
pub fn roster(folder: &Path) -> BTreeMap<String, Vec<Student>> {
    let file = Some(folder.join(ROSTER))
        .filter(|path| path.is_file())
        .and_then(|path| File::open(path).ok())
        .map(CleanInput::new);
    let mut roster = BTreeMap::<_, Vec<Student>>::new();
    let (mut submission, mut in_submitters) = (String::new(), false);
    // The file also has every old result, so only these few lines are looked at.
    for line in
        file.into_iter().flat_map(|file| BufReader::new(file).split(b'\n').map_while(Result::ok))
    {
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_end();
        if let Some(name) = line.strip_suffix(':').filter(|name| !name.starts_with(' ')) {
            submission = name.into();
        } else if line.starts_with("  :") {
            in_submitters = line == "  :submitters:";
        } else if let Some(name) = line.strip_prefix("  - :name:").filter(|_| in_submitters) {
            roster
                .entry(submission.clone())
                .or_default()
                .push(Student { name: unquoted(name), id: None });
        } else if let Some(id) = line.strip_prefix("    :sid:").filter(|_| in_submitters)
            && let Some(student) = roster.get_mut(&submission).and_then(|group| group.last_mut())
        {
            student.id = Some(unquoted(id)).filter(|id| !id.is_empty());
        }
    }
    roster
}

fn unquoted(scalar: &str) -> String {
    let scalar = scalar.trim();
    match scalar.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => inner.replace("''", "'"),
        // Between double quotes, YAML is written as JSON is.
        None => serde_json::from_str(scalar).unwrap_or_else(|_| scalar.into()),
    }
}
