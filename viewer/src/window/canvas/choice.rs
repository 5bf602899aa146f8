//! Which renderer is the faster for one scene, where the GPU is software too.

use std::time::Duration;

use callout_engine::Scene;
use callout_engine::gpu::Detail;

use super::SLOW;

/// With more items the GPU is the slower, and its first frame would be a long wait.
const MOST_ITEMS: usize = 50_000;
/// The GPU's first frames send geometry and compile shaders, so they tell nothing.
const FIRST_FRAMES: u32 = 2;

/// The latest times.
#[derive(Default)]
pub struct Choice {
    is_large: bool,
    cpu: Option<Duration>,
    /// For exact frames and for moving ones, with how many have been drawn.
    gpu: [(Duration, u32); 2],
}

impl Choice {
    pub fn new(scene: &Scene) -> Self {
        Self { is_large: scene.items().nth(MOST_ITEMS).is_some(), ..Self::default() }
    }

    pub fn is_cpu(&self, detail: Detail) -> bool {
        let (gpu, frames) = self.gpu[usize::from(detail == Detail::Moving)];
        // Trying the GPU costs a wait, which only a slow drawing can repay.
        let Some(cpu) = self.cpu.filter(|&cpu| cpu > SLOW && !self.is_large) else { return true };
        frames >= FIRST_FRAMES && cpu <= gpu
    }

    /// `detail` is nothing for a frame of the CPU.
    pub fn record(&mut self, detail: Option<Detail>, time: Duration) {
        let Some(detail) = detail else { return self.cpu = Some(time) };
        let gpu = &mut self.gpu[usize::from(detail == Detail::Moving)];
        *gpu = (time, gpu.1.saturating_add(1));
    }
}
