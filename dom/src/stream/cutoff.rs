//! Decides when a token that the input cut off is worth scanning again.
//!
//! Scanning it after every read is quadratic for a long token that arrives in small pieces. Only
//! waiting until the text has grown by a factor would keep a token from a reader whose peer has
//! sent it whole and awaits an answer. So a long token is also scanned once when its end shows.

use crate::syntax::scan::{CDATA_END, CDATA_START};

/// A token is scanned after every read until that has cost this many times its size.
const RESCAN_FACTOR: usize = 2;
const FREE_RESCANS: usize = 1 << 20;

/// What is known of the token at the cursor. It lasts through interruptions by the source.
#[derive(Default)]
pub(super) struct Cutoff {
    /// The bytes that failed attempts have gone over.
    rescanned: usize,
    /// How far the token has been searched for its end.
    searched: usize,
    within: Within,
}

#[derive(Clone, Copy, Default)]
enum Within {
    #[default]
    Unknown,
    Text,
    Cdata,
    Tag,
    Quotes(u8),
    /// A comment or an instruction, with its terminator.
    Annotation(&'static str),
    /// The end has been reported.
    Nothing,
}

impl Cutoff {
    pub fn add_attempt(&mut self, length: usize) {
        self.rescanned += length;
    }

    /// `token` is all the text from the cursor on.
    pub fn is_worth_scanning(&mut self, token: &str) -> bool {
        let wanted = self.rescanned.saturating_sub(FREE_RESCANS) / RESCAN_FACTOR;
        token.len() >= wanted || self.finds_end(token.as_bytes())
    }

    /// A guess, which the scanner checks. It is true at most once.
    fn finds_end(&mut self, token: &[u8]) -> bool {
        while let Some(&byte) = token.get(self.searched) {
            let rest = &token[self.searched..];
            let sees = |markup: &str| rest.starts_with(markup.as_bytes());
            let may_become = |markup: &str| !sees(markup) && markup.as_bytes().starts_with(rest);
            self.within = match self.within {
                Within::Nothing => return false,
                Within::Unknown if may_become("<!--") || may_become(CDATA_START) => return false,
                Within::Unknown if sees("<!--") => Within::Annotation("-->"),
                Within::Unknown if sees("<?") => Within::Annotation("?>"),
                Within::Unknown | Within::Text if sees(CDATA_START) => Within::Cdata,
                Within::Unknown if byte == b'<' => Within::Tag,
                Within::Text if may_become(CDATA_START) => return false,
                Within::Text if byte == b'<' => Within::Nothing,
                Within::Unknown => Within::Text,
                Within::Cdata if may_become(CDATA_END) => return false,
                Within::Cdata if sees(CDATA_END) => Within::Text,
                Within::Annotation(end) if may_become(end) => return false,
                Within::Annotation(end) if sees(end) => Within::Nothing,
                Within::Tag if byte == b'>' => Within::Nothing,
                Within::Tag if matches!(byte, b'"' | b'\'') => Within::Quotes(byte),
                Within::Quotes(quote) if byte == quote => Within::Tag,
                unchanged => unchanged,
            };
            self.searched += 1;
            if matches!(self.within, Within::Nothing) {
                return true;
            }
        }
        false
    }
}
