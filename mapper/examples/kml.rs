//! Lists the placemarks of a KML file: `cargo run -p arborxml --example kml [map.kml]`.
//!
//! KML's types inherit from each other: a Folder is a Container, which is a Feature. Each step is
//! a `flatten`. The names have no namespace, so they match every version of KML.

use std::fmt;
use std::str::FromStr;

use arborxml::{FromXml, Name, ToXml};

/// The root.
#[derive(Debug, PartialEq, FromXml, ToXml)]
pub struct Kml {
    /// Keeps the namespace, and so the version, for output.
    #[xml(name)]
    name: Name,
    content: Option<AnyFeature>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
enum AnyFeature {
    Document(Folder),
    Folder(Folder),
    Placemark(Placemark),
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml(rename_all = "camelCase")]
struct Feature {
    #[xml(attr)]
    id: Option<String>,
    #[xml(trim, omitempty)]
    name: String,
    description: Option<String>,
    #[xml(trim)]
    style_url: Option<String>,
    #[xml("ExtendedData>SchemaData>SimpleData,omitempty")]
    data: Vec<SimpleData>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Container {
    #[xml(flatten)]
    feature: Feature,
    children: Vec<AnyFeature>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Folder {
    #[xml(omitempty)]
    open: bool,
    #[xml(flatten)]
    container: Container,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Placemark {
    #[xml(flatten)]
    feature: Feature,
    geometry: Option<Geometry>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct SimpleData {
    #[xml(attr)]
    name: String,
    #[xml(chardata)]
    value: String,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
enum Geometry {
    Point(Line),
    LineString(Line),
    LinearRing(Line),
    Polygon {
        #[xml("outerBoundaryIs>LinearRing")]
        outer: Line,
        #[xml("innerBoundaryIs>LinearRing,omitempty")]
        holes: Vec<Line>,
    },
    #[xml("MultiGeometry")]
    Several(Vec<Geometry>),
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Line {
    #[xml(list, with = arborxml::display)]
    coordinates: Vec<Position>,
}

/// Longitude, latitude and perhaps altitude, with commas between them.
#[derive(Debug, PartialEq)]
struct Position(Vec<f64>);

impl FromStr for Position {
    type Err = std::num::ParseFloatError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split(',').map(str::parse).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.iter().map(f64::to_string).collect::<Vec<_>>().join(","))
    }
}

impl Geometry {
    fn positions(&self) -> usize {
        match self {
            Self::Point(line) | Self::LineString(line) | Self::LinearRing(line) => {
                line.coordinates.len()
            }
            Self::Polygon { outer, holes } => {
                holes.iter().chain([outer]).map(|line| line.coordinates.len()).sum()
            }
            Self::Several(parts) => parts.iter().map(Self::positions).sum(),
        }
    }
}

impl AnyFeature {
    fn report(&self, path: &str) -> Vec<String> {
        match self {
            Self::Document(Folder { container, .. }) | Self::Folder(Folder { container, .. }) => {
                let path = format!("{path}/{}", container.feature.name);
                container.children.iter().flat_map(|child| child.report(&path)).collect()
            }
            Self::Placemark(Placemark { feature, geometry }) => {
                let positions = geometry.as_ref().map_or(0, Geometry::positions);
                vec![format!("{path}/{}: {positions} positions", feature.name)]
            }
        }
    }
}

impl Kml {
    /// One line for each placemark, with the folders that lead to it.
    pub fn report(&self) -> Vec<String> {
        self.content.iter().flat_map(|feature| feature.report("")).collect()
    }
}

/// What is read if no file is named.
pub const SAMPLE: &str = r#"<kml xmlns="http://www.opengis.net/kml/2.2">
  <Folder>
    <name>Walks</name>
    <Placemark>
      <name>Harbour</name>
      <LineString><coordinates>10.73,59.91 10.74,59.90</coordinates></LineString>
    </Placemark>
  </Folder>
</kml>"#;

fn main() -> arborxml::Result<()> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    println!("{}", arborxml::from_slice::<Kml>(&bytes)?.report().join("\n"));
    Ok(())
}
