//! Turns bytes into text, all at once for a tree or piece by piece for a stream.

use encoding_rs::DecoderResult;

use crate::base::Charset;

pub(crate) struct Decoder {
    charset: Charset,
    /// For the encodings that `encoding_rs` decodes.
    state: Option<encoding_rs::Decoder>,
}

/// Bytes that do not fit the encoding. The text before them has been appended.
pub(crate) struct Malformed {
    pub byte: Option<u8>,
    /// If the input only ends in the middle of a character: how many bytes it has of that.
    pub unfinished: Option<usize>,
}

impl Decoder {
    pub fn new(charset: &Charset) -> Self {
        let encoding = match charset {
            Charset::Utf16 { big_endian: true } => Some(encoding_rs::UTF_16BE),
            Charset::Utf16 { big_endian: false } => Some(encoding_rs::UTF_16LE),
            Charset::MultiByte(encoding) => Some(*encoding),
            _ => None,
        };
        let state = encoding.map(encoding_rs::Encoding::new_decoder_without_bom_handling);
        Self { charset: charset.clone(), state }
    }

    /// Appends to `text` and returns how many bytes were used. Unless these are the `last`, a
    /// character that is cut off may be left for the next call.
    pub fn decode(
        &mut self,
        bytes: &[u8],
        last: bool,
        text: &mut String,
    ) -> Result<usize, Malformed> {
        let (used, may_continue) = match (&mut self.state, &self.charset) {
            (Some(state), _) => return decode_with(state, bytes, last, text),
            (_, Charset::SingleByte(table)) => {
                let decode = |&byte: &u8| match byte.checked_sub(0x80) {
                    None => Some(char::from(byte)),
                    Some(upper) => table.upper[usize::from(upper)],
                };
                (
                    bytes.iter().map_while(decode).map(|character| text.push(character)).count(),
                    false,
                )
            }
            (_, &Charset::Utf32 { big_endian }) => {
                let order = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let units = bytes.as_chunks().0.iter();
                let characters = units.map_while(|&unit| char::from_u32(order(unit)));
                let used = 4 * characters.map(|character| text.push(character)).count();
                (used, bytes.len() - used < 4)
            }
            (_, Charset::Custom(custom)) => {
                let used = custom.decode(bytes, text).min(bytes.len());
                (used, bytes.len() - used < 16)
            }
            _ => match simdutf8::compat::from_utf8(bytes) {
                Ok(valid) => {
                    *text += valid;
                    (bytes.len(), false)
                }
                Err(error) => {
                    *text +=
                        simdutf8::basic::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or("");
                    (error.valid_up_to(), error.error_len().is_none())
                }
            },
        };
        match bytes.get(used) {
            Some(&byte) if last || !may_continue => Err(Malformed {
                byte: Some(byte),
                unfinished: may_continue.then_some(bytes.len() - used),
            }),
            _ => Ok(used),
        }
    }
}

fn decode_with(
    state: &mut encoding_rs::Decoder,
    bytes: &[u8],
    last: bool,
    text: &mut String,
) -> Result<usize, Malformed> {
    let mut used = 0;
    // The end is announced in a call of its own, so what that finds is an unfinished character.
    let mut is_flushing = false;
    loop {
        text.reserve(bytes.len() - used + 16);
        let (result, read) =
            state.decode_to_string_without_replacement(&bytes[used..], text, is_flushing);
        used += read;
        match result {
            DecoderResult::InputEmpty if last && !is_flushing => is_flushing = true,
            DecoderResult::InputEmpty => return Ok(used),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, after) => {
                let length = usize::from(length + after);
                let byte = used.checked_sub(length).and_then(|start| bytes.get(start).copied());
                return Err(Malformed { byte, unfinished: is_flushing.then_some(length) });
            }
        }
    }
}
