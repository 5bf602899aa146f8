//! The window's surface and device.
//!
//! The scene is drawn into a texture of its own, which egui shows as an image, so that a busy
//! drawing costs nothing while only the panels change.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use callout_engine::{Error, Scene, wgpu};
use callout_state::SceneId;
use egui::{TextureId, epaint};
use wgpu::{CurrentSurfaceTexture, FilterMode};
use winit::window::Window;

use super::adapter::{self, Candidate};
use super::canvas::{Canvas, View, cleared};

/// The canvas is the first and only texture that is registered with egui's renderer.
pub const CANVAS: TextureId = TextureId::User(0);
const RETRY: Duration = Duration::from_millis(30);

/// What the canvas is to show.
pub struct Subject {
    pub scene: Arc<Scene>,
    pub view: View<SceneId>,
    pub is_moving: bool,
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
    /// It is to be painted again after this long.
    Unsettled(Duration),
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
    canvas: Canvas<SceneId>,
    egui: egui_wgpu::Renderer,
    /// The one that egui knows as the canvas.
    texture: wgpu::TextureView,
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
        let canvas =
            Canvas::new(&device, &queue, &adapter.get_info()).map_err(|error| error.to_string())?;
        let texture = canvas.texture().clone();
        let registered = egui.register_native_texture(&device, &texture, FilterMode::Nearest);
        debug_assert_eq!(registered, CANVAS);
        if let Some(why) = loss.get() {
            return Err(format!("{name} failed: {why}"));
        }
        Ok(Self {
            surface,
            configuration,
            is_configured: false,
            device,
            queue,
            loss,
            canvas,
            egui,
            texture,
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
        subject: Option<Subject>,
    ) -> Result<Outcome, String> {
        // egui's renderer panics if the device is lost in the middle of a frame.
        let outcome = catch_unwind(AssertUnwindSafe(|| self.frame(context, interface, subject)));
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
        subject: Option<Subject>,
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
                return Ok(Outcome::Unsettled(RETRY));
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err("the window's surface was lost".to_owned());
            }
        };

        let outcome = subject.map_or(Outcome::Settled, |subject| self.show(&subject));
        self.check()?;

        let (device, queue) = (&self.device, &self.queue);
        let mut encoder = device.create_command_encoder(&Default::default());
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

    fn show(&mut self, Subject { scene, view, is_moving }: &Subject) -> Outcome {
        let shown = self.canvas.show(scene, view, *is_moving);
        if self.texture != *self.canvas.texture() {
            self.texture = self.canvas.texture().clone();
            let (texture, filter) = (&self.texture, FilterMode::Nearest);
            self.egui.update_egui_texture_from_wgpu_texture(&self.device, texture, filter, CANVAS);
        }
        match shown {
            Ok(pause) => pause.map_or(Outcome::Settled, Outcome::Unsettled),
            Err(error) => Outcome::WithoutScene(error),
        }
    }
}
