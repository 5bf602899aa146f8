//! The words that a page draws only as strokes, so that they can be searched and copied too.

use callout_core::id::IdMap;
use callout_core::reading::{Reader, Reading};
use callout_core::scene::{Mark, Primitive};
use glam::{DAffine3, DVec3};

use super::page::Page;

pub(super) fn readings(page: &Page<'_>) -> IdMap<Reading> {
    let (mut order, mut marks) = (Vec::new(), IdMap::<Vec<&Mark>>::default());
    for (item, _) in page.appearance.painted(page.scene).filter(|it| it.1.is_none()) {
        if let Some(id) = item.annotation() {
            order.extend((!marks.contains_key(&id)).then_some(id));
            marks.entry(id).or_default().extend(item.marks());
        }
    }
    let mut reader = Reader::default();
    let stroked = order.into_iter().filter(|id| may_be_words(&marks[id]));
    stroked.filter_map(|id| Some((id, reader.read(&marks[&id], Some(&page.camera))?))).collect()
}

/// Most annotations of a drawing are one curve, and are passed over at no cost.
fn may_be_words(marks: &[&Mark]) -> bool {
    let contours = marks.iter().map(|mark| match &mark.primitive {
        Primitive::Curve(curve) if curve.path.as_polyline().is_some() => 1,
        Primitive::Curve(curve) => curve.path.segment_count() / 4,
        Primitive::Triangles(_) => 2,
        _ => 0,
    });
    contours.sum::<usize>() > 1
}

/// For each row, its characters with their frames and advances, evenly spread over the row.
pub(super) fn lines(
    reading: &Reading,
) -> impl Iterator<Item = impl Iterator<Item = (char, DAffine3, f64)>> {
    reading.rows.iter().map(move |row| {
        let (characters, height) = (Vec::from_iter(row.text().chars()), reading.height);
        let width = row.bounds.size().x / characters.len() as f64;
        characters.into_iter().zip(0..).map(move |(character, place)| {
            let at = DVec3::new(
                row.bounds.min.x + width * f64::from(place),
                row.bounds.centre().y - height / 2.0,
                0.0,
            );
            let own = DAffine3::from_translation(at) * DAffine3::from_scale(DVec3::splat(height));
            (character, reading.plane * own, width / height)
        })
    })
}
