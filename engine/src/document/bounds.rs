//! What a picture of a view covers.

use callout_core::geometry::Camera;
use callout_core::geometry::Rect;
use callout_core::scene::{Body, Item};
use glam::DVec2;

const LARGEST_SAMPLE: usize = 1 << 16;
/// An item this many times the bulk's size away from it would shrink the rest to a dot.
const STRAY: f64 = 100.0;

/// The content with a margin, and the items that are too far off to be part of it.
pub(super) fn fit<'a>(
    items: &[&'a Item],
    bodies: &[Body],
    camera: &Camera,
) -> (Rect, Vec<&'a Item>) {
    // Of very many items, a sample tells where the bulk is.
    let sample = items.iter().step_by(items.len() / LARGEST_SAMPLE + 1);
    let seen: Vec<Rect> = sample.map(|item| camera.seen(item)).collect();
    let centre = |axis: usize| quantile(seen.iter().map(|rect| rect.centre()[axis]), 0.5);
    let middle = DVec2::new(centre(0), centre(1));
    let reach = |rect: &Rect| (rect.max - middle).max(middle - rect.min).max_element();
    // At least a hand's breadth, so that a cluster of dots does not make strays of the rest.
    let bulk = (2.0 * quantile(seen.iter().map(reach), 0.75)).max(100.0);
    let is_stray = |rect: &Rect| reach(rect) > STRAY * bulk;

    let (mut content, mut strays) = (Rect::EMPTY, Vec::new());
    for (index, &item) in items.iter().enumerate() {
        let rect = if seen.len() == items.len() { seen[index] } else { camera.seen(item) };
        if is_stray(&rect) {
            strays.push(item);
        } else {
            content = content.union(rect);
        }
    }
    // A body that is far off has edges among the strays, which speak for it.
    let bodies = bodies.iter().map(|body| camera.seen_body(body));
    let bodies = bodies.filter(|rect| strays.is_empty() || !is_stray(rect));
    (Camera::margined(bodies.fold(content, Rect::union)), strays)
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    if values.is_empty() {
        return 0.0;
    }
    let rank = ((values.len() - 1) as f64 * share) as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}
