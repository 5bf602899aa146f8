//! A bundle inside a web page: a zip archive, written in Base64 where the page's template has a gap.
//!
//! A page holds its own reader, so the archive's layout may change with any release.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use callout_core::error::Error;
use callout_core::font::FontBytes;
use callout_core::preset::Preset;
use callout_core::text::PortableFont;
use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipArchive, ZipWriter};

use super::Bundle;

const VERSION: u32 = 1;
const MANIFEST: &str = "manifest.json";
/// The gaps in the template.
const NAME_GAP: &str = "{{callout-name}}";
const BUNDLE_GAP: &str = "{{callout-bundle}}";
/// A browser's viewer has 32-bit memory, and keeps the bundle beside what it makes of it.
const MOST_BYTES: usize = 256 << 20;

/// Each number is the name of a member of the archive.
#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    name: String,
    opening: serde_json::Value,
    original: usize,
    is_archive: bool,
    symbols: Vec<(String, usize)>,
    fonts: Vec<Font>,
    preset: String,
    encoding: Option<String>,
    external_files: bool,
    limits: Vec<(String, u64)>,
}

#[derive(Serialize, Deserialize)]
struct Font {
    names: Vec<String>,
    is_installed: bool,
    member: usize,
    index: u32,
}

impl Bundle {
    /// A page that shows it with no network. `template` is the web package's `standalone.html`.
    pub fn to_html(&self, template: &str) -> Result<Vec<u8>, Error> {
        let (before, after) = template.split_once(BUNDLE_GAP).ok_or_else(|| {
            Error::Argument("this is not the standalone.html of callout's web package".to_owned())
        })?;
        let (name, payload) = (escaped(&self.name), BASE64_STANDARD.encode(self.packed()?));
        Ok([before.replace(NAME_GAP, &name), payload, after.replace(NAME_GAP, &name)]
            .concat()
            .into())
    }

    /// The name and the bytes of the file that was sent, or of an archive of it and its components.
    pub fn original(&self) -> (String, &[u8]) {
        match &self.archive {
            Some(archive) => (format!("{}.zip", self.name), archive),
            None => (self.name.clone(), self.files.get(&self.name).map_or(&[], Vec::as_slice)),
        }
    }

    fn packed(&self) -> Result<Vec<u8>, Error> {
        let fonts = HashMap::<_, _>::from_iter(
            self.fonts.iter().map(|it| (it.bytes.as_ptr(), it.bytes.len())),
        );
        let others = self.files.values().chain(self.symbols.iter().map(|(_, bytes)| bytes));
        let size: usize = others.map(Vec::len).chain(fonts.into_values()).sum();
        if size > MOST_BYTES {
            return Err(Error::Limit(format!(
                "with its components and fonts it has {size} bytes, and a page holds {MOST_BYTES}"
            )));
        }
        let files = self.files.iter().map(|(path, bytes)| (path.clone(), &bytes[..]));
        let archive = (self.files.len() > 1).then(|| zipped(files)).transpose()?;
        let mut members: Vec<&[u8]> = Vec::new();
        // The faces of a collection share their bytes.
        let mut places = HashMap::new();
        let mut add = |bytes| {
            *places.entry(std::ptr::from_ref(bytes)).or_insert_with(|| {
                members.push(bytes);
                members.len() - 1
            })
        };
        let unnamed = || Error::Argument("a page needs the preset of a release".to_owned());
        let names = [true, false].map(|plain_wire| self.preset.with_plain_wire(plain_wire).name());
        let manifest = Manifest {
            version: VERSION,
            name: self.name.clone(),
            opening: self.opening.clone(),
            original: add(archive.as_deref().unwrap_or(self.original().1)),
            is_archive: archive.is_some(),
            symbols: self.symbols.iter().map(|(name, it)| (name.clone(), add(&it[..]))).collect(),
            fonts: Vec::from_iter(self.fonts.iter().map(|font| Font {
                names: font.names.clone(),
                is_installed: font.is_installed,
                member: add(&font.bytes[..]),
                index: font.index,
            })),
            preset: names.into_iter().flatten().next().ok_or_else(unnamed)?.to_owned(),
            encoding: self.encoding.clone(),
            external_files: self.external_files,
            limits: self.limits.iter().map(|(name, it)| (name.clone(), *it as u64)).collect(),
        };
        let manifest = serde_json::to_vec(&manifest).map_err(io::Error::from)?;
        let numbered = members.into_iter().enumerate().map(|(n, bytes)| (n.to_string(), bytes));
        Ok(zipped([(MANIFEST.to_owned(), &manifest[..])].into_iter().chain(numbered))?)
    }

    /// Reads the archive that a page holds.
    pub fn unpacked(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes).map_err(|cause| {
            Error::NotStep(format!("this page is damaged ({cause}); ask for it again"))
        })
    }

    fn read(bytes: &[u8]) -> io::Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes))?;
        let mut read = |name: &str| unzipped(zip.by_name(name)?);
        let manifest: Manifest = serde_json::from_slice(&read(MANIFEST)?)?;
        if manifest.version != VERSION {
            return Err(io::Error::other("another release of callout wrote what it holds"));
        }
        let original = read(&manifest.original.to_string())?;
        let (files, archive) = match manifest.is_archive {
            true => (members_of(&original)?, Some(original)),
            false => ([(manifest.name.clone(), original)].into(), None),
        };
        let symbols =
            manifest.symbols.into_iter().map(|(name, it)| Ok((name, read(&it.to_string())?)));
        let symbols = symbols.collect::<io::Result<_>>()?;
        let (mut shared, mut fonts) = (HashMap::<_, FontBytes>::new(), Vec::new());
        for Font { names, is_installed, member, index } in manifest.fonts {
            let bytes = match shared.get(&member) {
                Some(bytes) => bytes.clone(),
                None => Arc::new(read(&member.to_string())?.into()),
            };
            shared.insert(member, bytes.clone());
            fonts.push(PortableFont { names, is_installed, bytes, index });
        }
        let preset: Preset = manifest.preset.parse().map_err(io::Error::other)?;
        let limit = |(name, value): (_, u64)| (name, value.try_into().unwrap_or(usize::MAX));
        Ok(Self {
            name: manifest.name,
            files,
            archive,
            opening: manifest.opening,
            fonts,
            symbols,
            preset,
            encoding: manifest.encoding,
            external_files: manifest.external_files,
            limits: manifest.limits.into_iter().map(limit).collect(),
        })
    }
}

fn unzipped(member: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    member.take(MOST_BYTES as u64).read_to_end(&mut bytes).map(|_| bytes)
}

fn members_of(archive: &[u8]) -> io::Result<BTreeMap<String, Vec<u8>>> {
    let mut zip = ZipArchive::new(Cursor::new(archive))?;
    let paths =
        Vec::from_iter(zip.file_names_raw().map(|it| String::from_utf8_lossy(it).into_owned()));
    (paths.into_iter().zip(0..)).map(|(path, n)| Ok((path, unzipped(zip.by_index(n)?)?))).collect()
}

/// With one date for all, so that the same files always give the same bytes.
fn zipped<'a>(members: impl Iterator<Item = (String, &'a [u8])>) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, SimpleFileOptions::DEFAULT.last_modified_time(DateTime::DEFAULT))?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// Nothing in it can end an element or an attribute, or be taken for a gap.
fn escaped(text: &str) -> String {
    let safe = |it: char| match it {
        _ if it.is_alphanumeric() || " .-_".contains(it) => it.to_string(),
        _ if it.is_control() => " ".to_owned(),
        _ => format!("&#{};", u32::from(it)),
    };
    text.chars().map(safe).collect()
}
