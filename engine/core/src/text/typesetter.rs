//! Turns strings into glyphs, falling back from font to font. Plain text is set here, one
//! character at a time, and the rest by way of `clusters`.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use glam::{Affine2, DAffine3, DMat2, dvec2};

use super::clusters::ClusterCache;
use super::fonts::narrow;
use super::layout::GlyphBox;
use super::script::is_invisible;
use super::{Character, Fonts, Layout};
use crate::diagnostic::{Code, Diagnostic};
use crate::font::CAPITALS_PER_EM;
use crate::font::FontFile;
use crate::geometry::Rect;
use crate::id::NumberMap;
use crate::lettering::{Figure, LetteringType};
use crate::scene::{Shape, Text};
use crate::sorting::Sorting;

/// How far the em box of an ideographic font reaches below the baseline, as a share of the em.
const EM_DESCENT: f64 = 0.12;
/// Stretches and pen widths are rounded to this many steps for each doubling, so that strings share
/// their glyphs.
const STEPS: f64 = 6.0;

/// A font that a file defines, with its family's glyphs where it has none of its own.
pub type DefinedFont = BTreeMap<char, Character>;

/// A font that a [`Typesetter`] has been asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FontId(usize);

#[derive(Debug)]
pub(super) enum Font {
    Lettering(LetteringType),
    Outline(Arc<FontFile>),
    Defined(DefinedFont),
}

/// One string, set with capitals one unit high and its placement at the origin.
#[derive(Debug)]
pub struct Line {
    pub text: Text,
    /// The line's bounds: from the first cell to the last, and from the baseline to the top of the
    /// capitals.
    pub bounds: Rect,
}

/// Characters that are set as one.
#[derive(Clone, Debug)]
pub(super) struct Cluster {
    /// An index into the cached glyphs.
    pub glyph: usize,
    /// The cluster's range in the string, counted in characters.
    pub characters: Range<usize>,
}

/// A character as it was found, and the shapes made from it.
#[derive(Debug)]
struct CachedGlyph {
    character: Character,
    shapes: Vec<(Steps, Arc<Shape>)>,
}

type PlacedShape = (Arc<Shape>, Affine2);

/// The stretch, and the pen width if one is given, each rounded to a step of a logarithmic scale.
type Steps = (i32, Option<i32>);

#[derive(Debug)]
pub struct Typesetter {
    pub(super) fonts: Fonts,
    /// Whether outline fonts are kerned, and have their ligatures and their pitch in a column.
    pub(super) kerning: bool,
    pub(super) clusters: ClusterCache,
    chosen: Vec<Font>,
    by_name: HashMap<String, FontId>,
    glyphs: Vec<CachedGlyph>,
    found: NumberMap<(FontId, char, bool), usize>,
    used: Vec<Arc<FontFile>>,
    /// Substituted fonts and missing glyphs, each reported once. The caller adds the place in the
    /// file.
    pub remarks: Vec<Diagnostic>,
}

impl Typesetter {
    pub fn new(fonts: Fonts) -> Self {
        Self {
            fonts,
            kerning: false,
            clusters: ClusterCache::default(),
            chosen: Vec::new(),
            by_name: HashMap::new(),
            glyphs: Vec::new(),
            found: NumberMap::default(),
            used: Vec::new(),
            remarks: Vec::new(),
        }
    }

    pub fn with_kerning(self, kerning: bool) -> Self {
        Self { kerning, ..self }
    }

    /// The outline fonts that characters have been taken from.
    pub fn used(&self) -> &[Arc<FontFile>] {
        &self.used
    }

    pub fn font(&mut self, name: &str) -> FontId {
        if let Some(&id) = self.by_name.get(name) {
            return id;
        }
        let font = self.choose(name.trim());
        let id = self.add(font);
        self.by_name.insert(name.to_owned(), id);
        id
    }

    pub fn define(&mut self, font: DefinedFont) -> FontId {
        self.add(Font::Defined(font))
    }

    fn add(&mut self, font: Font) -> FontId {
        self.chosen.push(font);
        FontId(self.chosen.len() - 1)
    }

