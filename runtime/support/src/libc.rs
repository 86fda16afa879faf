//! The built-in headers and the source files of the C library.

/// A header, or a source file of the library.
#[derive(Debug)]
pub struct File {
    pub name: &'static str,
    pub text: &'static str,
}

const HEADERS: &[File] = &[];

/// Each source file, with the external names that it defines.
const UNITS: &[(File, &[&str])] = &[];

/// The built-in header of this name, such as `stdio.h`.
pub fn header(name: &str) -> Option<&'static File> {
    HEADERS.iter().find(|file| file.name == name)
}

/// The source file that defines an external function or variable.
pub fn unit_defining(symbol: &str) -> Option<&'static File> {
    UNITS.iter().find(|(_, names)| names.contains(&symbol)).map(|(file, _)| file)
}
