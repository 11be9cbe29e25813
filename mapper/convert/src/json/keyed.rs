//! Writes the two shapes that key children by name: `stable` and `xmltodict`.

use std::io::{self, Write};

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::Node;

use super::TEXT_KEY;
use super::array_path::ArrayPath;
use super::text::{Binding, JsonText, Marker, inherited_prefixes};
use crate::loss::{Loss, Losses};
use crate::outline::{Outline, PathId, Step, TOP};

/// What is known about the paths of everything written so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Shapes {
    outline: Outline,
    slots: Vec<Slot>,
    objects_opened: u64,
    pub losses: Losses,
}

/// The writer's own notes on one path of the outline.
#[derive(Clone, Debug, Default)]
struct Slot {
    /// The same path in the outline of the first pass.
    counterpart: Option<PathId>,
    forced_array: bool,
    /// The object that last had this member, and where its first element stands in `pending`.
    last_object: u64,
    first: usize,
}

impl Shapes {
    /// Learns the paths of `top`, then settles those that are new.
    pub fn settle(&mut self, top: Node<'_>, first_pass: Option<&Outline>, arrays: &[ArrayPath]) {
        let path = self.outline.enter_top(top.qualified_name());
        self.outline.walk(top, path, false);
        self.add_slots(top, first_pass, arrays);
    }

    /// In place of [`Shapes::settle`] where no path decides anything, which saves a walk.
    pub fn start(&mut self, top: Node<'_>) {
        self.outline.enter_top(top.qualified_name());
        self.outline.prepare(top);
    }

    /// In place of [`Shapes::settle`] for a `top` that is to fit `outline`, which saves a walk.
    pub fn adopt(&mut self, top: Node<'_>, outline: &Outline) {
        if self.slots.is_empty() {
            self.outline = outline.clone();
            self.add_slots(top, None, &[]);
        }
        self.outline.prepare(top);
    }

    fn add_slots(&mut self, top: Node<'_>, first_pass: Option<&Outline>, arrays: &[ArrayPath]) {
        for id in self.slots.len()..self.outline.paths.len() {
            let parent = self.outline.paths[id].parent;
            let mut slot = Slot::default();
            if let Some(first_pass) = first_pass.filter(|outline| !outline.is_empty()) {
                slot.counterpart = if id == TOP {
                    Some(TOP)
                } else {
                    let parent = self.slots[parent].counterpart;
                    parent.and_then(|at| first_pass.find(at, self.outline.name(id), Step::Element))
                };
                if let Some(counterpart) = slot.counterpart {
                    self.outline.paths[id].facts.include(first_pass.paths[counterpart].facts);
                }
            }
            let is_root_element = parent == TOP && !top.is_element();
            slot.forced_array =
                !is_root_element && arrays.iter().any(|path| path.matches(&self.outline, id));
            self.slots.push(slot);
        }
    }
}

#[derive(Clone, Copy)]
struct Child<'d> {
    element: Node<'d>,
    path: PathId,
}

/// An open JSON object, whose child elements are `pending[first..]`.
struct Object<'d> {
    element: Node<'d>,
    first: usize,
    next: usize,
    in_array: bool,
    has_text: bool,
}

pub(super) struct KeyedWriter<'a, 'd> {
    shapes: &'a mut Shapes,
    json: &'a mut JsonText,
    stable: bool,
    /// Present if the paths were adopted, and it is not known whether the node fits them. For each
    /// path it tells whether that may have text.
    takes_text: Option<&'a [bool]>,
    has_misfit: bool,
    open: Vec<Object<'d>>,
    pending: Vec<Child<'d>>,
}

impl<'a, 'd> KeyedWriter<'a, 'd> {
    pub fn new(shapes: &'a mut Shapes, json: &'a mut JsonText, stable: bool) -> Self {
        let (open, pending) = (Vec::with_capacity(8), Vec::with_capacity(32));
        Self { shapes, json, stable, takes_text: None, has_misfit: false, open, pending }
    }

    /// Makes it watch for what does not fit the adopted paths, which costs less than a pass before.
    pub fn watching(self, takes_text: &'a [bool]) -> Self {
        Self { takes_text: Some(takes_text), ..self }
    }

    /// Returns false, with a part written, if it was watching and met a misfit.
    pub fn write(mut self, top: Node<'d>, out: &mut dyn Write) -> io::Result<bool> {
        let inherited = if top.is_element() { inherited_prefixes(top) } else { Vec::new() };
        self.value(Child { element: top, path: TOP }, &inherited);
        while let (Some(object), false) = (self.open.last_mut(), self.has_misfit) {
            self.json.drain_if_full(out)?;
            let Some(&child) = self.pending.get(object.next) else {
                self.close_object();
                continue;
            };
            let continues_member =
                object.next > object.first && self.pending[object.next - 1].path == child.path;
            object.next += 1;
            if continues_member {
                self.json.punctuation(b',');
            } else {
                if object.in_array {
                    self.json.punctuation(b']');
                }
                let repeats = if self.stable {
                    self.shapes.outline.paths[child.path].facts.repeats
                } else {
                    self.pending.get(object.next).is_some_and(|next| next.path == child.path)
                };
                object.in_array = repeats || self.shapes.slots[child.path].forced_array;
                self.json.key(Marker::None, self.shapes.outline.name(child.path));
                if object.in_array {
                    self.json.punctuation(b'[');
                }
            }
            self.value(child, &[]);
        }
        Ok(!self.has_misfit)
    }

