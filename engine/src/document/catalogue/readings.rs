//! What the strokes of each annotation say.

use callout_core::geometry::{Bounds, Camera};
use callout_core::id::{IdMap, InstanceId};
use callout_core::reading::{Reader, Reading};
use callout_core::scene::Item;
use callout_step::model::meaning::drawn;

use crate::document::Document;

/// For each annotation that has been tried, its reading if it has one.
#[derive(Default)]
pub struct Readings(IdMap<Option<Read>>);

pub struct Read {
    pub reading: Reading,
    /// Of the items that were read, which another view may place elsewhere.
    pub bounds: Bounds,
}

impl Readings {
    pub fn get(&self, annotation: InstanceId) -> Option<&Read> {
        self.0.get(&annotation)?.as_ref()
    }

    pub fn has_tried(&self, annotation: InstanceId) -> bool {
        self.0.contains_key(&annotation)
    }

    /// Reads those annotations among the items that have not been tried. On a sheet, `sheet` is
    /// its camera.
    pub fn add(
        &mut self,
        document: &Document,
        items: &[&Item],
        sheet: Option<&Camera>,
        reader: &mut Reader,
    ) {
        let (mut order, mut members) = (Vec::new(), IdMap::<Vec<&Item>>::default());
        for &item in items {
            if let Some(id) =
                item.annotation().filter(|&id| !self.has_tried(id) && document.may_be_stroked(id))
            {
                members
                    .entry(id)
                    .or_insert_with(|| {
                        order.push(id);
                        Vec::new()
                    })
                    .push(item);
            }
        }
        for id in order.into_iter().take_while(|_| !document.resources.progress.is_cancelled()) {
            let marks = Vec::from_iter(members[&id].iter().flat_map(|item| item.marks()));
            let facing = sheet.copied().or_else(|| document.camera_facing(id));
            let bounds =
                members[&id].iter().map(|item| item.bounds()).fold(Bounds::EMPTY, Bounds::union);
            let reading = reader.read(&marks, facing.as_ref());
            self.0.insert(id, reading.map(|reading| Read { reading, bounds }));
        }
    }
}

impl Document {
    /// Whether an annotation is of a kind that holds words as strokes. A drawing's many plain curves
    /// are not.
    pub(super) fn may_be_stroked(&self, annotation: InstanceId) -> bool {
        self.exchange().get(annotation).filter(|_| !self.skips_strokes).is_some_and(|own| {
            drawn::is_callout(own) || drawn::is_tessellated(own) || drawn::is_set_of_curves(own)
        })
    }

    /// What an annotation's strokes say, as [`Annotation::read`](super::Annotation::read) has it.
    /// The first call reads every annotation.
    #[doc(hidden)]
    pub fn read(&self, annotation: InstanceId) -> Option<String> {
        let own =
            self.may_be_stroked(annotation).then(|| self.catalogue().readings.get(annotation))?;
        own.map(|it| it.reading.text())
    }
}
