//! What does not change in a text keeps its spelling.

use std::collections::BTreeMap;

use arborxml::{FromXml, Node, Output, Result, Tag, ToXml};

use crate::updated;

#[derive(FromXml, ToXml)]
struct Texts {
    #[xml(attr)]
    k: String,
    v: String,
}

#[test]
fn references_stay_when_both_ends_of_a_text_change() {
    let inputs = [
        "<!DOCTYPE c SYSTEM 'd'><c k='a &ext; b'><v>a &ext; b</v></c>",
        "<!DOCTYPE c SYSTEM 'd'><c k='a&ext;&ext;b'><v>a &ext;<!----> &ext; b</v></c>",
        "<!DOCTYPE c [<!ENTITY e 'one two'>]><c k='a &e; b'><v>a &e; b</v></c>",
        "<c k='a &#233; &apos; b'><v>a &#233; <![CDATA[<]]> &gt; b</v></c>",
    ];
    for input in inputs {
        let output = updated(input, |texts: &mut Texts| {
            for text in [&mut texts.k, &mut texts.v] {
                *text = format!("X{}Y", &text[1..text.len() - 1]);
            }
        });
        let expected = input.replace("'a", "'X").replace(">a", ">X");
        assert_eq!(output, expected.replace("b'", "Y'").replace("b<", "Y<"));
    }
}

#[derive(FromXml, ToXml)]
struct Shape {
    #[xml(attr, list)]
    box_: Vec<f64>,
    #[xml(list)]
    points: Vec<f64>,
}

#[test]
fn a_list_changes_only_in_the_values_that_do() {
    let input =
        "<s box_='0.0  0.0\n   1.0 2.50'><points>\n  1.0 2.0\n  3.0 4.0\n  5.0 1e3\n</points></s>";
    type Change = fn(&mut Shape);
    let changes: [(Change, &[(&str, &str)]); 7] = [
        (|shape| shape.points[3] = 9.5, &[("4.0", "9.5")]),
        (
            |shape| (shape.points[0], shape.points[5]) = (7.0, 8.0),
            &[("1.0 2.0", "7 2.0"), ("1e3", "8")],
        ),
        (|shape| shape.points.push(6.0), &[("1e3", "1e3 6")]),
        (|shape| drop(shape.points.drain(2..4)), &[("\n  3.0 4.0", "")]),
        (|shape| _ = shape.points.remove(2), &[("3.0 ", "")]),
        (|shape| shape.box_[2] = 4.0, &[("1.0 2.50", "4 2.50")]),
        (|shape| (shape.box_[0], shape.box_[3]) = (7.0, 8.0), &[("'0.0", "'7"), ("2.50", "8")]),
    ];
    for (change, replacements) in changes {
        let expected =
            replacements.iter().fold(input.to_owned(), |it, (from, to)| it.replace(from, to));
        assert_eq!(updated(input, change), expected);
    }
}

#[derive(FromXml, ToXml)]
struct Wide {
    #[xml(any, attr)]
    all: BTreeMap<String, u32>,
}

#[test]
fn thousands_of_attributes_change_at_once() {
    let element = |numbers: std::ops::Range<u32>, step: u32| {
        format!("<w{}/>", String::from_iter(numbers.map(|n| format!(" a{n:05}='{}'", n + step))))
    };
    let output = updated(&element(0..6000, 0), |wide: &mut Wide| {
        wide.all = (2000..8000).map(|n| (format!("a{n:05}"), n + 1)).collect();
    });
    assert!(output == element(2000..8000, 1));
}

/// Mixed content without its blank stretches. A number stands for an `<n>` element.
struct Sparse(Vec<String>);

impl FromXml<'_> for Sparse {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        let texts = node.children().map(|child| child.text().into_owned());
        Ok(Self(texts.filter(|text| !text.trim().is_empty()).collect()))
    }
}

impl ToXml for Sparse {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        tag.start(out, "r")?;
        for text in &self.0 {
            if text.parse::<u32>().is_ok() { out.text_element("n", text)? } else { out.text(text)? }
        }
        out.end()
    }
}

#[test]
fn mixed_text_keeps_its_place_though_the_value_skips_blanks() {
    let output =
        updated("<r>a <n>1</n> <n>2</n> b</r>", |text: &mut Sparse| text.0[3] = " c".into());
    assert_eq!(output, "<r>a <n>1</n> <n>2</n> c</r>");
}

#[derive(FromXml, ToXml)]
struct Page {
    title: String,
    p: Vec<Paragraph>,
}

#[derive(FromXml, ToXml)]
struct Paragraph {
    #[xml(mixed)]
    content: Vec<Inline>,
}

#[derive(Clone, FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Inline {
    #[xml(chardata)]
    Text(String),
    B(String),
}

#[test]
fn mixed_content_without_text_is_not_indented() {
    let bold = || vec![Inline::B("a".into()), Inline::B("b".into())];
    for old in ["", "\n  <p/>", "\n  <p>text</p>", "\n  <p>\n    <b>a</b>\n  </p>"] {
        let output = updated(&format!("<r>\n  <title/>{old}\n</r>"), |page: &mut Page| {
            page.p = vec![Paragraph { content: bold() }];
        });
        assert_eq!(output, "<r>\n  <title/>\n  <p><b>a</b><b>b</b></p>\n</r>");
    }
}

#[test]
fn a_new_attribute_takes_the_namespace_in_which_its_field_was_read() {
    #[derive(arborxml::FromXml, arborxml::ToXml)]
    struct Manifest {
        p: Vec<Permission>,
    }
    #[derive(Default, arborxml::FromXml, arborxml::ToXml)]
    struct Permission {
        #[xml(attr)]
        name: Option<String>,
        p: Vec<Permission>,
    }
    let named = |name: &str, p| Permission { name: Some(name.into()), p };
    let change = |manifest: &mut Manifest| {
        manifest.p[1].name = Some("y".into());
        manifest.p.push(named("z", vec![named("inner", Vec::new())]));
    };
    assert_eq!(
        crate::updated("<m xmlns:a='u'><p a:name='x'/><p/></m>", change),
        "<m xmlns:a='u'><p a:name='x'/><p a:name='y'/><p a:name='z'><p a:name='inner'/></p></m>"
    );
    let undecided = "<m xmlns:a='u'><p a:name='x'/><p name='w'/></m>";
    assert!(crate::updated(undecided, change).ends_with("<p name='z'><p name='inner'/></p></m>"));
}
