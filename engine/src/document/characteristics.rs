//! The list of characteristics: what the entities state, what is only drawn, and the order in which
//! a person would come by them.

use std::collections::BTreeMap;

use callout_core::geometry::Rect;
use callout_core::id::InstanceId;
use callout_core::pmi::{
    Characteristic, CharacteristicKind, DimensionRole, Requirement, Statement, Unit, parse,
};
use callout_step::model::meaning::drawn::{self, declared_kind};
use glam::DVec2;

use super::catalogue::{Home, Homes};
use super::{Annotation, Document, ViewKind};

/// Fewer corners than this are a centre line or an outline, and no word.
const LEAST_CORNERS: usize = 24;
const BARE_LEADER: usize = 8;
/// A view is read in so many bands, from the top.
const BANDS: f64 = 8.0;

/// A characteristic that is yet to be put in order.
struct Found {
    characteristic: Characteristic,
    /// Where its words are in its view, and its row among them.
    words: Option<Rect>,
    row: usize,
}

impl Document {
    /// The characteristics in reading order, view by view.
    pub(super) fn characteristics(
        &self,
        annotations: &[Annotation],
        homes: &Homes,
        is_measured: bool,
    ) -> Vec<Characteristic> {
        let all = self.specification();
        let semantic = self.views().iter().filter(|view| view.kind == ViewKind::Semantic);
        let mut semantic = semantic.map(|view| view.index);
        let mut found = Vec::new();
        for plan in self.plans() {
            let semantic_view = semantic.next();
            for statement in plan.statements().map(|id| &all.statements[&id]) {
                let drawn =
                    statement.annotations.iter().filter_map(|id| Some((*id, homes.get(*id)?)));
                let home = drawn.min_by_key(|(_, home)| (home.rank.0, home.view));
                let rows = home.map_or(&[][..], |(annotation, _)| all.presented_by(annotation));
                let row = rows.iter().position(|&id| id == statement.id).unwrap_or(found.len());
                let parts =
                    parse::parted(statement, all.unit).filter(|_| self.preset.parted_callouts);
                for part in parts.as_deref().unwrap_or(std::slice::from_ref(statement)) {
                    let mut characteristic = part.characteristic(all.unit, is_measured);
                    characteristic.view = semantic_view;
                    characteristic.centre = characteristic.centre.or_else(|| statement.centre());
                    found.push(Found::new(characteristic, home, row));
                }
            }
        }
        let units: Vec<Unit> = self
            .views()
            .iter()
            .map(|view| {
                // A sheet in inches may show a part in millimetres, and its dimensions are the part's.
                let has_part = !self.model.assembly.roots().is_empty();
                if has_part { all.unit } else { Unit::of_length(self.unit_mm(view)) }
            })
            .collect();
        for annotation in annotations.iter().filter(|it| all.presented_by(it.id).is_empty()) {
            let Some(home) = homes.get(annotation.id) else { continue };
            let own = self.only_drawn(annotation, home, units[home.view - 1]).into_iter();
            found.extend(own.map(|it| Found::new(it, Some((annotation.id, home)), 0)));
        }

        let mut by_view: BTreeMap<usize, Vec<Found>> = BTreeMap::new();
        for one in found {
            by_view.entry(one.characteristic.view.unwrap_or(usize::MAX)).or_default().push(one);
        }
        let mut list: Vec<_> = by_view.into_values().flat_map(in_reading_order).collect();
        list.iter_mut().for_each(|it| it.provenance = self.provenance(it.id));
        let numbered = list.iter_mut().filter(|characteristic| is_inspected(characteristic));
        numbered.zip(1..).for_each(|(characteristic, number)| characteristic.number = Some(number));
        list
    }

