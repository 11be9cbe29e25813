//! The examples' models, on their own samples and on files that other people's tools wrote.

#![forbid(unsafe_code)]

#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../../mapper/examples/bump.rs"]
mod bump;
#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../../mapper/examples/feed.rs"]
mod feed;
#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../../mapper/examples/gpx.rs"]
mod gpx;
#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../../mapper/examples/kml.rs"]
mod kml;
#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../../mapper/examples/pom.rs"]
mod pom;
mod write_back;

use std::fmt::Debug;

use arborxml::{Document, FromXmlOwned, ToXml};
use arborxml_tests::{entries, outside_data};

/// Reads a value, and checks that it comes back from what it writes.
#[track_caller]
fn round_trip<T: FromXmlOwned + ToXml + PartialEq + Debug>(xml: impl AsRef<[u8]>) -> T {
    let value: T = arborxml::from_slice(xml.as_ref()).unwrap();
    assert!(arborxml::from_str::<T>(&arborxml::to_string(&value).unwrap()).unwrap() == value);
    value
}

#[test]
fn the_examples_report_on_their_samples() {
    assert_eq!(round_trip::<pom::Project>(pom::SAMPLE).report(), ["junit-jupiter 5.10.2 (Test)"]);
    assert_eq!(round_trip::<kml::Kml>(kml::SAMPLE).report(), ["/Walks/Harbour: 2 positions"]);
    assert_eq!(round_trip::<gpx::Gpx>(gpx::SAMPLE).report(), ["Hill: 2 points, 62 m up"]);
    assert_eq!(
        round_trip::<feed::Feed>(feed::SAMPLE).report(),
        ["Plums <https://example.org/plums>"]
    );
    let atom = "<feed xmlns='http://www.w3.org/2005/Atom'><id>f</id><title/><updated/><entry>\
                <id>e</id><title>Figs</title><updated/><link rel='edit' href='x'/><link href='y'/>\
                </entry></feed>";
    assert_eq!(round_trip::<feed::Feed>(atom).report(), ["Figs <y>"]);
}

/// The report has a line for each match of `reported`, and each query in `kept` finds the same
/// in the written value as in the file.
fn check_real<T: FromXmlOwned + ToXml + PartialEq + Debug>(
    kind: &str,
    report: fn(&T) -> Vec<String>,
    reported: &str,
    kept: &[&str],
) {
    let texts = |doc: &Document, query| -> Vec<String> {
        doc.select(query).unwrap().iter().map(|node| node.text().into_owned()).collect()
    };
    let mut matches = vec![0; kept.len()];
    for path in entries(&outside_data("real").join(kind)) {
        let value: T = round_trip(std::fs::read(&path).unwrap());
        let (file, written) =
            (Document::open(&path).unwrap(), arborxml::to_document(&value).unwrap());
        assert_eq!(report(&value).len(), texts(&file, reported).len(), "{path:?}");
        assert_eq!(file.root_element().name(), written.root_element().name());
        for (query, matches) in kept.iter().zip(&mut matches) {
            assert_eq!(texts(&written, query), texts(&file, query), "{query} in {path:?}");
            *matches += texts(&file, query).len();
        }
    }
    assert!(!matches.contains(&0), "a query matches in no file: {matches:?}");
}

#[test]
#[ignore = "needs outside data"]
fn real_poms() {
    let kept = ["/*/dependencies//artifactId", "/*/build/plugins/plugin/configuration"];
    check_real("maven", pom::Project::report, "/*/dependencies/dependency", &kept);
}

#[test]
#[ignore = "needs outside data"]
fn real_kml() {
    check_real("kml", kml::Kml::report, "//Placemark", &["//SimpleData", "//description"]);
}

#[test]
#[ignore = "needs outside data"]
fn real_gpx() {
    check_real("gpx", gpx::Gpx::report, "//trk", &["//trkpt/time", "//wpt/extensions/*", "//fix"]);
}

#[test]
#[ignore = "needs outside data"]
fn real_feeds() {
    let kept = ["//description", "//*:version", "//enclosure/@*:edSignature"];
    check_real("feed", feed::Feed::report, "//item", &kept);
}
