//! encoding_rs, behind the two functions that every peer has. It always replaces bad text.

use encoding_rs::{Encoder, EncoderResult, Encoding};
use std::{ffi::CStr, os::raw::c_char, slice};

pub struct Pair {
    legacy: &'static Encoding,
    decodes: bool,
    is_wide: bool,
}

#[no_mangle]
pub unsafe extern "C" fn peer_open(from: *const c_char, to: *const c_char, _is_lenient: i32) -> Option<Box<Pair>> {
    let (from, to) = (CStr::from_ptr(from).to_bytes(), CStr::from_ptr(to).to_bytes());
    let decodes = to == b"UTF-8" || to == b"UTF-16LE";
    let (legacy, unicode) = if decodes { (from, to) } else { (to, from) };
    Some(Box::new(Pair { legacy: Encoding::for_label_no_replacement(legacy)?, decodes, is_wide: unicode != b"UTF-8" }))
}

#[no_mangle]
pub unsafe extern "C" fn peer_run(pair: &Pair, src: *const u8, length: usize, dst: *mut u8, room: usize) -> usize {
    let (input, output) = (slice::from_raw_parts(src, length), slice::from_raw_parts_mut(dst, room));
    let mut decoder = pair.legacy.new_decoder_without_bom_handling();
    match (pair.decodes, pair.is_wide) {
        (true, false) => decoder.decode_to_utf8(input, output, true).2,
        (true, true) => 2 * decoder.decode_to_utf16(input, output.align_to_mut().1, true).2,
        (false, true) => encode(pair, output, |encoder, at, rest| {
            encoder.encode_from_utf16_without_replacement(&input.align_to().1[at..], rest, true)
        }),
        (false, false) => {
            // Its encoder trusts its input, and every other contender validates.
            let text = std::str::from_utf8_unchecked(&input[..Encoding::utf8_valid_up_to(input)]);
            encode(pair, output, |encoder, at, rest| encoder.encode_from_utf8_without_replacement(&text[at..], rest, true))
        }
    }
}

/// Writes `?` for what the target lacks, which is quicker than the crate's own numeric references.
fn encode(pair: &Pair, dst: &mut [u8], step: impl Fn(&mut Encoder, usize, &mut [u8]) -> (EncoderResult, usize, usize)) -> usize {
    let mut encoder = pair.legacy.new_encoder();
    let (mut consumed, mut produced) = (0, 0);
    loop {
        let (result, read, written) = step(&mut encoder, consumed, &mut dst[produced..]);
        consumed += read;
        produced += written;
        if !matches!(result, EncoderResult::Unmappable(_)) {
            return produced;
        }
        dst[produced] = b'?';
        produced += 1;
    }
}
