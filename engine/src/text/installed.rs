//! The machine's own fonts. They are scanned only when a drawing needs one.

#[cfg(not(feature = "system-fonts"))]
pub(super) use absent::Installed;
#[cfg(feature = "system-fonts")]
pub(super) use present::Installed;

#[cfg(feature = "system-fonts")]
mod present {
    use std::sync::{Arc, OnceLock};

    use ttf_parser::{RawFace, Tag, cmap};

    use crate::text::FontFile;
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
        /// In an order that does not depend on the file system's.
        faces: Vec<Entry>,
    }

    #[derive(Debug)]
    struct Entry {
        id: fontdb::ID,
        /// Kept apart so that asking who has a character reads no whole file.
        cmap: OnceLock<Vec<u8>>,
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
                    face.style != fontdb::Style::Normal,
                    face.weight.0.abs_diff(400),
                    face.stretch != fontdb::Stretch::Normal,
                    PREFERRED.iter().position(is).unwrap_or(usize::MAX),
                    face.post_script_name.clone(),
                )
            });
            let entry = |id| Entry { id, cmap: OnceLock::new(), file: OnceLock::new() };
            Self { faces: faces.iter().map(|face| entry(face.id)).collect(), database }
        }

        pub fn named(&self, name: &str) -> Option<Arc<FontFile>> {
            let is_named = |entry: &&Entry| {
                self.database.face(entry.id).is_some_and(|face| {
                    let families = face.families.iter().map(|(family, _)| family);
                    families.chain([&face.post_script_name]).any(|own| same_name(own, name))
                })
            };
            self.faces.iter().filter(is_named).find_map(|entry| self.load(entry))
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
            cmap::Table::parse(table).is_some_and(|table| {
                let mut unicode = table.subtables.into_iter().filter(cmap::Subtable::is_unicode);
                unicode.any(|subtable| subtable.glyph_index(character.into()).is_some())
            })
        }

        fn load(&self, entry: &Entry) -> Option<Arc<FontFile>> {
            let parse = |bytes: &[u8], index| FontFile::parse(bytes.to_vec().into(), index).ok();
            let load = || self.database.with_face_data(entry.id, parse).flatten().map(Arc::new);
            entry.file.get_or_init(load).clone()
        }
    }
}

#[cfg(not(feature = "system-fonts"))]
mod absent {
    use std::sync::Arc;

    use crate::text::FontFile;

    #[derive(Debug)]
    pub struct Installed;

    impl Installed {
        pub fn scan() -> Self {
            Self
        }

        pub fn named(&self, _: &str) -> Option<Arc<FontFile>> {
            None
        }

        pub fn with(&self, _: char) -> impl Iterator<Item = Arc<FontFile>> {
            std::iter::empty()
        }
    }
}
