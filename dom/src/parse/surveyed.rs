//! A document's own copy of its text, with what one pass over that text has learnt.
//!
//! A large text is taken in pieces. Each is checked, surveyed and copied while it is in the cache,
//! and helpers check and survey the next ones meanwhile.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use crate::base::memory::large_string;
use crate::base::simd::Survey;
use crate::base::threads::{may_share, short_jobs_in_order};
use crate::syntax::scan;

const PIECE_SIZE: usize = 128 << 10;
/// Less is done before a sleeping thread would be of use.
const SMALLEST_SHARED: usize = 1 << 20;

pub(super) struct Surveyed {
    pub text: String,
    pub survey: Survey,
}

impl Surveyed {
    pub fn new(text: Cow<'_, str>) -> Self {
        if text.len() <= PIECE_SIZE {
            return Self { survey: scan::survey(&text), text: text.into_owned() };
        }
        let mut copy = matches!(text, Cow::Borrowed(_)).then(|| large_string(text.len()));
        let survey = survey_pieces(text.as_bytes(), |piece| text.get(piece), copy.as_mut());
        let survey = survey.expect("pieces are cut between characters");
        Self { text: copy.unwrap_or_else(|| text.into_owned()), survey }
    }

    /// `None` if the bytes are not UTF-8.
    pub fn from_utf8(bytes: &[u8]) -> Option<Self> {
        let checked = |piece: Range<usize>| simdutf8::basic::from_utf8(&bytes[piece]).ok();
        if bytes.len() <= PIECE_SIZE {
            return Some(Self::new(checked(0..bytes.len())?.into()));
        }
        let mut text = large_string(bytes.len());
        let survey = survey_pieces(bytes, checked, Some(&mut text))?;
        Some(Self { text, survey })
    }
}

/// Surveys the text that `as_text` makes of each piece, and appends it to `copy`.
fn survey_pieces<'t>(
    bytes: &[u8],
    as_text: impl Fn(Range<usize>) -> Option<&'t str> + Sync,
    mut copy: Option<&mut String>,
) -> Option<Survey> {
    let survey_piece = |piece| as_text(piece).map(|text| (text, scan::survey(text)));
    let mut whole = Survey::default();
    let mut offset = 0;
    let take = |surveyed: Option<(&str, Survey)>| {
        let Some((text, survey)) = surveyed else { return ControlFlow::Break(()) };
        whole.first_illegal = whole.first_illegal.or(survey.first_illegal.map(|at| offset + at));
        whole.openings += survey.openings;
        whole.equals_signs += survey.equals_signs;
        whole.has_carriage_return |= survey.has_carriage_return;
        offset += text.len();
        if let Some(copy) = &mut copy {
            copy.push_str(text);
        }
        ControlFlow::Continue(())
    };
    let outcome = match bytes.len() >= SMALLEST_SHARED && may_share() {
        true => short_jobs_in_order(pieces(bytes), survey_piece, take),
        false => pieces(bytes).map(survey_piece).try_for_each(take),
    };
    outcome.is_continue().then_some(whole)
}

/// Cuts between characters, if the bytes are UTF-8.
fn pieces(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let cut = |number: usize| {
        let at = bytes.len().min(number * PIECE_SIZE);
        let is_continuation = |byte: &&u8| **byte & 0xC0 == 0x80;
        if number == 0 {
            0
        } else {
            at + bytes[at..].iter().take(3).take_while(is_continuation).count()
        }
    };
    (0..bytes.len().div_ceil(PIECE_SIZE)).map(move |number| cut(number)..cut(number + 1))
}
