//! Enums chosen by text, by element name and by attribute, and mixed content.

use arborxml::{Attribute, Element};

use crate::{both_ways, mapped, read_error, reads, write_error};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

#[test]
fn unit_variants_are_text() {
    mapped! {
        #[xml(rename_all = "lowercase")] enum Scope { Test, #[xml("a, b")] Both }
        enum Open { Known, #[xml(any)] Other(String) }
        struct R { #[xml(attr)] k: Scope, scope: Vec<Scope>, open: Vec<Open> }
    }
    let open = vec![Open::Known, Open::Other("x".into())];
    both_ways(
        r#"<R k="test"><scope>a, b</scope><open>Known</open><open>x</open></R>"#,
        R { k: Scope::Test, scope: vec![Scope::Both], open },
    );
    reads("<s> test </s>", Scope::Test);
    assert!(read_error::<Scope>("<s>x</s>").ends_with("as Scope: expected one of `test`, `a, b`"));
}

mapped! {
    #[xml(rename_all = "lowercase")]
    enum Step {
        Run(String),
        Copy { #[xml(attr)] from: String },
        Stop,
        Named(Own),
        Group(Vec<Step>),
        #[xml(skip)] Internal,
    }
    #[xml("own")] struct Own {}
}

#[test]
fn variants_chosen_by_element_name_keep_their_order() {
    mapped! { struct Script { title: String, steps: Vec<Step> } }
    let steps = vec![
        Step::Stop,
        Step::Run("a".into()),
        Step::Copy { from: "b".into() },
        Step::Named(Own {}),
        Step::Group(vec![Step::Stop]),
    ];
    both_ways(
        "<Script><title>t</title><stop/><run>a</run><copy from=\"b\"/><own/>\
         <group><stop/></group></Script>",
        Script { title: "t".into(), steps },
    );
    reads("<s><x/><title/></s>", Script { title: String::new(), steps: vec![] });
    both_ways("<run>a</run>", Step::Run("a".into()));
    assert!(read_error::<Step>("<x/>").contains("unknown element <x> for `Step`; expected `run`"));
    assert!(write_error(Step::Internal).contains("`Step::Internal` is marked `skip`"));
}

#[test]
fn a_choice_inside_a_wrapper() {
    mapped! {
        struct Job { #[xml("first>*")] first: Step, #[xml("then>*")] then: Vec<Step>, last: Box<Step> }
        struct Misnamed { #[xml("step")] step: Step }
    }
    both_ways(
        "<Job><first><stop/></first><then><stop/><own/></then><stop/></Job>",
        Job {
            first: Step::Stop,
            then: vec![Step::Stop, Step::Named(Own {})],
            last: Step::Stop.into(),
        },
    );
    assert!(read_error::<Misnamed>("<r/>").contains("write \"step>*\""));
}

#[test]
fn a_catch_all_variant_takes_other_elements() {
    mapped! {
        enum Item { #[xml("n")] Number(u8), #[xml(any)] Other(Element) }
        struct R { title: String, items: Vec<Item> }
    }
    let other = Item::Other(Element::parse("<x k='1'>y</x>").unwrap());
    both_ways(
        r#"<R><title>t</title><x k="1">y</x><n>1</n></R>"#,
        R { title: "t".into(), items: vec![other, Item::Number(1)] },
    );
}

#[test]
fn mixed_content_keeps_order_and_blanks() {
    mapped! {
        enum Inline { #[xml(chardata)] Text(String), #[xml("b")] Bold(String) }
        #[xml("p")] struct P { #[xml(mixed)] content: Vec<Inline> }
        struct Page { p: Vec<P> }
    }
    let bold = |text: &str| Inline::Bold(text.into());
    let spaced = P { content: vec![bold("a"), Inline::Text(" ".into()), bold(" b")] };
    both_ways("<p><b>a</b> <b> b</b></p>", spaced.clone());
    let text = |text: &str| Inline::Text(text.into());
    reads(
        "<p>a<!--c--><?i?>b<b/><!--c-->c</p>",
        P { content: vec![text("ab"), bold(""), text("c")] },
    );
    let tight = P { content: vec![bold("a"), bold("b")] };
    both_ways(
        "<Page><p><b>a</b> <b> b</b></p><p><b>a</b><b>b</b></p></Page>",
        Page { p: vec![spaced, tight] },
    );
}

#[test]
fn variants_chosen_by_an_attribute() {
    mapped! {
        #[xml("shape", tag = "kind", rename_all = "lowercase", deny_unknown)]
        enum Shape { Circle { #[xml(attr)] r: f32 }, Point, Label(String), Square(Square) }
        struct Square { side: u8 }
    }
    both_ways(r#"<shape kind="circle" r="2.5"/>"#, Shape::Circle { r: 2.5 });
    reads(r#"<shape r="2.5" kind="circle"/>"#, Shape::Circle { r: 2.5 });
    reads(&format!("<shape {XSI} r='2.5' xsi:type='circle'/>"), Shape::Circle { r: 2.5 });
    both_ways(r#"<shape kind="point"/>"#, Shape::Point);
    both_ways(r#"<shape kind="label">a</shape>"#, Shape::Label("a".into()));
    both_ways(r#"<shape kind="square"><side>1</side></shape>"#, Shape::Square(Square { side: 1 }));
    assert!(read_error::<Shape>("<shape/>").contains("missing attribute `kind`"));
    assert!(read_error::<Shape>("<shape kind='x'/>").contains("at /shape/@kind: cannot read"));
}

#[test]
fn an_unknown_kind_is_kept_by_the_catch_all() {
    mapped! {
        #[xml(tag = "kind")]
        enum Shape { Point, #[xml(any)] Other { #[xml(any, attr)] attributes: Vec<Attribute> } }
        struct R { shape: Vec<Shape> }
    }
    let xml = r#"<R><shape kind="Point"/><shape kind="star" n="5"/></R>"#;
    let value: R = arborxml::from_str(xml).unwrap();
    both_ways(xml, value);
}

#[test]
fn xsi_type_is_a_name_in_a_namespace() {
    mapped! {
        #[xml(tag = "xsi:type", ns = "urn:z", prefix = "z")]
        enum Animal { Cat { lives: u8 }, #[xml("urn:other Cat", prefix = "o")] Other }
        struct Zoo { animal: Vec<Animal> }
    }
    let zoo = Zoo { animal: vec![Animal::Cat { lives: 9 }, Animal::Other] };
    both_ways(
        &format!(
            "<Zoo xmlns:z=\"urn:z\" {XSI} xmlns:o=\"urn:other\"><animal xsi:type=\"z:Cat\">\
             <z:lives>9</z:lives></animal><animal xsi:type=\"o:Cat\"/></Zoo>"
        ),
        zoo.clone(),
    );
    let renamed = format!(
        "<r {XSI} xmlns='urn:z' xmlns:z='urn:other'><animal xsi:type='Cat'><lives>9</lives>\
         </animal><animal xsi:type='z:Cat'/></r>"
    );
    reads(&renamed, zoo);
}
