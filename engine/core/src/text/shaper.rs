//! One run of one font, script and direction, through harfrust.

use std::collections::HashMap;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use harfrust::{Buffer, Direction, Feature, Script, ShapeOptions, ShapePlan, ShaperFont, Tag};

use crate::font::FontFile;

/// How a run is shaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shaping {
    pub direction: Direction,
    pub script: Option<Script>,
    pub kerning: bool,
    /// Whether optional ligatures are made. Those that a script cannot do without always are.
    pub ligatures: bool,
}

/// Glyphs that stay together, in font units.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct GlyphCluster {
    /// Each glyph's id and origin, measured from where the pen stands before the cluster.
    pub glyphs: Vec<(u16, [i32; 2])>,
    pub advance: [i32; 2],
}

/// Caches harfrust's shape plans, which take longer to make than a line takes to shape.
#[derive(Default)]
pub(super) struct Shaper {
    // `AssertUnwindSafe` keeps a `Draughter` usable with `catch_unwind`. A plan never changes.
    plans: HashMap<(usize, Shaping), AssertUnwindSafe<ShapePlan>>,
}

impl Shaper {
    /// Shapes the bytes `run` of a string. Gives the clusters in the order of the characters, each
    /// with the byte at which it starts. `None` if the font cannot shape them all.
    ///
    /// The caller keeps `file` alive, since its address is the key of its plans.
    pub fn shape(
        &mut self,
        file: &Arc<FontFile>,
        string: &str,
        run: Range<usize>,
        shaping: Shaping,
    ) -> Option<Vec<(usize, GlyphCluster)>> {
        let font = file.for_shaping()?;
        let optional = [
            (b"kern", shaping.kerning),
            (b"liga", shaping.ligatures),
            (b"clig", shaping.ligatures),
        ];
        let off = optional.into_iter().filter(|(_, is_on)| !is_on);
        let features: Vec<_> = off.map(|(tag, _)| Feature::new(Tag::new(tag), 0, ..)).collect();
        let plan = self.plans.entry((Arc::as_ptr(file).addr(), shaping)).or_insert_with(|| {
            AssertUnwindSafe(ShapePlan::new(
                font,
                shaping.direction,
                shaping.script,
                None,
                &features,
            ))
        });

        let mut buffer = Buffer::new();
        buffer.push_str(&string[run.clone()]);
        // Letters join across a change of font.
        buffer.set_pre_context(&string[..run.start]);
        buffer.set_post_context(&string[run.end..]);
        buffer.set_direction(shaping.direction);
        buffer.set_script(shaping.script);
        let options = ShapeOptions::new().plan(Some(&plan.0)).features(&features);
        harfrust::shape(&ShaperFont::new(font), &mut buffer, options).ok()?;

        let mut clusters: Vec<(usize, GlyphCluster)> = Vec::new();
        for (glyph, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let start = run.start + glyph.cluster as usize;
            if clusters.last().is_none_or(|last| last.0 != start) {
                clusters.push((start, GlyphCluster { glyphs: Vec::new(), advance: [0; 2] }));
            }
            let (_, cluster) = clusters.last_mut()?;
            let id = u16::try_from(glyph.glyph_id).ok().filter(|&id| id != 0)?;
            let [x, y] = cluster.advance;
            let from_pen = |dx, dy| [x.saturating_add(dx), y.saturating_add(dy)];
            cluster.glyphs.push((id, from_pen(position.x_offset, position.y_offset)));
            cluster.advance = from_pen(position.x_advance, position.y_advance);
        }
        if shaping.direction == Direction::RightToLeft {
            clusters.reverse();
        }
        let is_whole = clusters.first()?.0 == run.start && clusters.is_sorted_by(|a, b| a.0 < b.0);
        is_whole.then_some(clusters)
    }
}

impl std::fmt::Debug for Shaper {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shaper").finish_non_exhaustive()
    }
}
