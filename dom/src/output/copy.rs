//! Writing what exists already: markup, nodes and tokens.

use foldhash::HashSet;

use super::tag::check_name;
use super::{Output, Progress, refusal};
use crate::base::chars::{is_blank, possible_prefixes};
use crate::base::error::{ill_formed, quoted};
use crate::base::{NameRef, ParseOptions, Position, Result};
use crate::syntax::escape::check_characters;
use crate::syntax::scan::{Context, Scanner};
use crate::syntax::{StartTag, Token};
use crate::tree::draft::{Leaf, LeafKind};
use crate::tree::{Document, Item, Node, NodeKind};

/// How deep a copy looks for children to share. It bounds the recursion.
const MOST_SPLIT_LEVELS: usize = 12;
const LARGE_ELEMENT: usize = 128 << 10;

fn may_be_large(element: Node<'_>) -> bool {
    let doc = element.document();
    let size = match element.item().has(Item::DIRTY) {
        // What edits have added is known only for the whole document.
        true => doc.source.len() + doc.store.len(),
        false => element.item().outer().range().len(),
    };
    size >= LARGE_ELEMENT
}

impl Output {
    /// Writes markup as it is. It must be well-formed content, with the prefixes in scope.
    pub fn raw(&mut self, xml: &str) -> Result<()> {
        if xml.is_empty() {
            return Ok(());
        }
        let used: HashSet<&str> = possible_prefixes(xml).collect();
        let bound =
            used.into_iter().filter_map(|prefix| Some((prefix, self.namespaces.uri(prefix)?)));
        let content = Document::parse_content(xml, &bound.collect::<Vec<_>>())
            .map_err(|cause| ill_formed(&format!("the markup {}", quoted(xml)), &cause))?;
        self.element_count += content.root().descendant_elements().count();
        if !self.open.is_empty() {
            self.close_tag()?;
            self.character_data(LeafKind::Markup, xml, false);
            return Ok(());
        } else if content.has_outer_text() {
            return Err(refusal(format!("the text in {} is outside any element", quoted(xml))));
        } else if is_blank(xml) {
            return self.text(xml);
        }
        self.node_on_a_line(Leaf::new(LeafKind::Markup), xml)?;
        if content.root().has_child_elements() {
            self.progress = Progress::Elements;
        }
        Ok(())
    }

    /// Writes a copy of a node of any document, with the namespaces that it needs.
    pub fn node(&mut self, node: Node<'_>) -> Result<()> {
        match (node.kind(), node.name()) {
            (NodeKind::Attribute, Some(name)) => self.attribute(name, &node.text()),
            (NodeKind::Namespace, _) => self.declare(node.qualified_name(), &node.text()),
            _ => self.subtree(node, MOST_SPLIT_LEVELS),
        }
    }

    /// Copies a node. The children of a large element are a list, which threads can share.
    fn subtree(&mut self, node: Node<'_>, levels: usize) -> Result<()> {
        let mut tokens = node.tokens();
        if levels == 0 || !node.is_element() || !may_be_large(node) {
            return tokens.try_for_each(|token| self.token(&token));
        }
        tokens.take(1).try_for_each(|start| self.token(&start))?;
        let children: Vec<_> = node.children().collect();
        self.write_each(children.len(), &|number, out| out.subtree(children[number], levels - 1))?;
        self.end()
    }

    /// Writes a token. An end token must match the innermost open element.
    pub fn token(&mut self, token: &Token<'_>) -> Result<()> {
        match token {
            Token::Start(tag) => self.start_tag(tag),
            Token::End(tag) => self.check_open_name(tag.name()).and_then(|()| self.end()),
            Token::Text(text) => self.text(text),
            Token::Comment(text) => self.comment(text),
            Token::ProcessingInstruction { target, data } => {
                self.processing_instruction(target, data)
            }
            Token::Directive(text) => self.directive(text),
        }
    }

    fn start_tag(&mut self, tag: &StartTag<'_>) -> Result<()> {
        let name = tag.name();
        // A tag that binds its own prefix keeps that spelling, and its declarations their order.
        let binds_name = |(prefix, uri)| prefix == name.prefix && Some(uri) == name.uri;
        if self.options.prefixes.is_empty() && tag.namespace_declarations().any(binds_name) {
            check_name(name)?;
            let id = self.spelled(name.prefix, name.local);
            self.open_tag(id)?;
        } else {
            self.start(name)?;
        }
        tag.namespace_declarations().try_for_each(|(prefix, uri)| self.declare(prefix, uri))?;
        tag.attributes().try_for_each(|(name, value)| self.attribute(name, value))?;
        self.check_tag()
    }

    fn check_open_name(&self, name: NameRef<'_>) -> Result<()> {
        let (Some(open), Some(spelled)) = (self.open.last(), self.open_name()) else {
            return Ok(());
        };
        let written = NameRef::from(spelled);
        let uri = self.namespaces.uri(written.prefix).unwrap_or_default();
        let adopted = open.adopts_plain_names && name.selects(NameRef::new(written.local));
        if adopted || name.selects(written.with_namespace(uri)) {
            return Ok(());
        }
        let (name, open) = (quoted(&name.to_string()), quoted(spelled));
        Err(refusal(format!("the end of {name} does not match the open element {open}")))
    }

    pub(super) fn declaration(&mut self, data: &str) -> Result<()> {
        if self.progress != Progress::Nothing {
            return Err(refusal("the XML declaration must come before everything else"));
        }
        let mut markup = format!("<?xml {data}?>");
        let mut scanner = Scanner::new(&markup, 0);
        let declaration = scanner.declaration().map_err(|fault| {
            ill_formed("the declaration", &fault.locate(Position::START, &markup))
        })?;
        if !scanner.is_done() {
            return Err(refusal("the declaration cannot hold `?>`"));
        }
        // Whatever the tokens were read from, they are written as UTF-8.
        if let Some((name, at)) = declaration.and_then(|declaration| declaration.encoding)
            && !name.eq_ignore_ascii_case("UTF-8")
        {
            markup.replace_range(at..at + name.len(), "UTF-8");
        }
        self.prolog(&markup);
        self.line_is_used = true;
        Ok(())
    }

    fn directive(&mut self, text: &str) -> Result<()> {
        if self.progress > Progress::Prolog {
            return Err(refusal("a DOCTYPE may stand only once, before the first element"));
        }
        check_characters(text)?;
        let markup = format!("<!{text}>");
        let mut scanner = Scanner::new(&markup, 0);
        let mut context = Context::new(&ParseOptions::new(), None, markup.len() as u64);
        let scanned = context.doctype(&mut scanner, false).and_then(|()| match scanner.is_done() {
            true => Ok(()),
            false => Err(scanner.expected("nothing more")),
        });
        scanned
            .map_err(|fault| ill_formed("the DOCTYPE", &fault.locate(Position::START, &markup)))?;
        self.node_on_a_line(Leaf::new(LeafKind::Prolog), &markup)?;
        self.has_doctype = true;
        self.progress = Progress::AfterDoctype;
        Ok(())
    }
}
