//! Bumps one dependency of a Maven project through a struct, and prints the lines that change:
//! `cargo run -p arborxml --example bump [pom.xml ARTIFACT VERSION]`.

use arborxml::{Document, Error, FromXml, Result, ToXml};

/// Only what the job needs. The rest of the file is unknown to it, and stays.
#[derive(FromXml, ToXml)]
#[xml("project")]
struct Project {
    #[xml(">dependency")]
    dependencies: Vec<Dependency>,
}

#[derive(FromXml, ToXml)]
#[xml(rename_all = "camelCase")]
struct Dependency {
    #[xml(key)]
    artifact_id: String,
    version: Option<String>,
}

/// Sets the version of `artifact`.
pub fn bump(doc: &mut Document, artifact: &str, version: &str) -> Result<()> {
    let mut project: Project = arborxml::from_node(doc.root_element())?;
    let found = project.dependencies.iter_mut().find(|found| found.artifact_id == artifact);
    found.ok_or_else(|| Error::custom(format!("no dependency is called {artifact}")))?.version =
        Some(version.into());
    let id = doc.root_element().id();
    arborxml::update(doc, id, &project)
}

/// The lines that differ, as a diff shows them.
pub fn changed_lines(before: &str, after: &str) -> Vec<String> {
    let (mut old, mut new): (Vec<_>, Vec<_>) =
        (before.split('\n').collect(), after.split('\n').collect());
    while old.last().is_some() && old.last() == new.last() {
        old.pop();
        new.pop();
    }
    let same = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let removed = old[same..].iter().map(|line| format!("-{line}"));
    removed.chain(new[same..].iter().map(|line| format!("+{line}"))).collect()
}

/// What is read if no file is named.
pub const SAMPLE: &str = r#"<project xmlns='http://maven.apache.org/POM/4.0.0'>
  <dependencies>
    <!-- Keep in step with the build server. -->
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <version>4.12</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>"#;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (mut doc, artifact, version) = match &arguments[..] {
        [] => (Document::parse(SAMPLE)?, "junit", "4.13.2"),
        [file, artifact, version] => (Document::open(file)?, &**artifact, &**version),
        _ => return Err(Error::custom("give a file, an artifact and a version, or nothing")),
    };
    let before = doc.to_string();
    bump(&mut doc, artifact, version)?;
    println!("{}", changed_lines(&before, &doc.to_string()).join("\n"));
    Ok(())
}
