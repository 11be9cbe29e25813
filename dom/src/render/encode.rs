//! From text back to the bytes of the document's encoding.

use crate::base::markup::Markup;
use crate::base::{Charset, Error, ErrorKind, Result};
use crate::syntax::{Irregular, Spelling};
use crate::tree::Document;

impl Document {
    pub(crate) fn irregular(&self) -> &[Irregular] {
        self.spelling.irregular(&self.source)
    }

    pub(crate) fn encode(&self, markup: Markup) -> Result<Vec<u8>> {
        let mut bytes = self.encode_text(markup)?;
        bytes.extend(&self.spelling.unfinished);
        Ok(bytes)
    }

    fn encode_text(&self, markup: Markup) -> Result<Vec<u8>> {
        let Spelling { charset, original, .. } = &self.spelling;
        if matches!(charset, Charset::Utf8) {
            return Ok(markup.text.into_bytes());
        }
        // With marks the text came from bytes and from edits, which were fitted when made.
        let text = if markup.marks.is_empty() {
            self.spelling.fit(&markup.text)?
        } else {
            markup.text.into()
        };
        let (mut bytes, mut done, mut complete) = (Vec::with_capacity(text.len()), 0, true);
        for mark in &markup.marks {
            let irregular = &self.irregular()[mark.irregular];
            complete &= charset.encode(&text[done..mark.offset], &mut bytes);
            bytes.extend_from_slice(
                &original.as_deref().unwrap_or_default()[irregular.bytes.clone()],
            );
            done = mark.offset + irregular.text.len();
        }
        if complete && charset.encode(&text[done..], &mut bytes) {
            return Ok(bytes);
        }
        Err(Error::new(ErrorKind::Encoding, "the document's encoding cannot write all of its text"))
    }
}
