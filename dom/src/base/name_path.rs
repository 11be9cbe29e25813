//! Paths of names, which say where records are and where an array is forced.

use crate::base::chars::is_ncname;
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, NameRef, Result};

/// Names, `*`, `*:name` or `prefix:*`, joined by `>`, `/` or `//`.
#[derive(Clone, Debug)]
pub struct NamePath {
    /// There is at least one.
    pub steps: Vec<NameStep>,
    /// Whether it starts with a slash. Where one without starts is up to its user.
    pub is_absolute: bool,
    /// From the first `[` to the end, unchecked. Empty if there is none.
    pub predicates: String,
}

/// One step of a [`NamePath`].
#[derive(Clone, Debug)]
pub struct NameStep {
    /// Empty for a name without a prefix, and `None` for `*`.
    pub prefix: Option<String>,
    /// `None` for `*`.
    pub local: Option<String>,
    /// Whether `//` stands before it.
    pub at_any_depth: bool,
}

impl NamePath {
    /// Reads a path. The error's position is in `path`.
    // NamePath ::= ('/' | '//')? Step (('>' | '/' | '//') Step)* Predicate*
    pub fn parse(path: &str) -> Result<Self> {
        let (names, predicates) = path.split_at(path.find('[').unwrap_or(path.len()));
        let mut steps = Vec::new();
        let mut rest = names;
        while steps.is_empty() || !rest.is_empty() {
            let separators = if steps.is_empty() { &["//", "/"][..] } else { &["//", "/", ">"] };
            let separator = separators.iter().find(|&separator| rest.starts_with(separator));
            rest = &rest[separator.map_or(0, |separator| separator.len())..];
            let (name, after) = rest.split_at(rest.find(['/', '>']).unwrap_or(rest.len()));
            let Some(step) = NameStep::parse(name, separator == Some(&"//")) else {
                return Err(Error::new(
                    ErrorKind::Query,
                    format!("{} is not a name", quoted(name)),
                )
                .in_text(path, names.len() - rest.len())
                .with_hint("a path is names or `*`, joined by `>`, `/` or `//`"));
            };
            steps.push(step);
            rest = after;
        }
        Ok(Self { steps, is_absolute: path.starts_with('/'), predicates: predicates.to_owned() })
    }
}

impl NameStep {
    fn parse(text: &str, at_any_depth: bool) -> Option<Self> {
        let part = |part: &str| match part {
            "*" => Some(None),
            _ => is_ncname(part).then(|| Some(part.to_owned())),
        };
        let (prefix, local) = match text.split_once(':') {
            Some((prefix, local)) => (part(prefix)?, part(local)?),
            None => ((text != "*").then(String::new), part(text)?),
        };
        Some(Self { prefix, local, at_any_depth })
    }

    /// Whether it matches a name as that is written, whatever its namespace.
    pub fn matches(&self, name: NameRef<'_>) -> bool {
        self.matches_local(name) && self.prefix.as_ref().is_none_or(|prefix| prefix == name.prefix)
    }

    pub(crate) fn matches_local(&self, name: NameRef<'_>) -> bool {
        self.local.as_ref().is_none_or(|local| local == name.local)
    }

    /// The one name that it matches, unless it has a `*`.
    pub fn name(&self) -> Option<String> {
        let (prefix, local) = (self.prefix.as_ref()?, self.local.as_ref()?);
        Some(if prefix.is_empty() { local.clone() } else { format!("{prefix}:{local}") })
    }
}
