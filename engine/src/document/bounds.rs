//! What a picture of a view covers.

use glam::DVec2;

use crate::{Camera, Item, Rect};

/// An item this many times the bulk's size away from it would shrink the rest to a dot.
const STRAY: f64 = 100.0;

/// The content with a margin, and the items that are too far off to be part of it.
pub(super) fn fit<'a>(items: &[&'a Item], camera: &Camera) -> (Rect, Vec<&'a Item>) {
    let seen: Vec<Rect> = items.iter().map(|item| camera.seen(item)).collect();
    let centre = |axis: usize| quantile(seen.iter().map(|rect| rect.centre()[axis]), 0.5);
    let middle = DVec2::new(centre(0), centre(1));
    let reach = |rect: &Rect| (rect.max - middle).max(middle - rect.min).max_element();
    // At least a hand's breadth, so that a cluster of dots does not make strays of the rest.
    let bulk = (2.0 * quantile(seen.iter().map(reach), 0.75)).max(100.0);
    let is_stray = |rect: &Rect| reach(rect) > STRAY * bulk;

    let content =
        seen.iter().filter(|rect| !is_stray(rect)).fold(Rect::EMPTY, |all, rect| all.union(*rect));
    let strays = items.iter().zip(&seen).filter(|(_, rect)| is_stray(rect)).map(|(item, _)| *item);
    (Camera::margined(content), strays.collect())
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    if values.is_empty() {
        return 0.0;
    }
    let rank = ((values.len() - 1) as f64 * share) as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}
