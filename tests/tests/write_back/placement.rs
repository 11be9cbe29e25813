//! Where new and moved elements go, and what they are called there.

use arborxml::{FromXml, ToXml};

use crate::{refused, updated};

#[derive(FromXml, ToXml)]
struct Project {
    #[xml("G>R")]
    references: Vec<String>,
}

fn push(project: &mut Project) {
    project.references.push("N".into());
}

const PROJECT: &str = "<P><G><R>M</R><R>Z</R></G><G if='win'><R>A</R></G></P>";

#[test]
fn items_never_cross_parents_that_differ_in_unknown_parts() {
    let sort = |project: &mut Project| project.references.sort();
    let error = refused(PROJECT, sort);
    assert!(error.message().starts_with("cannot update `Project.references[0]`"), "{error}");
    assert!(error.message().contains("another <G>"), "{error}");
    refused("<P><G><R>M</R></G><G><when>win</when><R>A</R></G></P>", sort);
    let output = updated(&PROJECT.replace(" if='win'", ""), sort);
    assert_eq!(output, "<P><G><R>A</R><R>M</R><R>Z</R></G><G></G></P>");
    let output = updated(PROJECT, |project: &mut Project| project.references.swap(0, 1));
    assert_eq!(output, "<P><G><R>Z</R><R>M</R></G><G if='win'><R>A</R></G></P>");
}

#[test]
fn a_new_item_goes_in_a_parent_without_unknown_parts() {
    let plain_last = "<P><G if='win'><R>A</R></G><G><R>M</R></G></P>";
    assert_eq!(updated(plain_last, push), plain_last.replace("M</R>", "M</R><R>N</R>"));
    let empty_last = "<P><G if='win'><R>A</R></G><G/><G if='mac'/></P>";
    assert_eq!(updated(empty_last, push), empty_last.replace("<G/>", "<G><R>N</R></G>"));
    let insert = |at| move |project: &mut Project| project.references.insert(at, "N".into());
    assert_eq!(updated(PROJECT, insert(2)), PROJECT.replace("Z</R>", "Z</R><R>N</R>"));
    // In the first parent it would read back before `A`.
    assert_eq!(updated(PROJECT, push), PROJECT.replace("</P>", "<G><R>N</R></G></P>"));
    assert_eq!(updated(plain_last, insert(0)), plain_last.replace("<P>", "<P><G><R>N</R></G>"));
    assert_eq!(
        updated("<P><G k='1'><R>A</R></G></P>", push),
        "<P><G k='1'><R>A</R><R>N</R></G></P>"
    );
}

#[derive(FromXml, ToXml)]
struct Deep {
    #[xml("a>b>c")]
    values: Vec<u32>,
}

#[test]
fn the_unknown_parts_of_an_outer_parent_count_too() {
    let input = "<r><a/><a if='win'><b><c>1</c></b></a></r>";
    let output = updated(input, |deep: &mut Deep| deep.values.extend([2, 3]));
    assert_eq!(output, input.replace("</r>", "<a><b><c>2</c><c>3</c></b></a></r>"));
}

#[derive(FromXml, ToXml)]
struct Article {
    creator: Vec<String>,
    title: Option<String>,
    description: Option<String>,
}

#[test]
fn a_new_element_does_not_take_the_namespace_of_a_guest() {
    let describe = |article: &mut Article| article.description = Some("d".into());
    for rest in ["<title>t</title>", ""] {
        let input = format!("<item xmlns:dc='u'><dc:creator>me</dc:creator>{rest}</item>");
        let expected = input.replace("</item>", "<description>d</description></item>");
        assert_eq!(updated(&input, describe), expected);
    }
    let input = "<item xmlns:dc='u'><dc:creator>me</dc:creator></item>";
    let output = updated(input, |article: &mut Article| article.creator.push("you".into()));
    assert_eq!(output, input.replace("</item>", "<dc:creator>you</dc:creator></item>"));
}

