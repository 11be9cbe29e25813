//! The flags that generated code relies on, where a type written by hand takes them further.

use arborxml::{Element, FromXml, Order, ToXml};

#[derive(Debug, Default, PartialEq, FromXml, ToXml)]
struct Limits {
    #[xml("size>low")]
    low: Option<u8>,
    #[xml("size>high")]
    high: Option<u8>,
}

#[derive(Debug, Default, PartialEq, FromXml, ToXml)]
#[xml("c")]
struct Config {
    #[xml(order)]
    order: Order,
    #[xml(flatten)]
    limits: Limits,
    #[xml("tags>tag", keep_empty)]
    tags: Option<Vec<String>>,
    #[xml(any)]
    others: Vec<Element>,
}

#[test]
fn order_covers_flattened_fields_and_keeps_a_parent_whole() {
    let mut config: Config =
        arborxml::from_str("<c><x/><size><high>9</high></size><tags/></c>").unwrap();
    config.limits.low = Some(1);
    let written = "<c><x/><size><low>1</low><high>9</high></size><tags/></c>";
    assert_eq!(arborxml::to_string(&config).unwrap(), written);
}

#[test]
fn reading_over_a_value_takes_the_new_order_and_an_empty_list() {
    let mut config = Config { tags: Some(vec!["old".into()]), ..Config::default() };
    arborxml::from_str_into("<c><size><low>1</low></size></c>", &mut config).unwrap();
    assert_eq!(config.tags, Some(vec!["old".into()]));
    let text = "<c><tags/><size><low>2</low></size></c>";
    arborxml::from_str_into(text, &mut config).unwrap();
    assert_eq!(arborxml::to_string(&config).unwrap(), text);
}

#[test]
fn update_tells_an_empty_list_from_an_absent_one() {
    let states = [None, Some(vec![]), Some(vec!["t".to_owned()])];
    for (before, after) in
        states.iter().flat_map(|before| states.iter().map(move |it| (before, it)))
    {
        let config =
            |tags: &Option<Vec<String>>| Config { tags: tags.clone(), ..Config::default() };
        let mut document = arborxml::to_document(&config(before)).unwrap();
        let root = document.root_element().id();
        arborxml::update(&mut document, root, &config(after)).unwrap();
        assert_eq!(&arborxml::from_node::<Config>(document.root_element()).unwrap().tags, after);
    }
}
