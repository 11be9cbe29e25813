//! From text back to the bytes of the document's encoding.

use crate::base::chars::BYTE_ORDER_MARK;
use crate::base::error::quoted;
use crate::base::markup::Markup;
use crate::base::{Charset, Error, ErrorKind, Result, iso_2022_jp};
use crate::syntax::{Irregular, Provenance};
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
        let markup = match (&self.spelling.provenance, &self.spelling.charset) {
            (Provenance::Unknown(name), _) => return Err(unknown_encoding(name)),
            (_, Charset::Utf8) => return Ok(markup.text.into_bytes()),
            // Without the original bytes, the source may hold what the encoder lacks.
            (_, Charset::MultiByte(_) | Charset::Custom(_)) if self.spelling.original.is_none() => {
                self.fitted_string(&markup.text)?
            }
            // The source fits, and edits were fitted when they were made.
            (Provenance::Bytes, _) => markup,
            (Provenance::Declaration, _) => self.fitted_string(&markup.text)?,
        };
        let mut bytes = Vec::with_capacity(markup.text.len());
        let original = self.spelling.original.as_deref().unwrap_or_default();
        let mut runs = self.runs(&markup);
        let is_complete = if self.spelling.charset.is_iso_2022_jp() {
            let mut writer = iso_2022_jp::Writer::new(&mut bytes);
            let is_complete = runs.all(|Run { text, ending }| {
                let is_complete = writer.push_text(text);
                if let Some(Irregular { shift: Some(shift), bytes, .. }) = ending {
                    writer.push(*shift, &original[bytes.clone()]);
                }
                is_complete
            });
            writer.finish();
            is_complete
        } else {
            runs.all(|Run { text, ending }| {
                let is_complete = self.spelling.charset.encode(text, &mut bytes);
                bytes.extend(ending.map_or(&[][..], |it| &original[it.bytes.clone()]));
                is_complete
            })
        };
        let failure = || {
            Error::new(ErrorKind::Encoding, "the document's encoding cannot write all of its text")
        };
        is_complete.then_some(bytes).ok_or_else(failure)
    }

    /// A document that was a string, made true to the encoding that it declares.
    fn fitted_string(&self, text: &str) -> Result<Markup> {
        let text = self.spelling.fit(text.trim_start_matches(BYTE_ORDER_MARK))?;
        let mark = self.spelling.charset.is_unicode().then_some(BYTE_ORDER_MARK);
        Ok(Markup::new(String::from_iter(mark) + &text))
    }

    fn runs<'a>(&'a self, markup: &'a Markup) -> impl Iterator<Item = Run<'a>> {
        let mut done = 0;
        markup.marks.iter().map(Some).chain([None]).map(move |mark| {
            let end = mark.map_or(markup.text.len(), |mark| mark.offset);
            let text = &markup.text[done..end];
            let ending = mark.map(|mark| &self.irregular()[mark.irregular]);
            done = end + ending.map_or(0, |it| it.text.len());
            Run { text, ending }
        })
    }
}

/// Text for the encoder, and the character after it that keeps the bytes that it had.
struct Run<'a> {
    text: &'a str,
    ending: Option<&'a Irregular>,
}

fn unknown_encoding(name: &str) -> Error {
    let message =
        format!("the document declares the encoding {}, which is not supported", quoted(name));
    Error::new(ErrorKind::Encoding, message).with_hint(
        "supply it with `ParseOptions::custom_encoding`, or take the text with `to_string`",
    )
}
