//! Items without identity get the reading that a person would give.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use arborxml::{FromXml, Node, Output, Result, Tag, ToXml};

use crate::{Dice, strictly, updated};

#[derive(FromXml, ToXml)]
struct Track {
    p: Vec<Point>,
}

#[derive(FromXml, ToXml)]
struct Point {
    #[xml(attr)]
    lat: f64,
    #[xml(attr)]
    lon: f64,
}

#[test]
fn an_item_that_changes_in_every_field_stays_itself() {
    let input = "<t><p lat='1' lon='2'><ele>10</ele></p><p lat='3' lon='4'/></t>";
    let output = updated(input, |track: &mut Track| track.p[0] = Point { lat: 5.0, lon: 6.0 });
    assert_eq!(output, "<t><p lat='5' lon='6'><ele>10</ele></p><p lat='3' lon='4'/></t>");
    let output = updated(input, |track: &mut Track| {
        track.p.iter_mut().for_each(|p| (p.lat, p.lon) = (p.lat + 0.5, p.lon + 0.5));
    });
    assert_eq!(output, "<t><p lat='1.5' lon='2.5'><ele>10</ele></p><p lat='3.5' lon='4.5'/></t>");
}

#[derive(FromXml, ToXml)]
struct Cluster {
    s: Vec<Server>,
}

#[derive(FromXml, ToXml)]
struct Server {
    #[xml(attr)]
    on: bool,
    #[xml(attr)]
    w: u32,
    #[xml(attr)]
    name: String,
}

#[test]
fn of_fields_that_disagree_the_one_that_moves_least_is_the_key() {
    let input = "<c><s name='blue' on='true' w='9'><pw>B</pw></s>\
                 <s name='green' on='false' w='0'><pw>G</pw></s></c>";
    let swap = |cluster: &mut Cluster| {
        let [blue, green] = &mut cluster.s[..] else { panic!() };
        std::mem::swap(&mut blue.on, &mut green.on);
        std::mem::swap(&mut blue.w, &mut green.w);
    };
    let expected = "<c><s name='blue' on='false' w='0'><pw>B</pw></s>\
                    <s name='green' on='true' w='9'><pw>G</pw></s></c>";
    assert_eq!(updated(input, swap), expected);
    assert!(strictly(input, swap).is_err());
}

#[derive(FromXml, ToXml)]
struct Groups {
    g: Vec<Group>,
}

#[derive(FromXml, ToXml)]
struct Group {
    #[xml(attr)]
    name: String,
    h: Vec<String>,
}

fn move_hosts(groups: &mut Groups) {
    groups.g[1].h = std::mem::take(&mut groups.g[0].h);
}

#[test]
fn groups_stay_themselves_when_their_members_change_sides() {
    let input = "<c><g name='prod' owner='P'><h>a</h><h>b</h></g><g name='test' owner='T'/></c>";
    let expected =
        "<c><g name='prod' owner='P'></g><g name='test' owner='T'><h>a</h><h>b</h></g></c>";
    assert_eq!(updated(input, move_hosts), expected);
    let with_port = |text: &str| text.replace("<h>b", "<h port='1'>b");
    assert_eq!(updated(&with_port(input), move_hosts), with_port(expected));
}

#[derive(FromXml, ToXml)]
struct Packages<P> {
    p: Vec<P>,
}

#[derive(FromXml, ToXml)]
struct Package {
    #[xml(attr)]
    name: String,
    #[xml(attr)]
    v: u32,
}

/// The same, with nothing that a derive would tell `update`.
struct ByHand(Vec<Package>);

impl FromXml<'_> for ByHand {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        node.children_named("p").map(arborxml::from_node).collect::<Result<_>>().map(Self)
    }
}

impl ToXml for ByHand {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        tag.start(out, "c")?;
        for package in &self.0 {
            out.start("p")?;
            out.attribute("name", &package.name)?;
            out.attribute("v", &package.v.to_string())?;
            out.end()?;
        }
        out.end()
    }
}

/// The result for the derived type, which must be that for the one written by hand.
#[track_caller]
fn packages(input: &str, change: impl Fn(&mut Vec<Package>)) -> String {
    let output = updated(input, |all: &mut Packages<Package>| change(&mut all.p));
    assert_eq!(updated(input, |all: &mut ByHand| change(&mut all.0)), output);
    output
}

#[test]
fn a_field_whose_values_survive_is_the_key() {
    for first in [0, 1, 7] {
        let output =
            packages("<c><p name='A' v='1'/><p name='B' v='2' private='all'/></c>", |all| {
                all.iter_mut().for_each(|package| package.v += 1);
                all.insert(0, Package { name: "N".into(), v: first });
            });
        let rest = "<p name='A' v='2'/><p name='B' v='3' private='all'/>";
        assert_eq!(output, format!("<c><p name='N' v='{first}'/>{rest}</c>"));
    }
    let output = packages("<c><p name='B' v='1'><exclude/></p><p name='A' v='6'/></c>", |all| {
        all[0].v += 1;
        all.sort_by(|left, right| left.name.cmp(&right.name));
    });
    assert_eq!(output, "<c><p name='A' v='6'/><p name='B' v='2'><exclude/></p></c>");
}

#[test]
fn an_item_put_elsewhere_is_not_the_one_that_was_removed() {
    let input = "<c><p name='A' v='1' x='A'/><p name='B' v='2'/><p name='C' v='3'/></c>";
    for v in [1, 9] {
        let output = packages(input, |all| {
            all.remove(0);
            all.push(Package { name: "N".into(), v });
        });
        let rest = "<p name='B' v='2'/><p name='C' v='3'/>";
        assert_eq!(output, format!("<c>{rest}<p name='N' v='{v}'/></c>"));
    }
}

