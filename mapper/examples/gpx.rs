//! Sums up the tracks of a GPX file: `cargo run -p arborxml --example gpx [ride.gpx]`.

use arborxml::{Element, FromXml, Name, ToXml};

/// The root, in GPX 1.0 or 1.1.
#[derive(Debug, PartialEq, FromXml, ToXml)]
pub struct Gpx {
    /// Keeps the namespace, which differs between the versions, for output.
    #[xml(name)]
    name: Name,
    #[xml(attr)]
    version: String,
    #[xml(attr)]
    creator: String,
    #[xml("wpt")]
    waypoints: Vec<Point>,
    #[xml("rte")]
    routes: Vec<Route>,
    #[xml("trk")]
    tracks: Vec<Track>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Route {
    name: Option<String>,
    #[xml("rtept")]
    points: Vec<Point>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Track {
    name: Option<String>,
    #[xml("trkseg")]
    segments: Vec<Segment>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Segment {
    #[xml("trkpt")]
    points: Vec<Point>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Point {
    #[xml(attr)]
    lat: f64,
    #[xml(attr)]
    lon: f64,
    #[xml("ele")]
    elevation: Option<f64>,
    time: Option<String>,
    name: Option<String>,
    fix: Option<Fix>,
    #[xml("extensions>*,omitempty")]
    extensions: Vec<Element>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Fix {
    None,
    #[xml("2d")]
    Flat,
    #[xml("3d")]
    Spatial,
    Dgps,
    Pps,
}

impl Segment {
    fn climb(&self) -> f64 {
        let rise = |pair: &[Point]| Some((pair[1].elevation? - pair[0].elevation?).max(0.0));
        self.points.windows(2).filter_map(rise).fold(0.0, |total, rise| total + rise)
    }
}

impl Gpx {
    /// One line for each track.
    pub fn report(&self) -> Vec<String> {
        let line = |Track { name, segments }: &Track| {
            let points: usize = segments.iter().map(|segment| segment.points.len()).sum();
            let climb = segments.iter().fold(0.0, |total, segment| total + segment.climb());
            format!("{}: {points} points, {climb:.0} m up", name.as_deref().unwrap_or("unnamed"))
        };
        self.tracks.iter().map(line).collect()
    }
}

/// What is read if no file is named.
pub const SAMPLE: &str = r#"<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="">
  <trk>
    <name>Hill</name>
    <trkseg>
      <trkpt lat="59.96" lon="10.66"><ele>310</ele><fix>3d</fix></trkpt>
      <trkpt lat="59.97" lon="10.67"><ele>372</ele></trkpt>
    </trkseg>
  </trk>
</gpx>"#;

fn main() -> arborxml::Result<()> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    println!("{}", arborxml::from_slice::<Gpx>(&bytes)?.report().join("\n"));
    Ok(())
}
