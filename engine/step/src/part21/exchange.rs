//! The instances of a file, and of the other files that it has been joined with.
//!
//! Each file numbers its instances as it likes, so a joined file's ids are raised by an offset that
//! puts them above all earlier ones. A reference is looked up in the file that it is written in.
//! Everything after this module can then treat a split assembly as one file.

use std::collections::HashMap;
use std::fmt;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::id::{InstanceId, Provenance};

use super::file::File;
use super::{Address, Entity, Header, Instance, ReadOptions, container};

/// Offsets are multiples of this, so that an id ends in the digits that its file gives it.
const ID_STEP: u64 = 1_000_000_000;

/// An exchange structure: the instances of one Part 21 file, then those of its components.
pub struct Exchange {
    /// The files, in order of id offset. The first is the one that was opened, whose offset is 0.
    pub(super) files: Vec<File>,
    /// The file that each `document` stands for.
    documents: HashMap<InstanceId, usize>,
    diagnostics: Vec<Diagnostic>,
}

impl Exchange {
    /// Reads a file. Damage becomes diagnostics: this fails only if the bytes are not Part 21 at
    /// all, the encoding is unknown, a limit is passed or the caller cancels.
    pub fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, Error> {
        let mut diagnostics = Vec::new();
        let bytes = container::unpack(bytes, options, &mut diagnostics)?;
        let file = File::read(bytes, options, &mut diagnostics)?;
        let mut exchange = Self { files: vec![file], documents: HashMap::new(), diagnostics };
        exchange.diagnostics.extend(exchange.damaged_strings());
        options.progress.report(1.0)?;
        Ok(exchange)
    }

    /// Reads the text of a DATA section, whose first line is line 1.
    #[cfg(test)]
    pub fn from_data(data: &str) -> Self {
        let file = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{data}\nENDSEC;END-ISO-10303-21;");
        Self::read(file.into_bytes(), &ReadOptions::default()).expect("the text has a header")
    }

    /// Takes in a file that has just been read, and gives its number.
    pub fn join(&mut self, mut other: Self, name: &str) -> Result<usize, Error> {
        let (last, mut file) = (&self.files[self.files.len() - 1], other.files.swap_remove(0));
        let offset = ((last.id_offset + last.largest_id()) / ID_STEP + 1).checked_mul(ID_STEP);
        file.id_offset = offset
            .filter(|offset| offset.checked_add(file.largest_id()).is_some())
            .ok_or_else(|| Error::Limit("the files' ids together go past 2^64".into()))?;
        (file.name, file.first_index) = (Some(name.into()), self.instance_count());
        file.aliases.values_mut().for_each(|id| id.0 += file.id_offset);
        self.diagnostics.extend(other.diagnostics.into_iter().map(|own| {
            let id = own.id.and_then(|id| id.0.checked_add(file.id_offset)).map(InstanceId);
            let (line, provenance) = (own.line, Provenance::new(name, own.id));
            own.at(id, line).with_provenance(Some(provenance))
        }));
        self.files.push(file);
        Ok(self.files.len() - 1)
    }

    /// Records that a `document` stands for one of the files.
    pub fn link_document(&mut self, document: InstanceId, file: usize) {
        self.documents.insert(document, file);
    }

    pub fn file_of_document(&self, document: InstanceId) -> Option<usize> {
        self.documents.get(&document).copied()
    }

    /// The entries of a file's REFERENCE section that name other files.
    pub fn addresses(&self, file: usize) -> impl Iterator<Item = (u64, &Address)> {
        let all = self.files[file].anchors.references.iter();
        all.filter(|(_, address)| !address.file.is_empty()).map(|(&id, address)| (id, address))
    }

    /// Makes a number of `file` stand for what an anchor of `other` names, if it names anything.
    pub fn link_address(&mut self, (file, number): (usize, u64), other: usize, anchor: &str) {
        let other = &self.files[other];
        let found = other.anchored(anchor).map(|id| InstanceId(id + other.id_offset));
        self.files[file].aliases.extend(found.map(|id| (number, id)));
    }

    /// How many files there are: one, unless others have been joined.
    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    /// The number of the file in whose range an id lies. The opened file is 0.
    #[inline]
    pub fn file_of(&self, id: InstanceId) -> usize {
        self.files[1..].partition_point(|file| file.id_offset <= id.0)
    }

    /// The path of a joined file. `None` for the opened file.
    pub fn file_name(&self, file: usize) -> Option<&str> {
        self.files[file].name.as_deref()
    }

    /// The bytes of text that are kept in memory for all the files.
    pub fn size(&self) -> usize {
        self.files.iter().map(|file| file.source.text.len()).sum()
    }

    /// The header of the opened file.
    pub fn header(&self) -> &Header {
        &self.files[0].header
    }

    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        self.files.iter().map(|file| &file.header)
    }

    /// What was lost or guessed in reading.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn instance_count(&self) -> usize {
        self.files.last().map_or(0, |file| file.first_index + file.index.entries.len())
    }

    #[inline]
    pub fn get(&self, id: InstanceId) -> Option<Instance<'_>> {
        let file = self.file_of(id);
        self.written_in(file, id.0 - self.files[file].id_offset)
    }

    /// The instance that `#number` means in a file.
    #[inline]
    pub(super) fn written_in(&self, file: usize, number: u64) -> Option<Instance<'_>> {
        match self.files[file].index.ids.find(number) {
            Some(record) => Some(Instance::new(self, file, record)),
            None => self.aliased(file, number),
        }
    }

    #[cold]
    fn aliased(&self, file: usize, number: u64) -> Option<Instance<'_>> {
        self.get(*self.files[file].aliases.get(&number)?)
    }

    /// Every instance, in order of id.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> + Clone {
        self.files.iter().enumerate().flat_map(move |(number, file)| {
            let records = 0..file.index.entries.len() as u32;
            records.map(move |record| Instance::new(self, number, record))
        })
    }

    /// The instances of an entity and its subtypes, in order of id.
    pub fn instances_of(
        &self,
        entity: Entity,
    ) -> impl ExactSizeIterator<Item = Instance<'_>> + Clone {
        let mut found: Vec<(u32, u32)> = Vec::new();
        for (number, file) in (0..).zip(&self.files) {
            found.extend(file.index.of(entity).into_iter().map(|record| (number, record)));
        }
        found.into_iter().map(|(file, record)| Instance::new(self, file as usize, record))
    }

    /// The instances of an entity and its subtypes in one file, in order of id.
    pub fn instances_in(&self, file: usize, entity: Entity) -> impl Iterator<Item = Instance<'_>> {
        let records = self.files[file].index.of(entity).into_iter();
        records.map(move |record| Instance::new(self, file, record))
    }

    /// A warning for each instance with a string in which something became U+FFFD.
    fn damaged_strings(&self) -> Vec<Diagnostic> {
        let file = &self.files[0];
        let damaged = file.suspect_records().filter_map(|record| {
            let instance = Instance::new(self, 0, record);
            let cause = instance.written_strings().find_map(|written| file.damage(written))?;
            Some(instance.warning(Code::Encoding, format!("a string has {cause}, shown as U+FFFD")))
        });
        damaged.take(super::scan::MOST_FAULTS).collect()
    }
}

impl fmt::Debug for Exchange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Exchange")
            .field("header", self.header())
            .field("len", &self.instance_count())
            .finish()
    }
}
