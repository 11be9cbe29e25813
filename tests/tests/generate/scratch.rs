//! Runs other programs on generated code and on written documents.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub fn assert_valid(schema: &Path, document: &str) {
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--noout", "--nonet", "--schema"]).arg(schema).arg("-");
    run_with_input(&mut xmllint, document);
}

pub fn assert_formatted(code: &str) {
    let defaults = tempfile::NamedTempFile::new().unwrap();
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.args(["--edition", "2024", "--config-path"]).arg(defaults.path());
    let formatted = String::from_utf8(run_with_input(&mut rustfmt, code).stdout).unwrap();
    for (number, (ours, theirs)) in code.lines().zip(formatted.lines()).enumerate() {
        assert_eq!(ours, theirs, "line {}", number + 1);
    }
    assert_eq!(code.lines().count(), formatted.lines().count());
}

fn run_with_input(command: &mut Command, input: &str) -> Output {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    run(command.stdin(Stdio::from(file.reopen().unwrap())))
}

pub fn run(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

/// A crate of programs, each of which prints the documents that it is given as a module's
/// `AnyRoot` writes them. All such crates share one target folder, which outlives the test.
pub struct ScratchCrate {
    folder: PathBuf,
}

const PROGRAM: &str = r#"
fn main() -> arborxml::Result<()> {
    let document = arborxml::Document::open(std::env::args_os().nth(1).expect("a file"))?;
    print!("{}", round_trip::round_trip::<model::AnyRoot>(&document, is_same_value)?);
    Ok(())
}

/// Booleans and floats have several spellings.
fn is_same_value(left: &str, right: &str) -> bool {
    let number = |word: &str| match word {
        "true" => Some(1.0),
        "false" => Some(0.0),
        _ => word.parse::<f64>().ok(),
    };
    let is_same_word = |(left, right)| left == right || number(left).is_some_and(|it| Some(it) == number(right));
    let (left, right) = (left.split_whitespace(), right.split_whitespace());
    left.clone().count() == right.clone().count() && left.zip(right).all(is_same_word)
}
"#;

impl ScratchCrate {
    /// `features` are arborxml's, and `dependencies` are further lines of the manifest.
    pub fn new(name: &str, features: &[&str], dependencies: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated").join(name);
        let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n\
             [profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\narborxml = {{ path = {:?}, features = {features:?} }}\n{dependencies}",
            project.join("mapper"),
        );
        write_if_changed(&folder.join("Cargo.toml"), &manifest);
        fs::copy(project.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { folder }
    }

    pub fn add_program(&self, name: &str, module: &str) {
        let folder = self.folder.join("src/bin").join(name);
        write_if_changed(&folder.join("model.rs"), module);
        write_if_changed(&folder.join("round_trip.rs"), include_str!("round_trip.rs"));
        let main = format!("#![deny(warnings)]\nmod model;\nmod round_trip;\n{PROGRAM}");
        write_if_changed(&folder.join("main.rs"), &main);
    }

    /// Builds with clippy in place of the compiler, so that the derives are expanded only once.
    pub fn build_and_lint(&self) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--keep-going", "--target-dir", "../target"]);
        run(cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").current_dir(&self.folder));
    }

    pub fn rewrite(&self, program: &str, document: &Path) -> String {
        let mut program = Command::new(self.folder.join("../target/debug").join(program));
        String::from_utf8(run(program.arg(document)).stdout).unwrap()
    }
}

/// Spares cargo a rebuild.
fn write_if_changed(path: &Path, text: &str) {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}