#[test]
fn a_new_element_takes_the_default_namespace_unless_children_are_unqualified() {
    let describe = |article: &mut Article| article.description = Some("d".into());
    for (start, end, declaration) in [
        ("<p:item xmlns:p='u' xmlns='v'><title>t</title>", "</p:item>", ""),
        ("<item xmlns='v'><title xmlns=''>t</title>", "</item>", ""),
        ("<p:item xmlns:p='u' xmlns='v'><title xmlns=''>t</title>", "</p:item>", " xmlns=''"),
    ] {
        let expected = format!("{start}<description{declaration}>d</description>{end}");
        assert_eq!(updated(&format!("{start}{end}"), describe).replace('"', "'"), expected);
    }
}

#[derive(FromXml, ToXml)]
struct Nils {
    name: Option<String>,
    #[xml(default)]
    title: String,
    #[xml("tags>tag")]
    tags: Vec<String>,
    price: Price,
}

#[derive(FromXml, ToXml)]
struct Price {
    #[xml(attr)]
    currency: String,
    #[xml(chardata)]
    amount: Option<u32>,
}

#[test]
fn an_element_that_gets_a_value_is_no_longer_nil() {
    let input = "<c xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><name xsi:nil='true'/>\
                 <title xsi:nil='1'/><tags xsi:nil='true'/><price currency='EUR' xsi:nil='true'/></c>";
    let changes: [(fn(&mut Nils), _, _); 5] = [
        (|c| c.name = Some("n".into()), "<name xsi:nil='true'/>", "<name>n</name>"),
        (|c| c.title = "t".into(), "<title xsi:nil='1'/>", "<title>t</title>"),
        (|c| c.tags.push("t".into()), "<tags xsi:nil='true'/>", "<tags><tag>t</tag></tags>"),
        (|c| c.price.amount = Some(1), "'EUR' xsi:nil='true'/>", "'EUR'>1</price>"),
        (|c| c.price.currency = "USD".into(), "EUR", "USD"),
    ];
    for (change, from, to) in changes {
        assert_eq!(updated(input, change), input.replace(from, to));
    }
}

#[derive(FromXml, ToXml)]
struct Settings {
    s: Vec<Setting>,
}

#[derive(FromXml, ToXml)]
struct Setting {
    #[xml(chardata, trim)]
    text: String,
    v: Vec<u32>,
}

#[test]
fn the_first_child_of_an_element_that_had_only_text_is_laid_out_like_its_neighbours() {
    let around = |last: &str| format!("<r>\n\t<s>\n\t\t<v>1</v>\n\t</s>\n\t{last}\n</r>");
    for text in ["x", " x ", "\n\t\tx\n\t"] {
        let output = updated(&around(&format!("<s>{text}</s>")), |all: &mut Settings| {
            all.s[1] = Setting { text: String::new(), v: vec![2] };
        });
        assert_eq!(output, around("<s>\n\t\t<v>2</v>\n\t</s>"));
    }
    let output = updated(&around("<s>\n\t\tx\n\t</s>"), |all: &mut Settings| all.s[1].v.push(2));
    assert_eq!(output, around("<s>\n\t\tx\n\t\t<v>2</v>\n\t</s>"));
}

#[derive(FromXml, ToXml)]
struct Commented {
    a: Vec<u32>,
    #[xml(comment)]
    comment: String,
}

#[test]
fn comments_that_a_field_holds_stay_in_its_order() {
    let reverse = |value: &mut Commented| value.a.reverse();
    let output = updated("<c><!--A--><a>1</a><!--B--><a>2</a></c>", reverse);
    assert_eq!(output, "<c><!--A--><a>2</a><a>1</a><!--B--></c>");
    let output = updated("<c>\n<!--A-->\n<a>1</a>\n<!--B-->\n<a>2</a>\n</c>", reverse);
    let read: Commented = arborxml::from_str(&output).unwrap();
    assert_eq!((read.a, &*read.comment), (vec![2, 1], "AB"));
}
