//! The fax codings of ITU-T T.4 and T.6, as a TIFF holds them. The code words are the `fax` crate's.
//!
//! A row is read as its changes: the rising places where the colour turns, first from white to black.

use std::convert::Infallible;

use fax::BitReader;
use fax::maps::{Mode, black, mode, white};

/// An end-of-line code is at least this many zeros, and a one. No other code has so many.
const END_OF_LINE_ZEROS: u8 = 11;

#[derive(Clone, Copy)]
pub(super) enum Coding {
    /// Runs alone. Each row starts on a multiple of so many bits.
    Runs {
        alignment: usize,
    },
    /// An end-of-line code before each row. In two dimensions, a bit then says how it is coded.
    Group3 {
        is_two_dimensional: bool,
    },
    Group4,
}

/// Sets the bits of the black runs in `rows`, which are zeroed and each start on a byte. Gives the
/// number of rows that were read, and whether the data were free of faults.
pub(super) fn decode(data: &[u8], coding: Coding, width: usize, rows: &mut [u8]) -> (usize, bool) {
    let mut bits = Bits { data, place: 0 };
    let (mut above, mut changes) = (Vec::new(), Vec::new());
    let (mut count, mut is_sound) = (0, true);
    let has_line_ends = bits.is_at_line_end();
    for row in rows.chunks_mut(width.div_ceil(8)) {
        let refers_above = match coding {
            Coding::Runs { alignment } => {
                bits.place = bits.place.next_multiple_of(alignment);
                false
            }
            Coding::Group3 { is_two_dimensional } => {
                if has_line_ends || bits.is_at_line_end() {
                    is_sound &= bits.is_at_line_end();
                    bits.pass_line_end();
                }
                is_two_dimensional && !bits.next_bit()
            }
            Coding::Group4 => true,
        };
        let start = bits.place;
        changes.clear();
        let end = match refers_above {
            true => row_by_modes(&mut bits, width, &above, &mut changes),
            false => row_by_runs(&mut bits, width, &mut changes),
        };
        let can_resume = has_line_ends && matches!(coding, Coding::Group3 { .. });
        if bits.is_spent() || end.is_none() && !can_resume {
            return (count, false);
        } else if end.is_none() {
            // As a fax machine does, repeat the row above and go on from the next line's end.
            bits.place = start;
            changes.clone_from(&above);
        }
        for run in changes.chunks(2) {
            fill(row, run[0].min(width), run.get(1).map_or(width, |&end| end.min(width)));
        }
        std::mem::swap(&mut above, &mut changes);
        is_sound &= end == Some(width);
        count += 1;
    }
    (count, is_sound)
}

/// Reads a row of alternate runs, and gives where it ends. `None` at a code that is not valid.
fn row_by_runs(bits: &mut Bits, width: usize, changes: &mut Vec<usize>) -> Option<usize> {
    let mut place = 0;
    while place < width {
        place = run(bits, place, changes)?;
    }
    Some(place)
}

/// The same for a row that is coded by how it differs from the one above.
fn row_by_modes(
    bits: &mut Bits,
    width: usize,
    above: &[usize],
    changes: &mut Vec<usize>,
) -> Option<usize> {
    // The standard's a0, which starts just before the row.
    let mut reached: Option<usize> = None;
    while reached < Some(width) {
        let next = above.partition_point(|&change| Some(change) <= reached);
        let next = next + (next + changes.len()) % 2;
        let [b1, b2] = [next, next + 1].map(|it| above.get(it).map_or(width, |&it| it.min(width)));
        let from = reached.unwrap_or(0);
        reached = Some(match mode::decode(bits)? {
            Mode::Pass => b2,
            Mode::Horizontal => run(bits, from, changes).and_then(|a1| run(bits, a1, changes))?,
            Mode::Vertical(shift) => {
                turn(changes, b1.checked_add_signed(shift.into()).filter(|&a1| a1 >= from)?)
            }
            Mode::Extension | Mode::EOF => return None,
        });
    }
    reached
}

/// Reads a run of the current colour, and gives where it ends.
fn run(bits: &mut Bits, mut place: usize, changes: &mut Vec<usize>) -> Option<usize> {
    let is_white = changes.len().is_multiple_of(2);
    loop {
        let length = if is_white { white::decode(bits) } else { black::decode(bits) }?;
        place = place.checked_add(length.into())?;
        if length < 64 {
            return Some(turn(changes, place));
        }
    }
}

/// Adds a change. Two at one place cancel.
fn turn(changes: &mut Vec<usize>, place: usize) -> usize {
    if changes.pop_if(|last| *last == place).is_none() {
        changes.push(place);
    }
    place
}

fn fill(row: &mut [u8], start: usize, end: usize) {
    for (byte, first) in row[start / 8..end.div_ceil(8)].iter_mut().zip(start / 8..) {
        let from = |place: usize| (0xff_u16 >> place.saturating_sub(8 * first).min(8)) as u8;
        *byte |= from(start) & !from(end);
    }
}

/// Bits, the highest of each byte first. Zeros follow the last, since tables look ahead.
struct Bits<'a> {
    data: &'a [u8],
    place: usize,
}

impl Bits<'_> {
    fn is_spent(&self) -> bool {
        self.place > 8 * self.data.len()
    }

    fn next_bit(&mut self) -> bool {
        let bit = self.peek(1) == Some(1);
        self.place += 1;
        bit
    }

    fn is_at_line_end(&self) -> bool {
        self.peek(END_OF_LINE_ZEROS) == Some(0)
    }

    fn pass_line_end(&mut self) {
        while !self.is_at_line_end() {
            self.place += 1;
        }
        while !self.next_bit() && !self.is_spent() {}
    }
}

impl BitReader for Bits<'_> {
    type Error = Infallible;

    fn peek(&self, bits: u8) -> Option<u16> {
        let bytes = [0, 1, 2, 3].map(|it| self.data.get(self.place / 8 + it).copied().unwrap_or(0));
        let word = u64::from(u32::from_be_bytes(bytes) << (self.place % 8));
        Some((word >> (32 - bits)) as u16)
    }

    fn consume(&mut self, bits: u8) -> Result<(), Infallible> {
        self.place += usize::from(bits);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.place.next_multiple_of(8) - self.place) as u8
    }
}