    /// Whether the attributes of an element fit, and the text of a leaf.
    #[inline(always)]
    fn own_parts_fit(&mut self, Child { element, path }: Child<'d>, takes_text: &[bool]) -> bool {
        let outline = &mut self.shapes.outline;
        if element.has_attributes_or_declarations() {
            let facts = outline.paths[path].facts;
            let is_known = |it| outline.enter(path, it, Step::Attribute) < takes_text.len();
            if !(facts.has_attributes || facts.has_children) || !element.attributes().all(is_known)
            {
                return false;
            }
        }
        takes_text[path] || element.has_child_elements() || !element.has_own_text()
    }

    /// Writes a leaf whole, or opens the object of an element with children.
    #[inline(always)]
    fn value(&mut self, Child { element, path }: Child<'d>, inherited: &[Binding<'d>]) {
        if let Some(takes_text) = self.takes_text {
            self.has_misfit |= !self.own_parts_fit(Child { element, path }, takes_text);
        }
        if element.has_child_elements() {
            self.json.punctuation(b'{');
            self.json.attributes(Marker::At, element, inherited);
            self.open_object(element, path);
            return;
        }
        let text = element.text();
        let (text, is_object) = if self.stable {
            let facts = self.shapes.outline.paths[path].facts;
            let is_indentation = facts.has_children && !element.has_own_text();
            (if is_indentation { "" } else { &text }, facts.has_children || facts.has_attributes)
        } else {
            (trimmed(&text), element.has_attributes_or_declarations())
        };
        if is_object || !inherited.is_empty() {
            self.json.punctuation(b'{');
            self.json.attributes(Marker::At, element, inherited);
            self.text_member(text);
            self.json.punctuation(b'}');
        } else if text.is_empty() && !self.stable {
            self.json.literal("null");
        } else {
            self.json.string(text);
        }
    }

    /// Queues the child elements, with those of one name together in order of first appearance.
    fn open_object(&mut self, element: Node<'d>, parent: PathId) {
        let Shapes { outline, slots, objects_opened, losses } = &mut *self.shapes;
        *objects_opened += 1;
        let first = self.pending.len();
        let mut previous: Option<(u32, PathId)> = None;
        let (mut interleaved, mut repeats_too_often) = (false, false);
        for child in element.child_elements() {
            let path = match previous {
                Some((name, path)) if name == child.name_key() => {
                    repeats_too_often |= !outline.paths[path].facts.repeats;
                    path
                }
                _ => {
                    let path = outline.enter(parent, child, Step::Element);
                    if path >= slots.len() {
                        if self.takes_text.is_some() {
                            self.has_misfit = true;
                            return;
                        }
                        slots.resize(path + 1, Slot::default());
                    }
                    let slot = &mut slots[path];
                    if slot.last_object == *objects_opened {
                        repeats_too_often |= !outline.paths[path].facts.repeats;
                        interleaved = true;
                    } else {
                        slot.last_object = *objects_opened;
                        slot.first = self.pending.len();
                    }
                    previous = Some((child.name_key(), path));
                    path
                }
            };
            self.pending.push(Child { element: child, path });
        }
        let has_text = element.has_own_text();
        if self.takes_text.is_some_and(|takes| repeats_too_often || has_text && !takes[parent]) {
            self.has_misfit = true;
        }
        if interleaved {
            self.pending[first..].sort_by_key(|child| slots[child.path].first);
        }
        if has_text {
            losses.note(Loss::MixedContent, element);
        } else if interleaved {
            losses.note(Loss::Interleaving, element);
        }
        self.open.push(Object { element, first, next: first, in_array: false, has_text });
    }

    fn close_object(&mut self) {
        let Some(object) = self.open.pop() else { return };
        self.pending.truncate(object.first);
        if object.in_array {
            self.json.punctuation(b']');
        }
        if object.has_text {
            let text = object.element.own_text();
            self.text_member(if self.stable { &text } else { text.trim() });
        }
        self.json.punctuation(b'}');
    }

    #[inline]
    fn text_member(&mut self, text: &str) {
        if !text.is_empty() {
            self.json.key(Marker::None, TEXT_KEY);
            self.json.string(text);
        }
    }
}

/// As Python's `strip`. Looking at the two ends first saves decoding them for most text.
#[inline]
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}
