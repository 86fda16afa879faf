//! Tells from a class's folders which files belong together. No link is followed out of a submission,
//! and nothing that is wrong in one stops the search.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use hirc_build::Language;
use hirc_grade::{Student, clean};

use super::{Class, Each};
use crate::grade::export::{self, Exported};
use crate::grade::submission::{OwnFile, entries, file_name, folder_of, real, stem};
use crate::{Error, Result};

/// The most files and folders in one submission.
const MAX_ENTRIES: usize = 10_000;
/// How much of a file is searched for a `main`.
const MAX_SEARCHED: u64 = 1 << 20;
const HEADERS: [&str; 3] = ["h", "hpp", "inc"];

/// What one student, or one group, handed in.
#[derive(Default)]
pub struct Bundle {
    /// What to call it, unless it has just one source file.
    pub title: PathBuf,
    pub students: Vec<Student>,
    pub home: PathBuf,
    /// The source file, if it was handed in by itself.
    pub single: Option<PathBuf>,
    pub files: Vec<OwnFile>,
    /// Links that lead out, pipes and devices.
    pub refused: Vec<PathBuf>,
    /// The files and folders that it takes up, which no other submission may read.
    pub extent: Vec<PathBuf>,
    pub problem: Option<String>,
}

pub struct Layout {
    each: Option<Each>,
    /// The real paths of what is the course's, and so no submission.
    case_folders: Vec<PathBuf>,
    shared: Vec<PathBuf>,
    linked: Vec<PathBuf>,
    /// These three are what is known of each folder that holds submissions.
    neighbours: HashMap<PathBuf, Neighbours>,
    rosters: HashMap<PathBuf, BTreeMap<String, Vec<Student>>>,
    exported: HashMap<(PathBuf, String, Option<String>), usize>,
    bundles: Vec<Bundle>,
}

#[derive(Default)]
struct Neighbours {
    programs: usize,
    headers: Vec<PathBuf>,
    /// How many names there are with each of Canvas's numbers for an upload.
    uploads: HashMap<String, usize>,
}

impl Layout {
    pub fn new(class: &Class, case_folders: &[&Path], with: &[PathBuf]) -> Layout {
        Layout {
            each: class.each,
            case_folders: case_folders.iter().filter_map(|folder| real(folder)).collect(),
            shared: class.shared.iter().filter_map(|folder| real(folder)).collect(),
            linked: with.iter().filter_map(|file| real(file)).collect(),
            neighbours: HashMap::new(),
            rosters: HashMap::new(),
            exported: HashMap::new(),
            bundles: Vec::new(),
        }
    }

    pub fn bundles(mut self, places: &[&Path]) -> Result<Vec<Bundle>> {
        for &place in places {
            let is_whole = self
                .each
                .map_or(export::is_submission_folder(&file_name(place)), |each| each == Each::Path);
            match place.is_dir() {
                true if is_whole => self.add_folder(place),
                true => self.add_class(place).map_err(|error| Error::unreadable(place, error))?,
                false => self.add_file(place, true),
            }
        }
        Ok(self.bundles)
    }

    fn add_class(&mut self, folder: &Path) -> std::io::Result<()> {
        let mut inside = entries(folder)?;
        inside.retain(|path| !(path.is_dir() && self.is_of_the_course(path)));
        let is_wrapper = inside.iter().filter(|path| is_work(path)).count() == 1;
        for path in inside {
            let before = self.bundles.len();
            if !path.is_dir() {
                self.add_file(&path, false);
            } else if path.is_symlink() || !self.is_section(&path) || self.add_class(&path).is_err()
            {
                self.add_folder(&path);
            } else if !is_wrapper {
                // The folder may be one student's after all, who must not get a row in another's name.
                for student in
                    self.bundles[before..].iter_mut().flat_map(|bundle| &mut bundle.students)
                {
                    student.name = format!("{}/{}", file_name(&path), student.name);
                }
            }
        }
        Ok(())
    }

    fn is_of_the_course(&self, folder: &Path) -> bool {
        let is_harness = |real: &PathBuf| {
            let holds_given = self.linked.iter().any(|file| file.starts_with(real));
            holds_given && self.sources_in(folder).is_empty()
        };
        real(folder).is_some_and(|real| {
            self.case_folders.contains(&real) || self.shared.contains(&real) || is_harness(&real)
        })
    }

