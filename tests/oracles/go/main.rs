//! Reads and writes each case with the mapper and with Go, and compares the outcomes.

#![forbid(unsafe_code)]

mod cases;
mod twin;

use std::error::Error;
use std::fs;
use std::process::{Command, ExitCode, Stdio};

use arborxml::{Element, FromXmlOwned, ToXml};
use serde_json::{Value, json};

use crate::twin::Twin;

/// An input, read into a type and written again.
struct Case {
    go_type: String,
    input: &'static str,
    ours: Value,
    /// The first step at which the two must disagree, and the reason in docs/from-go.md.
    difference: Option<(Step, &'static str)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Reading,
    Writing,
    Indenting,
}

impl Case {
    fn new<T: Twin + FromXmlOwned + ToXml>(input: &'static str) -> Self {
        let value = arborxml::from_str::<T>(input).ok();
        let ours = json!({
            "Value": value.as_ref().map(T::describe),
            "Compact": value.as_ref().and_then(|value| arborxml::to_string(value).ok()),
            "Indented": value.and_then(|value| arborxml::to_string_indent(&value, " ", "\t").ok()),
        });
        Self { go_type: T::go_type(), input, ours, difference: None }
    }

    fn differs(self, step: Step, reason: &'static str) -> Self {
        Self { difference: Some((step, reason)), ..self }
    }

    fn first_disagreement(&self, theirs: &Value) -> Option<Step> {
        let agreements = [
            (Step::Reading, same_value(&self.ours["Value"], &theirs["Value"])),
            (Step::Writing, same_markup(&self.ours["Compact"], &theirs["Compact"])),
            (Step::Indenting, same_markup(&self.ours["Indented"], &theirs["Indented"])),
        ];
        agreements.into_iter().find(|(_, agrees)| !agrees).map(|(step, _)| step)
    }
}

/// Go prints the float 2.0 as `2`.
fn same_value(ours: &Value, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Value::Array(ours), Value::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| same_value(a, b))
        }
        _ if ours.is_f64() => ours.as_f64() == theirs.as_f64(),
        _ => ours == theirs,
    }
}

/// All white space counts; the spelling of references, prefixes and empty elements does not.
fn same_markup(ours: &Value, theirs: &Value) -> bool {
    let parse = |markup: &Value| Element::parse(&format!("<all>{}</all>", markup.as_str()?)).ok();
    ours == theirs || parse(ours).is_some_and(|ours| Some(ours) == parse(theirs))
}

fn ask_go(cases: &[Case]) -> Result<Vec<Value>, Box<dyn Error>> {
    let mut source = format!("package main\nimport \"encoding/xml\"\n{}", cases::go_types());
    source += "var cases = []testCase{\n";
    for case in cases {
        source += &format!("\t{{new({}), {}}},\n", case.go_type, json!(case.input));
    }
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("cases.go"), source + "}\n")?;
    fs::write(folder.path().join("oracle.go"), include_str!("oracle.go"))?;
    let mut go = Command::new("go");
    go.args(["run", "oracle.go", "cases.go"]).current_dir(&folder).stderr(Stdio::inherit());
    let output = go.output().map_err(|error| format!("cannot run `go`: {error}"))?;
    let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    let outcomes = lines.collect::<Result<Vec<Value>, _>>()?;
    if outcomes.len() == cases.len() { Ok(outcomes) } else { Err("Go did not finish".into()) }
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let cases = cases::all();
    let (mut agreed, mut deliberate, mut surprises) = (0, 0, 0);
    for (case, theirs) in cases.iter().zip(ask_go(&cases)?) {
        match (case.first_disagreement(&theirs), case.difference) {
            (None, None) => agreed += 1,
            (Some(found), Some((step, _))) if found == step => deliberate += 1,
            (found, expected) => {
                surprises += 1;
                println!("{} from {:?}", case.go_type, case.input);
                println!("  disagreement: {found:?}, expected: {expected:?}");
                println!("  ours: {}\n  Go's: {theirs}", case.ours);
            }
        }
    }
    println!(
        "{agreed} cases agree, {deliberate} differ as documented, {surprises} are unexplained"
    );
    Ok(if surprises == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
