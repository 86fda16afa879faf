//! The files that say what to feed a program, and what to expect.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use hirc_grade::{Case, clean};
use hirc_sim::Picture;
use serde::{Deserialize, Serialize};

use super::submission::{AnyPath, entries, stem};
use crate::log::has_colour;
use crate::{Error, Result};

/// `NAME.in`, `NAME.out`, `NAME.status`, `NAME.err`, `NAME.toml` and `NAME.png`, of which any may be missing.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct CaseFiles {
    /// `NAME`, unless the case lies beside its program.
    pub name: Option<String>,
    pub input: Option<AnyPath>,
    pub output: Option<AnyPath>,
    pub status: Option<AnyPath>,
    pub error: Option<AnyPath>,
    pub toml: Option<AnyPath>,
    /// It counts only where there is a bitmap, since a folder may hold other pictures.
    pub picture: Option<AnyPath>,
    /// What `toml` says, once it has been [checked](Self::checked). It is not sent to a worker.
    #[serde(skip)]
    pub terms: Option<Box<Case>>,
}

impl CaseFiles {
    /// The cases in a folder, by name. `NAME.toml` counts only `with_toml`.
    pub fn all_in(folder: &Path, with_toml: bool) -> Result<BTreeMap<String, CaseFiles>> {
        let mut cases = BTreeMap::<_, CaseFiles>::new();
        for path in entries(folder).map_err(|error| Error::unreadable(folder, error))? {
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            let field: fn(&mut CaseFiles) -> &mut Option<AnyPath> = match extension.to_str() {
                Some("in") => |case| &mut case.input,
                Some("out") => |case| &mut case.output,
                Some("status") => |case| &mut case.status,
                Some("err") => |case| &mut case.error,
                Some("toml") if with_toml => |case| &mut case.toml,
                Some("png") if with_toml => |case| &mut case.picture,
                _ => continue,
            };
            field(cases.entry(stem(&path)).or_default()).replace(path.into());
        }
        Ok(cases)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let files =
            [&self.input, &self.output, &self.status, &self.error, &self.toml, &self.picture];
        files.into_iter().filter_map(Option::as_deref)
    }

    /// Reads `NAME.toml`, so that a mistake in it is told once, and counts against no student.
    pub fn checked(self) -> Result<CaseFiles> {
        Ok(CaseFiles { terms: self.read_toml(has_colour())?.map(Box::new), ..self })
    }

    fn read_toml(&self, colour: bool) -> Result<Option<Case>> {
        let Some(path) = self.toml.as_deref() else { return Ok(None) };
        let case = Case::from_toml(&path.to_string_lossy(), &bytes(path)?);
        case.map(Some).map_err(|mistakes| Error::Input(mistakes.render(colour)))
    }

    /// Whether there is more to it than a picture.
    pub fn is_case(&self) -> bool {
        self.paths().count() > usize::from(self.picture.is_some())
    }

    pub fn read_picture(&self) -> Result<Option<Picture>> {
        let Some(path) = self.picture.as_deref() else { return Ok(None) };
        let unreadable = |why| Error::unreadable(path, why);
        hirc_run::from_png(&bytes(path)?).map(Some).map_err(unreadable)
    }

    pub fn read(&self) -> Result<Case> {
        let text =
            |path| bytes(path).map(|bytes| String::from_utf8_lossy(&clean(&bytes)).into_owned());
        let status = |path| {
            text(path)?.trim().parse().map_err(|_| {
                Error::input(format!("{} must hold one number from 0 to 255", path.display()))
            })
        };
        Ok(Case {
            input: self.input.as_deref().map(bytes).transpose()?.unwrap_or_default(),
            output: self.output.as_deref().map(bytes).transpose()?,
            status: self.status.as_deref().map(status).transpose()?,
            error: self.error.as_deref().map(text).transpose()?.unwrap_or_default(),
            ..self.read_toml(false)?.unwrap_or_default()
        })
    }
}

fn bytes(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|error| Error::unreadable(path, error))
}
