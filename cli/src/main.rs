//! The `arborxml` command.

fn main() {}