    /// Whether a folder holds several submissions, as a section's does, rather than being one.
    fn is_section(&self, folder: &Path) -> bool {
        if self.each.is_some() || export::is_submission_folder(&file_name(folder)) {
            return self.each == Some(Each::File);
        }
        let inside = entries(folder).unwrap_or_default();
        let is_exported = |path: &PathBuf| {
            let name = file_name(path);
            is_work(path)
                && (export::is_submission_folder(&name) || Exported::named(&name).is_some())
        };
        let parts: Vec<_> = inside
            .iter()
            .map(|path| self.sources_in(path))
            .filter(|sources| !sources.is_empty())
            .collect();
        let is_program = |sources: &Vec<PathBuf>| sources.iter().any(|source| has_main(source));
        inside.iter().any(is_exported) || (parts.len() > 1 && parts.iter().all(is_program))
    }

    /// The source files that `path` is or holds, other than the course's.
    fn sources_in(&self, path: &Path) -> Vec<PathBuf> {
        let mut bundle = Bundle::default();
        self.gather(path, Path::new(""), None, &mut bundle);
        let paths = bundle.files.into_iter().map(|file| file.path.to_path_buf());
        paths.filter(|path| Language::of(path).is_some() && !self.is_linked(path)).collect()
    }

    fn is_linked(&self, file: &Path) -> bool {
        !self.linked.is_empty()
            && !file.is_symlink()
            && real(file).is_some_and(|real| self.linked.contains(&real))
    }

    fn add_folder(&mut self, folder: &Path) {
        let (parent, name) =
            (folder_of(folder), file_name(&std::path::absolute(folder).unwrap_or_default()));
        let (index, mut bundle) =
            match Exported::named(&name).filter(|exported| exported.upload.is_none()) {
                Some(exported) => self.take_bundle_of(parent, exported.student),
                None => {
                    let roster =
                        self.rosters.entry(parent.into()).or_insert_with(|| export::roster(parent));
                    let students =
                        roster.remove(&name).unwrap_or_else(|| vec![Student { name, id: None }]);
                    self.bundles.push(Bundle::default());
                    (self.bundles.len() - 1, Bundle { students, ..Bundle::default() })
                }
            };
        // Moodle has a second folder for text that was typed into the page.
        if bundle.extent.is_empty() {
            (bundle.title, bundle.home) = (folder.into(), folder.into());
        }
        if folder.is_symlink() && self.each != Some(Each::Path) {
            bundle.problem = Some(format!("{} is not read: it is a link", folder.display()));
        } else {
            bundle.extent.push(folder.into());
            self.gather_inside(folder, Path::new(""), real(folder).as_deref(), &mut bundle);
        }
        self.bundles[index] = bundle;
    }

    /// Adds a file that lies among other students' files. A stray one is left out, unless it `is_named`.
    fn add_file(&mut self, file: &Path, is_named: bool) {
        let (folder, name) = (folder_of(file), file_name(file));
        if self.is_linked(file) {
            return;
        }
        let neighbours =
            self.neighbours.entry(folder.into()).or_insert_with(|| Neighbours::of(folder));
        // In `cs_101_2026_kim.s` and `cs_101_2026_lee.s`, the numbers are not Canvas's.
        let is_real = |exported: &Exported| {
            exported.upload.is_none_or(|upload| neighbours.uploads.get(upload) == Some(&1))
        };
        let exported = Exported::named(&name).filter(is_real);
        if let Some(exported) = exported.filter(|_| self.each != Some(Each::File)) {
            self.add_exported(file, &exported);
        } else if is_named || Language::of(file).is_some() {
            let is_own = |header: &&PathBuf| {
                neighbours.programs <= 1 || header.file_stem() == file.file_stem()
            };
            let headers = neighbours.headers.iter().filter(is_own).cloned().collect();
            self.add_single(file, headers);
        }
    }

    fn add_exported(&mut self, file: &Path, exported: &Exported) {
        let (folder, name) = (folder_of(file), file_name(file));
        let (index, mut bundle) = self.take_bundle_of(folder, exported.student.clone());
        if bundle.extent.is_empty() {
            let start = name.strip_suffix(exported.original).unwrap_or(&name);
            (bundle.title, bundle.home) = (folder.join(format!("{start}*")), folder.into());
        }
        bundle.extent.push(file.into());
        for name in [exported.original.into()].into_iter().chain(exported.without_repeat()) {
            self.gather(file, Path::new(&name), None, &mut bundle);
        }
        self.bundles[index] = bundle;
    }

