//! The contender that reads a file with arborxml's types. `model` is generated beside it.

mod model;
mod serve;

fn main() -> serve::Outcome {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("a file is needed")?)?;
    serve::serve(
        || arborxml::from_str::<model::AnyRoot>(&text),
        |value| Ok(arborxml::to_string(&value)?),
    )
}
