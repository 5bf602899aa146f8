//! Text that cannot be set one character at a time: kerned, accented, joined, reordered or
//! vertical.
//!
//! A string is cut into graphemes, and each gets the first font that has all of it. Neighbours of
//! one font, script and direction are shaped together. Each cluster that comes of that becomes a
//! single [`Character`], so that the layout stretches, spaces and turns it whole and knows nothing
//! of shaping. Last, the clusters are put in the order in which they are seen.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use harfrust::{Direction, Script};
use unicode_bidi::{BidiInfo, Level, ParagraphBidiInfo};
use unicode_normalization::UnicodeNormalization;

use super::script::{self, VerticalForm};
use super::shaper::{GlyphCluster, Shaper, Shaping};
use super::typesetter::{Cluster, Font, is_full_width};
use super::{Character, FontId, Layout, TextPath, Typesetter};
use crate::font::FontFile;
use crate::lettering::{self, LetteringType};

/// What supplies the glyphs of a grapheme.
#[derive(Clone, Debug)]
enum GlyphSupply {
    Shaped(Arc<FontFile>),
    /// One character, which the grapheme is or composes to.
    Single(char),
    /// The built-in lettering, with accents that no single character has.
    Accented(LetteringType),
    /// Each character is set by itself, as when no font has the whole grapheme.
    Apart,
}

/// What a cached glyph was made from. `Shaped` has the font's address, and flags for a fixed pitch
/// and for full width. `Accented` has a flag for sizing by the em. `Vertical` has the index of the
/// upright glyph.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Key {
    Shaped(usize, GlyphCluster, [bool; 2]),
    Accented(LetteringType, String, bool),
    Vertical(usize, VerticalForm),
}

#[derive(Debug, Default)]
pub(super) struct ClusterCache {
    shaper: Shaper,
    sources: HashMap<(FontId, bool), HashMap<Box<str>, GlyphSupply>>,
    glyphs: HashMap<Key, usize>,
}

/// Graphemes that are set together.
struct Run {
    bytes: Range<usize>,
    source: GlyphSupply,
    direction: Direction,
    script: Option<Script>,
    level: Level,
}

impl Typesetter {
    /// Whether each character of a string is a cluster, in its usual form and its own order.
    pub(super) fn is_plain(&self, string: &str, font: FontId, layout: &Layout) -> bool {
        let is_plain = |character: char| {
            let may_turn =
                layout.path == TextPath::Down && script::may_have_vertical_form(character);
            !(may_turn || script::is_attached(character) || script::is_complex(character))
        };
        !(self.kerning && matches!(self.font_of(font), Font::Outline(_)))
            && (string.is_ascii() || string.chars().all(is_plain))
    }

    /// The clusters of a string, in their order along the text's path.
    pub(super) fn clusters(&mut self, string: &str, font: FontId, layout: &Layout) -> Vec<Cluster> {
        let bidi = ParagraphBidiInfo::new(string, None);
        let levels = match bidi.has_rtl() {
            true => bidi.reordered_levels(0..string.len()),
            false => vec![Level::ltr(); string.len()],
        };
        let (mut clusters, mut cluster_levels, mut first) = (Vec::new(), Vec::new(), 0);
        for run in self.runs(string, font, layout, &levels) {
            for (glyph, count) in self.set_run(string, &run, font, layout) {
                clusters.push(Cluster { glyph, characters: first..first + count });
                cluster_levels.push(run.level);
                first += count;
            }
        }
        // Text that is read from the right already runs along a path to the left.
        let is_leftwards = layout.path == TextPath::Left && bidi.paragraph_level.is_rtl();
        if !bidi.has_rtl() || layout.path != TextPath::Right && !is_leftwards {
            return clusters;
        }
        let mut order = BidiInfo::reorder_visual(&cluster_levels);
        if is_leftwards {
            order.reverse();
        }
        order.into_iter().map(|place| clusters[place].clone()).collect()
    }

