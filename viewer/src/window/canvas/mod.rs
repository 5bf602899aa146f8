//! The texture that holds the drawing, and the quickest way to each of its frames.
//!
//! On a software adapter the CPU renderer is mostly the faster, so it is used when it is. A drawing
//! that is slow either way has its last exact picture moved and scaled while the view moves.
//!
//! This module uses nothing else of the viewer, so that the benchmark can time it as it is.

mod choice;
mod reprojection;

use std::time::{Duration, Instant};

use callout_engine::gpu::{Detail, Renderer, Target, is_software};
use callout_engine::{Appearance, Backend, Error, Rasteriser, Scene, Viewport, wgpu};
use wgpu::{TextureFormat, TextureUsages, TextureView};

use choice::Choice;
use reprojection::{Reprojection, Reprojector};

const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
/// An exact frame that takes longer is not drawn while the view moves.
const SLOW: Duration = Duration::from_millis(33);
/// It is drawn once the view has been still for as long as it takes, or this long.
const LONGEST_PAUSE: Duration = Duration::from_millis(120);

/// All that decides the pixels. `Id` tells scenes apart, which leaves them free to be edited.
#[derive(Clone, PartialEq)]
pub struct View<Id> {
    pub scene: Id,
    pub viewport: Viewport,
    pub appearance: Appearance,
}

/// What the `drawn` texture holds.
struct Drawn<Id> {
    view: View<Id>,
    is_exact: bool,
    time: Duration,
}

pub struct Canvas<Id> {
    device: wgpu::Device,
    queue: wgpu::Queue,
    gpu: Renderer,
    /// Only beside a software adapter.
    cpu: Option<Rasteriser>,
    choice: Choice,
    texture: TextureView,
    drawn: Option<Drawn<Id>>,
    /// Made when it is first needed.
    reprojector: Option<Reprojector>,
    /// The view that a moved picture is shown for, and since when.
    stand_in: Option<(Viewport, Instant)>,
    /// The tests set it to nothing, to have a slow drawing.
    slow: Duration,
}

impl<Id: Clone + PartialEq> Canvas<Id> {
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        adapter: &wgpu::AdapterInfo,
    ) -> Result<Self, Error> {
        Ok(Self {
            device: device.clone(),
            queue: queue.clone(),
            gpu: Renderer::new(device, queue)?,
            cpu: is_software(adapter).then(|| Rasteriser::new(Backend::Cpu)).transpose()?,
            choice: Choice::default(),
            texture: texture(device, [1, 1]),
            drawn: None,
            reprojector: None,
            stand_in: None,
            slow: SLOW,
        })
    }

    /// It may be another one after each [`Self::show`].
    pub fn texture(&self) -> &TextureView {
        let moved = self.reprojector.as_ref().filter(|_| self.stand_in.is_some());
        moved.map_or(&self.texture, Reprojector::texture)
    }

    /// Makes the texture show a view. If a moved picture stands in, gives the time after which to
    /// ask again for the exact one. On failure the texture is blank.
    pub fn show(
        &mut self,
        scene: &Scene,
        view: &View<Id>,
        is_moving: bool,
    ) -> Result<Option<Duration>, Error> {
        let stand_in = self.stand_in.take();
        let Some(drawn) = self.drawn.as_ref().filter(|drawn| drawn.view.scene == view.scene) else {
            self.choice = Choice::new(scene);
            return self.draw(scene, view, is_moving).map(|()| None);
        };
        if drawn.view == *view && (drawn.is_exact || is_moving) {
            return Ok(None);
        }
        let is_slow = drawn.is_exact && drawn.time > self.slow;
        let reprojection = (is_moving && is_slow && drawn.view.appearance == view.appearance)
            .then(|| Reprojection::between(&drawn.view.viewport, &view.viewport, scene.extent()));
        let Some(reprojection) = reprojection.flatten() else {
            return self.draw(scene, view, is_moving).map(|()| None);
        };
        let pause = drawn.time.min(LONGEST_PAUSE);
        if let Some((_, since)) = stand_in.filter(|(viewport, _)| *viewport == view.viewport) {
            let Some(left) = pause.checked_sub(since.elapsed()) else {
                return self.draw(scene, view, false).map(|()| None);
            };
            self.stand_in = stand_in;
            return Ok(Some(left));
        }
        self.stand_in = Some((view.viewport, Instant::now()));
        let reprojector = self.reprojector.get_or_insert_with(|| Reprojector::new(&self.device));
        reprojector.draw((&self.device, &self.queue), &self.texture, reprojection, paper(view));
        Ok(Some(pause))
    }

    fn draw(&mut self, scene: &Scene, view: &View<Id>, is_moving: bool) -> Result<(), Error> {
        let (start, View { viewport, appearance, .. }) = (Instant::now(), view);
        let largest = self.device.limits().max_texture_dimension_2d;
        let size = viewport.size().map(|side| side.min(largest));
        if size != size_of(&self.texture) {
            self.texture = texture(&self.device, size);
        }
        let detail = if is_moving { Detail::Moving } else { Detail::Exact };
        let cpu =
            self.cpu.as_ref().filter(|_| self.choice.is_cpu(is_moving) && size == viewport.size());
        let picture = cpu.and_then(|cpu| cpu.render(scene, viewport, appearance).ok());
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut result = Ok(());
        if let Some(picture) = &picture {
            let (texture, bytes_per_row) = (self.texture.texture(), Some(4 * size[0]));
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
            self.queue.write_texture(
                texture.as_image_copy(),
                picture.pixels(),
                layout,
                texture.size(),
            );
        } else {
            let frame = self.gpu.prepare(scene, viewport, appearance, &Target::new(FORMAT), detail);
            let mut pass = cleared(&mut encoder, &self.texture, paper(view));
            result = frame.map(|frame| frame.draw(&mut pass));
        }
        self.queue.submit([encoder.finish()]);
        // Only a finished frame can be timed. A lost device is reported by the window's next poll.
        _ = self.device.poll(wgpu::PollType::wait_indefinitely());
        let time = start.elapsed();
        self.choice.record(picture.is_some(), time);
        let is_exact = picture.is_some() || !is_moving;
        self.drawn = Some(Drawn { view: view.clone(), is_exact, time });
        result
    }
}

fn paper<Id>(view: &View<Id>) -> [u8; 4] {
    let paper = view.appearance.background;
    [paper.r, paper.g, paper.b, u8::MAX]
}

fn size_of(view: &TextureView) -> [u32; 2] {
    [view.texture().width(), view.texture().height()]
}

fn texture(device: &wgpu::Device, [width, height]: [u32; 2]) -> TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("canvas"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: TextureUsages::RENDER_ATTACHMENT
            | TextureUsages::TEXTURE_BINDING
            | TextureUsages::COPY_DST
            | TextureUsages::COPY_SRC,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

pub fn cleared<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &TextureView,
    colour: [u8; 4],
) -> wgpu::RenderPass<'a> {
    let [r, g, b, a] = colour.map(|channel| f64::from(channel) / 255.0);
    let ops = wgpu::Operations {
        load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
        store: wgpu::StoreOp::Store,
    };
    let attachment =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    })
}

#[cfg(test)]
mod tests;
