//! The zones of a sheet, by the letters and numbers in its border.

use callout_core::geometry::Rect;
use callout_core::scene::{Item, Primitive, Scene};
use callout_core::sorting::Sorting;
use glam::DVec2;

/// A border is within this share of the sheet's shorter side from its edge.
const BORDER: f64 = 0.08;

/// The marks along the top and bottom with their x, and those along the sides with their y.
pub(super) type Zones = [Vec<(f64, String)>; 2];

pub(super) fn of(scene: &Scene) -> Zones {
    let paper = scene.bounds();
    let width = BORDER * paper.size().min_element();
    let mut rows: [[Vec<(DVec2, &str)>; 2]; 2] = Default::default();
    for mark in scene.items().flat_map(|(_, item)| Item::marks(item)) {
        let Primitive::Text(text) = &mark.primitive else { continue };
        let (name, at) = (text.string().trim(), mark.bounds().xy().centre());
        if name.parse::<u8>().is_ok()
            || name.len() == 1 && name.starts_with(|c: char| c.is_ascii_uppercase())
        {
            for (axis, sides) in rows.iter_mut().enumerate() {
                let gaps = [at - paper.min, paper.max - at].map(|gap| gap[1 - axis]);
                (0..2)
                    .filter(|&side| gaps[side] < width)
                    .for_each(|side| sides[side].push((at, name)));
            }
        }
    }
    [0, 1].map(|axis| {
        rows[axis].iter().find_map(|marks| in_sequence(marks, axis, paper)).unwrap_or_default()
    })
}

/// Marks are a border's if they stand in line, and count up or down across most of the sheet.
fn in_sequence(marks: &[(DVec2, &str)], axis: usize, paper: Rect) -> Option<Vec<(f64, String)>> {
    marks.iter().take(64).find_map(|(first, _)| {
        let mut line: Vec<_> =
            marks.iter().filter(|(at, _)| (*at - *first)[1 - axis].abs() < 1.0).collect();
        line.order_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
        let value =
            |name: &str| name.parse::<i32>().unwrap_or(1000 + i32::from(name.as_bytes()[0]));
        // I and O are left out.
        let counts = line
            .windows(2)
            .all(|pair| (1..=2).contains(&(value(pair[0].1) - value(pair[1].1)).abs()));
        let length = line.last()?.0[axis] - line[0].0[axis];
        (counts && length > 0.4 * paper.size()[axis])
            .then(|| line.iter().map(|(at, name)| (at[axis], (*name).to_owned())).collect())
    })
}

/// Such as `B3`.
pub(super) fn at(zones: &Zones, point: DVec2) -> Option<String> {
    let nearest = |axis: usize| {
        let gap = |zone: &(f64, String)| (zone.0 - point[axis]).abs();
        zones[axis].iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).map(|zone| zone.1.as_str())
    };
    let mut names = [nearest(0)?, nearest(1)?];
    names.order_by_key(|name| name.starts_with(|c: char| c.is_ascii_digit()));
    Some(names.concat())
}
