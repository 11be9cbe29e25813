//! Comparing what the edited document reads as with the value that was written to it.

use std::borrow::Cow;
use std::cell::OnceCell;

use arborxml_dom::__private::{Identity, quoted, shared_ends};
use arborxml_dom::{Document, Error, NameRef, NodeId, Result};
use foldhash::{HashMap, HashSet};

use super::marshalled::Marshalled;
use super::merge::Inputs;
use super::normalized::is_normal_form;
use super::sources::Sources;
use super::tree::{Digest, Item, ItemId, ItemName, ROOT, Tree, refusal};
use super::{element, placed, remarks, text};
use crate::schema::Rule;

/// A field that would not read back.
struct Mismatch {
    /// The item of the found value that it is, or is in.
    found: ItemId,
    path: String,
    cause: String,
    hint: Option<&'static str>,
}

const FILLED_BY_DEFAULT: &str = "a field with a default reads as that default when it is absent";
const LEFT_OVER: &str = "the field would read this element instead; if it is in another namespace, \
                         give the field its own";
const REBOUND: &str = "give the name a prefix that the document does not use there";
const OVERRULED: &str = "its element also has an `innerxml` field, which replaces the content; \
                         change one of the two at a time";

/// Refuses unless `found`, the value that the element `id` now holds, is the new one or its
/// `normal_form`. If it is, the document is left with the remarks that a second update needs.
pub(super) fn check<'m>(
    doc: &mut Document,
    id: NodeId,
    found: &Tree<'m>,
    inputs: Inputs<'_, 'm>,
    normal_form: impl FnOnce() -> Option<Marshalled>,
) -> Result<()> {
    let new = inputs.new;
    let is_found = |normal: Marshalled| {
        let normal = Tree::new(&normal, &new.digests);
        is_normal_form(&normal, new) && Checker::run(found, &normal, None).is_ok()
    };
    let pairs = match Checker::run(found, new, Some(inputs)) {
        Ok(pairs) => remove_stray_layout(doc, id, found, new, &pairs).map(|()| pairs)?,
        Err(_) if normal_form().is_some_and(is_found) => side_by_side(found, new),
        Err(mismatch) => return Err(explain(doc, id, found, mismatch)?),
    };
    let sources = OnceCell::new();
    for Pair { found: at, new: to } in pairs {
        let (item, wanted) = (&found[at], &new[to]);
        if let (Some(Identity::ReadFrom(element)), Some(origin)) = (item.origin(), wanted.origin())
            && item.origin() != wanted.origin()
        {
            remarks::made_from(doc, element, origin);
        }
        if item.inner_xml() != wanted.inner_xml() {
            let root = element(doc, id)?;
            for &source in sources.get_or_init(|| Sources::find(found, root)).of(at) {
                remarks::stale_markup(doc, source, wanted.inner_xml());
            }
        }
    }
    Ok(())
}

/// The comparison passes over white space beside elements, but in mixed content that is a value.
fn remove_stray_layout(
    doc: &mut Document,
    id: NodeId,
    found: &Tree<'_>,
    new: &Tree<'_>,
    pairs: &[Pair],
) -> Result<()> {
    let is_stray = |pair: &&Pair| text::has_stray_layout(&found[pair.found], &new[pair.new]);
    let stray = Vec::from_iter(pairs.iter().filter(is_stray));
    if stray.is_empty() {
        return Ok(());
    }
    let sources = Sources::find(found, element(doc, id)?);
    let source = |item: ItemId| sources.of(item).last().copied();
    for pair in stray {
        let Some(parent) = source(pair.found) else { continue };
        let children = Vec::from_iter(found[pair.found].children.clone().filter_map(source));
        text::remove_stray_layout(doc, parent, &children, &found[pair.found], &new[pair.new])?;
    }
    Ok(())
}

/// The refusal for a mismatch in `found`, the value that the element `id` holds.
fn explain(doc: &Document, id: NodeId, found: &Tree<'_>, mismatch: Mismatch) -> Result<Error> {
    let Mismatch { found: at, path, cause, hint } = mismatch;
    let sources = Sources::find(found, element(doc, id)?);
    let hint = match hint {
        Some(LEFT_OVER) if sources.of(at).is_empty() => Some(FILLED_BY_DEFAULT),
        hint => hint,
    };
    let error = hint.into_iter().fold(refusal(&path, &cause), Error::with_hint);
    Ok(placed(error, doc, sources.nearest(found, at).unwrap_or(id)))
}

/// An item of the found value, and the new one that it should be.
#[derive(Clone, Copy)]
struct Pair {
    found: ItemId,
    new: ItemId,
}

/// The items at equal places, unless their names or origins show that reading has moved any.
fn side_by_side(found: &Tree<'_>, new: &Tree<'_>) -> Vec<Pair> {
    let wanted = HashSet::from_iter(new.items.iter().filter_map(Item::origin));
    let is_in_place = |(found, new): (&Item<'_>, &Item<'_>)| {
        let is_another = found.origin() != new.origin()
            && found.origin().is_some_and(|origin| wanted.contains(&origin));
        found.name == new.name && found.parent == new.parent && !is_another
    };
    if !found.items.iter().zip(&new.items).all(is_in_place) {
        return Vec::new();
    }
    (0..found.items.len().min(new.items.len())).map(|id| Pair { found: id, new: id }).collect()
}

