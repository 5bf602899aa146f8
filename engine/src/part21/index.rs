//! Finds instances by id and by entity, in 24 bytes each.

use std::collections::HashMap;

use super::Entity;
use super::form::Form;

/// One instance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub id: u64,
    /// The offset of its first bracket.
    pub open: u32,
    pub form: u32,
}

#[derive(Debug)]
pub(super) struct Index {
    /// In order of id, with no id twice.
    pub records: Vec<Record>,
    pub forms: Vec<Form>,
    /// Ids are cut into spans of 2^`shift`, about one record to a span however sparse they are.
    shift: u32,
    span_starts: Vec<u32>,
    /// The records of each form.
    members: Vec<Vec<u32>>,
    forms_of: HashMap<Entity, Vec<u32>>,
}

impl Index {
    /// Of two records with one id the first in the file stays, and `duplicate` is told of both.
    pub fn new(
        mut records: Vec<Record>,
        forms: Vec<Form>,
        mut duplicate: impl FnMut(Record, Record),
    ) -> Self {
        // The stable sort merges runs, and most files are in order but for a few instances.
        records.sort_by_key(|record| (record.id, record.open));
        records.dedup_by(|later, first| {
            let same = later.id == first.id;
            if same {
                duplicate(*first, *later);
            }
            same
        });
        records.shrink_to_fit();

        let first = records.first().map_or(0, |record| record.id);
        let range = records.last().map_or(0, |record| record.id - first);
        let shift = (0..63).find(|shift| range >> shift <= records.len() as u64).unwrap_or(63);
        let mut span_starts = Vec::with_capacity((range >> shift) as usize + 2);
        let mut members = vec![Vec::new(); forms.len()];
        for (number, record) in (0..).zip(&records) {
            span_starts.resize(((record.id - first) >> shift) as usize + 1, number);
            members[record.form as usize].push(number);
        }
        span_starts.push(records.len() as u32);

        let mut forms_of: HashMap<_, Vec<_>> = HashMap::new();
        for (number, form) in (0..).zip(&forms) {
            form.entities().for_each(|entity| forms_of.entry(entity).or_default().push(number));
        }
        Self { records, forms, shift, span_starts, members, forms_of }
    }

    #[inline]
    pub fn find(&self, id: u64) -> Option<u32> {
        let span = usize::try_from(id.checked_sub(self.records.first()?.id)? >> self.shift).ok()?;
        let &[start, end] = self.span_starts.get(span..)?.first_chunk()?;
        let records = &self.records[start as usize..end as usize];
        Some(start + records.binary_search_by_key(&id, |record| record.id).ok()? as u32)
    }

    /// The records that are of an entity or its subtypes, in order.
    pub fn of(&self, entity: Entity) -> Vec<u32> {
        let forms = self.forms_of.get(&entity).into_iter().flatten();
        let mut found: Vec<u32> = Vec::new();
        forms.for_each(|&form| found.extend(&self.members[form as usize]));
        // The stable sort merges runs that are already in order.
        found.sort();
        found
    }
}
