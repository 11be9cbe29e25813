//! Jobs between text and structs. Each shows the XML of its structs.

use crate::models::{self, Model};
use crate::{Outcome, serve};

pub fn run(job: &str, library: &str, file: &str) -> Outcome {
    let text = std::fs::read_to_string(file)?;
    match (job, library) {
        ("marshal", "arborxml-through-document") => {
            let people = models::arborxml::People::read(&text)?;
            serve(|| arborxml::to_document(&people).map(|document| document.to_string()), Ok)
        }
        (_, "arborxml") => run_with::<models::arborxml::People>(job, &text),
        (_, "arborxml-serde") => run_with::<models::through_serde::People>(job, &text),
        (_, "hard-xml") => run_with::<models::hard_xml::People>(job, &text),
        (_, "instant-xml") => run_with::<models::instant_xml::People>(job, &text),
        (_, "quick-xml") => run_with::<models::quick_xml::People>(job, &text),
        _ => Err(format!("no mapper is called {library}").into()),
    }
}

fn run_with<M: Model>(job: &str, text: &str) -> Outcome {
    match job {
        "unmarshal" => serve(|| M::read(text), |people| people.write()),
        "marshal" => {
            let people = M::read(text)?;
            serve(|| people.write(), Ok)
        }
        "round-trip" => serve(|| M::read(text)?.write(), Ok),
        _ => Err(format!("no job is called {job}").into()),
    }
}
