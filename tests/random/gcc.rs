//! GCC as a second judge. The VM and the compiled code share the front end, so only an outside compiler
//! can show that both are wrong.

use std::process::Command;

/// What makes GCC's C the same as hirc's.
const FLAGS: [&str; 5] = ["-O0", "-w", "-static", "-fwrapv", "-fno-strict-aliasing"];

/// What GCC's build of a program prints under qemu-user.
pub fn output(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (source, program) = (folder.path().join("random.c"), folder.path().join("random"));
    std::fs::write(&source, text).unwrap();
    let mut compiler = Command::new("mipsel-linux-gnu-gcc");
    let built = compiler.args(FLAGS).arg(&source).arg("-o").arg(&program).output().unwrap();
    assert!(built.status.success(), "{}\n{text}", String::from_utf8_lossy(&built.stderr));
    let ran = Command::new("qemu-mipsel").arg(&program).output().unwrap();
    String::from_utf8_lossy(&ran.stdout).into_owned()
}

pub fn is_installed() -> bool {
    ["mipsel-linux-gnu-gcc", "qemu-mipsel"].iter().all(|tool| which::which(tool).is_ok())
}
