//! The paths that can be matched without looking ahead: names, `*`, and `//`.

use crate::base::chars::is_ncname;
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, NameRef, Result};

/// Bit `n` says that the first `n` steps have matched.
pub(super) type Progress = u64;

pub(super) struct RecordPath {
    steps: Vec<Step>,
}

struct Step {
    /// `None` for `*`.
    prefix: Option<String>,
    local: Option<String>,
    at_any_depth: bool,
}

impl Step {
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

    fn matches(&self, name: NameRef<'_>) -> bool {
        self.local.as_ref().is_none_or(|local| local == name.local)
            && self.prefix.as_ref().is_none_or(|prefix| prefix == name.prefix)
    }
}

impl RecordPath {
    pub const START: Progress = 1;

    pub fn parse(path: &str) -> Result<Self> {
        let refuse = |message: String, at: usize| {
            let hint = "a record path is names or `*`, joined by `>`, `/` or `//`";
            Error::new(ErrorKind::Query, message).in_text(path, at).with_hint(hint)
        };
        let (mut steps, mut rest) = (Vec::new(), path);
        while steps.is_empty() || !rest.is_empty() {
            let separators = if steps.is_empty() { &["//", "/"][..] } else { &["//", "/", ">"] };
            let separator = separators.iter().find(|&separator| rest.starts_with(separator));
            rest = &rest[separator.map_or(0, |separator| separator.len())..];
            let at = path.len() - rest.len();
            let (name, behind) = rest.split_at(rest.find(['/', '>']).unwrap_or(rest.len()));
            let step = Step::parse(name, separator == Some(&"//"));
            steps.push(step.ok_or_else(|| refuse(format!("{} is not a name", quoted(name)), at))?);
            if steps.len() >= Progress::BITS as usize {
                return Err(refuse("a record path has at most 63 steps".into(), at));
            }
            rest = behind;
        }
        Ok(Self { steps })
    }

    /// The progress inside an element, from that around it.
    pub fn enter(&self, around: Progress, name: NameRef<'_>) -> Progress {
        let live = self.steps.iter().enumerate().filter(|(index, _)| around >> index & 1 == 1);
        live.fold(0, |inside, (index, step)| {
            inside
                | Progress::from(step.at_any_depth) << index
                | Progress::from(step.matches(name)) << (index + 1)
        })
    }

    pub fn is_complete(&self, progress: Progress) -> bool {
        progress >> self.steps.len() & 1 == 1
    }
}
