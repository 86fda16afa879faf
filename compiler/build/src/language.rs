//! The table of input languages: their names for `-x`, and the extensions of their files.

use std::path::Path;

#[derive(Clone, Copy, Debug)]
pub enum Language {
    /// C, and so also Simple C. The front end takes a file for C++ by its extension.
    C,
    /// C++, whatever the extension.
    Cpp,
    Hir,
    Assembly,
    Course(&'static hirc_courses::Language),
}

impl Language {
    pub fn all() -> impl Iterator<Item = Language> {
        let courses = hirc_courses::LANGUAGES.iter().map(Language::Course);
        [Language::C, Language::Hir, Language::Assembly, Language::Cpp].into_iter().chain(courses)
    }

    pub fn name(self) -> &'static str {
        match self {
            Language::C => "c",
            Language::Cpp => "c++",
            Language::Hir => "hir",
            Language::Assembly => "asm",
            Language::Course(course) => course.name,
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::C => &["c", "i", "cpp", "cc", "cxx", "c++", "cp"],
            Language::Cpp => &[],
            Language::Hir => &["hir"],
            Language::Assembly => &["s", "asm", "mips"],
            Language::Course(course) => std::slice::from_ref(&course.extension),
        }
    }

    /// The language that a file's extension shows, in either case.
    pub fn of(path: &Path) -> Option<Language> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Language::all().find(|language| language.extensions().contains(&&*extension))
    }
}
