//! Seeded edits of files that other people's tools wrote, through types that map almost nothing.

use arborxml::{Document, FromXml, FromXmlOwned, Name, Node, NodeId, Origin, ToXml, UpdateOptions};
use arborxml_tests::real_files;

use crate::Dice;

const NUMBER: &str = "test-number";

trait Branch: FromXmlOwned + ToXml {
    /// The number that the element had when it was read, the mapped fields, and the children.
    fn parts(&mut self) -> (usize, &mut usize, &mut Option<usize>, &mut Vec<Self>);
}

/// Declares a type for any element, with `$number` on its number and `$origin` as further fields.
macro_rules! branch {
    ($name:ident, [$($number:tt)*], [$($origin:ident)?]) => {
        #[derive(FromXml, ToXml)]
        struct $name {
            #[xml(name)]
            name: Name,
            #[xml(query = "@test-number")]
            first_number: usize,
            #[xml("test-number,attr" $($number)*)]
            number: usize,
            #[xml("test-value,attr")]
            value: Option<usize>,
            #[xml(any)]
            children: Vec<$name>,
            $(#[xml(origin)] $origin: Origin,)?
        }

        impl Branch for $name {
            fn parts(&mut self) -> (usize, &mut usize, &mut Option<usize>, &mut Vec<Self>) {
                (self.first_number, &mut self.number, &mut self.value, &mut self.children)
            }
        }
    };
}

branch!(Keyed, [, key], []);
branch!(Known, [], [origin]);
branch!(Plain, [], []);

/// All that the types do not map of one element.
fn unmapped(element: Node<'_>) -> String {
    let attributes = element.attributes().filter(|it| !it.local_name().starts_with("test-"));
    let attributes =
        Vec::from_iter(attributes.map(|it| (it.namespace(), it.local_name(), it.text())));
    let words = String::from_iter(element.own_text().split_ascii_whitespace());
    format!("{:?} {} {attributes:?} {words}", element.namespace(), element.local_name())
}

fn some_branch<'a, T: Branch>(dice: &mut Dice, branch: &'a mut T) -> &'a mut T {
    let count = branch.parts().3.len();
    let at = dice.below(count.max(1));
    let goes_on = branch.parts().3.get_mut(at).is_some_and(|child| !child.parts().3.is_empty());
    if goes_on && dice.below(5) != 0 {
        some_branch(dice, &mut branch.parts().3[at])
    } else {
        branch
    }
}

fn edit<T: Branch>(dice: &mut Dice, root: &mut T, may_renumber: bool) {
    let children = some_branch(dice, root).parts().3;
    let at = dice.below(children.len().max(1));
    match (dice.below(6), children.get_mut(at)) {
        (_, None) => {}
        (0, Some(_)) => drop(children.remove(at)),
        (1, Some(_)) => dice.shuffle(children),
        (2, Some(_)) => {
            let child = children.remove(at);
            let list = some_branch(dice, root).parts().3;
            list.insert(dice.below(list.len() + 1), child);
        }
        (3, Some(child)) if may_renumber => *child.parts().1 = 1_000_000 + dice.below(1 << 30),
        (_, Some(child)) => *child.parts().2 = Some(dice.below(1 << 30)),
    }
}

/// Tells whether each element still has the unmapped parts that it had `before`.
fn assert_holds<T: Branch>(
    element: Node<'_>,
    branch: &mut T,
    before: &[String],
    context: &str,
) -> bool {
    let (first_number, number, value, children) = branch.parts();
    let read = |name| element.attribute(name).map(|text| text.parse::<usize>().unwrap());
    assert_eq!((read(NUMBER), read("test-value")), (Some(*number), *value), "{context}");
    assert_eq!(element.child_elements().count(), children.len(), "{context}");
    let mut keeps_its_own = unmapped(element) == before[first_number];
    for (element, child) in element.child_elements().zip(children) {
        keeps_its_own &= assert_holds(element, child, before, context);
    }
    keeps_its_own
}

/// The file and the seed of each update, by how it ended.
#[derive(Default)]
struct Outcomes {
    right: Vec<String>,
    /// Made, but something unmapped was lost or misplaced.
    wrong: Vec<String>,
    refused: Vec<String>,
}

const NONE: [&str; 0] = [];

fn run<T: Branch>(may_renumber: bool, strict: bool) -> Outcomes {
    let mut outcomes = Outcomes::default();
    let options = UpdateOptions::new().strict(strict);
    for path in real_files() {
        let mut original = Document::open(&path).unwrap();
        let elements: Vec<NodeId> = original.root().descendant_elements().map(Node::id).collect();
        let before = Vec::from_iter(original.root().descendant_elements().map(unmapped));
        for (number, &id) in elements.iter().enumerate() {
            original.set_attribute(id, NUMBER, &number.to_string()).unwrap();
        }
        // A large file gets only the last seed, which makes the most edits.
        let first_seed = if elements.len() > 1000 { 3 } else { 0 };
        for seed in first_seed..4 {
            let (mut doc, mut dice) = (original.clone(), Dice(seed + elements.len() as u64));
            let mut value: T = arborxml::from_node(doc.root_element()).unwrap();
            (0..=seed * seed).for_each(|_| edit(&mut dice, &mut value, may_renumber));
            let context = format!("{}, seed {seed}", path.display());
            match arborxml::update_with(&mut doc, elements[0], &value, &options) {
                Ok(_) => {
                    let saved = Document::from_bytes(doc.to_bytes().unwrap()).unwrap();
                    match assert_holds(saved.root_element(), &mut value, &before, &context) {
                        true => outcomes.right.push(context),
                        false => outcomes.wrong.push(context),
                    }
                }
                Err(error) => {
                    assert!(error.message().contains("two ways"), "{context}: {error}");
                    assert!(doc.to_string() == original.to_string(), "{context}");
                    outcomes.refused.push(context);
                }
            }
        }
    }
    let Outcomes { right, wrong, refused } = &outcomes;
    println!("{} right, {} wrong, {} refused", right.len(), wrong.len(), refused.len());
    assert!(!right.is_empty());
    outcomes
}

#[test]
#[ignore = "needs outside data"]
fn with_a_key_or_an_origin_every_element_keeps_what_is_its_own() {
    for outcomes in [run::<Keyed>(false, true), run::<Known>(true, true)] {
        assert_eq!(outcomes.wrong, NONE);
        assert_eq!(outcomes.refused, NONE);
    }
}

#[test]
#[ignore = "needs outside data"]
fn without_identity_a_strict_update_is_right_or_refused() {
    let Outcomes { right, wrong, refused } = run::<Plain>(true, true);
    assert_eq!(wrong, NONE);
    assert!(2 * right.len() > refused.len(), "too many were refused: {refused:?}");
}

#[test]
#[ignore = "needs outside data"]
fn without_identity_a_default_update_is_made_and_mostly_right() {
    let Outcomes { right, wrong, refused } = run::<Plain>(true, false);
    assert_eq!(refused, NONE);
    // Some edits leave nothing to know an element by, which shows that a loss would be seen.
    assert!(!wrong.is_empty() && 4 * wrong.len() < right.len(), "{wrong:?}");
}
