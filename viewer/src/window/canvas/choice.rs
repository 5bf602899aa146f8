//! Which renderer is the faster for one scene, where the GPU is software too.

use std::time::Duration;

use callout_engine::Scene;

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
    gpu: Duration,
    gpu_frames: u32,
}

impl Choice {
    pub fn new(scene: &Scene) -> Self {
        Self { is_large: scene.items().nth(MOST_ITEMS).is_some(), ..Self::default() }
    }

    pub fn is_cpu(&self, is_moving: bool) -> bool {
        // Trying the GPU costs a wait, which only a slow drawing can repay.
        let Some(cpu) = self.cpu.filter(|&cpu| cpu > SLOW && !self.is_large) else { return true };
        // That wait would be felt in a drag, so it is left until the view is still.
        if self.gpu_frames < FIRST_FRAMES { is_moving } else { cpu <= self.gpu }
    }

    pub fn record(&mut self, is_cpu: bool, time: Duration) {
        match is_cpu {
            true => self.cpu = Some(time),
            false => (self.gpu, self.gpu_frames) = (time, self.gpu_frames.saturating_add(1)),
        }
    }
}