#[test]
fn distinct_names_carry_their_items_through_any_shuffle_and_change() {
    for seed in 0..200 {
        let size = 2 + seed as usize % 7;
        let item = |n: usize, v: usize| format!("<p name='n{n}' v='{v}'><own>{n}</own></p>");
        let input = format!("<c>{}</c>", String::from_iter((0..size).map(|n| item(n, n))));
        let mut dice = Dice(seed);
        let mut wanted =
            Vec::from_iter((0..size).map(|n| (n, [n, 50 + dice.below(3)][dice.below(2)])));
        dice.shuffle(&mut wanted);
        wanted.truncate(size - dice.below(2));
        let output = packages(&input, |all| {
            *all = wanted
                .iter()
                .map(|&(n, v)| Package { name: format!("n{n}"), v: v as u32 })
                .collect();
        });
        let items = String::from_iter(wanted.iter().map(|&(n, v)| item(n, v)));
        assert_eq!(output, format!("<c>{items}</c>"), "seed {seed}");
    }
}

#[derive(FromXml, ToXml)]
struct Rules {
    rules: Vec<Rule>,
}

#[derive(FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Rule {
    Allow(String),
    Deny(String),
}

struct RulesByHand(Vec<(String, String)>);

impl FromXml<'_> for RulesByHand {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        Ok(Self(
            node.child_elements().map(|it| (it.local_name().into(), it.text().into())).collect(),
        ))
    }
}

impl ToXml for RulesByHand {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        tag.start(out, "c")?;
        self.0.iter().try_for_each(|(name, text)| out.text_element(name, text))?;
        out.end()
    }
}

#[test]
fn an_item_that_changes_its_variant_keeps_what_is_its_own() {
    let input =
        "<c><allow>a</allow><!--b--><deny log='B'>b</deny><!--c--><allow log='C'>c</allow></c>";
    let expected =
        "<c><allow>a</allow><!--b--><allow log='B'>b</allow><!--c--><deny log='C'>c</deny></c>";
    let output = updated(input, |all: &mut Rules| {
        all.rules[1] = Rule::Allow("b".into());
        all.rules[2] = Rule::Deny("c".into());
    });
    assert_eq!(output, expected);
    let output = updated(input, |all: &mut RulesByHand| {
        (all.0[1].0, all.0[2].0) = ("allow".into(), "deny".into());
    });
    assert_eq!(output, expected);
}

#[derive(FromXml, ToXml)]
struct Users<S> {
    u: S,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash, FromXml, ToXml)]
struct User {
    #[xml(attr)]
    name: String,
    #[xml(attr, default)]
    age: u32,
}

fn user(name: &str) -> User {
    User { name: name.into(), age: 0 }
}

#[test]
fn a_member_of_a_set_is_its_own_key_wherever_it_stands() {
    let remove_zoe = |all: &mut Users<BTreeSet<User>>| all.u.retain(|user| user.name != "zoe");
    assert_eq!(
        updated("<c><u name='zoe'/><u name='amy'/></c>", remove_zoe),
        "<c><u name='amy'/></c>"
    );
    let input = "<c><u name='zoe' age='07' x='Z'/><u name='amy' x='A'/><u name='zoe' age='7'/></c>";
    assert_eq!(updated(input, remove_zoe), "<c><u name='amy' x='A'/></c>");
    let output = updated(
        "<c><u name='zoe' x='Z'/><u name='amy' x='A'/></c>",
        |all: &mut Users<HashSet<User>>| {
            all.u.remove(&user("zoe"));
            all.u.insert(user("zed"));
        },
    );
    assert_eq!(output, "<c><u name='amy' x='A'/><u name='zed' age='0'/></c>");
}

#[derive(FromXml, ToXml)]
struct Properties {
    #[xml(any)]
    all: BTreeMap<String, String>,
}

#[test]
fn an_entry_of_a_map_is_known_by_its_key_alone() {
    let input = "<p><z x='Z'>1</z><a x='A'>2</a></p>";
    let output = strictly(input, |map: &mut Properties| {
        map.all = [("a", "1"), ("b", "2")].map(|(key, value)| (key.into(), value.into())).into();
    });
    assert_eq!(output.unwrap(), "<p><a x='A'>1</a><b>2</b></p>");
}

#[test]
fn distinct_names_that_stay_in_order_act_as_the_key() {
    #[derive(FromXml, ToXml)]
    struct Sizes {
        #[xml(any)]
        sizes: Vec<Size>,
    }
    #[derive(FromXml, ToXml)]
    struct Size {
        #[xml(name)]
        name: String,
        #[xml(chardata)]
        value: u32,
    }
    let input = "<c><width unit='px'>1</width><height unit='%'>2</height></c>";
    let output = updated(input, |it: &mut Sizes| (it.sizes[0].value, it.sizes[1].value) = (2, 1));
    assert_eq!(output, "<c><width unit='px'>2</width><height unit='%'>1</height></c>");
    let output = updated(input, |it: &mut Sizes| it.sizes.reverse());
    assert_eq!(output, "<c><height unit='%'>2</height><width unit='px'>1</width></c>");
    // A name that now repeats tells nothing, so the values decide.
    let first = Size { name: "width".into(), value: 9 };
    let output = updated(input, |it: &mut Sizes| it.sizes.insert(0, first));
    assert_eq!(output, input.replace("<c>", "<c><width>9</width>"));
}
