//! Structs whose fields count as their holder's.

use crate::{both_ways, mapped, read_error, reads, write_error};

#[test]
fn flattened_fields_behave_as_inline_ones() {
    mapped! {
        #[xml("box", ns = "urn:a")] struct Outer { #[xml(flatten)] inner: Inner, #[xml("a>y")] y: u8 }
        #[xml(ns = "urn:b", prefix = "b")] struct Inner { #[xml(attr)] w: u8, label: String }
    }
    both_ways(
        r#"<box xmlns="urn:a" w="3" xmlns:b="urn:b"><b:label>hi</b:label><a><y>1</y></a></box>"#,
        Outer { inner: Inner { w: 3, label: "hi".into() }, y: 1 },
    );
}

#[test]
fn flattening_goes_to_any_depth_and_shares_parents() {
    mapped! {
        struct Feature { #[xml(attr)] id: u8, #[xml("meta>name")] name: String }
        struct Container { #[xml(flatten)] feature: Box<Feature>, #[xml("meta>open")] open: bool }
        struct Folder { #[xml(flatten)] container: Container, #[xml("Folder")] folders: Vec<Folder> }
    }
    let folder = |id, folders| {
        let feature = Box::new(Feature { id, name: "n".into() });
        Folder { container: Container { feature, open: true }, folders }
    };
    let meta = "<meta><name>n</name><open>true</open></meta>";
    both_ways(
        &format!(r#"<Folder id="1">{meta}<Folder id="2">{meta}</Folder></Folder>"#),
        folder(1, vec![folder(2, vec![])]),
    );
}

#[test]
fn the_shallower_field_wins() {
    mapped! {
        struct Inner { a: u8, b: u8 }
        struct Outer { #[xml(flatten)] inner: Inner, a: String }
    }
    both_ways(
        "<Outer><b>2</b><a>x</a></Outer>",
        Outer { inner: Inner { a: 0, b: 2 }, a: "x".into() },
    );
}

#[test]
fn two_at_one_depth_are_an_error_on_first_use() {
    mapped! {
        struct Left { a: u8 }
        struct Right { #[xml("a>b")] b: u8 }
        struct Outer { #[xml(flatten)] left: Left, #[xml(flatten)] right: Right }
    }
    let cause = "`Outer` cannot be mapped: `Left.a` and `Right.b` both take the element <a>";
    assert!(read_error::<Outer>("<r/>").ends_with(cause));
    assert!(write_error(Outer { left: Left { a: 1 }, right: Right { b: 2 } }).ends_with(cause));
}

#[test]
fn an_optional_group_is_none_if_all_its_fields_are_absent() {
    mapped! {
        struct Size { #[xml(attr)] w: u8, h: u8 }
        struct R { #[xml(flatten)] size: Option<Size>, z: u8 }
    }
    both_ways("<R><z>1</z></R>", R { size: None, z: 1 });
    both_ways(r#"<R w="2"><h>3</h><z>1</z></R>"#, R { size: Some(Size { w: 2, h: 3 }), z: 1 });
    assert!(read_error::<R>("<R w='2'><z>1</z></R>").contains("missing element `h`"));
}

#[test]
fn default_and_deny_unknown_reach_flattened_fields() {
    mapped! {
        struct Inner { a: u8 }
        #[xml(default, deny_unknown)] struct Outer { #[xml(flatten)] inner: Inner }
    }
    reads("<r/>", Outer { inner: Inner { a: 0 } });
    reads("<r><a>1</a></r>", Outer { inner: Inner { a: 1 } });
    assert!(read_error::<Outer>("<r><b/></r>").contains("unknown element <b>"));
}

#[test]
fn flattened_fields_take_their_holders_namespace() {
    mapped! {
        #[xml("r", ns = "urn:a", prefix = "a")] struct Outer { #[xml("p>x")] x: u8, #[xml(flatten)] middle: Middle }
        struct Middle { #[xml(flatten)] inner: Inner }
        struct Inner { #[xml(attr)] k: u8, #[xml("p>y")] y: u8, #[xml(ns = "")] z: u8 }
    }
    both_ways(
        r#"<a:r xmlns:a="urn:a" k="1"><a:p><a:x>2</a:x><a:y>3</a:y></a:p><z>4</z></a:r>"#,
        Outer { x: 2, middle: Middle { inner: Inner { k: 1, y: 3, z: 4 } } },
    );
}
