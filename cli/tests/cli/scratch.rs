//! A folder to run the binary in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every file under a folder, hidden ones too, as `name=content` in name order.
    pub fn tree(&self, folder: &str) -> Vec<String> {
        let walk = ignore::WalkBuilder::new(self.path(folder))
            .standard_filters(false)
            .sort_by_file_name(Ord::cmp)
            .build();
        let describe = |file: &Path| {
            let name = file.strip_prefix(self.path(folder)).unwrap().display().to_string();
            format!("{}={}", name.replace('\\', "/"), fs::read_to_string(file).unwrap().trim_end())
        };
        walk.map(|entry| entry.unwrap().into_path())
            .filter(|path| path.is_file())
            .map(|file| describe(&file))
            .collect()
    }

    /// Arguments are split at spaces, except between single quotes.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_arborxml"));
        for (index, part) in line.split('\'').enumerate() {
            if index % 2 == 1 {
                command.arg(part)
            } else {
                command.args(part.split_whitespace())
            };
        }
        self.inside(command)
    }

    /// Runs a script in which `arborxml` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let script = format!("arborxml() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_arborxml")]);
        Run::of(&mut self.inside(shell), b"")
    }

    fn inside(&self, mut command: Command) -> Command {
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.pipe("", line)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, line: &str) -> Run {
        Run::of(&mut self.command(line), input.as_ref())
    }
}

/// Runs the binary on standard input alone.
pub fn pipe(input: impl AsRef<[u8]>, line: &str) -> Run {
    Scratch::with(&[]).pipe(input, line)
}

/// The names of the commands that `--help` lists.
pub fn commands() -> Vec<String> {
    let help = pipe("", "--help").stdout;
    let lines = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|&name| name != "help").map(String::from).collect();
    assert!(names.len() >= 9, "{help}");
    names
}

/// The long flags that a text mentions.
pub fn flags_in(text: &str) -> Vec<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    let is_name = |rest: &str| rest.starts_with(|c: char| c.is_ascii_lowercase());
    words.filter(|word| word.strip_prefix("--").is_some_and(is_name)).collect()
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command that refuses its arguments does not read, and that is no fault here.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8(output.stderr).unwrap(),
            bytes: output.stdout,
        }
    }

    /// Asserts success, this output, and silence on standard error.
    #[track_caller]
    pub fn prints(&self, expected: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (Some(0), expected, ""));
    }

    #[track_caller]
    pub fn exits(&self, status: i32, expected: &str) -> &Self {
        assert_eq!((self.status, &*self.stdout), (Some(status), expected), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        assert!(self.stderr.contains(part), "{part:?} is not in:\n{}", self.stderr);
        self
    }
}

pub fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}