    fn runs(&mut self, string: &str, font: FontId, layout: &Layout, levels: &[Level]) -> Vec<Run> {
        let (mut runs, is_column) = (Vec::<Run>::new(), layout.path == TextPath::Down);
        for bytes in script::graphemes(string) {
            let (grapheme, level) = (&string[bytes.clone()], levels[bytes.start]);
            let direction = match level.is_rtl() {
                _ if is_column && !grapheme.contains(script::is_complex) => Direction::TopToBottom,
                true => Direction::RightToLeft,
                false => Direction::LeftToRight,
            };
            let is_own =
                |it: &Script| ![Script::COMMON, Script::INHERITED, Script::UNKNOWN].contains(it);
            let script =
                grapheme.chars().map(|it| harfrust::unicode::script(it.into())).find(is_own);
            let source = self.source(grapheme, font, is_column);
            match (runs.last_mut(), &source) {
                (Some(last), GlyphSupply::Shaped(file))
                    if matches!(&last.source, GlyphSupply::Shaped(own) if Arc::ptr_eq(own, file))
                        && (last.level, last.direction) == (level, direction)
                        && last.script.zip(script).is_none_or(|(a, b)| a == b) =>
                {
                    (last.bytes.end, last.script) = (bytes.end, last.script.or(script));
                }
                _ => runs.push(Run { bytes, source, direction, script, level }),
            }
        }
        runs
    }

    fn source(&mut self, grapheme: &str, font: FontId, is_column: bool) -> GlyphSupply {
        let known = self.clusters.sources.get(&(font, is_column)).and_then(|it| it.get(grapheme));
        known.cloned().unwrap_or_else(|| {
            let source = self.find_source(grapheme, font, is_column);
            let sources = self.clusters.sources.entry((font, is_column)).or_default();
            sources.insert(grapheme.into(), source.clone());
            source
        })
    }

    fn find_source(&self, grapheme: &str, font: FontId, is_column: bool) -> GlyphSupply {
        let written: Vec<char> = grapheme.chars().filter(|&it| !script::is_invisible(it)).collect();
        // A lone character is not normalised, which would change the ohm sign into omega.
        let composed: Vec<char> = if written.len() > 1 {
            written.iter().copied().nfc().collect()
        } else {
            written.clone()
        };
        let Some(&base) = composed.first() else { return GlyphSupply::Apart };
        let covers = |file: &Arc<FontFile>| {
            let has = |all: &[char]| all.iter().all(|&it| file.fallback(it).is_some());
            file.for_shaping().is_some() && (has(&composed) || has(&written))
        };
        let is_single = composed.len() == 1;
        let (is_own, kind) = match self.font_of(font) {
            Font::Outline(file) if covers(file) => return GlyphSupply::Shaped(file.clone()),
            Font::Defined(own) if written.iter().all(|it| own.contains_key(it)) => {
                return GlyphSupply::Apart;
            }
            Font::Outline(file) => (file.character(base).is_some(), LetteringType::B),
            Font::Defined(own) => (own.contains_key(&base), LetteringType::B),
            Font::Lettering(kind) => (false, *kind),
        };
        if is_single && (is_own || lettering::letter(base, kind).is_some()) {
            return GlyphSupply::Single(base);
        }
        let accented = || lettering::accented(grapheme, kind).map(|_| GlyphSupply::Accented(kind));
        if !is_single && let Some(accented) = accented() {
            return accented;
        }
        let has_selector = written.len() < grapheme.chars().count();
        let needs_shaper = !is_single || has_selector || is_column || script::is_complex(base);
        match self.fonts.fallbacks(base).find(covers) {
            Some(file) if needs_shaper => GlyphSupply::Shaped(file),
            None if written.len() > 1 => accented().unwrap_or(GlyphSupply::Apart),
            _ => GlyphSupply::Single(base),
        }
    }

