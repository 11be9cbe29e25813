//! Buffers without needless page faults, copies and checks.

/// Asks the kernel to back a large, still untouched allocation with huge pages. On big inputs
/// page faults otherwise cost as much as parsing. Only speed depends on the answer.
pub(crate) fn advise_huge_pages<T>(start: *const T, capacity: usize) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let first = start.addr().next_multiple_of(HUGE_PAGE);
        let end = (start.addr() + capacity * size_of::<T>()) / HUGE_PAGE * HUGE_PAGE;
        if first < end {
            let address = start.with_addr(first).cast_mut().cast();
            // SAFETY: this advice changes neither the content nor the validity of any memory.
            unsafe { libc::madvise(address, end - first, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (start, capacity);
}

pub(crate) fn large_vec<T>(capacity: usize) -> Vec<T> {
    let vec = Vec::with_capacity(capacity);
    advise_huge_pages(vec.as_ptr(), capacity);
    vec
}

pub(crate) fn large_string(capacity: usize) -> String {
    let string = String::with_capacity(capacity);
    advise_huge_pages(string.as_ptr(), capacity);
    string
}

/// `String::from_utf8` with a faster check. On failure the bytes come back.
pub(crate) fn string_from_utf8(bytes: Vec<u8>) -> Result<String, Vec<u8>> {
    if simdutf8::basic::from_utf8(&bytes).is_err() {
        return Err(bytes);
    }
    // SAFETY: the bytes were just validated.
    Ok(unsafe { String::from_utf8_unchecked(bytes) })
}

/// `out.extend([before, text, after])` for the short strings that markup is made of. It checks the
/// capacity once, and copies without a call.
#[inline(always)]
pub fn append(out: &mut String, before: &str, text: &str, after: &str) {
    // No string is longer than `isize::MAX`, so two lengths cannot overflow.
    let text_end = before.len() + text.len();
    let length = text_end.saturating_add(after.len());
    out.reserve(length);
    // SAFETY: there is room for `length` more bytes, and none of the strings is borrowed from
    // `out`. All those bytes are written, with whole strings, so they stay UTF-8.
    unsafe {
        let bytes = out.as_mut_vec();
        let old_length = bytes.len();
        let start = bytes.as_mut_ptr().add(old_length);
        copy_short(before.as_bytes(), start);
        copy_short(text.as_bytes(), start.add(before.len()));
        copy_short(after.as_bytes(), start.add(text_end));
        bytes.set_len(old_length + length);
    }
}

/// Copies up to 32 bytes as two pieces of a fixed size, which overlap.
///
/// # Safety
///
/// `to` must have room for `from`, and may not overlap it.
#[inline(always)]
unsafe fn copy_short(from: &[u8], to: *mut u8) {
    let length = from.len();
    // SAFETY: each use below keeps `at + count` within `length`.
    let copy = |at: usize, count| unsafe {
        from.as_ptr().add(at).copy_to_nonoverlapping(to.add(at), count)
    };
    let copy_ends = |count| {
        copy(0, count);
        copy(length - count, count);
    };
    match length {
        4..=8 => copy_ends(4),
        9..=16 => copy_ends(8),
        2..=3 => copy_ends(2),
        1 => copy(0, 1),
        17..=32 => copy_ends(16),
        _ => copy(0, length),
    }
}

/// Asks the processor to bring `items` into its cache. Only speed depends on it.
#[inline]
pub(crate) fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of_val(items)).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch neither reads nor faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_byte_add(offset).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = items;
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn validation_agrees_with_the_standard_library(text in ".{0,80}", at: usize, byte: u8) {
            let mut bytes = text.into_bytes();
            bytes.insert(at % (bytes.len() + 1), byte);
            prop_assert_eq!(string_from_utf8(bytes.clone()).ok(), String::from_utf8(bytes).ok());
        }

        #[test]
        fn appending_agrees_with_the_standard_library(start in ".{0,4}", parts in [".{0,12}", "[a-z]{0,40}"]) {
            let mut appended = start.clone();
            append(&mut appended, &parts[0], &parts[1], ">");
            prop_assert_eq!(appended, format!("{start}{}{}>", parts[0], parts[1]));
        }
    }
}
