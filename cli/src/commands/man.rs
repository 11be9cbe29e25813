//! `arborxml man`: one page for all commands, made from the definitions that `--help` uses.

use clap::{Arg, Command, CommandFactory};
use roff::{Inline, Roff, bold, italic, roman};

use crate::args::Cli;
use crate::report::{PROGRAM, Problem, Status};
use crate::stdout::Stdout;

const DESCRIPTION: [&str; 2] = [
    "A FILE is a file, a folder, a zip file, or - for standard input, which is the default. \
     Compressed files are unpacked as they are read. Nothing that a document names is ever loaded.",
    "Files are worked on in parallel, and results go to standard output in input order. A bad file \
     is named on standard error, and the rest are done.",
];

const EXIT_STATUS: [(Status, &str); 3] = [
    (Status::Done, "Done."),
    (
        Status::No,
        "A clean \"no\": nothing matched, check found a file ill-formed or past a limit, or \
         fmt --check would change one.",
    ),
    (Status::Failed, "Any other failure, in any file."),
];

const ENVIRONMENT: [(&str, &str); 2] = [
    ("NO_COLOR", "Turns off colour, which otherwise appears on a terminal."),
    ("TMPDIR", "Where long lists of paths, piped input and waiting results are kept."),
];

pub fn run() -> Result<Status, Problem> {
    let mut stdout = Stdout::new();
    stdout.print(page().render());
    stdout.finish(Status::Done)
}

fn page() -> Roff {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let source = format!("{PROGRAM} {}", env!("CARGO_PKG_VERSION"));

    let mut page = Roff::new();
    page.control("TH", ["ARBORXML", "1", "\"\"", &source]);
    // A hyphen added at the end of a line would look like a part of a flag.
    page.control("nh", []).control("ad", ["l"]);
    page.control("SH", ["NAME"]);
    page.text([roman(format!("{PROGRAM} - check, query, edit, format and convert XML"))]);
    page.control("SH", ["SYNOPSIS"]);
    for command in program.get_subcommands() {
        page.text(usage(command)).control("br", []);
    }
    page.control("SH", ["DESCRIPTION"]).text([roman(about(&program))]);
    for paragraph in DESCRIPTION {
        page.control("PP", []).text([roman(paragraph)]);
    }
    page.control("SH", ["COMMANDS"]);
    for command in program.get_subcommands() {
        describe_command(&mut page, command, &program);
    }
    page.control("SH", ["SHARED FLAGS"]);
    describe_shared_flags(&mut page, &program);
    page.control("SH", ["EXIT STATUS"]);
    for (status, meaning) in EXIT_STATUS {
        entry(&mut page, vec![bold((status as u8).to_string())], meaning);
    }
    page.control("SH", ["ENVIRONMENT"]);
    for (variable, meaning) in ENVIRONMENT {
        entry(&mut page, vec![bold(variable)], meaning);
    }
    page
}

fn about(command: &Command) -> String {
    let about = command.get_about().map(ToString::to_string).unwrap_or_default();
    format!("{}.", about.trim_end_matches('.'))
}

fn usage(command: &Command) -> Vec<Inline> {
    let name = format!("{PROGRAM} {}", command.get_name());
    let line = command.clone().render_usage().to_string();
    let arguments = line.split_once(&name).map_or("", |(_, arguments)| arguments);
    vec![bold(name), roman(arguments)]
}

fn describe_command(page: &mut Roff, command: &Command, program: &Command) {
    page.control("SS", [command.get_name()]).text(usage(command));
    page.control("PP", []).text([roman(about(command))]);
    let is_own = |flag: &&Arg| flag.get_id() != "help" && !is_shared(flag, program);
    let mut heading = None;
    let mut flags: Vec<_> = command.get_arguments().filter(is_own).collect();
    flags.sort_by_key(|flag| (flag.get_help_heading().is_some(), !flag.is_positional()));
    for flag in flags {
        if flag.get_help_heading() != heading {
            heading = flag.get_help_heading();
            page.control("PP", []).text([roman(format!("{}:", heading.unwrap_or_default()))]);
        }
        describe_flag(page, flag);
    }
    let notes = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    for paragraph in notes.split("\n\n") {
        page.control("PP", []);
        // Examples are indented under their title, and each keeps its own line.
        let mut lines = paragraph.lines();
        if paragraph.contains("\n  ") {
            page.text([roman(lines.next().unwrap_or_default())]);
            for example in lines {
                page.control("IP", ["\"\"", "2"]).text([roman(example.trim())]);
            }
        } else {
            page.text([roman(paragraph)]);
        }
    }
}

/// The commands that have this flag under its heading.
fn commands_with<'p>(flag: &Arg, program: &'p Command) -> Vec<&'p str> {
    let is_same = |other: &Arg| {
        other.get_id() == flag.get_id() && other.get_help_heading() == flag.get_help_heading()
    };
    let commands = program.get_subcommands().filter(|it| it.get_arguments().any(is_same));
    commands.map(Command::get_name).collect()
}

fn is_shared(flag: &Arg, program: &Command) -> bool {
    flag.get_help_heading().is_some() && commands_with(flag, program).len() > 1
}

/// Describes each of them once, where `--help` repeats them for every command.
fn describe_shared_flags(page: &mut Roff, program: &Command) {
    let mut heading = None;
    for command in program.get_subcommands() {
        for flag in command.get_arguments().filter(|flag| is_shared(flag, program)) {
            let commands = commands_with(flag, program);
            if commands[0] != command.get_name() {
                continue;
            }
            if flag.get_help_heading() != heading {
                heading = flag.get_help_heading();
                page.control("SS", heading).text([roman(format!("For {}.", commands.join(", ")))]);
            }
            describe_flag(page, flag);
        }
    }
    page.control("SS", ["Help"]);
    program.get_arguments().for_each(|flag| describe_flag(page, flag));
}

fn describe_flag(page: &mut Roff, flag: &Arg) {
    let mut term = Vec::new();
    term.extend(flag.get_short().into_iter().flat_map(|it| [bold(format!("-{it}")), roman(", ")]));
    term.extend(flag.get_long().map(|long| bold(format!("--{long}"))));
    let mut text = flag.get_help().map(ToString::to_string).unwrap_or_default();
    let mut choices = Vec::new();
    if flag.get_action().takes_values() {
        for name in flag.get_value_names().unwrap_or_default() {
            term.extend((!term.is_empty()).then(|| roman(" ")));
            term.push(italic(name.as_str()));
        }
        for default in flag.get_default_values() {
            text += &format!(" [default: {}]", default.display());
        }
        choices = flag.get_possible_values();
    }
    entry(page, term, &text);
    for choice in choices {
        let meaning = choice.get_help().map(|help| format!(": {help}")).unwrap_or_default();
        page.control("br", []).text([roman("  "), bold(choice.get_name()), roman(meaning)]);
    }
}

fn entry(page: &mut Roff, term: Vec<Inline>, text: &str) {
    page.control("TP", []).text(term).text([roman(text)]);
}