    /// The glyph of each cluster of a run, and how many characters it has.
    fn set_run(
        &mut self,
        string: &str,
        run: &Run,
        font: FontId,
        layout: &Layout,
    ) -> Vec<(usize, usize)> {
        let (text, by_em) = (&string[run.bytes.clone()], layout.by_em);
        let single = |this: &mut Self, character: char| {
            let is_mirrored = run.direction == Direction::RightToLeft;
            let seen = if is_mirrored { script::mirrored(character) } else { character };
            let glyph = this.glyph_index(font, seen, by_em);
            this.in_direction(glyph, character, run.direction)
        };
        let whole = match &run.source {
            GlyphSupply::Shaped(file) => self.shape_run(string, run, file, font, layout),
            &GlyphSupply::Single(character) => {
                Some(vec![(single(self, character), text.chars().count())])
            }
            &GlyphSupply::Accented(kind) => {
                let glyph = self.cached(Key::Accented(kind, text.to_owned(), by_em), |_| {
                    let letter = lettering::accented(text, kind)?;
                    let character = Character::new(letter.figure, kind.pen(), letter.advance);
                    Some(if by_em { character.at_fixed_pitch(false) } else { character })
                });
                glyph.map(|glyph| vec![(glyph, text.chars().count())])
            }
            GlyphSupply::Apart => None,
        };
        whole.unwrap_or_else(|| text.chars().map(|it| (single(self, it), 1)).collect())
    }

    fn shape_run(
        &mut self,
        string: &str,
        run: &Run,
        file: &Arc<FontFile>,
        font: FontId,
        layout: &Layout,
    ) -> Option<Vec<(usize, usize)>> {
        let is_in_line = layout.rotation == 0.0
            && (layout.path == TextPath::Right
                || layout.path == TextPath::Left && run.level.is_rtl());
        let kerning = self.kerning && is_in_line;
        let Run { direction, script, .. } = *run;
        let shaping =
            Shaping { direction, script, kerning, ligatures: kerning && layout.spacing == 0.0 };
        self.record_use(file);
        let shaped = self.clusters.shaper.shape(file, string, run.bytes.clone(), shaping)?;

        let ends: Vec<_> =
            shaped.iter().skip(1).map(|next| next.0).chain([run.bytes.end]).collect();
        let stands_in = layout.by_em && matches!(self.font_of(font), Font::Lettering(_));
        let mut found = Vec::new();
        for ((start, cluster), end) in shaped.into_iter().zip(ends) {
            let text = string.get(start..end)?;
            let base = text.chars().next()?;
            let is_fixed = stands_in && !script::is_complex(base);
            let has_own_pitch = self.kerning;
            let lacks_form = direction == Direction::TopToBottom && file.is_nominal(&cluster, base);
            let key =
                Key::Shaped(Arc::as_ptr(file).addr(), cluster, [is_fixed, is_full_width(base)]);
            let glyph = self.cached(key, |key| {
                let Key::Shaped(_, cluster, _) = key else { return None };
                let character = file.cluster(cluster, has_own_pitch)?;
                Some(if is_fixed {
                    character.at_fixed_pitch(is_full_width(base))
                } else {
                    character
                })
            })?;
            let glyph = if lacks_form { self.in_direction(glyph, base, direction) } else { glyph };
            found.push((glyph, text.chars().count()));
        }
        Some(found)
    }

    /// The form that a glyph, made for a row, takes in a run of this direction.
    fn in_direction(&mut self, glyph: usize, character: char, direction: Direction) -> usize {
        let form = VerticalForm::of(character).filter(|_| direction == Direction::TopToBottom);
        let Some(form) = form.filter(|_| !self.character(glyph).is_missing) else { return glyph };
        let upright = self.character(glyph).clone();
        self.cached(Key::Vertical(glyph, form), |_| Some(upright.in_column(form))).unwrap_or(glyph)
    }

    fn cached(&mut self, key: Key, make: impl FnOnce(&Key) -> Option<Character>) -> Option<usize> {
        if let Some(&known) = self.clusters.glyphs.get(&key) {
            return Some(known);
        }
        let glyph = self.keep(make(&key)?);
        self.clusters.glyphs.insert(key, glyph);
        Some(glyph)
    }
}
