//! Records on the device. They are only ever added, so earlier frames stay valid.

use std::ops::Range;

use super::device::Gpu;
use super::record::{ROW_LENGTH, Record};

/// The height of the largest texture that every device allows.
const MOST_ROWS: u32 = 2048;

/// Records, numbered from 0 across textures that double in size.
#[derive(Debug, Default)]
pub(super) struct Pages {
    pages: Vec<Page>,
    uploaded: u32,
    /// The records that follow the uploaded ones, and are yet to be sent.
    pub pending: Vec<Record>,
    /// The stretches of uploaded records that are in paper ink, in order.
    masks: Vec<Range<u32>>,
}

#[derive(Debug)]
struct Page {
    numbers: Range<u32>,
    texture: wgpu::Texture,
    group: wgpu::BindGroup,
}

/// Records of one page, numbered from its start.
#[derive(Debug)]
pub(super) struct Stretch {
    pub page: wgpu::BindGroup,
    pub records: Range<u32>,
    pub erase: bool,
}

impl Pages {
    /// The number that the next record will have.
    pub fn len(&self) -> u32 {
        self.uploaded + self.pending.len() as u32
    }

    /// Sends the pending records to the device, and says how many bytes they were.
    pub fn upload(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout) -> usize {
        let pending = std::mem::take(&mut self.pending);
        for (number, _) in (self.uploaded..).zip(&pending).filter(|(_, record)| record.is_paper()) {
            extend(&mut self.masks, number..number + 1);
        }
        let mut rest = &pending[..];
        while !rest.is_empty() {
            if self.pages.last().is_none_or(|page| page.numbers.end == self.uploaded) {
                self.pages.push(Page::new(gpu, layout, self.uploaded, rest.len() as u32));
            }
            let Page { numbers, texture, .. } = &self.pages[self.pages.len() - 1];
            let at = self.uploaded - numbers.start;
            let count = (rest.len() as u32).min(numbers.end - self.uploaded);
            let (rows, width) = match at % ROW_LENGTH {
                0 if count >= ROW_LENGTH => (count / ROW_LENGTH, ROW_LENGTH),
                column => (1, count.min(ROW_LENGTH - column)),
            };
            let (block, later) = rest.split_at((rows * width) as usize);
            let corner = [at % ROW_LENGTH * Record::TEXELS, at / ROW_LENGTH, 0];
            gpu.write(texture, corner, rows, bytemuck::cast_slice(block));
            self.uploaded += rows * width;
            rest = later;
        }
        size_of_val(&pending[..])
    }

    /// Splits a range of uploaded records where the page changes and, if `erasing`, where those in
    /// paper ink begin and end.
    pub fn stretches(
        &self,
        mut numbers: Range<u32>,
        erasing: bool,
    ) -> impl Iterator<Item = Stretch> {
        let masks = if erasing { &self.masks[..] } else { &[] };
        std::iter::from_fn(move || {
            let start = Some(numbers.start).filter(|_| !numbers.is_empty())?;
            let page = &self.pages[self.pages.partition_point(|page| page.numbers.end <= start)];
            let (erase, change) = match masks.get(masks.partition_point(|mask| mask.end <= start)) {
                Some(mask) if mask.start <= start => (true, mask.end),
                mask => (false, mask.map_or(u32::MAX, |mask| mask.start)),
            };
            numbers.start = numbers.end.min(page.numbers.end).min(change);
            let records = start - page.numbers.start..numbers.start - page.numbers.start;
            Some(Stretch { page: page.group.clone(), records, erase })
        })
    }
}

impl Page {
    fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, first: u32, wanted: u32) -> Self {
        let rows = wanted.max(first).div_ceil(ROW_LENGTH).min(MOST_ROWS);
        let size = [ROW_LENGTH * Record::TEXELS, rows, 1];
        let texture = gpu.texture("callout records", wgpu::TextureFormat::Rgba32Uint, size);
        let view = texture.create_view(&Default::default());
        let group = gpu.bind_group(layout, [wgpu::BindingResource::TextureView(&view)]);
        Self { numbers: first..first + rows * ROW_LENGTH, texture, group }
    }
}

/// Adds a range to a list, as a part of the last one if it follows on.
fn extend(ranges: &mut Vec<Range<u32>>, range: Range<u32>) {
    match ranges.last_mut() {
        Some(last) if last.end == range.start => last.end = range.end,
        _ => ranges.push(range),
    }
}