struct Checker<'a, 'm> {
    found: &'a Tree<'m>,
    new: &'a Tree<'m>,
    /// `None` if `new` is a normal form, which was not paired with the old value.
    inputs: Option<Inputs<'a, 'm>>,
    pending: Vec<Pair>,
}

impl<'a, 'm> Checker<'a, 'm> {
    /// Returns the items that it compared.
    fn run(
        found: &'a Tree<'m>,
        new: &'a Tree<'m>,
        inputs: Option<Inputs<'a, 'm>>,
    ) -> Result<Vec<Pair>, Mismatch> {
        let pending = vec![Pair { found: ROOT, new: ROOT }];
        let mut checker = Self { found, new, inputs, pending };
        let mut compared = Vec::new();
        while let Some(pair) = checker.pending.pop() {
            if let Err(mismatch) = checker.compare(pair.found, pair.new) {
                let is_replaced = |id| inputs.is_some_and(|it| it.pairing.replaces_content[id]);
                let hint = new.outwards(pair.new).any(is_replaced).then_some(OVERRULED);
                return Err(Mismatch { hint: hint.or(mismatch.hint), ..mismatch });
            }
            compared.push(pair);
        }
        Ok(compared)
    }

    fn compare(&mut self, at: ItemId, to: ItemId) -> Result<(), Mismatch> {
        let (found, new) = (&self.found[at], &self.new[to]);
        if found.content == new.content && !new.holds_identity {
            return Ok(());
        } else if found.name != new.name {
            return Err(self.unexpected_item(at, to));
        } else if !new.name.is_element {
            let texts = [found, new].map(|it| it.node.text());
            return self.compare_texts(at, || self.new.path(to), &texts[0], &texts[1], false);
        }
        self.compare_attributes(at, to)?;
        if found.note.names != new.note.names {
            let cause = "a qualified name in it would read back in another namespace".into();
            return Err(Mismatch {
                found: at,
                path: self.new.path(to),
                cause,
                hint: Some(REBOUND),
            });
        }
        let old = self.inputs.and_then(|it| it.held.zip(it.pairing.fates[to].old()));
        let old = old.map(|(held, id)| (held.tree, &held.tree[id]));
        let is_replaced = match old {
            Some(_) => self.inputs.is_some_and(|it| it.pairing.replaces_content[to]),
            None => self.inputs.is_some() && !new.inner_xml().is_empty(),
        };
        if !is_replaced {
            self.compare_text_fields(at, to, [true; 2])?;
            return self.compare_children(at, to, |_| true);
        }
        // The fields that did not change follow the new markup.
        let (old_text, old_comments) =
            old.map(|(_, it)| (it.text(), it.comments())).unwrap_or_default();
        let changed = changed_names(old, self.new, new);
        self.compare_text_fields(at, to, [old_text != new.text(), old_comments != new.comments()])
            .and_then(|()| self.compare_children(at, to, |item| changed.contains(&item.name)))
    }

