//! Finds outside programs. The error for a missing one says how to get it.

use std::path::{Path, PathBuf};
use std::process::Command;

use hirc_source::Diagnostic;

use crate::{Error, Result};

pub fn spim() -> Result<Command> {
    find(&["spim"], "install SPIM, for instance with `apt install spim` or `brew install spim`")
}

pub fn mars() -> Result<Command> {
    let Some(jar) = std::env::var_os("MARS_JAR").filter(|jar| !jar.is_empty()) else {
        return find(
            &["mars", "Mars", "mars-mips"],
            "download MARS, and set MARS_JAR to its .jar file",
        );
    };
    let Some(jar) = Path::new(&jar).is_file().then(|| std::path::absolute(&jar)) else {
        return Err(Error::input(format!("MARS_JAR is {}, which is not a file", jar.display())));
    };
    let mut java = find(&["java"], "MARS needs Java: for instance, `apt install default-jre`")?;
    // With an empty logging setup, Java says nothing of MARS's preferences on standard error.
    java.args(["-Djava.awt.headless=true", "-Djava.util.logging.config.file=", "-jar"]).arg(jar?);
    Ok(java)
}

pub fn qemu() -> Result<Command> {
    find(
        &["qemu-mipsel", "qemu-mipsel-static"],
        "install it, for instance with `apt install qemu-user`",
    )
}

/// GNU `as` or `ld` for little-endian MIPS.
pub fn binutil(name: &str) -> Result<Command> {
    let names = ["mipsel-linux-gnu", "mipsel-unknown-linux-gnu", "mipsel-linux-musl"]
        .map(|triple| format!("{triple}-{name}"));
    let help = "install it, for instance with `apt install binutils-mipsel-linux-gnu`; \
        or write only the assembly, with -S";
    find(&names.each_ref().map(|name| &**name), help)
}

fn find(names: &[&str], help: &str) -> Result<Command> {
    let found: Option<PathBuf> = names.iter().find_map(|name| which::which(name).ok());
    let missing = || Diagnostic::error(format!("cannot find `{}` on PATH", names[0])).help(help);
    Ok(Command::new(found.ok_or_else(missing)?))
}
