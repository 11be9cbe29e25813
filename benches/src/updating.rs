//! Writing a shuffled and changed list back into its document.

use arborxml::{Document, FromXml, FromXmlOwned, Origin, ToXml};

use crate::{Outcome, serve};

#[derive(FromXml, ToXml)]
struct List<T> {
    item: Vec<T>,
}

#[derive(FromXml, ToXml)]
struct Keyed {
    #[xml(attr, key)]
    code: usize,
    weight: usize,
}

#[derive(FromXml, ToXml)]
struct Known {
    #[xml(attr)]
    code: usize,
    weight: usize,
    #[xml(origin)]
    origin: Origin,
}

#[derive(FromXml, ToXml)]
struct Plain {
    #[xml(attr)]
    code: usize,
    weight: usize,
}

/// `identity` is how the items are told apart: `key`, `origin` or `none`.
pub fn run(identity: &str, count: &str) -> Outcome {
    let count = count.parse()?;
    match identity {
        "key" => run_with(count, |item: &mut Keyed| &mut item.weight),
        "origin" => run_with(count, |item: &mut Known| &mut item.weight),
        "none" => run_with(count, |item: &mut Plain| &mut item.weight),
        _ => Err(format!("no identity is called {identity}").into()),
    }
}

/// The time is that of parsing, reading, shuffling and `update`.
fn run_with<T: FromXmlOwned + ToXml>(count: usize, weight: fn(&mut T) -> &mut usize) -> Outcome {
    let mut items = Vec::from_iter((0..count).map(|code| (code, code % 10)));
    let input = document(&items);
    change(&mut items, |item| &mut item.1);
    let job = || {
        let mut doc = Document::parse(&*input)?;
        let mut list: List<T> = arborxml::from_node(doc.root_element())?;
        change(&mut list.item, weight);
        let id = doc.root_element().id();
        arborxml::update(&mut doc, id, &list).map(|()| doc)
    };
    serve(job, |doc| match doc.to_string() {
        output if output == document(&items) => Ok(output),
        _ => Err("an item lost its unmapped parts".into()),
    })
}

/// Each item, given by its code and weight, has an unmapped attribute, child and comment.
fn document(items: &[(usize, usize)]) -> String {
    let lines = items.iter().map(|(code, weight)| {
        format!(
            "  <!-- about {code} -->\n  \
             <item code='{code}' owner='o{code}'><weight>{weight}</weight><note>n{code}</note></item>\n"
        )
    });
    format!("<list>\n{}</list>\n", String::from_iter(lines))
}

/// Shuffles the items, the same way every time, and changes every tenth.
fn change<T>(items: &mut [T], weight: fn(&mut T) -> &mut usize) {
    let mut state: u64 = 1;
    for at in 1..items.len() {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        items.swap(at, (state >> 33) as usize % (at + 1));
    }
    items.iter_mut().step_by(10).for_each(|item| *weight(item) += 1);
}
