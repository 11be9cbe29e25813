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
            Some(&byte) if last || !may_continue => Err(Malformed { byte: Some(byte) }),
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
    loop {
        text.reserve(bytes.len() - used + 16);
        let (result, read) = state.decode_to_string_without_replacement(&bytes[used..], text, last);
        used += read;
        match result {
            DecoderResult::InputEmpty => return Ok(used),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, behind) => {
                let start = used.checked_sub(usize::from(length + behind));
                return Err(Malformed { byte: start.and_then(|start| bytes.get(start).copied()) });
            }
        }
    }
}