    /// The characteristics of an annotation that has no semantic entity: by its texts, or else as
    /// something to be read by eye. It has none if it asks nothing of the part.
    fn only_drawn(&self, annotation: &Annotation, home: Home, unit: Unit) -> Vec<Characteristic> {
        let Some(own) = self.exchange().get(annotation.id) else { return Vec::new() };
        let occurrences = annotation.occurrences.iter();
        let occurrences: Vec<_> = occurrences
            .filter_map(|it| Some((self.exchange().get(it.id)?, &it.texts[..])))
            .collect();
        let members: Vec<_> = [own].into_iter().chain(occurrences.iter().map(|it| it.0)).collect();
        let declared = declared_kind(&members);
        let statements = match home.legend.corners {
            0 => drawn::statements(
                annotation.id,
                &occurrences,
                declared,
                unit,
                self.preset.parted_callouts,
            ),
            corners => {
                let is_pmi = members.iter().any(|&it| drawn::is_tessellated(it))
                    || !annotation.targets.is_empty()
                    || drawn::is_callout(own) && home.rank.0 > 0;
                let has_words = match declared {
                    Some((CharacteristicKind::Note, _)) => corners > BARE_LEADER,
                    Some(_) => true,
                    None => is_pmi && corners >= LEAST_CORNERS,
                };
                Vec::from_iter(
                    has_words.then(|| Statement::new(annotation.id, Requirement::Graphic)),
                )
            }
        };
        let mut geometry: Vec<_> =
            annotation.targets.iter().flat_map(|it| &it.geometry).copied().collect();
        geometry.sort_unstable();
        geometry.dedup();
        let characteristics = statements.into_iter().map(|mut statement| {
            (statement.annotations, statement.geometry) = (vec![annotation.id], geometry.clone());
            let mut characteristic = statement.characteristic(unit, false);
            if let (CharacteristicKind::Note, Some(declared)) = (characteristic.kind, declared) {
                (characteristic.kind, characteristic.type_name) = declared;
            }
            characteristic
        });
        characteristics.collect()
    }
}

impl Found {
    fn new(
        mut characteristic: Characteristic,
        home: Option<(InstanceId, Home)>,
        row: usize,
    ) -> Self {
        if let Some((annotation, Home { view, legend, .. })) = home {
            (characteristic.view, characteristic.drawn_by) = (Some(view), annotation);
            characteristic.centre = characteristic.centre.or(Some(legend.centre));
            (characteristic.words, characteristic.corners) =
                (Some(legend.window.centre()), legend.corners);
        }
        Self { characteristic, words: home.map(|(_, home)| home.legend.window), row }
    }
}

/// Band by band from the top, and each band from the left. A semantic view has its own order.
fn in_reading_order(mut found: Vec<Found>) -> impl Iterator<Item = Characteristic> {
    let all = found.iter().filter_map(|one| one.words).fold(Rect::EMPTY, Rect::union);
    let corner =
        |one: &Found| one.words.map_or(DVec2::ZERO, |words| DVec2::new(words.min.x, -words.max.y));
    found.sort_by(|a, b| corner(a).y.total_cmp(&corner(b).y));
    let mut rest = &mut found[..];
    while let Some(first) = rest.first() {
        let foot = corner(first).y + all.size().y / BANDS;
        let (band, below) =
            rest.split_at_mut(rest.partition_point(|one| corner(one).y <= foot).max(1));
        // Words that begin nearly one above the other are a stack, which is read downwards.
        let step = (all.size().x / 32.0).max(1e-9);
        band.sort_by_key(|one| {
            (((corner(one).x - all.min.x) / step) as i64, (corner(one).y * 1e3) as i64, one.row)
        });
        rest = below;
    }
    found.into_iter().map(|one| one.characteristic)
}

fn is_inspected(characteristic: &Characteristic) -> bool {
    let is_reference = matches!(&characteristic.requirement,
        Requirement::Dimension(dimension) if dimension.role == DimensionRole::Reference);
    !is_reference
        && !matches!(
            characteristic.kind,
            CharacteristicKind::Datum | CharacteristicKind::DatumTarget
        )
}
