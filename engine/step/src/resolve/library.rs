//! Externally defined symbols, fonts and tiles, from a folder that the user names.
//!
//! An identifier is only ever compared with names. It never opens a path or an address.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::folder;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::scene::Mark;
use glam::{DAffine3, DVec3};

use super::picture::Everything;
use super::{GraphicsState, PartCache, Resolver, Resources};
use crate::model::Model;
use crate::part21::{Exchange, Instance, ReadOptions, entity};

#[derive(Default)]
pub struct Library {
    /// Each with its name, and whether anything has been drawn from it.
    files: Vec<(String, Model, AtomicBool)>,
    /// The file and the representation for each name, in lower case. The first wins.
    names: HashMap<String, (usize, InstanceId)>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The files of a library, before any limits are known to read them under.
#[derive(Default)]
pub struct LibraryFiles(Vec<(String, io::Result<Vec<u8>>)>);

impl LibraryFiles {
    pub fn load(folders: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let mut files = Vec::new();
        for folder in folders.iter().map(AsRef::as_ref) {
            let paths =
                folder::files(folder, &["stp", "step", "p21", "stpz", "p2z"]).map_err(|error| {
                    Error::Argument(format!(
                        "the symbol folder {} cannot be read: {error}",
                        folder.display()
                    ))
                })?;
            files
                .extend(paths.iter().map(|path| (path.display().to_string(), std::fs::read(path))));
        }
        Ok(Self(files))
    }

    /// Files that are in memory, each with its name.
    pub fn of(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        Self(files.into_iter().map(|(name, bytes)| (name, Ok(bytes))).collect())
    }

    /// The bytes of the file with a name.
    pub fn bytes(&self, name: &str) -> Option<&[u8]> {
        self.0.iter().find(|(own, _)| own == name)?.1.as_deref().ok()
    }
}

impl Library {
    pub fn read(files: &LibraryFiles, limits: Limits) -> Self {
        let (mut library, options) =
            (Self::default(), ReadOptions { limits, ..ReadOptions::default() });
        for (name, bytes) in &files.0 {
            let read = |bytes: &Vec<u8>| {
                Exchange::read(bytes.clone(), &options).map_err(|it| it.to_string())
            };
            match bytes.as_ref().map_err(io::Error::to_string).and_then(read) {
                Ok(exchange) => library.add(name.clone(), exchange),
                Err(error) => {
                    let message = format!("the symbols in {name} are left out: {error}");
                    library.diagnostics.push(Diagnostic::warning(Code::MissingSymbol, message));
                }
            }
        }
        library
    }

    /// The names of the files that something has been drawn from.
    pub fn used(&self) -> impl Iterator<Item = &str> {
        let used = self.files.iter().filter(|(.., is_used)| is_used.load(Ordering::Relaxed));
        used.map(|(name, ..)| name.as_str())
    }

    fn add(&mut self, name: String, exchange: Exchange) {
        for representation in exchange.instances_of(entity!("representation")) {
            let name = representation.name().trim().to_lowercase();
            if !name.is_empty() {
                self.names.entry(name).or_insert((self.files.len(), representation.id()));
            }
        }
        self.files.push((name, Model::new(exchange), AtomicBool::new(false)));
    }
}

impl<'a> Resolver<'a> {
    /// The marks of the representation that `name` names, drawn at `state` for `user`.
    pub(super) fn external(
        &mut self,
        user: Instance<'a>,
        name: &str,
        state: &GraphicsState<'a>,
    ) -> Option<Vec<Mark>> {
        let library = &self.resources.library;
        let &(file, id) = library.names.get(&name.trim().to_lowercase())?;
        let (file_name, model, is_used) = &library.files[file];
        is_used.store(true, Ordering::Relaxed);
        let representation = model.exchange.get(id)?;

        // The library file's ids mean nothing in this one, so it gets a resolver of its own.
        let (library, scans) = Default::default();
        let resources = Resources { library, scans, ..self.resources.clone() };
        let (parts, mut observer) = (PartCache::default(), Everything);
        let mut resolver = Resolver::new(model, &resources, &parts, self.options, &mut observer);
        (resolver.is_sheet, resolver.trail.budget) = (self.is_sheet, self.trail.budget);
        // The symbol may hold markers, which this walk's own observer will not hear of.
        self.observer.faced_camera();
        let units = resolver.units_of(representation, state.units);
        let conversion = DVec3::splat(units.millimetres / state.units.millimetres);
        let mut inner =
            GraphicsState { units, owner: None, ..state.moved(&DAffine3::from_scale(conversion)) };
        (inner.style.fill, inner.style.point) = (None, None);
        let marks =
            resolver.capture(&inner, |resolver, inner| resolver.item(representation, inner));
        self.trail.budget = resolver.trail.budget.max(1);

        self.diagnostics.extend(resolver.diagnostics.into_vec().into_iter().map(|found| {
            let at = found.id.map(|id| format!(" {id}")).unwrap_or_default();
            let message = format!("in {file_name}{at}: {}", found.message);
            user.warning(found.code, message).with_severity(found.severity)
        }));
        Some(marks)
    }

    /// Says that something has a name but no shape, and what stands in for it.
    pub(super) fn unknown(&mut self, item: Instance<'a>, kind: &str, name: &str, stand_in: &str) {
        let external = item.is(entity!("externally_defined_item"));
        let advice = if external { "; its shape can be given with --symbols" } else { "" };
        let message = format!("the {kind} '{name}' is not known, so {stand_in} stands in{advice}");
        self.diagnostics.push(item.warning(Code::MissingSymbol, message));
    }
}
