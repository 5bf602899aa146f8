//! Inks and strokes, kept apart from the geometry so that a new appearance changes only this.

use std::collections::HashMap;

use callout_core::scene::{Appearance, Colour, Ink};

use super::device::Gpu;
use super::record::{PaintId, ROW_LENGTH, Record};

/// An ink, and how a curve is drawn with it. A pattern of several dashes is several paints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Paint {
    pub ink: Ink,
    pub width: f32,
    /// The length of the dash pattern, or 0 for no dashes.
    pub period: f32,
    pub dash: f32,
    /// The opacity of an area, or of a curve whose dashes are too fine to draw.
    pub tone: f32,
}

impl Paint {
    pub fn plain(ink: Ink) -> Self {
        Self { ink, width: 0.0, period: 0.0, dash: 0.0, tone: 1.0 }
    }

    fn style(&self) -> [f32; 4] {
        [self.width, self.period, self.dash, self.tone]
    }
}

/// The fields of an appearance that decide colours, and the number of paints.
type PaletteKey = (Colour, bool, bool, usize);

#[derive(Debug, Default)]
pub(super) struct Palette {
    paints: Vec<Paint>,
    ids: HashMap<(Ink, [u32; 4]), PaintId>,
    /// The last two paints. Neighbours are mostly alike, so these spare most look-ups.
    recent: [Option<(Paint, PaintId)>; 2],
    uploaded: Option<(PaletteKey, wgpu::TextureView)>,
}

impl Palette {
    pub fn id(&mut self, paint: Paint) -> PaintId {
        if let Some(&(_, id)) = self.recent.iter().flatten().find(|recent| recent.0 == paint) {
            return id;
        }
        let id =
            *self.ids.entry((paint.ink, paint.style().map(f32::to_bits))).or_insert_with(|| {
                self.paints.push(paint);
                PaintId::new(self.paints.len() - 1, &paint)
            });
        self.recent = [Some((paint, id)), self.recent[0]];
        id
    }

    /// The ink of some records, if they all have the same.
    pub fn only_ink(&self, records: &[Record]) -> Option<Ink> {
        let mut inks = records.iter().map(|record| self.paints[record.paint()].ink);
        inks.next().filter(|&first| inks.all(|ink| ink == first))
    }

    /// Two texels for each paint: its colour and its style. Earlier frames keep their own texture.
    pub fn texture(&mut self, gpu: &Gpu, appearance: &Appearance) -> &wgpu::TextureView {
        let Appearance { background, true_colour, monochrome, .. } = *appearance;
        let key = (background, true_colour, monochrome, self.paints.len());
        self.uploaded.take_if(|uploaded| uploaded.0 != key);
        let upload = || {
            let entry = |paint: &Paint| [channels(appearance.ink(paint.ink)), paint.style()];
            let mut entries: Vec<_> = self.paints.iter().map(entry).collect();
            let rows = entries.len() as u32 / ROW_LENGTH + 1;
            entries.resize((rows * ROW_LENGTH) as usize, Default::default());
            let size = [2 * ROW_LENGTH, rows, 1];
            let texture = gpu.texture("callout palette", wgpu::TextureFormat::Rgba32Float, size);
            gpu.write(&texture, [0; 3], rows, bytemuck::cast_slice(&entries));
            (key, texture.create_view(&Default::default()))
        };
        &self.uploaded.get_or_insert_with(upload).1
    }
}

pub(super) fn channels(Colour { r, g, b, a }: Colour) -> [f32; 4] {
    [r, g, b, a].map(|channel| f32::from(channel) / 255.0)
}