    fn choose(&mut self, name: &str) -> Font {
        if let Some(file) = self.fonts.given(name) {
            return Font::Outline(file);
        }
        let plain = name.to_ascii_uppercase();
        if plain.is_empty() || plain.replace(' ', "").starts_with("ISO3098") {
            let is_a = plain.split([' ', '-']).any(|word| word == "A");
            return Font::Lettering(if is_a { LetteringType::A } else { LetteringType::B });
        }
        self.fonts.named(name).map(Font::Outline).unwrap_or_else(|| {
            let message =
                format!("the font '{name}' is not here; the built-in lettering stands in");
            self.remarks.push(Diagnostic::note(Code::FontSubstituted, message));
            Font::Lettering(LetteringType::B)
        })
    }

    pub fn set(&mut self, string: &str, font: FontId, layout: &Layout) -> Line {
        let clusters =
            (!self.is_plain(string, font, layout)).then(|| self.clusters(string, font, layout));
        let indices: Vec<usize> = match &clusters {
            Some(clusters) => clusters.iter().map(|cluster| cluster.glyph).collect(),
            None => {
                let mut indices = Vec::with_capacity(string.len());
                indices.extend(string.chars().map(|c| self.glyph_index(font, c, layout.by_em)));
                indices
            }
        };
        let size = |character: &Character| match character.em {
            Some(em) if layout.by_em => 1.0 / (em * CAPITALS_PER_EM),
            _ => 1.0,
        };
        let cell = |&index: &usize| {
            let character = &self.glyphs[index].character;
            let width = character.advance * size(character);
            let [bottom, top] = match layout.by_em {
                true => [-EM_DESCENT, 1.0 - EM_DESCENT].map(|y| y / CAPITALS_PER_EM),
                false => character.cell,
            };
            let room = Rect::new(0.0, bottom, width, top);
            GlyphBox {
                room,
                body: if layout.by_em { room } else { Rect::new(0.0, 0.0, width, 1.0) },
            }
        };
        let row = layout.arrange(&indices.iter().map(cell).collect::<Vec<_>>());

        let step = |value: f64| (value.log2() * STEPS).round().clamp(-96.0, 96.0) as i32;
        let steps = (step(row.scale.x / row.scale.y), layout.pen.map(|p| step(p / row.scale.y)));
        let glyphs = indices.iter().zip(&row.origins).map(|(&index, origin)| {
            let cached = &mut self.glyphs[index];
            let (shape, stretch) = cached.shape(steps);
            let size = size(&cached.character);
            let linear = row.linear * DMat2::from_diagonal(dvec2(size / stretch, size));
            (shape, Affine2::from_mat2_translation(linear.as_mat2(), origin.as_vec2()))
        });
        let text = match clusters {
            Some(clusters) => {
                let glyphs = by_character(clusters.into_iter().zip(glyphs).collect());
                Text::new(DAffine3::IDENTITY, string, glyphs.into_iter())
            }
            None => Text::new(DAffine3::IDENTITY, string, glyphs),
        };
        Line { text, bounds: row.bounds }
    }

    pub(super) fn font_of(&self, font: FontId) -> &Font {
        &self.chosen[font.0]
    }

    pub(super) fn character(&self, glyph: usize) -> &Character {
        &self.glyphs[glyph].character
    }

    /// Adds a character to the cached glyphs, and gives its index.
    pub(super) fn keep(&mut self, character: Character) -> usize {
        self.glyphs.push(CachedGlyph { character, shapes: Vec::new() });
        self.glyphs.len() - 1
    }

    pub fn record_use(&mut self, file: &Arc<FontFile>) {
        record(&mut self.used, file);
    }

