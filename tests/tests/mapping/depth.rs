//! Recursive types on deep input fail with an error, on the stack that Rust gives a new thread.

use std::collections::BTreeMap;

use arborxml::{Element, ErrorKind, FromXml, FromXmlOwned, Node, Result};

use crate::mapped;

mapped! {
    #[derive(Default)] struct Boxed { n: Option<Box<Boxed>> }
    struct Listed { n: Vec<Listed> }
    struct Wide { n: Vec<Wide>, #[xml(skip)] padding: [[u64; 32]; 32] }
    struct Mapped(BTreeMap<String, Mapped>);
    struct Queried { #[xml(query = "n")] n: Vec<Queried> }
    struct Flat { #[xml(flatten)] inner: FlatInner }
    struct FlatInner { n: Vec<Flat> }
    enum Choice { #[xml("n")] Nested(Box<Choice>), Leaf }
}

struct ByHand;

impl FromXml<'_> for ByHand {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        node.first_child().map_or(Ok(Self), arborxml::from_node)
    }
}

fn nested(depth: usize) -> String {
    "<n>".repeat(depth) + &"</n>".repeat(depth)
}

fn on_stack(bytes: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap();
}

#[track_caller]
fn assert_too_deep<T>(result: Result<T>) {
    let error = result.err().expect("an error");
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().starts_with("nested too deeply to map"), "{}", error.message());
}

#[test]
fn every_kind_of_recursion_is_stopped() {
    fn read<T: FromXmlOwned>() {
        let options = arborxml::ParseOptions::new().max_depth(100_000);
        assert_too_deep(arborxml::from_str_with::<T>(&nested(100_000), &options));
    }
    on_stack(2 << 20, || {
        read::<Boxed>();
        read::<Listed>();
        read::<Wide>();
        read::<Mapped>();
        read::<Queried>();
        read::<Flat>();
        read::<Choice>();
        read::<ByHand>();
        assert_too_deep(arborxml::from_str_into(&nested(10_000), &mut Boxed::default()));
    });
}

#[test]
fn a_deep_value_is_refused_on_output() {
    on_stack(2 << 20, || {
        let mut value = Boxed::default();
        for _ in 0..100_000 {
            value = Boxed { n: Some(Box::new(value)) };
        }
        assert_too_deep(arborxml::to_string(&value));
        // Dropping it whole would recurse.
        while let Some(inner) = value.n.take() {
            value = *inner;
        }
    });
}

#[test]
fn ordinary_depths_and_kept_subtrees_are_mapped() {
    on_stack(2 << 20, || {
        let value: Listed = arborxml::from_str(&nested(100)).unwrap();
        assert_eq!(arborxml::to_string(&value).unwrap().matches("<n").count(), 99);
        let kept: Element = arborxml::from_str(&nested(10_000)).unwrap();
        assert_eq!(Element::parse(&arborxml::to_string(&kept).unwrap()).unwrap(), kept);
    });
}

#[test]
fn a_larger_stack_can_be_used() {
    on_stack(256 << 20, || {
        let read = || arborxml::from_str::<Listed>(&nested(10_000)).map(drop);
        arborxml::with_stack_limit(128 << 20, read).unwrap();
        assert_too_deep(read());
    });
}
