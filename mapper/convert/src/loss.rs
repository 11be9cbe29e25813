//! What a format cannot hold. Each kind is reported once, at its first place.

use arborxml_dom::__private::{WarningInternals, quoted};
use arborxml_dom::{Node, Warning};

/// So many warnings say enough about one input.
const MOST_WARNINGS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    /// Where text stood among elements.
    MixedContent,
    /// The order of elements whose names alternate.
    Interleaving,
    /// A record inside a record.
    Nested,
    /// Whatever has this message.
    Other(String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Losses {
    kinds: Vec<Loss>,
    warnings: Vec<Warning>,
}

impl Losses {
    #[cold]
    pub fn note(&mut self, loss: Loss, node: Node<'_>) {
        if !self.is_new(&loss) {
            return;
        }
        let name = quoted(node.qualified_name());
        let message = match &loss {
            Loss::MixedContent => format!(
                "{name} mixes text and elements, and their order is lost; \
                 the ordered JSON shape keeps it (`Shape::Ordered`)"
            ),
            Loss::Interleaving => format!(
                "the elements in {name} alternate in name, so which follows which is lost; \
                 the ordered JSON shape keeps it (`Shape::Ordered`)"
            ),
            Loss::Nested => format!(
                "this {name} is inside another record, and is written only as a part of it; \
                 `Conversion::nested` makes it a record too"
            ),
            Loss::Other(message) => message.clone(),
        };
        self.add(loss, Warning::new(message).at(node));
    }

    fn is_new(&self, loss: &Loss) -> bool {
        let has_room = self.kinds.len() < MOST_WARNINGS || !matches!(loss, Loss::Other(_));
        has_room && !self.kinds.contains(loss)
    }

    fn add(&mut self, loss: Loss, warning: Warning) {
        if self.is_new(&loss) {
            self.kinds.push(loss);
            self.warnings.push(warning);
        }
    }

    /// Adds warnings that are told apart by their messages.
    pub fn add_warnings(&mut self, warnings: &[Warning]) {
        for warning in warnings {
            self.add(Loss::Other(warning.message().to_owned()), warning.clone());
        }
    }

    pub fn include(&mut self, later: &Self) {
        for (loss, warning) in later.kinds.iter().zip(&later.warnings) {
            self.add(loss.clone(), warning.clone());
        }
    }

    /// Forgets all but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.kinds.truncate(count);
        self.warnings.truncate(count);
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
