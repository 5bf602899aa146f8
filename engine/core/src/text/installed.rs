//! The machine's own fonts. They are scanned only when a drawing needs one.

#[cfg(not(feature = "system-fonts"))]
pub(super) use absent::Installed;
#[cfg(feature = "system-fonts")]
pub(super) use present::Installed;

#[cfg(feature = "system-fonts")]
mod present {
    use std::collections::HashMap;
    use std::path::PathBuf;
    use std::sync::{Arc, OnceLock};

    use ttf_parser::{Face, RawFace, Tag, cmap};

    use crate::font::Cmap;
    use crate::font::FontFile;
    use crate::font::{FontBytes, StyleDistance};
    use crate::text::fonts::same_name;

    /// Tried first as fallbacks: plain faces with full-width ideographs, as drawings are set in.
    const PREFERRED: &[&str] = &[
        "MS Gothic",
        "VL Gothic",
        "IPAGothic",
        "TakaoGothic",
        "Noto Sans CJK JP",
        "Hiragino Sans",
        "Yu Gothic",
        "Microsoft YaHei",
        "Malgun Gothic",
    ];

    #[derive(Debug)]
    pub struct Installed {
        database: fontdb::Database,
        /// The faces, in an order that does not depend on the file system's.
        faces: Vec<Entry>,
    }

    #[derive(Debug)]
    struct Entry {
        id: fontdb::ID,
        /// A copy of the `cmap` table, so that asking which fonts have a character loads no whole
        /// file.
        cmap: OnceLock<Vec<u8>>,
        /// The whole file, which the faces of a collection share.
        bytes: Arc<OnceLock<Option<FontBytes>>>,
        file: OnceLock<Option<Arc<FontFile>>>,
    }

    impl Installed {
        pub fn scan() -> Self {
            let mut database = fontdb::Database::new();
            database.load_system_fonts();
            let mut faces: Vec<_> = database.faces().collect();
            faces.sort_by_cached_key(|face| {
                let is = |name: &&str| face.families.iter().any(|(family, _)| family == name);
                (
                    style_distance(&database, face),
                    PREFERRED.iter().position(is).unwrap_or(usize::MAX),
                    face.post_script_name.clone(),
                )
            });
            let mut files: HashMap<&PathBuf, Arc<_>> = HashMap::new();
            let entries = faces.into_iter().map(|face| {
                let bytes = match &face.source {
                    fontdb::Source::File(path) => Arc::clone(files.entry(path).or_default()),
                    _ => Arc::default(),
                };
                Entry { id: face.id, cmap: OnceLock::new(), bytes, file: OnceLock::new() }
            });
            Self { faces: entries.collect(), database }
        }

        pub fn named(&self, name: &str) -> Option<Arc<FontFile>> {
            let is_named = |entry: &&Entry| self.names(entry).any(|own| same_name(own, name));
            self.faces.iter().filter(is_named).find_map(|entry| self.load(entry))
        }

        /// The faces that have been read so far, each with its names.
        pub fn loaded(&self) -> impl Iterator<Item = (Vec<String>, Arc<FontFile>)> {
            self.faces.iter().filter_map(|entry| {
                let file = entry.file.get()?.clone()?;
                Some((self.names(entry).cloned().collect(), file))
            })
        }

        fn names(&self, entry: &Entry) -> impl Iterator<Item = &String> {
            self.database.face(entry.id).into_iter().flat_map(|face| {
                face.families.iter().map(|(family, _)| family).chain([&face.post_script_name])
            })
        }

        pub fn with(&self, character: char) -> impl Iterator<Item = Arc<FontFile>> {
            let covering = self.faces.iter().filter(move |entry| self.covers(entry, character));
            covering.filter_map(|entry| self.load(entry))
        }

        fn covers(&self, entry: &Entry, character: char) -> bool {
            let table = entry.cmap.get_or_init(|| {
                let copy = |bytes: &[u8], index| {
                    Some(RawFace::parse(bytes, index).ok()?.table(Tag::from_bytes(b"cmap"))?.into())
                };
                self.database.with_face_data(entry.id, copy).flatten().unwrap_or_default()
            });
            cmap::Table::parse(table).and_then(|table| Cmap::new(table).letter(character)).is_some()
        }

        fn load(&self, entry: &Entry) -> Option<Arc<FontFile>> {
            let copy = |bytes: &[u8], _| -> FontBytes { Arc::new(bytes.to_vec().into()) };
            let load = || {
                let bytes =
                    entry.bytes.get_or_init(|| self.database.with_face_data(entry.id, copy));
                let index = self.database.face(entry.id)?.index;
                FontFile::parse(bytes.clone()?, index).ok().map(Arc::new)
            };
            entry.file.get_or_init(load).clone()
        }
    }

    /// How far a face is from the regular style. The database knows only a variable font's default,
    /// so a face that it does not list as regular is opened.
    fn style_distance(database: &fontdb::Database, face: &fontdb::FaceInfo) -> StyleDistance {
        if (face.style, face.weight, face.stretch) == Default::default() {
            return StyleDistance::default();
        }
        let read = |bytes: &[u8], index| Some(StyleDistance::of(&Face::parse(bytes, index).ok()?));
        database.with_face_data(face.id, read).flatten().unwrap_or_default()
    }
}

#[cfg(not(feature = "system-fonts"))]
mod absent {
    use std::sync::Arc;

    use crate::font::FontFile;

    #[derive(Debug)]
    pub struct Installed;

    impl Installed {
        pub fn scan() -> Self {
            Self
        }

        pub fn named(&self, _: &str) -> Option<Arc<FontFile>> {
            None
        }

        pub fn loaded(&self) -> impl Iterator<Item = (Vec<String>, Arc<FontFile>)> {
            std::iter::empty()
        }

        pub fn with(&self, _: char) -> impl Iterator<Item = Arc<FontFile>> {
            std::iter::empty()
        }
    }
}