    fn add_single(&mut self, file: &Path, headers: Vec<PathBuf>) {
        let mut bundle = Bundle {
            title: file.into(),
            students: vec![Student { name: stem(file), id: None }],
            home: folder_of(file).into(),
            single: Some(file.into()),
            ..Bundle::default()
        };
        for path in [file.into()].into_iter().chain(headers) {
            let name = Path::new(path.file_name().unwrap_or_default());
            self.gather(&path, name, None, &mut bundle);
        }
        bundle.extent = bundle.files.iter().map(|file| file.path.to_path_buf()).collect();
        self.bundles.push(bundle);
    }

    /// The bundle that an export has for this student, and the index to put it back at.
    fn take_bundle_of(&mut self, folder: &Path, student: Student) -> (usize, Bundle) {
        let key = (folder.into(), student.name.clone(), student.id.clone());
        let index = *self.exported.entry(key).or_insert(self.bundles.len());
        if index == self.bundles.len() {
            self.bundles.push(Bundle { students: vec![student], ..Bundle::default() });
        }
        (index, std::mem::take(&mut self.bundles[index]))
    }

    /// Adds the file or folder at `path` to a bundle, as `name`. A link must lead to a file in `root`.
    fn gather(&self, path: &Path, name: &Path, root: Option<&Path>, bundle: &mut Bundle) {
        let stays_inside =
            || root.zip(real(path)).is_some_and(|(root, real)| real.starts_with(root));
        if path.is_file() && (!path.is_symlink() || stays_inside()) {
            bundle.files.push(OwnFile { name: name.into(), path: path.into() });
        } else if path.is_symlink() || !path.is_dir() {
            bundle.refused.push(path.into());
        } else if real(path).is_some_and(|real| !self.case_folders.contains(&real)) {
            self.gather_inside(path, name, root, bundle);
        }
    }

    fn gather_inside(&self, folder: &Path, name: &Path, root: Option<&Path>, bundle: &mut Bundle) {
        let inside = entries(folder).unwrap_or_else(|error| {
            bundle.problem = Some(format!("cannot read {}: {error}", folder.display()));
            Vec::new()
        });
        for path in inside {
            if bundle.files.len() + bundle.refused.len() >= MAX_ENTRIES {
                bundle.problem = Some(format!("it has more than {MAX_ENTRIES} files"));
                return;
            }
            self.gather(&path, &name.join(path.file_name().unwrap_or_default()), root, bundle);
        }
    }
}

impl Neighbours {
    fn of(folder: &Path) -> Neighbours {
        let mut neighbours = Neighbours::default();
        for path in entries(folder).unwrap_or_default() {
            if let Some(upload) =
                Exported::named(&file_name(&path)).and_then(|exported| exported.upload)
            {
                *neighbours.uploads.entry(upload.into()).or_default() += 1;
            }
            let extension = path.extension().unwrap_or_default();
            if HEADERS.iter().any(|header| extension.eq_ignore_ascii_case(header)) {
                neighbours.headers.push(path);
            } else if Language::of(&path).is_some() {
                neighbours.programs += 1;
            }
        }
        neighbours
    }
}

/// Whether an entry of a folder could be a submission, rather than a stray file.
fn is_work(path: &Path) -> bool {
    path.is_dir() || Language::of(path).is_some()
}

/// Whether a source file seems to be a whole program. This is only a glance, since nothing of a
/// student's may be compiled in the grader's own process.
fn has_main(path: &Path) -> bool {
    let mut bytes = Vec::new();
    _ = File::open(path).and_then(|file| file.take(MAX_SEARCHED).read_to_end(&mut bytes));
    let text = String::from_utf8_lossy(&clean(&bytes)).into_owned();
    let (comment, follower) = match Language::of(path) {
        Some(Language::C) => ("//", '('),
        Some(Language::Assembly) => ("#", ':'),
        _ => return true,
    };
    text.lines().filter_map(|line| line.split(comment).next()).any(|code| {
        code.match_indices("main").any(|(at, word)| {
            let is_whole_word = !code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
            is_whole_word && code[at + word.len()..].trim_start().starts_with(follower)
        })
    })
}
