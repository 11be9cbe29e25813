//! Layouts in files, and `arborxml merge-layouts`.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use arborxml::convert::Layout;

use crate::args::MergeLayoutsArgs;
use crate::report::{Problem, Status};
use crate::stdout::Stdout;

pub fn run(args: &MergeLayoutsArgs) -> Result<Status, Problem> {
    let mut stdout = Stdout::new();
    stdout.print(load(&args.files)?.as_ref().map(Layout::to_json).unwrap_or_default());
    stdout.finish(Status::Done)
}

/// The layouts in some files, merged.
pub fn load(files: &[PathBuf]) -> Result<Option<Layout>, Problem> {
    let mut merged: Option<Layout> = None;
    for file in files {
        let mut add = || {
            let layout = Layout::from_json(&read_text(file)?)?;
            match &mut merged {
                Some(merged) => merged.merge(&layout)?,
                none => *none = Some(layout),
            }
            Ok(())
        };
        add().map_err(|problem: Problem| problem.without_hint_of_flags().in_file(file))?;
    }
    Ok(merged)
}

/// Editors and shells on Windows may save a layout as UTF-16.
fn read_text(file: &Path) -> Result<String, Problem> {
    let bytes = fs::read(file)?;
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes).map_err(|_| Problem::error("a layout must be UTF-8")),
    };
    let units: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16(&units).map_err(Problem::error)
}

/// Refuses a file that holds something else: `--save-layout *.xml` must not cost the first input.
pub fn check_replaceable(file: &Path) -> Result<(), Problem> {
    let mut start = Vec::new();
    if file.is_file() {
        File::open(file).and_then(|it| it.take(256).read_to_end(&mut start))?;
    }
    match start.iter().find(|byte| byte.is_ascii_graphic()) {
        None | Some(b'{') => Ok(()),
        Some(_) => Err(Problem::error("--save-layout would replace this file, which is no layout")
            .in_file(file)),
    }
}

pub fn save(layout: &Layout, file: &Path) -> Result<(), Problem> {
    let written =
        arborxml::write_atomically(file, |out| Ok(out.write_all(layout.to_json().as_bytes())?));
    written.map_err(|error| Problem::from(error).within("cannot write the layout").in_file(file))
}
