//! Makes a static Linux executable with the GNU assembler and linker.

use std::path::{Path, PathBuf};
use std::process::Command;

use hirc_sim::Source;

use crate::{Error, Result, tools};

const ENTRY: &str = "__start";
const ENTRY_HELP: &str = "hirc: a program for Linux needs a `main` in C, or a `.globl __start` in \
    assembly; a `main` in assembly runs only on the simulators\n";

/// Builds in `folder`, and gives the executable's path.
pub fn link(sources: &[Source], folder: &Path) -> Result<PathBuf> {
    let executable = folder.join("program");
    let mut linker = tools::binutil("ld")?;
    // Left to itself, the linker would only warn, and start the program at its first instruction.
    linker.args(["-static", "-e", ENTRY, "--require-defined", ENTRY, "-o"]).arg(&executable);
    for (index, source) in sources.iter().enumerate() {
        let text = folder.join(format!("{index}.s"));
        let object = text.with_extension("o");
        std::fs::write(&text, &source.text)?;
        let mut assembler = tools::binutil("as")?;
        assembler.args(["-mips32r2", "-o"]).args([&object, &text]);
        run(assembler).map_err(|said| {
            let said = said.replace(&*text.to_string_lossy(), &source.name);
            Error::Input(format!("hirc: error: the GNU assembler failed:\n{said}"))
        })?;
        linker.arg(object);
    }
    run(linker).map_err(|said| {
        let help = if said.contains(&format!("`{ENTRY}' not defined")) { ENTRY_HELP } else { "" };
        Error::Input(format!("hirc: error: the GNU linker failed:\n{said}{help}"))
    })?;
    Ok(executable)
}

/// The error is what the tool said.
fn run(mut command: Command) -> std::result::Result<(), String> {
    let output = command.output().map_err(|error| format!("{error}\n"))?;
    let said = || hirc_source::printable(String::from_utf8_lossy(&output.stderr).chars());
    if output.status.success() { Ok(()) } else { Err(said()) }
}
