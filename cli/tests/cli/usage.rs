use crate::scratch::{Run, Scratch, commands, pipe};

#[test]
fn every_command_has_an_example_in_its_help_and_a_completion() {
    let completions = pipe("", "completions bash").stdout;
    for command in commands() {
        let help = pipe("", &format!("{command} --help")).stdout;
        assert!(help.split_once("Example").unwrap().1.contains(&format!("  arborxml {command} ")));
        assert!(completions.contains(&command));
    }
}

#[test]
fn a_mistake_in_the_arguments_exits_with_two() {
    for line in [
        "",
        "query",
        "convert",
        "check --encoding nope",
        "check -j 0",
        "check --max-input 1X",
        "edit --set /a",
        "edit -i --diff",
        "query /a --xml --json",
        "query /a --var x",
    ] {
        assert!(!pipe("<a/>", line).exits(2, "").stderr.is_empty());
    }
}

#[test]
fn colour_needs_a_terminal_or_a_request_and_no_color_wins() {
    let is_coloured = |variables: &[&str]| {
        let scratch = Scratch::with(&[]);
        let mut command = scratch.command("check");
        Run::of(command.envs(variables.iter().map(|name| (name, "1"))), b"<a>\x1b[31m")
            .stderr
            .contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn infer_warns_of_names_that_alternate() {
    assert!(pipe("<d><k/><v/><k/><v/></d>", "infer").stderr.contains("in `d` alternate"));
    for keeps_order in ["<d><k/><k/><v/></d>", "<d><k/>text<v/><k/></d>"] {
        assert_eq!(pipe(keeps_order, "infer").stderr, "");
    }
}

#[test]
fn infer_merges_its_samples() {
    let scratch = Scratch::with(&[("a.xml", "<r><n>1</n></r>"), ("b.xml", "<r/>")]);
    assert!(scratch.run("infer a.xml").stdout.contains("pub n: i64,"));
    assert!(scratch.run("infer .").stdout.contains("pub n: Option<i64>,"));
}

#[test]
fn near_misses_are_shown_the_way() {
    let xml = "<t><s><p/></s></t>";
    pipe(xml, "format").exits(2, "").says("'fmt'");
    pipe(xml, "convert --to csv --column p").exits(2, "").says("--column city=address/city");
    for path in ["p", "s>p", "/t/p"] {
        pipe(xml, &format!("convert --to csv --records {path}")).exits(1, "").says("`//p`");
    }
    assert!(!pipe(xml, "convert --to csv --records //x").exits(1, "").stderr.contains("hint"));
}
