//! A node as markup that stands alone.

use foldhash::HashSet;

use super::Copier;
use crate::base::NameRef;
use crate::base::chars::mentioned_prefixes;
use crate::base::markup::Markup;
use crate::base::name::{XSI_NAMESPACE, declaration_name};
use crate::render::spell::{
    push_attribute, push_comment, push_end_tag, push_name_and_markup, push_tag_end, push_tag_start,
};
use crate::syntax::escape::push_checked_text;
use crate::tree::{Document, Index, Node, NodeKind, Step};

impl<'d> Node<'d> {
    /// The node as markup that is well-formed alone: an element gets declarations for the
    /// namespaces that it uses and inherits, and what depends on the DTD is spelled out. Text is
    /// escaped, and an attribute is `name="value"`.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r xmlns:x='urn:x' xmlns:y='urn:y'><x:a/></r>")?;
    /// assert_eq!(doc.root_element().child("x:a").unwrap().to_xml(), r#"<x:a xmlns:x="urn:x"/>"#);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn to_xml(self) -> String {
        let mut xml = String::new();
        match self.kind() {
            NodeKind::Document => {
                return self.children().map(Node::to_xml).collect::<Vec<_>>().join("\n");
            }
            NodeKind::Attribute | NodeKind::Namespace => {
                self.push_as_attribute(&mut xml);
                xml.remove(0);
            }
            NodeKind::Text => push_checked_text(&mut xml, &self.text()),
            _ => return self.markup_within(|_| None),
        }
        xml
    }

    /// Portable markup that declares what it needs beyond the bindings that `lookup` gives.
    pub(crate) fn markup_within<'a>(self, lookup: impl Fn(&str) -> Option<&'a str>) -> String {
        self.with_declarations(self.portable_markup(), lookup)
    }

    /// The node's portable markup `xml`, with what it needs beyond the bindings that `lookup` gives.
    pub(crate) fn with_declarations<'a>(
        self,
        mut xml: String,
        lookup: impl Fn(&str) -> Option<&'a str>,
    ) -> String {
        let mut declarations = String::new();
        for (prefix, uri) in self.inherited_bindings(&xml) {
            if lookup(prefix).unwrap_or_default() != uri {
                let _ = push_attribute(&mut declarations, &declaration_name(prefix), uri, '"');
            }
        }
        if !declarations.is_empty() {
            xml.insert_str("<".len() + self.qualified_name().len(), &declarations);
        }
        xml
    }

    pub(crate) fn has_forgiven_dashes(self) -> bool {
        self.kind() == NodeKind::Comment
            && (self.text().contains("--") || self.text().ends_with('-'))
    }

    fn push_as_attribute(self, out: &mut String) {
        // Values from a document hold only legal characters.
        let _ = match self.kind() {
            NodeKind::Namespace => {
                push_attribute(out, &declaration_name(self.qualified_name()), &self.text(), '"')
            }
            _ => push_attribute(out, self.qualified_name(), &self.text(), '"'),
        };
    }

    /// The markup of an element, comment or instruction, free of this document's DTD and slips.
    pub(crate) fn portable_markup(self) -> String {
        self.portable_markup_with(|_| None)
    }

    /// [`Node::portable_markup`], but a text or attribute for which `source_of` gives markup is
    /// written as that.
    pub(crate) fn portable_markup_with(
        self,
        source_of: impl Fn(Self) -> Option<&'d str>,
    ) -> String {
        let doc = self.document();
        if doc.is_self_contained() && self.is_element() {
            return doc.markup_of_node(self.index()).text;
        }
        let mut out = String::new();
        for step in self.walk() {
            match step {
                Step::Enter(element) if element.is_element() => {
                    push_tag_start(&mut out, element.qualified_name());
                    element.namespace_declarations().for_each(|it| it.push_as_attribute(&mut out));
                    for attribute in element.attributes() {
                        let Some(source) = source_of(attribute) else {
                            attribute.push_as_attribute(&mut out);
                            continue;
                        };
                        out.push(' ');
                        push_name_and_markup(&mut out, attribute.qualified_name(), source, '"');
                    }
                    push_tag_end(&mut out, element.first_child().is_none());
                }
                Step::Enter(text) if text.is_text() => match source_of(text) {
                    Some(source) => out += source,
                    None => push_checked_text(&mut out, &text.text()),
                },
                Step::Enter(comment) if comment.has_forgiven_dashes() => {
                    let parted = comment.text().replace("--", "- -").replace("--", "- -");
                    push_comment(&mut out, &parted);
                }
                Step::Enter(other) => out += doc.piece_text(doc.start_piece(other.index())),
                Step::Leave(element) if element.first_child().is_some() => {
                    push_end_tag(&mut out, element.qualified_name());
                }
                Step::Leave(_) => {}
            }
        }
        out
    }

    /// Whether the element's name, or the one in its `xsi:type`, has no prefix.
    fn uses_default_namespace(self) -> bool {
        let xsi_type = NameRef::new("type").with_namespace(XSI_NAMESPACE);
        self.prefix().is_none() || self.attribute(xsi_type).is_some_and(|name| !name.contains(':'))
    }

    /// The bindings from around this element that its `markup` may rely on, in names or in values
    /// such as `xsi:type="p:x"`. If it relies on having no default namespace, that is `("", "")`.
    pub(crate) fn inherited_bindings(self, markup: &str) -> Vec<(&'d str, &'d str)> {
        if !self.is_element() || self.parent().is_none() {
            return Vec::new();
        }
        let mut wanted = HashSet::default();
        if self.document().names.has_declarations {
            wanted.extend(mentioned_prefixes(markup));
        }
        if std::iter::once(self).chain(self.descendant_elements()).any(Node::uses_default_namespace)
        {
            wanted.insert("");
        }
        for own in self.namespace_declarations() {
            wanted.remove(own.qualified_name());
        }
        let mut found = Vec::new();
        for ancestor in self.ancestors() {
            if wanted.is_empty() {
                break;
            }
            for (prefix, uri) in ancestor.own_bindings_of(&wanted) {
                wanted.remove(prefix);
                found.push((prefix, uri));
            }
        }
        found.extend(wanted.contains("").then_some(("", "")));
        found
    }
}

impl Document {
    pub(crate) fn markup_of_node(&self, index: Index) -> Markup {
        let mut copier = Copier::new(self, Markup::default());
        copier.node(index);
        copier.finish()
    }

    /// Whether markup from this document reads the same without its DTD and options.
    pub(crate) fn is_self_contained(&self) -> bool {
        !(self.options.is_lenient()
            || self.options.has_custom_entities()
            || self.dtd.as_ref().is_some_and(|dtd| dtd.affects_content()))
    }
}
