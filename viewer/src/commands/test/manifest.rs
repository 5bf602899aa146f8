//! How the baselines were made, so that another machine can do the same or say why it cannot.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use callout_engine::{Code, FontFile, OpenOptions, PartStyle, Preset, Rasteriser, Scene};
use serde::{Deserialize, Serialize};

use crate::commands::Failure;
use crate::commands::options::style_name;
use crate::commands::remark::Remark;

pub const FILE_NAME: &str = "manifest.json";
const LATEST_SCHEMA: u64 = 2;

/// The release whose views, cameras and look a folder's pictures have. It stays the same until the
/// user upgrades the folder, so that no new default fails a baseline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Edition {
    /// It is never written, since callout 0.1 did not write it.
    #[default]
    #[serde(rename = "0.1")]
    V0_1,
    #[serde(rename = "0.2")]
    V0_2,
}

impl Edition {
    pub const LATEST: Self = Self::V0_2;

    pub fn is_first(&self) -> bool {
        *self == Self::V0_1
    }

    pub fn apply(self, options: OpenOptions) -> OpenOptions {
        match self {
            Self::V0_1 => options.preset(Preset::V0_1).external_files(false),
            Self::V0_2 => options.preset(Preset::V0_2),
        }
    }

    /// Whether `--strict` fails on it. Callout 0.1 did not miss the files that it never opened.
    pub fn is_strict_about(self, remark: &Remark) -> bool {
        let is_new =
            [Code::MissingFile, Code::EmptyPicture].iter().any(|it| it.name() == remark.code);
        remark.is_loss() && !(self.is_first() && is_new)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    schema: u64,
    #[serde(default, skip_serializing_if = "Edition::is_first")]
    pub preset: Edition,
    pub options: Vec<String>,
    /// By their paths in the baseline folder.
    pub pictures: BTreeMap<String, Origin>,
}

/// What drew one picture.
#[derive(Clone, Serialize, Deserialize)]
pub struct Origin {
    callout: String,
    backend: String,
    /// From schema 2 on.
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
    /// A folder of the first edition keeps schema 1, so that callout 0.1 still reads it.
    pub fn new(preset: Edition, options: Vec<String>, pictures: BTreeMap<String, Origin>) -> Self {
        let schema = if preset.is_first() { 1 } else { LATEST_SCHEMA };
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
    pub fn of(scene: &Scene, rasteriser: &Rasteriser, edition: Edition) -> Self {
        Self {
            callout: env!("CARGO_PKG_VERSION").to_owned(),
            backend: rasteriser.description(),
            part: (!edition.is_first()).then(|| scene.part_style()),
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
