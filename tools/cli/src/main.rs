//! The `hirc` command.

fn main() -> std::process::ExitCode {
    hirc::cli::main()
}
