//! Turns a class's folders into submissions, and settles what each may read.

mod layout;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use file_id::{FileId, get_file_id};
use hirc_build::Language;

use super::submission::{OwnFile, Reach, file_name, real, stem};
use super::{AnyPath, CaseFiles, Submission, export};
use crate::Result;
use layout::{Bundle, Layout};

/// How many of the files in a submission without a source file are named in the report.
const MAX_NAMED: usize = 4;

/// What one submission is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Each {
    /// Every source file, however deep it lies
    File,
    /// Every folder and source file directly in PATH
    Folder,
    /// Every PATH as a whole
    Path,
}

/// What the course has said about its class.
pub struct Class {
    /// Without it, the folders tell.
    pub each: Option<Each>,
    /// Patterns for the source files to compile from a student's folder. With none, all are.
    pub files: Vec<String>,
    /// The folders that every submission may read: those of `-I` and `--folder`.
    pub shared: Vec<PathBuf>,
    /// Old reports quote the expected output.
    pub reports: Vec<PathBuf>,
}

impl Class {
    /// Whether `path` is surely a student's, whatever is in it.
    pub(super) fn claims(&self, path: &Path) -> bool {
        let is_broken_link = path.is_symlink() && !path.exists();
        is_broken_link
            || (path.exists()
                && (self.each.is_some() || export::is_submission_folder(&file_name(path))))
    }

    pub(super) fn submissions(
        &self,
        places: &[&Path],
        case_folders: &[&Path],
        cases: &[CaseFiles],
        with: &[PathBuf],
    ) -> Result<Vec<Submission>> {
        let mut bundles = Layout::new(self, case_folders, with).bundles(places)?;
        let case_files = || cases.iter().flat_map(CaseFiles::paths);

        // A hard link is the same file under another name, so names are not enough to go by.
        let secrets = identities(case_files().chain(self.reports.iter().map(PathBuf::as_path)));
        let files = bundles.iter().flat_map(|bundle| &bundle.files);
        let sources = identities(files.filter(|file| is_source(file)).map(|file| &*file.path));
        for bundle in &mut bundles {
            let is_foreign = |file: &mut OwnFile| {
                get_file_id(&*file.path).is_ok_and(|id| {
                    secrets.contains(&id) || (sources.contains(&id) && !is_source(file))
                })
            };
            bundle.refused.extend(
                bundle.files.extract_if(.., is_foreign).map(|file| file.path.to_path_buf()),
            );
        }

        let shared: Vec<_> = self.shared.iter().filter_map(|folder| real(folder)).collect();
        let rosters: Vec<_> = places.iter().map(|place| place.join(export::ROSTER)).collect();
        let extents = bundles.iter().flat_map(|bundle| &bundle.extent);
        let private =
            extents.chain(&self.reports).chain(&rosters).map(PathBuf::as_path).chain(case_files());
        let private = private.take_while(|_| !shared.is_empty()).filter_map(real);
        let is_exposed = |path: &PathBuf| shared.iter().any(|folder| path.starts_with(folder));
        let barred: Arc<[AnyPath]> = private.filter(is_exposed).map(AnyPath::from).collect();
        Ok(bundles
            .into_iter()
            .map(|bundle| self.submission(bundle, with, barred.clone()))
            .collect())
    }

    fn submission(&self, bundle: Bundle, with: &[PathBuf], barred: Arc<[AnyPath]>) -> Submission {
        // Students hand the starter code back in. The course's own copy takes its place.
        let is_given =
            |file: &&OwnFile| with.iter().any(|given| given.file_name() == file.name.file_name());
        let replaced: Vec<_> =
            bundle.files.iter().filter(is_given).map(|file| &file.path).collect();
        let is_wanted = |file: &OwnFile| match &self.files[..] {
            [] => is_source(file),
            patterns => patterns.iter().any(|pattern| matches(pattern, &file_name(&file.name))),
        };
        let mut sources: Vec<&OwnFile> = match &bundle.single {
            Some(single) => bundle.files.iter().filter(|file| *file.path == **single).collect(),
            None => bundle
                .files
                .iter()
                .filter(|file| is_wanted(file) && !replaced.contains(&&file.path))
                .collect(),
        };
        let has_text = |file: &&OwnFile| file.path.metadata().is_ok_and(|data| data.len() > 0);
        if sources.len() > 1 && sources.iter().any(has_text) {
            sources.retain(has_text);
        }
        // Assembly without a `main` starts at the top of its first file.
        sources.sort_by_key(|file| !stem(&file.name).eq_ignore_ascii_case("main"));
        // A file of Canvas's may be there under two names.
        let mut seen = HashSet::new();
        sources.retain(|file| seen.insert(file.path.to_path_buf()));
        let sources: Vec<_> = sources.into_iter().map(|file| file.path.clone()).collect();
        let problem =
            bundle.problem.clone().or_else(|| sources.is_empty().then(|| self.lack(&bundle)));
        let program = match &sources[..] {
            [only] => only.to_path_buf(),
            _ => bundle.title,
        };
        let reach = Reach { home: bundle.home.into(), files: bundle.files, barred };
        Submission {
            program,
            students: bundle.students.into(),
            sources,
            problem,
            reach: Some(reach),
            ..Submission::default()
        }
    }

    /// Why there is nothing to compile.
    fn lack(&self, bundle: &Bundle) -> String {
        if let Some(refused) = bundle
            .refused
            .iter()
            .find(|path| bundle.single.is_some() || Language::of(path).is_some())
        {
            return format!(
                "{} is not read: it is a link that leads out, or no ordinary file",
                refused.display()
            );
        }
        let wanted = match &self.files[..] {
            [] => "source file".into(),
            patterns => format!("file named {}", patterns.join(" or ")),
        };
        let mut names: Vec<_> =
            bundle.files.iter().take(MAX_NAMED).map(|file| file_name(&file.name)).collect();
        names.extend((bundle.files.len() > MAX_NAMED).then(|| "...".into()));
        match &names[..] {
            [] => format!("there is no {wanted}"),
            _ => format!("there is no {wanted} to compile, among {}", names.join(", ")),
        }
    }
}

fn is_source(file: &OwnFile) -> bool {
    Language::of(&file.name).is_some()
}

fn identities<'a>(paths: impl Iterator<Item = &'a Path>) -> HashSet<FileId> {
    paths.filter_map(|path| get_file_id(path).ok()).collect()
}

/// Whether `name` fits `pattern`, in which `*` stands for anything. Case does not matter.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else {
        return pattern.eq_ignore_ascii_case(name);
    };
    let has_start = name.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    has_start
        && (start.len()..=name.len())
            .any(|at| name.get(at..).is_some_and(|tail| matches(rest, tail)))
}
