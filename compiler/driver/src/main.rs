//! The `hirc` command.

fn main() {}