    pub(super) fn glyph_index(&mut self, font: FontId, character: char, by_em: bool) -> usize {
        if let Some(&index) = self.found.get(&(font, character, by_em)) {
            return index;
        }
        let found = self.search(font, character).unwrap_or_else(|| {
            let code = u32::from(character);
            let message = format!(
                "no font has U+{code:04X} '{character}'; its code is drawn in a box. \
                 Install a font that has it, or give one with --font-dir"
            );
            self.remarks.push(Diagnostic::warning(Code::MissingGlyph, message));
            Character::missing(character)
        });
        let stands_in = matches!(self.chosen[font.0], Font::Lettering(_));
        let found =
            if by_em && stands_in { found.at_fixed_pitch(is_full_width(character)) } else { found };
        let index = self.keep(found);
        self.found.insert((font, character, by_em), index);
        index
    }

    fn search(&mut self, font: FontId, character: char) -> Option<Character> {
        let character = if character == '\t' { ' ' } else { character };
        if is_invisible(character) {
            return Some(Character::new(Figure::default(), 0.0, 0.0));
        }
        let mut outline = |file: &Arc<FontFile>, found: Option<Character>| {
            found.inspect(|_| record(&mut self.used, file))
        };
        let (own, kind) = match &self.chosen[font.0] {
            Font::Lettering(kind) => (None, *kind),
            Font::Outline(file) => (outline(file, file.character(character)), LetteringType::B),
            Font::Defined(glyphs) => (glyphs.get(&character).cloned(), LetteringType::B),
        };
        if let (None, Font::Outline(file)) = (&own, &self.chosen[font.0])
            && file.is_symbol_font()
            && !character.is_whitespace()
        {
            let message = format!(
                "the symbol font '{}' has no sign for '{character}', which is drawn as it is written",
                file.family()
            );
            self.remarks.push(Diagnostic::note(Code::FontSubstituted, message));
        }
        let fallback = |file: Arc<FontFile>| outline(&file, file.fallback(character));
        own.or_else(|| Character::lettered(character, kind))
            .or_else(|| self.fonts.fallbacks(character).find_map(fallback))
            .or_else(|| Some(Character::lettered(narrow(character), kind)?.at_fixed_pitch(true)))
    }
}

fn record(used: &mut Vec<Arc<FontFile>>, file: &Arc<FontFile>) {
    if !used.iter().any(|used| Arc::ptr_eq(used, file)) {
        used.push(file.clone());
    }
}

/// A glyph for each character, in the order of the string. The first of a cluster has all its ink.
fn by_character(mut clusters: Vec<(Cluster, PlacedShape)>) -> Vec<PlacedShape> {
    let empty = Arc::new(Character::new(Figure::default(), 0.0, 0.0).shape(1.0, 0.0));
    clusters.order_by_key(|(cluster, _)| cluster.characters.start);
    let glyphs = clusters.into_iter().flat_map(|(cluster, (shape, transform))| {
        let rest = (empty.clone(), transform);
        [(shape, transform)]
            .into_iter()
            .chain(std::iter::repeat_n(rest, cluster.characters.len() - 1))
    });
    glyphs.collect()
}

/// Whether a character takes a whole em. In Japanese fonts all do but ASCII, the yen sign and the
/// half-width kana.
pub(super) fn is_full_width(character: char) -> bool {
    !matches!(character, '\0'..='\u{7f}' | '¥' | '\u{ff61}'..='\u{ff9f}')
}

impl CachedGlyph {
    /// The shape for a step of stretch and of pen, and the stretch that it has.
    fn shape(&mut self, steps: Steps) -> (Arc<Shape>, f64) {
        let steps = if self.character.figure.stroke.is_empty() { (0, None) } else { steps };
        let value = |step: i32| if step == 0 { 1.0 } else { (f64::from(step) / STEPS).exp2() };
        let stretch = value(steps.0);
        if let Some((_, shape)) = self.shapes.iter().find(|(made, _)| *made == steps) {
            return (shape.clone(), stretch);
        }
        // Narrow letters take a finer pen, or their counters would fill.
        let own = self.character.pen * stretch.sqrt().min(1.0);
        let shape = Arc::new(self.character.shape(stretch, steps.1.map_or(own, value)));
        self.shapes.push((steps, shape.clone()));
        (shape, stretch)
    }
}
