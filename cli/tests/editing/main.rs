//! Edits through the real binary: computed values, diffs, and what a saved file keeps.

mod diff;
mod operations;
#[cfg(target_os = "linux")]
mod saving;
#[allow(dead_code, reason = "each suite uses a part of it")]
#[path = "../cli/scratch.rs"]
mod scratch;
