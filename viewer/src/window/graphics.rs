//! The window's surface and device.
//!
//! The scene is drawn into a texture of its own, which egui shows as an image, so that a busy
//! drawing costs nothing while only the panels change.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use callout_engine::gpu::{Detail, Renderer, Target};
use callout_engine::{Appearance, Error, Scene, Viewport, wgpu};
use egui::{TextureId, epaint};
use wgpu::{CurrentSurfaceTexture, TextureFormat, TextureUsages};
use winit::window::Window;

use super::adapter::{self, Candidate};
use super::state::SceneId;

/// The canvas is the first and only texture that is registered with egui's renderer.
pub const CANVAS: TextureId = TextureId::User(0);
const CANVAS_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

/// What the canvas is to show.
pub struct Canvas {
    pub scene: Arc<Scene>,
    pub scene_id: SceneId,
    pub viewport: Viewport,
    pub appearance: Appearance,
    pub is_moving: bool,
}

/// All that decides the canvas's pixels. It leaves the scene free to be edited between frames.
type CanvasKey = (SceneId, Viewport, Appearance, bool);

impl Canvas {
    fn key(&self) -> CanvasKey {
        (self.scene_id, self.viewport, self.appearance.clone(), self.is_moving)
    }
}

/// What the widgets want painted.
#[derive(Default)]
pub struct Interface {
    pub shapes: Vec<epaint::ClippedShape>,
    pub textures: egui::TexturesDelta,
    pub density: f32,
}

impl Drop for Interface {
    fn drop(&mut self) {
        self.textures.clear();
    }
}

/// How painting went, on a device that still works.
pub enum Outcome {
    /// Painted, or there is nothing to paint on.
    Settled,
    TryAgain,
    /// The canvas is blank, for this reason.
    WithoutScene(Error),
}

pub struct Graphics {
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// Why the device cannot be used any more.
    loss: Arc<OnceLock<String>>,
    engine: Renderer,
    egui: egui_wgpu::Renderer,
    texture: wgpu::TextureView,
    /// What the texture holds.
    painted: Option<CanvasKey>,
    window: Arc<Window>,
}

impl Graphics {
    pub fn new(window: Arc<Window>) -> Result<Self, String> {
        adapter::first_working(&window, |candidate| Self::on(candidate, window.clone()))
    }

    fn on(Candidate { instance, adapter }: Candidate, window: Arc<Window>) -> Result<Self, String> {
        let name = adapter.get_info().name;
        let surface = instance
            .create_surface(window.clone())
            .map_err(|error| format!("{name} cannot draw in the window: {error}"))?;
        let limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| format!("{name} cannot be opened: {error}"))?;

