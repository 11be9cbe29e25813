//! A subtree as tokens.

use super::{Node, NodeKind, Step};
use crate::syntax::{EndTag, StartTag, Token};

impl<'d> Node<'d> {
    /// The node and everything in it as tokens. See [`Token`] for an example.
    pub fn tokens(self) -> impl Iterator<Item = Token<'d>> + use<'d> {
        self.walk().filter_map(|step| match step {
            Step::Leave(node) => Some(Token::End(EndTag::new(node.name()?))),
            Step::Enter(node) => match node.kind() {
                NodeKind::Element => {
                    let tag = StartTag::new(node.name()?);
                    let add = |tag: StartTag<'d>, (name, value)| tag.with_attribute(name, value);
                    Some(Token::Start(node.attributes_and_declarations().fold(tag, add)))
                }
                NodeKind::Text => Some(Token::Text(node.text())),
                NodeKind::Comment => Some(Token::Comment(node.text())),
                NodeKind::ProcessingInstruction => Some(Token::ProcessingInstruction {
                    target: node.qualified_name().into(),
                    data: node.text(),
                }),
                NodeKind::Document | NodeKind::Attribute | NodeKind::Namespace => None,
            },
        })
    }
}
