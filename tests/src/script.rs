//! Edits of every kind, chosen by bytes. The property tests and the fuzz targets share them.

use arborxml::{Document, Edit, NameRef, Node, NodeId, ParseOptions, Place, Query, Result};

use crate::meaning_of;

const TEXTS: &[&str] = &[
    "", "x", " ", "\n  ", "a<b&c", "]]", ">", "]]>", "\r", "'\"", "é€日", "--", "?>", "\0",
    "urn:p", "urn:q",
];
const NAMES: &[&str] =
    &["a", "b", "k", "br", "p:a", "q:k", "é", "xmlns", "xmlns:p", "xml:space", "1", ""];
const FRAGMENTS: &[&str] = &[
    "<n/>",
    "<n k=\"it's\"><m>1</m><!--c--></n>",
    "<p:n xmlns:p='urn:q' p:k='1'/>",
    "<p:n/>",
    "t]]<n/>]",
    "<![CDATA[é]]>",
    "<n>\n<m\n k='1'/>\n</n>\n<?pi d?>",
    "<!--é-->",
    "&e;",
    "<n>",
    "",
];
const PATHS: &[&str] =
    &["//*", "//@*", "//text()", "//comment()", "/*/a[2]/b[@k='1']/@n", "/*/*[1]", "//node()"];
const PATTERNS: &[&str] = &[".", "^", r"\s+", "[]&<]", "(.)(.)"];

struct Script<'a>(std::slice::Iter<'a, u8>);

impl Script<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn name(&mut self) -> NameRef<'static> {
        let written = NameRef::from(self.pick(NAMES));
        match self.pick(&[None, None, Some(""), Some("urn:p"), Some("urn:q")]) {
            Some(uri) => written.with_namespace(uri),
            None => written,
        }
    }

    fn place(&mut self, ids: &[NodeId]) -> Place {
        self.pick(&[Place::Before, Place::After, Place::First, Place::Last])(self.pick(ids))
    }

    fn query(&mut self) -> Result<Query> {
        Query::new(self.pick(PATHS))
    }

    fn by_query(&mut self) -> Result<Edit> {
        let edit = match self.below(8) {
            0 => Edit::set(self.query()?, self.pick(TEXTS)),
            1 => Edit::delete(self.query()?),
            2 => Edit::rename(self.query()?, self.pick(NAMES)),
            3 => Edit::replace(self.query()?, self.pick(PATTERNS), self.pick(TEXTS))?,
            4 => Edit::append(self.query()?, self.pick(FRAGMENTS)),
            5 => Edit::before(self.query()?, self.pick(FRAGMENTS)),
            6 => Edit::after(self.query()?, self.pick(FRAGMENTS)),
            _ => Edit::move_to(self.query()?, self.query()?),
        };
        Ok(edit.create(self.below(2) == 1))
    }

    fn edit(&mut self, doc: &mut Document, ids: &[NodeId]) -> Result<()> {
        let id = self.pick(ids);
        match self.below(15) {
            0 => doc.set_text(id, self.pick(TEXTS)),
            1 => doc.set_attribute(id, self.name(), self.pick(TEXTS)),
            2 => doc.remove_attribute(id, self.name()).map(drop),
            3 => doc.rename(id, self.name()),
            4 => doc.insert_element(self.place(ids), self.name()).map(drop),
            5 => doc.insert_text(self.place(ids), self.pick(TEXTS)),
            6 => doc.insert_comment(self.place(ids), self.pick(TEXTS)).map(drop),
            7 => doc.insert_xml(self.place(ids), self.pick(FRAGMENTS)).map(drop),
            8 => doc.remove(id),
            9 => doc.replace(id, self.pick(FRAGMENTS)).map(drop),
            10 => doc.move_to(id, self.place(ids)),
            11 => doc.copy_to(id, self.place(ids)).map(drop),
            12 => doc.set_inner_xml(id, self.pick(FRAGMENTS)).map(drop),
            13 => doc.move_with_comments(id, self.place(ids)),
            _ => self.by_query()?.apply(doc).map(drop),
        }
    }
}

fn all_ids(doc: &Document) -> Vec<NodeId> {
    let nodes = std::iter::once(doc.root()).chain(doc.root().descendants());
    let parts = |node| {
        [node].into_iter().chain(Node::attributes(node)).chain(node.namespace_declarations())
    };
    nodes.flat_map(parts).map(Node::id).collect()
}

/// Runs the edits that `script` spells. After each it asserts that the tree is what its own
/// output parses to, and that a refused edit changed nothing.
pub fn assert_edits_stay_true(mut doc: Document, options: &ParseOptions, script: &[u8]) {
    const MOST_NODES: usize = 400;
    let mut script = Script(script.iter());
    let mut ids = all_ids(&doc);
    while script.0.len() > 0 && ids.len() < MOST_NODES {
        let before = (doc.to_bytes().expect("the document can be written"), meaning_of(doc.root()));
        let outcome = script.edit(&mut doc, &ids);
        let bytes = doc.to_bytes().expect("the edited document can be written");
        let (was, is) = (String::from_utf8_lossy(&before.0), String::from_utf8_lossy(&bytes));
        if let Err(error) = outcome {
            assert_eq!(
                (&bytes, &meaning_of(doc.root())),
                (&before.0, &before.1),
                "{error}\n{was:?}\n{is:?}"
            );
        }
        let parsed = Document::from_bytes_with(&bytes[..], options);
        let parsed = parsed.unwrap_or_else(|error| panic!("{error}\n{was:?}\n{is:?}"));
        assert_eq!(meaning_of(doc.root()), meaning_of(parsed.root()), "\n{was:?}\n{is:?}");
        let nodes: Vec<_> = doc.root().descendants().collect();
        assert!(nodes.is_sorted(), "document order\n{was:?}\n{is:?}");
        // One id from before stays in play, and may be stale by now.
        ids = [all_ids(&doc), vec![script.pick(&ids)]].concat();
    }
}
