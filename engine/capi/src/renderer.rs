use callout_engine::{Backend, Rasteriser};

use crate::boundary::{CalloutStatus, Failure, borrow, check_span, create, free, guard};
use crate::options::CalloutOptions;
use crate::scene::CalloutScene;

/// A hardware GPU if there is one, else the CPU.
pub const CALLOUT_BACKEND_AUTO: u32 = 0;
/// Any GPU adapter, even one that is software.
pub const CALLOUT_BACKEND_GPU: u32 = 1;
/// The CPU.
pub const CALLOUT_BACKEND_CPU: u32 = 2;

/// Makes pictures of scenes. Keep one: opening a GPU takes time.
pub struct CalloutRenderer(Rasteriser);

/// Opens a renderer on one of the CALLOUT_BACKEND values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_renderer_new(
    backend: u32,
    out: *mut *mut CalloutRenderer,
) -> CalloutStatus {
    unsafe { callout_renderer_new_with(backend, std::ptr::null(), out) }
}

/// The same, under the limits of some options, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_renderer_new_with(
    backend: u32,
    options: *const CalloutOptions,
    out: *mut *mut CalloutRenderer,
) -> CalloutStatus {
    let limits = unsafe { options.as_ref() }.map(|options| options.limits).unwrap_or_default();
    let open = || {
        let backend = match backend {
            CALLOUT_BACKEND_AUTO => Backend::Auto,
            CALLOUT_BACKEND_GPU => Backend::Gpu,
            CALLOUT_BACKEND_CPU => Backend::Cpu,
            other => return Err(Failure::argument(format!("{other} is not a backend"))),
        };
        Ok(CalloutRenderer(Rasteriser::new(backend)?.with_limits(limits)))
    };
    unsafe { create(out, open) }
}

/// Paints a scene into `length` bytes: rows from the top, `stride` bytes apart, of sRGB red, green,
/// blue and straight alpha. Bytes between the rows are left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_render(
    renderer: *const CalloutRenderer,
    scene: *const CalloutScene,
    width: u32,
    height: u32,
    pixels: *mut u8,
    stride: usize,
    length: usize,
) -> CalloutStatus {
    guard(|| {
        let renderer = unsafe { borrow(renderer, "renderer") }?;
        let scene = unsafe { borrow(scene, "scene") }?;
        let viewport = scene.viewport([width, height])?;
        check_span(pixels, length, "pixels")?;
        let row = (width as usize).saturating_mul(4);
        let needed = stride.saturating_mul(height as usize - 1).saturating_add(row);
        if stride < row || length < needed {
            return Err(Failure::argument(format!(
                "{width} x {height} pixels do not fit {length} bytes with a stride of {stride}"
            )));
        }
        let picture = renderer.0.render(&scene.scene, &viewport, &scene.appearance)?;
        for (y, source) in picture.pixels().chunks_exact(row).enumerate() {
            // The caller's bytes may be uninitialised, so no slice is made of them.
            unsafe { pixels.add(y * stride).copy_from_nonoverlapping(source.as_ptr(), row) };
        }
        Ok(())
    })
}

/// Frees a renderer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_renderer_free(renderer: *mut CalloutRenderer) {
    unsafe { free(renderer) }
}
