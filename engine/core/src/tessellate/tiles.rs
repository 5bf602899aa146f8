//! Cuts a picture into tiles that are painted apart.

use std::ops::Range;

use crate::parallel::*;
use crate::scene::Viewport;

/// A rectangle of a picture, painted with a border that is then thrown away. Depth tests and halos
/// read the pixels around their own, and so need one.
#[derive(Clone, Copy, Debug)]
pub struct Tile {
    /// The tile's own viewport, border included.
    pub viewport: Viewport,
    /// Where the viewport begins in the picture.
    pub corner: [u32; 2],
    /// The width of the border on the left and at the top.
    inset: [u32; 2],
    /// The width and height without the border.
    size: [u32; 2],
}

impl Tile {
    /// The tiles that cover some rows of a picture, from the left.
    pub fn row(
        picture: &Viewport,
        rows: Range<u32>,
        width: u32,
        border: u32,
    ) -> impl Iterator<Item = Self> {
        let whole = picture.size();
        (0..whole[0]).step_by(width as usize).map(move |left| {
            let start = [left, rows.start];
            let size = [width.min(whole[0] - left), rows.end.min(whole[1]) - rows.start];
            let inset = start.map(|start| start.min(border));
            let corner = [0, 1].map(|i| start[i] - inset[i]);
            let outer = [0, 1].map(|i| (inset[i] + size[i] + border).min(whole[i] - corner[i]));
            Self { viewport: picture.tile(corner, outer), corner, inset, size }
        })
    }

    /// Copies the tile's pixels, without the border, into the picture. `painted` has its rows
    /// `stride` bytes apart, and `rows` are the picture's, from the tile's first on.
    pub fn copy<'a>(
        &self,
        painted: &[u8],
        stride: usize,
        rows: impl Iterator<Item = &'a mut [u8]>,
    ) {
        let [inset, left, length] =
            [self.inset[0], self.corner[0] + self.inset[0], self.size[0]].map(|n| n as usize * 4);
        let painted =
            painted.chunks(stride).skip(self.inset[1] as usize).take(self.size[1] as usize);
        for (painted, row) in painted.zip(rows) {
            row[left..][..length].copy_from_slice(&painted[inset..][..length]);
        }
    }

    /// Fills `pixels` with what `paint` makes of each tile of the given size. Threads take a row of
    /// tiles each.
    pub fn paint_all(
        picture: &Viewport,
        [width, height]: [u32; 2],
        border: u32,
        pixels: &mut [u8],
        paint: impl Fn(&Self) -> Vec<u8> + Sync,
    ) {
        let stride = picture.size()[0] as usize * 4;
        pixels.par_chunks_mut(stride * height as usize).enumerate().for_each(|(index, band)| {
            let top = index as u32 * height;
            for tile in Self::row(picture, top..top + height, width, border) {
                let own_stride = tile.viewport.size()[0] as usize * 4;
                tile.copy(&paint(&tile), own_stride, band.chunks_mut(stride));
            }
        });
    }
}