        let loss = Arc::new(OnceLock::new());
        let (lost, failed) = (loss.clone(), loss.clone());
        device.set_device_lost_callback(move |_, why| _ = lost.set(why));
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            _ = failed.set(error.to_string())
        }));

        let mut configuration = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or_else(|| format!("{name} cannot draw in the window"))?;
        let formats = surface.get_capabilities(&adapter).formats;
        configuration.format =
            egui_wgpu::preferred_framebuffer_format(&formats).unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        configuration.desired_maximum_frame_latency = 1;

        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let mut egui = egui_wgpu::Renderer::new(&device, configuration.format, options);
        let texture = canvas_texture(&device, [1, 1]);
        let registered = egui.register_native_texture(&device, &texture, wgpu::FilterMode::Nearest);
        debug_assert_eq!(registered, CANVAS);
        let engine = Renderer::new(&device, &queue).map_err(|error| error.to_string())?;
        if let Some(why) = loss.get() {
            return Err(format!("{name} failed: {why}"));
        }
        let (is_configured, painted) = (false, None);
        Ok(Self {
            surface,
            configuration,
            is_configured,
            device,
            queue,
            loss,
            engine,
            egui,
            texture,
            painted,
            window,
        })
    }

    pub fn largest_texture(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    #[cfg(debug_assertions)]
    pub fn lose_device(&self) {
        self.device.destroy();
    }

    /// Fails if the surface or the device is lost. Both are then to be made afresh.
    pub fn paint(
        &mut self,
        context: &egui::Context,
        interface: &mut Interface,
        canvas: Option<Canvas>,
    ) -> Result<Outcome, String> {
        // egui's renderer panics if the device is lost in the middle of a frame.
        let outcome = catch_unwind(AssertUnwindSafe(|| self.frame(context, interface, canvas)));
        self.check()?;
        outcome.unwrap_or_else(|_| Err("the GPU device failed".to_owned()))
    }

    fn check(&self) -> Result<(), String> {
        self.loss.get().map_or(Ok(()), |why| Err(format!("the GPU device was lost: {why}")))
    }

    fn frame(
        &mut self,
        context: &egui::Context,
        interface: &mut Interface,
        canvas: Option<Canvas>,
    ) -> Result<Outcome, String> {
        self.device.poll(wgpu::PollType::Poll).map_err(|error| error.to_string())?;
        self.check()?;
        let size =
            <[u32; 2]>::from(self.window.inner_size()).map(|side| side.min(self.largest_texture()));
        if size.contains(&0) {
            return Ok(Outcome::Settled);
        }
        if !self.is_configured || size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            self.surface.configure(&self.device, &self.configuration);
            self.check()?;
        }
        let current = self.surface.get_current_texture();
        self.is_configured = !matches!(
            current,
            CurrentSurfaceTexture::Suboptimal(_) | CurrentSurfaceTexture::Outdated
        );
        let frame = match current {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                frame
            }
            CurrentSurfaceTexture::Occluded => return Ok(Outcome::Settled),
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Outdated => {
                return Ok(Outcome::TryAgain);
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err("the window's surface was lost".to_owned());
            }
        };

        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut outcome = Outcome::Settled;
        let key = canvas.as_ref().map(Canvas::key);
        if key != self.painted {
            if let Some(Err(error)) =
                canvas.as_ref().map(|canvas| self.draw_canvas(canvas, &mut encoder))
            {
                outcome = Outcome::WithoutScene(error);
            }
            self.painted = key;
        }
        self.check()?;

        let (device, queue) = (&self.device, &self.queue);
        for (id, changes) in interface.textures.set.drain() {
            changes.iter().for_each(|change| self.egui.update_texture(device, queue, id, change));
        }
        let meshes = context.tessellate(std::mem::take(&mut interface.shapes), interface.density);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: size,
            pixels_per_point: interface.density,
        };
        let uploads = self.egui.update_buffers(device, queue, &mut encoder, &meshes, &screen);
        let target = frame.texture.create_view(&Default::default());
        let background = context.global_style().visuals.panel_fill.to_array();
        self.egui.render(
            &mut cleared(&mut encoder, &target, background).forget_lifetime(),
            &meshes,
            &screen,
        );
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        interface.textures.free.drain().for_each(|id| self.egui.free_texture(&id));
        self.window.pre_present_notify();
        queue.present(frame);
        Ok(outcome)
    }

    fn draw_canvas(
        &mut self,
        canvas: &Canvas,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<(), Error> {
        let size = canvas.viewport.size().map(|side| side.min(self.largest_texture()));
        if size != [self.texture.texture().width(), self.texture.texture().height()] {
            self.texture = canvas_texture(&self.device, size);
            let filter = wgpu::FilterMode::Nearest;
            self.egui.update_egui_texture_from_wgpu_texture(
                &self.device,
                &self.texture,
                filter,
                CANVAS,
            );
        }
        let Canvas { scene, viewport, appearance, is_moving, .. } = canvas;
        let detail = if *is_moving { Detail::Moving } else { Detail::Exact };
        let frame =
            self.engine.prepare(scene, viewport, appearance, &Target::new(CANVAS_FORMAT), detail);
        let paper = appearance.background;
        let mut pass = cleared(encoder, &self.texture, [paper.r, paper.g, paper.b, u8::MAX]);
        frame.map(|frame| frame.draw(&mut pass))
    }
}

fn canvas_texture(device: &wgpu::Device, [width, height]: [u32; 2]) -> wgpu::TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("canvas"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: CANVAS_FORMAT,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

fn cleared<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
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
