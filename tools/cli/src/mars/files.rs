//! Finds and reads the files to assemble. MARS's messages name each by its absolute path.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hirc_sim::Source;

use super::arguments::Request;

/// The files of a project, in the order in which MARS takes their kinds.
const EXTENSIONS: [&str; 2] = ["asm", "s"];
const MAX_SIZE: u64 = 64 << 20;

/// The sources; or none, and MARS's error for the first that cannot be read.
pub fn read(request: &Request) -> io::Result<(Vec<Source>, Option<String>)> {
    let here = std::env::current_dir()?;
    let mut paths: Vec<_> = request.files.iter().map(|file| here.join(file)).collect();
    if request.is_project && !paths.is_empty() {
        paths = project(paths)?;
    }
    let read = |path: &PathBuf| {
        source(path).map_err(|cause| {
            format!("Error in : java.io.FileNotFoundException: {} ({cause})\n", path.display())
        })
    };
    Ok(match paths.iter().map(read).collect() {
        Ok(sources) => (sources, None),
        Err(error) => (Vec::new(), Some(error)),
    })
}

/// The first file, the others in its folder in the order that the system lists them, and then the rest.
fn project(named: Vec<PathBuf>) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(named[0].parent().unwrap_or(&named[0]))?;
    let listed = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    let beside = EXTENSIONS.iter().flat_map(|wanted| {
        listed.iter().filter(move |path| {
            path.extension().is_some_and(|its| its.eq_ignore_ascii_case(wanted))
        })
    });
    let mut paths = Vec::new();
    for path in named[..1].iter().chain(beside.filter(|path| path.is_file())).chain(&named[1..]) {
        if !paths.contains(path) {
            paths.push(path.clone());
        }
    }
    Ok(paths)
}

pub fn include(from: &str, name: &str) -> Result<Source, String> {
    source(&Path::new(from).with_file_name(name))
}

fn source(path: &Path) -> Result<Source, String> {
    let mut text = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_SIZE + 1).read_to_end(&mut text));
    match read {
        Ok(size) if size as u64 > MAX_SIZE => Err("File too large".into()),
        Ok(_) => Ok(Source::new(path.to_string_lossy(), text)),
        Err(error) => Err(error.to_string()),
    }
}
