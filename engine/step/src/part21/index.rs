//! Finds instances by id and by entity, in 8 bytes each, or 20 if their ids have many gaps.

use std::collections::HashMap;

use super::Entity;
use super::form::Form;
use super::ids::Ids;

/// How many instances make a block. To save memory, the index notes the blocks that each form
/// occurs in, rather than its instances.
const BLOCK: usize = 64;

/// One instance, as the scan finds it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub id: u64,
    /// The offset of its first bracket.
    pub open: u32,
    pub form: u32,
}

/// What the index keeps of a [`Record`] beside its id.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub open: u32,
    pub form: u32,
}

#[derive(Debug)]
pub(super) struct Index {
    /// One entry for each instance, in order of id.
    pub entries: Vec<Entry>,
    pub ids: Ids,
    pub forms: Vec<Form>,
    /// For each form, the blocks that it occurs in.
    blocks: Vec<Vec<u32>>,
    forms_of: HashMap<Entity, Vec<u32>>,
}

impl Index {
    /// Builds the index. Of two records with one id, the first in the file stays, and `duplicate`
    /// is called with both.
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
        let ids = Ids::new(records.iter().map(|record| record.id));
        let entries: Vec<_> =
            records.iter().map(|&Record { open, form, .. }| Entry { open, form }).collect();

        let mut blocks = vec![Vec::new(); forms.len()];
        for (block, entries) in (0..).zip(entries.chunks(BLOCK)) {
            for entry in entries {
                let own: &mut Vec<u32> = &mut blocks[entry.form as usize];
                if own.last() != Some(&block) {
                    own.push(block);
                }
            }
        }

        let mut forms_of: HashMap<_, Vec<_>> = HashMap::new();
        for (number, form) in (0..).zip(&forms) {
            form.entities().for_each(|entity| forms_of.entry(entity).or_default().push(number));
        }
        Self { entries, ids, forms, blocks, forms_of }
    }

    /// The places of the entries that are of an entity or its subtypes, in order.
    pub fn of(&self, entity: Entity) -> Vec<u32> {
        let Some(forms) = self.forms_of.get(&entity) else { return Vec::new() };
        let (mut is_wanted, mut blocks) = (vec![false; self.forms.len()], Vec::<u32>::new());
        for &form in forms {
            is_wanted[form as usize] = true;
            blocks.extend(&self.blocks[form as usize]);
        }
        // The stable sort merges runs that are already in order.
        blocks.sort();
        blocks.dedup();
        let mut found = Vec::new();
        for first in blocks.into_iter().map(|block| block as usize * BLOCK) {
            let entries = (first as u32..).zip(&self.entries[first..]).take(BLOCK);
            found.extend(entries.filter(|(_, it)| is_wanted[it.form as usize]).map(|(at, _)| at));
        }
        found
    }
}