    fn compare_attributes(&self, at: ItemId, to: ItemId) -> Result<(), Mismatch> {
        let values = |item: &Item<'m>| -> HashMap<Option<NameRef<'m>>, Cow<'m, str>> {
            item.attributes().map(|it| (it.name(), it.text())).collect()
        };
        let (found, new) = (values(&self.found[at]), values(&self.new[to]));
        for attribute in self.new[to].attributes().chain(self.found[at].attributes()) {
            let [found, new] = [&found, &new].map(|it| it.get(&attribute.name()).map(|it| &**it));
            if found != new && found != new.map(str::trim_ascii) {
                return Err(differing(
                    at,
                    attribute_path(self.new, to, attribute.name()),
                    found,
                    new,
                ));
            }
        }
        Ok(())
    }

    fn compare_text_fields(
        &self,
        at: ItemId,
        to: ItemId,
        [checks_text, checks_comments]: [bool; 2],
    ) -> Result<(), Mismatch> {
        let (found, new) = (&self.found[at], &self.new[to]);
        if checks_text {
            let is_text = |rule: &Rule| matches!(rule, Rule::Text { .. } | Rule::Mixed { .. });
            let path = || self.new.field_path(to, |rule, _| is_text(rule), "");
            // Layout adds white space beside child elements.
            let text = found.text();
            let may_be_layout = !found.children.is_empty() || text.trim_ascii().is_empty();
            self.compare_texts(at, path, &text, &new.text(), may_be_layout)?;
        }
        if checks_comments {
            let path = || self.new.field_path(to, |rule, _| matches!(rule, Rule::Comment), "");
            self.compare_texts(at, path, &found.comments(), &new.comments(), false)?;
        }
        Ok(())
    }

    /// A field with `trim` reads back without the white space around it, which is written even so.
    fn compare_texts(
        &self,
        at: ItemId,
        path: impl FnOnce() -> String,
        found: &str,
        new: &str,
        may_be_layout: bool,
    ) -> Result<(), Mismatch> {
        let words = |text: &str| text.split_ascii_whitespace().collect::<String>();
        if found == new
            || found == new.trim_ascii()
            || (may_be_layout && words(found) == words(new))
        {
            return Ok(());
        }
        Err(differing(at, path(), Some(found), Some(new).filter(|text| !text.is_empty())))
    }

    fn compare_children(
        &mut self,
        at: ItemId,
        to: ItemId,
        is_checked: impl Fn(&Item<'m>) -> bool,
    ) -> Result<(), Mismatch> {
        let children = |tree: &Tree<'m>, id: ItemId| {
            let all = tree[id].children.clone();
            Vec::from_iter(all.filter(|&it| is_checked(&tree[it]) && !is_hollow(tree, it)))
        };
        let (found, new) = (children(self.found, at), children(self.new, to));
        let is_namesake = |(&at, &to): (&ItemId, &ItemId)| self.found[at].name == self.new[to].name;
        let agreed = found.iter().zip(&new).take_while(|&pair| is_namesake(pair)).count();
        match (found.get(agreed), new.get(agreed)) {
            (None, None) => {}
            (Some(&extra), _) if found.len() > new.len() => return Err(self.extra_item(extra)),
            (Some(&at), Some(&to)) if found.len() == new.len() => {
                return Err(self.unexpected_item(at, to));
            }
            (_, missing) => {
                let path = self.new.path(missing.copied().unwrap_or(to));
                let cause = "it would not read back from the element that it writes".into();
                return Err(Mismatch { found: at, path, cause, hint: None });
            }
        }
        self.pending
            .extend(found.into_iter().zip(new).rev().map(|(found, new)| Pair { found, new }));
        Ok(())
    }

    fn extra_item(&self, mut at: ItemId) -> Mismatch {
        while self.found[at].is_path_parent()
            && let Some(child) =
                self.found[at].children.clone().find(|&it| !is_hollow(self.found, it))
        {
            at = child;
        }
        let text = self.found[at].node.text();
        Mismatch { hint: Some(LEFT_OVER), ..differing(at, self.found.path(at), Some(&text), None) }
    }

    fn unexpected_item(&self, at: ItemId, to: ItemId) -> Mismatch {
        let [found, new] = [&self.found[at], &self.new[to]].map(|item| {
            let name = item.name.name;
            let namespace = name.namespace().map(|uri| format!(" in namespace {uri}"));
            format!("<{}>{}", name.local(), namespace.unwrap_or_default())
        });
        let cause = format!("it would read back as {found}, not {new}");
        Mismatch { found: at, path: self.new.path(to), cause, hint: None }
    }
}

/// The path of the field that writes the attribute `name` on the item.
fn attribute_path(tree: &Tree<'_>, id: ItemId, name: Option<NameRef<'_>>) -> String {
    let local = name.map_or("", NameRef::local);
    let is_its_field = |rule: &Rule, written: Option<NameRef<'_>>| {
        matches!(rule, Rule::Attribute { .. }) && written.map(NameRef::local) == Some(local)
    };
    tree.field_path(id, is_its_field, &format!(".@{local}"))
}

fn differing(at: ItemId, path: String, found: Option<&str>, new: Option<&str>) -> Mismatch {
    /// Long texts are cut off in a message, so they are shown from near where they differ.
    const LONGEST_START: usize = 40;
    let same = found.zip(new).map_or(0, |(found, new)| shared_ends(found, new).0);
    let show = |text: &str| match same > LONGEST_START {
        true => quoted(&format!("…{}", &text[same..])),
        false => quoted(text),
    };
    let cause = match (found.map(show), new.map(show)) {
        (Some(found), Some(new)) => format!("it would read back as {found}, not {new}"),
        (Some(found), None) => format!("it has no value, but would read back as {found}"),
        (None, new) => format!("{} would not read back", new.unwrap_or_default()),
    };
    Mismatch { found: at, path, cause, hint: new.is_none().then_some(FILLED_BY_DEFAULT) }
}

/// Whether the item is the parent of a path with nothing at its end, which reads as no parent does.
fn is_hollow(tree: &Tree<'_>, id: ItemId) -> bool {
    let item = &tree[id];
    item.is_path_parent()
        && item.attributes().next().is_none()
        && item.children.clone().all(|child| is_hollow(tree, child))
}

/// The names of the children that differ between an old item, with its tree, and a new one.
fn changed_names<'m>(
    old: Option<(&Tree<'m>, &Item<'m>)>,
    tree: &Tree<'m>,
    new: &Item<'m>,
) -> HashSet<ItemName<'m>> {
    let mut contents: HashMap<ItemName<'m>, [Vec<Digest>; 2]> = HashMap::default();
    for (side, (tree, item)) in [(1, (tree, new))].into_iter().chain(old.map(|old| (0, old))) {
        for child in &tree.items[item.children.clone()] {
            contents.entry(child.name).or_default()[side].push(child.content);
        }
    }
    contents.into_iter().filter(|(_, [old, new])| old != new).map(|(name, _)| name).collect()
}
