//! The texture that holds the coverage of small shapes, for all scenes of a renderer.
//!
//! Each shape gets a cell: a rectangle with all its mip levels side by side, so that the shader can
//! choose a level itself and neighbours never bleed into each other. Cells are packed on shelves of
//! like height, and never move or leave, so frames made earlier stay valid. A full atlas is
//! replaced as a whole by the renderer.

use std::ops::Range;

use callout_core::tessellate::byte;

use super::coverage::{BETWEEN, Coverage, Grid};
use super::device::Gpu;

pub(super) const PAGE_SIDE: u32 = 1024;
/// The most pages, which is as many layers as every device allows in one texture.
pub(super) const MOST_PAGES: usize = 256;
/// Cells whose heights round up to the same multiple of this share a shelf.
const SHELF_STEP: u32 = 4;

/// The coverage of a shape as it is, and as drawn with the boldest pen.
type Texel = [u8; 2];

/// Where the levels of one shape are kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct AtlasEntry {
    pub place: AtlasPosition,
    pub grid: Grid,
    pub pen: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct AtlasPosition {
    pub page: u32,
    pub x: u32,
    pub y: u32,
}

#[derive(Debug, Default)]
pub(super) struct Atlas {
    pages: Vec<Page>,
    /// The free end of the open shelf of each height.
    shelves: Vec<Option<AtlasPosition>>,
    texture: Option<(wgpu::Texture, wgpu::TextureView)>,
}

#[derive(Debug)]
struct Page {
    /// The page's rows, from the first to the end of the last shelf.
    texels: Vec<Texel>,
    stale_rows: Option<Range<u32>>,
}

/// The texels of one cell, which can be painted on any thread.
pub(super) struct Cell {
    width: u32,
    texels: Vec<Texel>,
}

impl Cell {
    /// Makes all the levels from the finest. `channels` has two coverages, or one to serve for
    /// both.
    pub fn new(grid: &Grid, channels: Vec<Coverage>) -> Self {
        let [width, height] = grid.cell_size();
        let mut cell = Self { width, texels: vec![[0; 2]; (width * height) as usize] };
        let mut top = grid.size[1] + 3;
        for share in BETWEEN.into_iter().filter(|_| grid.is_soft) {
            let own = grid.coarser(share);
            cell.paint(top, &own, channels.iter().map(|it| it.coarser(grid, share)).collect());
            top += own.size[1] + 3;
        }
        cell.paint(0, grid, channels);
        cell
    }

    fn paint(&mut self, top: u32, grid: &Grid, mut channels: Vec<Coverage>) {
        for level in 0..=grid.top_level {
            if level > 0 {
                channels.iter_mut().for_each(|channel| *channel = channel.halved());
            }
            let softened: Option<Vec<_>> =
                grid.is_soft.then(|| channels.iter().map(Coverage::softened).collect());
            let kept = softened.as_ref().unwrap_or(&channels);
            let (left, width) = (grid.level_start(level), kept[0].size[0]);
            let [plain, bold] = [0, kept.len() - 1].map(|i| kept[i].shares.chunks(width as usize));
            for (y, (plain, bold)) in (top + 1..).zip(plain.zip(bold)) {
                let row = &mut self.texels[(y * self.width + left) as usize..];
                for (texel, (&plain, &bold)) in row.iter_mut().zip(plain.iter().zip(bold)) {
                    *texel = [byte(plain), byte(bold)];
                }
            }
        }
    }
}

impl Page {
    fn rows(&self) -> u32 {
        self.texels.len() as u32 / PAGE_SIDE
    }
}

impl Atlas {
    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// Reserves a place for a cell. `None` if there is no room.
    pub fn reserve(&mut self, grid: Grid, pen: f32) -> Option<AtlasEntry> {
        Some(AtlasEntry { place: self.allot(grid.cell_size())?, grid, pen })
    }

    pub fn fill(&mut self, place: AtlasPosition, cell: &Cell) {
        let page = &mut self.pages[place.page as usize];
        let mut rows = place.y..place.y;
        for row in cell.texels.chunks(cell.width as usize) {
            let start = (rows.end * PAGE_SIDE + place.x) as usize;
            page.texels[start..][..row.len()].copy_from_slice(row);
            rows.end += 1;
        }
        let stale = page.stale_rows.take().unwrap_or(rows.clone());
        page.stale_rows = Some(stale.start.min(rows.start)..stale.end.max(rows.end));
    }

    fn allot(&mut self, [width, height]: [u32; 2]) -> Option<AtlasPosition> {
        if width.max(height) > PAGE_SIDE {
            return None;
        }
        let height = height.next_multiple_of(SHELF_STEP);
        let class = (height / SHELF_STEP) as usize;
        self.shelves.resize(self.shelves.len().max(class + 1), None);
        let place = match self.shelves[class] {
            Some(free) if free.x + width <= PAGE_SIDE => free,
            _ => self.open_shelf(height)?,
        };
        self.shelves[class] = Some(AtlasPosition { x: place.x + width, ..place });
        Some(place)
    }

    fn open_shelf(&mut self, height: u32) -> Option<AtlasPosition> {
        if self.pages.last().is_none_or(|page| page.rows() + height > PAGE_SIDE) {
            if self.pages.len() == MOST_PAGES {
                return None;
            }
            self.pages.push(Page { texels: Vec::new(), stale_rows: None });
        }
        let number = self.pages.len() - 1;
        let page = &mut self.pages[number];
        let top = page.rows();
        page.texels.resize(((top + height) * PAGE_SIDE) as usize, [0; 2]);
        Some(AtlasPosition { page: number as u32, x: 0, y: top })
    }

    /// Brings the texture up to date. Cells never move, so earlier frames stay valid.
    pub fn texture(&mut self, gpu: &Gpu) -> &wgpu::TextureView {
        let count = self.pages.len() as u32;
        self.texture.take_if(|(texture, _)| texture.depth_or_array_layers() < count);
        let (texture, view) = self.texture.get_or_insert_with(|| {
            self.pages.iter_mut().for_each(|page| page.stale_rows = Some(0..page.rows()));
            // GL takes one layer for a plain texture, and a multiple of six for cubes.
            let size = [PAGE_SIDE, PAGE_SIDE, count.next_power_of_two().max(2)];
            let texture = gpu.texture("callout atlas", wgpu::TextureFormat::Rg8Unorm, size);
            let view = texture.create_view(&Default::default());
            (texture, view)
        });
        for (number, page) in (0..).zip(&mut self.pages) {
            if let Some(Range { start, end }) = page.stale_rows.take() {
                let texels = &page.texels[(start * PAGE_SIDE) as usize..(end * PAGE_SIDE) as usize];
                gpu.write(texture, [0, start, number], end - start, texels.as_flattened());
            }
        }
        view
    }
}
