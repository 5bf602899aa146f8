//! The baseline folder: what it holds, and how it is brought up to date.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use callout_engine::Preset;
use callout_engine::{Colour, Picture};

use super::baseline::Caption;
use super::case::{Case, Verdict};
use super::images::ReportImages;
use super::manifest::{self, Manifest, Origin};
use crate::commands::outputs::{self, Outputs};
use crate::commands::{Failure, console, input};

pub struct Folder {
    root: PathBuf,
    pub manifest: Option<Manifest>,
    /// Every PNG, by its path in the folder.
    pictures: BTreeSet<String>,
}

impl Folder {
    pub fn open(root: &Path) -> Result<Self, Failure> {
        let (files, failures) =
            if root.exists() { input::files_below(root) } else { Default::default() };
        failures.into_iter().next().map_or(Ok(()), Err)?;
        let names = files.iter().map(|file| input::slashed(file));
        Ok(Self {
            root: root.to_owned(),
            manifest: Manifest::read(&root.join(manifest::FILE_NAME))?,
            pictures: names.filter(|name| name.ends_with(".png")).collect(),
        })
    }

    /// The release whose look its pictures have. A new folder has none.
    pub fn preset(&self) -> Option<Preset> {
        let captioned = || {
            let caption = |name: &String| Caption::read(&fs::read(self.path(name)).ok()?);
            Some(self.pictures.iter().find_map(caption)?.preset)
        };
        self.manifest.as_ref().map(|it| it.preset).or_else(captioned)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.pictures
            .iter()
            .map(String::as_str)
            .chain([manifest::FILE_NAME])
            .map(|name| self.path(name))
    }

    pub fn origin(&self, name: &str) -> Option<&Origin> {
        self.manifest.as_ref()?.pictures.get(name)
    }

    /// `None` if there is no such baseline; a sentence if it cannot be used.
    pub fn read(&self, name: &str) -> Option<Result<(Picture, Option<Caption>), String>> {
        let read = |bytes: Vec<u8>| match Picture::read_png(&bytes) {
            Err(_) if bytes.starts_with(b"version https://git-lfs") => {
                Err("it is a Git LFS pointer; run `git lfs pull`".to_owned())
            }
            picture => Ok((picture.map_err(|error| error.to_string())?, Caption::read(&bytes))),
        };
        let bytes =
            fs::read(self.path(self.pictures.get(name)?)).map_err(|error| error.to_string());
        Some(
            bytes
                .and_then(read)
                .map_err(|cause| format!("the baseline {name} cannot be read: {cause}")),
        )
    }

    /// A case for each baseline that no view has claimed. Those of `unread` inputs are not judged.
    pub fn left_over(
        &self,
        cases: &[Case],
        unread: &[&str],
        update: bool,
        wants_images: bool,
    ) -> Vec<Case> {
        let claimed: BTreeSet<&String> =
            cases.iter().filter_map(|case| Some(&case.baseline.as_ref()?.0)).collect();
        let case = |name: &String| {
            let stem = stem_of(name);
            if claimed.contains(name) || stem.is_some_and(|stem| unread.contains(&stem)) {
                return None;
            }
            let (picture, caption) = self.read(name)?.ok().unzip();
            // Only what callout has written may be deleted.
            let is_ours = self.origin(name).is_some() || caption.flatten().is_some();
            let sentence = match is_ours {
                true => "no view has this baseline any more",
                false => stem.map(|_| "no view has this picture, and callout did not write it; remove it yourself")?,
            };
            let mut case = Case::new(name, "baseline", Verdict::Gone, vec![sentence.to_owned()]);
            case.is_accepted = update && is_ours;
            let shown = picture.as_ref().filter(|_| wants_images);
            case.images = shown
                .and_then(|old| ReportImages::new([Some(old), None], Colour::WHITE, &[], &[]).ok());
            Some(case)
        };
        self.pictures.iter().filter_map(case).collect()
    }

    /// Removes what a killed run has left, even in subfolders that hold no picture yet.
    pub fn remove_unfinished(&self) {
        // A link is followed only where it has led to a picture.
        let mut pending: Vec<_> =
            self.files().filter_map(|file| Some(file.parent()?.to_owned())).collect();
        let mut seen = BTreeSet::new();
        while let Some(folder) = pending.pop() {
            if !seen.insert(folder.clone()) {
                continue;
            }
            crate::files::remove_unfinished(&folder);
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let shown = entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
            let inner = shown.filter(|it| it.file_type().is_ok_and(|kind| kind.is_dir()));
            pending.extend(inner.map(|entry| entry.path()));
        }
    }

    /// Every new file is complete before the first old one goes, so a full disk changes nothing.
    pub fn update(
        &self,
        cases: &mut [Case],
        preset: Preset,
        options: Vec<String>,
        output: &Outputs,
    ) -> Result<(), Failure> {
        let recorded = self
            .pictures
            .iter()
            .filter_map(|name| Some((name.clone(), self.origin(name)?.clone())));
        let mut pictures: BTreeMap<_, _> = recorded.collect();
        for case in cases.iter() {
            match &case.baseline {
                Some((name, origin)) if case.staged.is_some() => {
                    _ = pictures.insert(name.clone(), origin.clone())
                }
                None if case.is_accepted => _ = pictures.remove(&case.file),
                _ => {}
            }
        }
        let text = console::json(&Manifest::new(preset, options, pictures))?;
        let manifest = output.stage(&self.path(manifest::FILE_NAME), text.as_bytes())?;

        // Remove before writing: where case does not count, an old and a new name may be one file.
        for case in cases.iter().filter(|case| case.verdict == Verdict::Gone && case.is_accepted) {
            let path = self.path(&case.file);
            fs::remove_file(&path)
                .map_err(|error| Failure::at(&path, format!("cannot be removed: {error}")))?;
        }
        cases.iter_mut().filter_map(|case| case.staged.take()).try_for_each(outputs::commit)?;
        outputs::commit(manifest)
    }
}

/// The STEM of `STEM.N-VIEW.png`.
fn stem_of(name: &str) -> Option<&str> {
    let (stem, view) = name.strip_suffix(".png")?.rsplit_once('.')?;
    view.split_once('-')?.0.parse::<usize>().ok().map(|_| stem)
}
