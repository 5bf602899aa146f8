//! Gathers the entries of each layer into few groups, without changing the picture.
//!
//! Files change layer at will, so one group for each layer would break paint order, and one for
//! each run would give thousands. An entry may go back into an earlier group of its layer, as long
//! as that takes it past nothing of another colour that it might overlap. A coarse grid judges
//! overlap.

use std::collections::HashMap;

use callout_core::scene::{Colour, Role};
use glam::DVec2;

use super::plot::{Entry, Figure, Plot};

const GRID: usize = 128;

/// What decides an entry's group.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Layer<'a> {
    Named(Vec<&'a str>),
    /// Annotations that are on no layer.
    Annotations,
    /// Items of the part that are on no layer.
    Part,
    Highlights,
}

#[derive(Clone, Copy, Default)]
struct GridSquare {
    /// The last group with ink in this square. `colour` is that ink.
    top: usize,
    colour: Option<Colour>,
    /// The last group with any other ink here.
    other: usize,
}

/// The groups in paint order.
pub(super) fn groups<'p, 'a>(plot: &'p Plot<'a>) -> Vec<(Layer<'p>, Vec<&'p Entry<'a>>)> {
    let mut groups: Vec<(Layer, Vec<&Entry>)> = Vec::new();
    let mut of_layer: HashMap<Layer, Vec<usize>> = HashMap::new();
    let mut grid = vec![GridSquare::default(); GRID * GRID];
    for entry in &plot.entries {
        let touched = || {
            entry
                .figures
                .iter()
                .flat_map(|f| cells(f, plot.size).map(|cell| (cell, Some(f.colour))))
        };
        let floor = |(cell, colour): (usize, _)| match grid[cell] {
            GridSquare { colour: same, other, .. } if same == colour => other,
            GridSquare { top, .. } => top,
        };
        let floor = touched().map(floor).max().unwrap_or_default();

        let own = of_layer.entry(layer(entry)).or_default();
        let group = own.get(own.partition_point(|&group| group < floor)).copied();
        let group = group.unwrap_or_else(|| {
            own.push(groups.len());
            groups.push((layer(entry), Vec::new()));
            groups.len() - 1
        });
        groups[group].1.push(entry);
        for (cell, colour) in touched() {
            let cell = &mut grid[cell];
            let other = if cell.colour == colour { cell.other } else { cell.top };
            *cell = GridSquare { top: cell.top.max(group), colour, other };
        }
    }
    groups
}

fn layer<'a>(entry: &'a Entry<'_>) -> Layer<'a> {
    let names: Vec<&str> = entry.item.layers().collect();
    match entry.item.role() {
        _ if entry.is_highlight => Layer::Highlights,
        _ if !names.is_empty() => Layer::Named(names),
        Role::Annotation => Layer::Annotations,
        _ => Layer::Part,
    }
}

fn cells(figure: &Figure, page: DVec2) -> impl Iterator<Item = usize> + use<> {
    let cell = |point: DVec2| {
        (point / page).to_array().map(|n| ((n * GRID as f64) as usize).min(GRID - 1))
    };
    let ([left, top], [right, bottom]) = (cell(figure.bounds.min), cell(figure.bounds.max));
    (top..=bottom).flat_map(move |row| row * GRID + left..=row * GRID + right)
}
