//! Lists the dependencies of a Maven project: `cargo run -p arborxml --example pom [pom.xml]`.

use std::collections::BTreeMap;

use arborxml::{Element, FromXml, ToXml};

/// `ns` puts the children in Maven's namespace too.
#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml("project", ns = "http://maven.apache.org/POM/4.0.0", rename_all = "camelCase")]
pub struct Project {
    model_version: String,
    parent: Option<Coordinates>,
    #[xml(flatten)]
    coordinates: Coordinates,
    name: Option<String>,
    #[xml(omitempty)]
    properties: BTreeMap<String, String>,
    #[xml(">dependency,omitempty")]
    dependencies: Vec<Dependency>,
    #[xml("build>plugins>plugin,omitempty")]
    plugins: Vec<Plugin>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml(rename_all = "camelCase")]
struct Coordinates {
    group_id: Option<String>,
    artifact_id: String,
    version: Option<String>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Dependency {
    #[xml(flatten)]
    coordinates: Coordinates,
    #[xml(default)]
    scope: Scope,
    #[xml(omitempty)]
    optional: bool,
    #[xml(">exclusion,omitempty")]
    exclusions: Vec<Coordinates>,
}

#[derive(Debug, Default, PartialEq, FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Scope {
    #[default]
    Compile,
    Provided,
    Runtime,
    Test,
    System,
    Import,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Plugin {
    #[xml(flatten)]
    coordinates: Coordinates,
    /// Each plugin has its own vocabulary.
    configuration: Option<Element>,
}

impl Project {
    /// One line for each dependency, with a `${property}` as its version resolved.
    pub fn report(&self) -> Vec<String> {
        let line = |Dependency { coordinates, scope, .. }: &Dependency| {
            let version = coordinates.version.as_deref().unwrap_or("managed");
            let property = version.strip_prefix("${").and_then(|name| name.strip_suffix('}'));
            let resolved = property.and_then(|name| self.properties.get(name));
            let version = resolved.map_or(version, String::as_str);
            format!("{} {version} ({scope:?})", coordinates.artifact_id)
        };
        self.dependencies.iter().map(line).collect()
    }
}

/// What is read if no file is named.
pub const SAMPLE: &str = r#"<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <artifactId>orchard</artifactId>
  <properties><junit.version>5.10.2</junit.version></properties>
  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>${junit.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>"#;

fn main() -> arborxml::Result<()> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    println!("{}", arborxml::from_slice::<Project>(&bytes)?.report().join("\n"));
    Ok(())
}
