//! Why an earlier revision may not be the one that was meant.

use super::InspectionRecord;
use super::check::Part;
use super::revision::Entry;

/// One characteristic in so many is too few to have been kept, or too many to have been appended.
const SHARE: usize = 3;

/// A sentence, given the place of the earlier entry that each new one is.
pub(super) fn of(
    earlier: &InspectionRecord,
    entries: &[Entry],
    old_of: &[Option<usize>],
    part: Option<&Part>,
) -> Option<String> {
    let (was, is) = (earlier.entries.len(), entries.len());
    let pairs = entries.iter().zip(old_of);
    let pairs = pairs.filter_map(|(new, &old)| Some((&earlier.entries[old?], new)));
    let mut kept = pairs.filter(|(old, new)| old.digest == new.digest);
    let count = kept.clone().count();
    let is_beginning = count == was && kept.all(|(old, new)| old.number == new.number);

    let parts = [earlier.part.as_ref(), part];
    let [old, new] = parts.map(|part| {
        part.map_or("a part that it does not name".into(), |it| format!("'{}'", it.name))
    });
    if matches!(parts, [Some(old), Some(new)] if old.digest != new.digest) {
        Some(format!("the earlier revision is of {old}, but this file is of {new}"))
    } else if was == 0 && is > 0 {
        Some("the earlier revision has no characteristics, so every balloon is new".into())
    } else if was.min(is) > SHARE && count * SHARE < was.min(is) {
        Some(format!(
            "the earlier revision, of {old}, shares only {count} of its {was} characteristics with \
             this file, of {new}, so it may be of another part"
        ))
    } else if earlier.is_of_0_2 && is_beginning && is - was > (is / SHARE).max(1) {
        Some(format!(
            "the earlier report may be cut short: it has just the first {was} of this file's {is} \
             characteristics"
        ))
    } else {
        None
    }
}
