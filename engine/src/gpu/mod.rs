//! Draws scenes with wgpu, on a device and into a render pass that the host owns.
//!
//! ```no_run
//! # use callout_engine::{Appearance, Error, Scene, Viewport, wgpu};
//! use callout_engine::gpu::{Detail, Renderer, Target};
//! # fn draw(device: &wgpu::Device, queue: &wgpu::Queue, pass: &mut wgpu::RenderPass,
//! #     scene: &Scene, viewport: &Viewport) -> Result<(), Error> {
//! let mut renderer = Renderer::new(device, queue)?;
//! let target = Target::new(wgpu::TextureFormat::Bgra8Unorm);
//! let frame = renderer.prepare(scene, viewport, &Appearance::default(), &target, Detail::Exact)?;
//! frame.draw(pass);
//! # Ok(()) }
//! ```

mod atlas;
mod band;
mod coverage;
mod device;
mod encoder;
mod frame;
mod lane;
mod pages;
mod palette;
mod pipelines;
mod record;
mod renderer;
mod shapes;
mod store;
mod streams;
mod strip;
mod target;

pub(crate) use device::guarded;
pub use frame::Frame;
pub use renderer::{Detail, Renderer};
pub use target::Target;
