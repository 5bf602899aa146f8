//! Saves memory by taking out of a large file's text what its index repeats.
//!
//! Heads such as `#12=CARTESIAN_POINT` are a third to a half of most files. A head that is written
//! just so, after a semicolon and on one line, can be made again from the instance's record. An
//! abridged instance is recognised by the semicolon right before its bracket, which no other has.

use super::form::Form;
use super::index::Record;

/// The smallest text, in bytes, that is worth the time to abridge.
pub(super) const SMALLEST: usize = 4 << 20;

/// Removes the heads of instances, and moves the offsets in `records` and `line_ends` to match.
/// `records` must be in the order of the file.
pub(super) fn abridge(
    text: &mut Vec<u8>,
    line_ends: &mut [u32],
    records: &mut [Record],
    forms: &[Form],
) {
    let (mut read, mut written, mut line) = (0, 0, 0);
    for record in records {
        let (open, removed) = (record.open as usize, (read - written) as u32);
        let start = head_start(&text[read..open], record.id, &forms[record.form as usize]);
        let mut start = start.map_or(open, |start| read + start);
        while let Some(end) = line_ends.get_mut(line).filter(|end| **end as usize <= open) {
            if *end as usize > start {
                start = open;
            }
            (*end, line) = (*end - removed, line + 1);
        }
        text.copy_within(read..start, written);
        (read, written) = (open, written + start - read);
        record.open = written as u32;
    }
    line_ends[line..].iter_mut().for_each(|end| *end -= (read - written) as u32);
    text.drain(written..read);
    text.shrink_to_fit();
}

/// The offset of `#id=KEYWORD`, if the text ends with exactly that after a semicolon.
fn head_start(text: &[u8], mut id: u64, form: &Form) -> Option<usize> {
    let mut rest = text.strip_suffix(form.keyword.as_bytes())?.strip_suffix(b"=")?;
    while id > 0 {
        let (_, before) = rest.split_last().filter(|(last, _)| **last == b'0' + (id % 10) as u8)?;
        (rest, id) = (before, id / 10);
    }
    matches!(rest, [.., b';', b'#']).then(|| rest.len() - 1)
}

/// Whether the instance with its bracket at an offset has lost its id and keyword.
pub(super) fn is_abridged(text: &[u8], open: usize) -> bool {
    text[..open].ends_with(b";")
}

#[cfg(test)]
mod tests {
    use callout_core::id::InstanceId;

    use super::SMALLEST;
    use crate::part21::Exchange;

    #[test]
    fn each_instance_keeps_its_source_and_its_line() {
        let data =
            "#1=A(1);\n#20=DIRECTION('図',(1.,0.));#3=(A()B(#1));\n\n#4=\nA(2);#05=A();#6 = A(3);
            \n#7=a(4);#8=A\n(5);/*;*/#9=A(/*;#9=A*/);#10=A(6);#11=A(7);\n\n#12=A(9);";
        let whole = Exchange::from_data(&format!("#99=A('');{data}"));
        let abridged = Exchange::from_data(&format!("#99=A('{}');{data}", " ".repeat(SMALLEST)));
        assert!(abridged.size() - SMALLEST < whole.size() - 30);
        for id in (1..=20).map(InstanceId) {
            let [whole, abridged] = [&whole, &abridged]
                .map(|it| it.get(id).map(|it| (it.source(), it.line(), it.name())));
            assert_eq!(whole, abridged);
        }
        assert_eq!(abridged.instance_count(), 13);
    }
}
