//! How frames and jobs are timed.

use std::time::{Duration, Instant};

use crate::Result;

/// The frames of one sweep of the zoom.
const SWEEP: usize = 24;
const PASSES: usize = 3;
/// A slow case stops early, after this long and this many rounds.
const PATIENCE: (Duration, usize) = (Duration::from_millis(1500), 5);

/// In milliseconds.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// With nothing cached. It is not among the others.
    pub first: f64,
    pub median: f64,
    pub worst: f64,
}

/// Times some work, which is given the number of each round.
pub fn rounds(mut work: impl FnMut(usize) -> Result<()>) -> Result<Timing> {
    let mut timed = |round| -> Result<f64> {
        let start = Instant::now();
        work(round)?;
        Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    let first = timed(0)?;
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < SWEEP && (times.len() < PATIENCE.1 || start.elapsed() < PATIENCE.0) {
        times.push(timed(times.len() + 1)?);
    }
    times.sort_by(f64::total_cmp);
    Ok(Timing { first, median: times[times.len() / 2], worst: times[times.len() - 1] })
}

/// Times ours and the peer's in turn, and keeps the best pass of each. A shared machine has slow
/// spells, and one that fell on one side alone would bend the ratio.
pub fn in_turn<const N: usize>(
    mut pass: impl FnMut() -> Result<[Timing; N]>,
) -> Result<[Timing; N]> {
    let mut best = pass()?;
    for _ in 1..PASSES {
        for (best, next) in best.iter_mut().zip(pass()?) {
            *best = if next.median < best.median { next } else { *best };
        }
    }
    Ok(best)
}

/// The zoom of a round, from 1 down to 0.7. No two are alike, and any few cover the range.
pub fn zoom(round: usize) -> f64 {
    1.0 - 0.3 * (round as f64 * std::f64::consts::GOLDEN_RATIO).fract()
}
