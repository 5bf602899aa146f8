//! The same notes, drawn by vello_cpu as well as it can.

use std::sync::Arc;

use callout_engine::Viewport;
use callout_engine::glam::{DVec2, DVec3};
use vello_cpu::color::palette::css::{BLACK, WHITE};
use vello_cpu::kurbo::{Affine, BezPath, Point, Stroke};
use vello_cpu::peniko::{Blob, FontData};
use vello_cpu::{
    Glyph, Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit,
};

use crate::notes::{ARROW_LENGTH, LEADER_WIDTH, Sheet, TEXT_HEIGHT};
use crate::timing::{Timing, rounds, zoom};
use crate::{Result, SIZE};

/// Notes with their layout and paths made beforehand, in millimetres with y down.
pub struct Peer {
    sheet: Sheet,
    font: FontData,
    em: f32,
    notes: Vec<(Vec<Glyph>, BezPath, BezPath)>,
}

#[derive(Clone, Copy)]
pub struct Setting {
    workers: u16,
    atlas: bool,
}

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let cache = if self.atlas { "atlas" } else { "outlines" };
        write!(f, "vello_cpu, {} workers, {cache}", self.workers)
    }
}

impl Peer {
    pub fn new(sheet: Sheet) -> Result<Self> {
        let bytes = dejavu::sans::regular();
        let face = ttf_parser::Face::parse(bytes, 0)?;
        let id = |character| face.glyph_index(character).unwrap_or_default();
        let capital = face.glyph_bounding_box(id('H')).ok_or("the font has no H")?.y_max;
        let mm_per_unit = TEXT_HEIGHT as f32 / f32::from(capital);
        let path = |points: [DVec2; 3]| {
            let [a, b, c] = points.map(|point| Point::new(point.x, -point.y));
            let mut path = BezPath::new();
            path.move_to(a);
            path.line_to(b);
            path.line_to(c);
            path
        };
        let notes = sheet.notes().map(|note| {
            let glyphs = note.text.chars().map(id).scan(note.at.x as f32, |pen, id| {
                let glyph = Glyph { id: id.0.into(), x: *pen, y: -note.at.y as f32 };
                *pen += f32::from(face.glyph_hor_advance(id)?) * mm_per_unit;
                Some(glyph)
            });
            let [_, knee, tip] = note.leader;
            let back = (knee - tip).normalize() * ARROW_LENGTH;
            let arrow = [tip, tip + back + back.perp() / 6.0, tip + back - back.perp() / 6.0];
            (glyphs.collect(), path(note.leader), path(arrow))
        });
        Ok(Self {
            sheet,
            font: FontData::new(Blob::new(Arc::new(bytes)), 0),
            em: mm_per_unit * f32::from(face.units_per_em()),
            notes: notes.collect(),
        })
    }

    /// The fastest of its thread counts, with and without its atlas of glyphs.
    pub fn best(&self) -> Result<Setting> {
        let cores = std::thread::available_parallelism()?.get() as u16;
        let mut counts = vec![0, cores / 2, cores - 1, cores];
        counts.dedup();
        let settings = counts
            .into_iter()
            .flat_map(|workers| [true, false].map(|atlas| Setting { workers, atlas }));
        let timed = settings.map(|setting| Ok((setting, self.time(setting)?.median)));
        let timed = timed.collect::<Result<Vec<_>>>()?;
        Ok(timed.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).ok_or("no peer")?.0)
    }

    pub fn time(&self, Setting { workers: num_threads, atlas }: Setting) -> Result<Timing> {
        let [width, height] = SIZE.map(|side| side as u16);
        let settings = RenderSettings { num_threads, ..Default::default() };
        let mut context = RenderContext::new_with(width, height, settings);
        let (mut resources, mut pixmap) = (Resources::new(), Pixmap::new(width, height));
        rounds(|round| {
            self.record(&mut context, &mut resources, &self.sheet.whole(zoom(round), SIZE), atlas)?;
            let settings =
                RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
            context.render_with(&mut pixmap, &mut resources, settings);
            Ok(())
        })
    }

    fn record(
        &self,
        context: &mut RenderContext,
        resources: &mut Resources,
        viewport: &Viewport,
        atlas: bool,
    ) -> Result<()> {
        let (scale, origin) =
            (viewport.pixels_per_mm(), viewport.project(DVec3::ZERO).ok_or("no origin")?);
        context.reset();
        context.set_transform(Affine::new([scale, 0.0, 0.0, scale, origin.x, origin.y]));
        context.set_stroke(Stroke::new(LEADER_WIDTH.max(scale.recip())));
        context.set_paint(BLACK);
        for (glyphs, leader, arrow) in &self.notes {
            context.stroke_path(leader);
            context.fill_path(arrow);
            let run = context.glyph_run(resources, &self.font).font_size(self.em).hint(false);
            run.atlas_cache(atlas)
                .fill_glyphs(glyphs.iter().copied())
                .map_err(|e| format!("{e:?}"))?;
        }
        context.flush();
        Ok(())
    }
}
