//! Draws scenes with wgpu, on a device and into a render pass that the host owns.
//!
//! ```no_run
//! # use callout_core::{error::Error, scene::{Appearance, Scene, Viewport}};
//! # use callout_render as callout_engine;
//! use callout_engine::gpu::{Detail, Renderer, Target};
//! # fn draw(device: &wgpu::Device, queue: &wgpu::Queue, pass: &mut wgpu::RenderPass,
//! #     scene: &Scene, viewport: &Viewport) -> Result<(), Error> {
//! let mut renderer = Renderer::new(device, queue)?;
//! let target = Target::new(wgpu::TextureFormat::Bgra8Unorm);
//! let frame = renderer.prepare(scene, viewport, &Appearance::default(), &target, Detail::Exact)?;
//! frame.draw(pass);
//! # Ok(()) }
//! ```
//!
//! # How it works
//!
//! Every mark becomes quads. A quad is one record in a texture, which its four vertices read, so
//! nothing is needed beyond WebGL 2. Lines are widened and dashed in the shader, and colours are in
//! a palette of their own, so moving the camera or changing the appearance sends no geometry.
//!
//! The faces of a shaded part are drawn off screen by [`Renderer::prepare`], so a pass needs no
//! depth buffer for them. If it has one, they use it: see [`Target::with_depth`].

mod atlas;
mod bucket;
mod coverage;
mod device;
mod draws;
mod encoder;
mod faces;
mod frame;
mod groups;
mod impostor;
mod island;
mod lod;
mod pages;
mod palette;
mod pipelines;
mod record;
mod renderer;
mod shapes;
mod simplify;
mod store;
mod streams;
mod target;
mod underlays;

pub use device::{DRIVER_ADVICE, is_software};
pub(crate) use device::{check, guarded};
pub use frame::Frame;
pub use renderer::{Detail, Renderer};
pub use target::Target;
