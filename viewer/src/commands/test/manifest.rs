//! How the baselines were made, so that another machine can do the same or say why it cannot.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use callout_engine::{FontFile, PartStyle, Preset, Rasteriser, Scene};
use serde::{Deserialize, Serialize};

use crate::commands::Failure;
use crate::commands::options::style_name;

pub const FILE_NAME: &str = "manifest.json";
/// The first schema that can hold each preset. A folder gets no later one than it needs, so that the
/// release whose look it has still reads it, and an earlier release asks for a newer callout.
const SCHEMAS: [(Preset, u64); 3] = [(Preset::V0_1, 1), (Preset::V0_2, 2), (Preset::V0_3, 3)];
const LATEST_SCHEMA: u64 = SCHEMAS[SCHEMAS.len() - 1].1;

/// Stores a release's preset by its name. That of 0.1 is never written, as 0.1 did not write it.
pub mod by_name {
    use callout_engine::Preset;
    use serde::{Deserialize, Deserializer, Serializer, de, ser};

    pub fn is_first(preset: &Preset) -> bool {
        *preset == Preset::V0_1
    }

    pub fn serialize<S: Serializer>(preset: &Preset, serializer: S) -> Result<S::Ok, S::Error> {
        serializer
            .serialize_str(preset.name().ok_or_else(|| ser::Error::custom("no such release"))?)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Preset, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    schema: u64,
    /// The release whose views, cameras and look the pictures have. It stays the same until the
    /// user changes it, so that no new default fails a baseline.
    #[serde(default, with = "by_name", skip_serializing_if = "by_name::is_first")]
    pub preset: Preset,
    pub options: Vec<String>,
    /// By their paths in the baseline folder.
    pub pictures: BTreeMap<String, Origin>,
}

/// What drew one picture.
#[derive(Clone, Serialize, Deserialize)]
pub struct Origin {
    callout: String,
    backend: String,
    /// Left out where the preset has only wire, as in schema 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    part: Option<PartStyle>,
    fonts: BTreeSet<Font>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Font {
    family: String,
    /// FNV-1a of the whole file.
    checksum: String,
}

impl Manifest {
    pub fn new(preset: Preset, options: Vec<String>, pictures: BTreeMap<String, Origin>) -> Self {
        let schema = SCHEMAS.iter().find(|row| row.0 == preset).map_or(LATEST_SCHEMA, |row| row.1);
        Self { schema, preset, options, pictures }
    }

    pub fn read(path: &Path) -> Result<Option<Self>, Failure> {
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| Failure::at(path, error))?,
        };
        let damaged = |error| {
            let advice = "restore it, or remove it and run with --update";
            Failure::at(path, format!("this is not a manifest of baselines ({error}); {advice}"))
        };
        let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(damaged)?;
        if let Some(schema) =
            value["schema"].as_u64().filter(|it| !(1..=LATEST_SCHEMA).contains(it))
        {
            let cause = format!(
                "it has schema {schema}, and this callout reads 1 to {LATEST_SCHEMA}; install a newer callout"
            );
            return Err(Failure::at(path, cause));
        }
        serde_json::from_value(value).map_err(damaged)
    }
}

impl Origin {
    pub fn of(scene: &Scene, rasteriser: &Rasteriser, preset: Preset) -> Self {
        Self {
            callout: env!("CARGO_PKG_VERSION").to_owned(),
            backend: rasteriser.description(),
            part: preset.solid_part.then(|| scene.part_style()),
            fonts: scene.fonts().map(Font::of).collect(),
        }
    }

    /// What could make two pictures of the same drawing differ.
    pub fn differences_from(&self, old: &Self) -> Vec<String> {
        let has =
            |origin: &Self, font: &Font| origin.fonts.iter().any(|own| own.family == font.family);
        let lost = old.fonts.difference(&self.fonts).map(|font| match has(self, font) {
            true => format!("the font '{}' is another version than the baseline's", font.family),
            false => format!(
                "the baseline uses the font '{}' and this run does not; if it is missing here, install it or give --font-dir",
                font.family
            ),
        });
        let gained = self.fonts.iter().filter(|font| !has(old, font));
        let gained = gained.map(|font| {
            format!("this run uses the font '{}' and the baseline does not", font.family)
        });
        let version = (old.callout != self.callout).then(|| {
            format!("the baseline is from callout {}, and this is {}", old.callout, self.callout)
        });
        let backend = (old.backend != self.backend).then(|| {
            format!(
                "the baseline was drawn by {} and this by {}, which alone should not matter",
                old.backend, self.backend
            )
        });
        let part = old.part.zip(self.part).filter(|(old, new)| old != new).map(|(old, new)| {
            format!("the part was drawn as {}, and now as {}", style_name(old), style_name(new))
        });
        lost.chain(gained).chain(part).chain(version).chain(backend).collect()
    }
}

impl Font {
    fn of(file: &FontFile) -> Self {
        let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let checksum = file.bytes().iter().fold(0xcbf2_9ce4_8422_2325, step);
        Self { family: file.family().to_owned(), checksum: format!("{checksum:016x}") }
    }
}
