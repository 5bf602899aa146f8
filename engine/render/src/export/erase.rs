//! Blanking on transparent paper.
//!
//! Neither SVG nor PDF can erase, and masks make printers and editors turn a page into pixels. So
//! each blanked area is cut out of the figures beneath it with a clipping path.

use callout_core::geometry::{Path, Rect};
use callout_core::scene::Colour;
use callout_core::sorting::Sorting;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::plot::{Figure, Form, Plot, Tool, Trace};

/// Readers limit how deep clipping paths may nest.
const MOST_CLIPS: usize = 16;

struct Hole {
    /// The blanking figure's position in paint order.
    order: usize,
    path: Path,
    bounds: Rect,
    /// Whether some figure had no clip to spare for this hole, which must then be painted white.
    is_left: bool,
}

/// Replaces the transparent figures by holes in those beneath. Any that cannot be cut out is
/// painted white.
pub(super) fn cut_out_blanking(plot: &mut Plot<'_>) {
    let mut figures: Vec<_> =
        plot.entries.iter_mut().flat_map(|entry| &mut entry.figures).collect();
    let mut holes = Vec::new();
    for (order, figure) in figures.iter_mut().enumerate().filter(|(_, f)| f.colour.a == 0) {
        match &figure.form {
            Form::Trace(Trace { path, tool: Tool::Fill(_) }) => {
                holes.push(Hole {
                    order,
                    path: path.clone(),
                    bounds: figure.bounds,
                    is_left: false,
                });
            }
            _ => figure.colour = Colour::WHITE,
        }
    }
    let boxes = holes.iter().enumerate().map(|(number, hole)| {
        GeomWithData::new(Rectangle::from_aabb(envelope(hole.bounds)), number)
    });
    let tree = RTree::bulk_load(boxes.collect());

    for (order, figure) in figures.iter_mut().enumerate().filter(|(_, f)| f.colour.a != 0) {
        let near = tree.locate_in_envelope_intersecting(envelope(figure.bounds));
        let mut over: Vec<_> =
            near.map(|hole| hole.data).filter(|&n| holes[n].order > order).collect();
        over.order();
        clip(figure, &over, &mut holes);
    }
    for hole in holes.iter().filter(|hole| hole.is_left) {
        figures[hole.order].colour = Colour::WHITE;
    }
    for entry in &mut plot.entries {
        entry.figures.retain(|figure| figure.colour.a != 0);
    }
}

/// Cuts the holes in `over` out of a figure. Holes that overlap would undo each other under the
/// even-odd rule, so they get separate clips.
fn clip(figure: &mut Figure, over: &[usize], holes: &mut [Hole]) {
    let around = figure.bounds.inflated(1.0).corners().map(|corner| corner.extend(0.0));
    let (mut taken, first) = (Vec::<Vec<Rect>>::new(), figure.clips.len());
    for &number in over {
        let hole = &mut holes[number];
        let is_free = |taken: &Vec<Rect>| !taken.iter().any(|other| other.intersects(hole.bounds));
        let free = taken.iter().position(is_free).unwrap_or(taken.len());
        if free == MOST_CLIPS {
            hole.is_left = true;
            continue;
        }
        if free == taken.len() {
            taken.push(Vec::new());
            figure.clips.push(Path::polygon(around));
        }
        taken[free].push(hole.bounds);
        figure.clips[first + free].append(&hole.path);
    }
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners(rect.min.to_array(), rect.max.to_array())
}
