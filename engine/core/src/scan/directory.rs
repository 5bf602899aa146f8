//! Single numbers in the first directory of a TIFF file, or of Exif data, which has the same form.

use std::ops::Range;

use tiff::tags::Tag;

pub(super) fn get(file: &[u8], tag: Tag) -> Option<u32> {
    u32::try_from(number(file, place(file, tag)?)?).ok()
}

/// Overwrites a tag's number, if the file has the tag.
pub(super) fn set(file: &mut [u8], tag: Tag, value: u8) {
    let is_big_endian = is_big_endian(file);
    if let Some(bytes) = place(file, tag).and_then(|place| file.get_mut(place)) {
        bytes.fill(0);
        bytes[if is_big_endian { bytes.len() - 1 } else { 0 }] = value;
    }
}

fn is_big_endian(file: &[u8]) -> bool {
    file.starts_with(b"MM")
}

fn number(file: &[u8], place: Range<usize>) -> Option<usize> {
    let (bytes, append) = (file.get(place)?.iter(), |sum, &byte| (sum << 8) | usize::from(byte));
    Some(if is_big_endian(file) { bytes.fold(0, append) } else { bytes.rfold(0, append) })
}

/// Where a tag's number is stored.
fn place(file: &[u8], tag: Tag) -> Option<Range<usize>> {
    let read = |start: usize, length| number(file, start..start.checked_add(length)?);
    // BigTIFF has wider offsets and counts.
    let (word, count_length) = if read(2, 2)? == 43 { (8, 8) } else { (4, 2) };
    let directory = read(word, word)?;
    let count = read(directory, count_length)?;
    let mut entries = (directory + count_length..file.len()).step_by(4 + 2 * word).take(count);
    let entry = entries.find(|&entry| read(entry, 2) == Some(tag.to_u16().into()))?;
    let length = match read(entry + 2, 2)? {
        1 => 1,
        3 => 2,
        4 => 4,
        _ => return None,
    };
    Some(entry + 4 + word..entry + 4 + word + length)
}
