//! The choices that shape a compilation.

use std::path::Path;

use hirc_source::Charset;

#[derive(Clone, Copy, Debug)]
pub enum Language {
    /// C, and so also Simple C.
    C,
    Hir,
    Assembly,
    Course(&'static hirc_courses::Language),
}

impl Language {
    pub fn all() -> impl Iterator<Item = Language> {
        let languages = hirc_build::Language::all();
        languages
            .filter(|language| !matches!(language, hirc_build::Language::Cpp))
            .map(Language::released)
    }

    pub fn name(self) -> &'static str {
        self.inner().name()
    }

    pub fn named(name: &str) -> Option<Language> {
        Language::all().find(|language| language.name() == name)
    }

    /// The language that a file's extension shows, in either case.
    pub fn of(path: &Path) -> Option<Language> {
        hirc_build::Language::of(path).map(Language::released)
    }

    fn released(language: hirc_build::Language) -> Language {
        match language {
            hirc_build::Language::C | hirc_build::Language::Cpp => Language::C,
            hirc_build::Language::Hir => Language::Hir,
            hirc_build::Language::Assembly => Language::Assembly,
            hirc_build::Language::Course(course) => Language::Course(course),
        }
    }

    fn inner(self) -> hirc_build::Language {
        match self {
            Language::C => hirc_build::Language::C,
            Language::Hir => hirc_build::Language::Hir,
            Language::Assembly => hirc_build::Language::Assembly,
            Language::Course(course) => hirc_build::Language::Course(course),
        }
    }
}

#[derive(Clone, Default)]
pub struct Settings {
    /// The language of every input, whatever its extension.
    pub language: Option<Language>,
    pub charset: Option<Charset>,
    pub c: hirc_c::Options,
    /// The level, the checks and the target.
    pub back_end: hirc_mips::Options,
    pub dialect: hirc_sim::Dialect,
    pub delay_slots: bool,
    /// The size of the data memory of a course's machine.
    pub memory_words: Option<u32>,
    /// Only the model machine's listing is wanted, so names may be left for another file to define.
    pub listing_only: bool,
    pub warnings_are_errors: bool,
    /// Whether messages carry a terminal's colours.
    pub colour: bool,
}

impl Settings {
    pub(crate) fn released(settings: hirc_build::Settings, colour: bool) -> Settings {
        Settings {
            language: settings.language.map(Language::released),
            charset: settings.charset,
            c: settings.c_options(),
            back_end: settings.back_end,
            dialect: settings.dialect,
            delay_slots: settings.delay_slots,
            memory_words: settings.memory_words,
            listing_only: settings.listing_only,
            warnings_are_errors: settings.warnings_are_errors,
            colour,
        }
    }

    pub(crate) fn inner(&self) -> hirc_build::Settings {
        hirc_build::Settings {
            language: self.language.map(Language::inner),
            charset: self.charset,
            c: self.c.clone(),
            back_end: self.back_end.clone(),
            dialect: self.dialect,
            delay_slots: self.delay_slots,
            memory_words: self.memory_words,
            listing_only: self.listing_only,
            warnings_are_errors: self.warnings_are_errors,
            ..hirc_build::Settings::default()
        }
    }
}
