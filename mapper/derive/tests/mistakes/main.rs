//! What the derives refuse at compile time, a file for each kind of mistake.
//!
//! After changing a message, run this with `TRYBUILD=overwrite` and review the diff.

#![forbid(unsafe_code)]

#[test]
fn mistakes_are_reported_together_and_at_their_spans() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/cases/*.rs");
}
