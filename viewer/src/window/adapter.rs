//! Chooses the GPU that draws the window.

use std::cell::LazyCell;
use std::sync::Arc;

use callout_engine::gpu::{DRIVER_ADVICE, is_software};
use callout_engine::wgpu;
use wgpu::{Backends, DeviceType, PowerPreference};
use winit::window::Window;

/// An adapter that can present to the window, and the instance that it belongs to.
#[derive(Clone)]
pub struct Candidate {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
}

/// The first thing that `open` makes of an adapter, trying the best adapter first.
pub fn first_working<T>(
    window: &Arc<Window>,
    open: impl FnMut(Candidate) -> Result<T, String>,
) -> Result<T, String> {
    let allowed = Backends::from_env().unwrap_or_default();
    first_of(
        candidates(window, allowed - Backends::GL),
        || candidates(window, allowed & Backends::GL),
        |candidate| is_software(&candidate.adapter.get_info()),
        open,
    )
}

/// Tries hardware before software. GL is slow to load and least reliable, so within each of those
/// it comes last, and is not loaded if another API has hardware that works.
fn first_of<A: Clone, T>(
    others: Vec<A>,
    gl: impl FnOnce() -> Vec<A>,
    is_software: impl Fn(&A) -> bool,
    mut open: impl FnMut(A) -> Result<T, String>,
) -> Result<T, String> {
    let (gl, mut failures) = (LazyCell::new(gl), Vec::new());
    for (software, is_gl) in [(false, false), (false, true), (true, false), (true, true)] {
        let adapters = if is_gl { &*gl } else { &others };
        for adapter in adapters.iter().filter(|adapter| is_software(adapter) == software) {
            match open(adapter.clone()) {
                Ok(opened) => return Ok(opened),
                Err(failure) => failures.push(failure),
            }
        }
    }
    failures.push(format!("no GPU adapter can draw in the window: {DRIVER_ADVICE}"));
    Err(failures.join("; "))
}

fn candidates(window: &Arc<Window>, backends: Backends) -> Vec<Candidate> {
    let mut descriptor =
        wgpu::InstanceDescriptor::new_with_display_handle(Box::new(window.clone()));
    (descriptor.backends, descriptor.flags) = (backends, wgpu::InstanceFlags::empty().with_env());
    let instance = wgpu::Instance::new(descriptor);
    let Ok(surface) = instance.create_surface(window.clone()) else { return Vec::new() };
    let mut adapters = pollster::block_on(instance.enumerate_adapters(backends));
    adapters.retain(|adapter| adapter.is_surface_supported(&surface));
    let preferred = match PowerPreference::from_env() {
        Some(PowerPreference::LowPower) => Some(DeviceType::IntegratedGpu),
        Some(PowerPreference::HighPerformance) => Some(DeviceType::DiscreteGpu),
        _ => None,
    };
    adapters.sort_by_key(|adapter| Some(adapter.get_info().device_type) != preferred);
    adapters.into_iter().map(|adapter| Candidate { instance: instance.clone(), adapter }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    type Adapter = (DeviceType, &'static str);

    const LAVAPIPE: Adapter = (DeviceType::Cpu, "llvmpipe");
    const CARD: Adapter = (DeviceType::DiscreteGpu, "card");

    fn software(&(kind, name): &Adapter) -> bool {
        let info = wgpu::AdapterInfo::new(kind, wgpu::Backend::Gl);
        is_software(&wgpu::AdapterInfo { name: name.into(), ..info })
    }

    #[test]
    fn every_adapter_is_tried_and_hardware_under_gl_comes_before_software() {
        let gl = || vec![(DeviceType::Other, "softpipe"), (DeviceType::Other, "GeForce 210")];
        let failure = first_of(vec![LAVAPIPE, CARD], gl, software, |it| Err::<(), _>(it.1.into()));
        assert!(failure.unwrap_err().starts_with("card; GeForce 210; llvmpipe; softpipe; no GPU"));
    }

    #[test]
    fn gl_is_not_loaded_beside_hardware_that_works() {
        assert_eq!(first_of(vec![LAVAPIPE, CARD], || panic!("loaded"), software, Ok), Ok(CARD));
    }
}
