//! Reads PMI into [`Statement`]s, whether or not anything draws it.
//!
//! Dimensions, tolerances and datums are read from their entities. Then each annotation is matched
//! to those that it presents, and the words that the writer states for it are added. A statement
//! may be short of what is drawn, but never wrong: whatever is not understood marks it incomplete.

mod datum;
mod dimension;
pub mod drawn;
mod features;
mod measure;
mod presentation;
mod stated;
mod tolerance;

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;

use callout_core::diagnostic::Diagnostics;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::pmi::{Dimension, DimensionType, ROWS, Requirement, Statement, Unit};

use super::Model;
use super::links::{Links, referents};
use super::units::Units;
use crate::part21::{Attribute, Entity, Instance, Result, entity};

const DIMENSIONS: [Entity; 2] = [entity!("dimensional_size"), entity!("dimensional_location")];
const TOLERANCE: Entity = entity!("geometric_tolerance");

/// All that a file's semantic entities and stated strings say.
#[derive(Debug, Default)]
pub struct Specification {
    pub statements: BTreeMap<InstanceId, Statement>,
    /// The statements of each annotation that has any, top row first.
    presented: BTreeMap<InstanceId, Vec<InstanceId>>,
    /// The model's unit of length, which the wording of a statement leaves out.
    pub unit: Unit,
    pub diagnostics: Diagnostics,
}

impl Specification {
    pub fn new(model: &Model, limits: &Limits) -> Self {
        let shapes = model.all(model.assembly.roots());
        let mut shapes = shapes.chain(model.exchange.instances_of(entity!("draughting_model")));
        let units = shapes.find_map(|shape| Units::of(shape).ok()?).unwrap_or_default();
        let mut this = Self { unit: Unit::of_length(units.millimetres), ..Self::default() };
        if !model.links.is_indexed() {
            return this;
        }
        let reader = Reader { links: &model.links, incomplete: Cell::new(false), unit: this.unit };
        let all = |kind| model.exchange.instances_of(kind);
        for dimension in DIMENSIONS.into_iter().flat_map(all) {
            this.add(reader.statement(dimension, Reader::dimension));
        }
        all(TOLERANCE).for_each(|it| this.add(reader.statement(it, Reader::tolerance)));
        all(entity!("datum")).for_each(|it| this.add(reader.statement(it, Reader::datum)));
        all(entity!("datum_target")).for_each(|it| this.add(reader.statement(it, Reader::target)));

        let graphics = reader.graphics(model, &mut this);
        graphics.iter().for_each(|graphic| this.check_angle(graphic));
        let mut features = features::Features::new(model, limits, units);
        this.statements.values_mut().for_each(|statement| features.attach(statement));
        reader.add_words(model, &graphics, &mut this);
        let notes = this.statements.values_mut().filter(|it| it.features().next().is_none());
        notes.for_each(|statement| features.attach(statement));
        this.share_counts();
        for graphic in &graphics {
            if let &[only] = this.presented_by(graphic.id) {
                this.statements
                    .entry(only)
                    .and_modify(|it| features.count(it, &graphic.definitions));
            }
        }
        this
    }

    /// Drops the value of an angular dimension that is not stated as an angle. CATIA V4 gives it as
    /// a length, in radians and not always of the side that is drawn.
    fn check_angle(&mut self, graphic: &presentation::Graphic<'_>) {
        if graphic.members.iter().any(|member| member.is(entity!("angular_dimension"))) {
            for id in self.presented.get(&graphic.id).into_iter().flatten() {
                if let Some(Requirement::Dimension(own)) =
                    self.statements.get_mut(id).map(|it| &mut it.requirement)
                    && own.measures != DimensionType::Angle
                {
                    *own = Dimension::new(DimensionType::Angle);
                }
            }
        }
    }

    /// Gives a tolerance the count of a dimension on the same geometry. Where a writer links only
    /// one hole of `4X`, the frame on that hole applies to all four too.
    fn share_counts(&mut self) {
        let sizes = self
            .statements
            .values()
            .filter(|it| it.dimension().is_some() && !it.geometry.is_empty());
        let counts: BTreeMap<_, _> =
            sizes.filter_map(|it| Some((it.geometry.clone(), it.stated_count?))).collect();
        for frame in self
            .statements
            .values_mut()
            .filter(|it| matches!(it.requirement, Requirement::Tolerance(_)))
        {
            frame.stated_count = frame.stated_count.or(counts.get(&frame.geometry).copied());
        }
    }

    fn add(&mut self, statement: Statement) {
        self.statements.entry(statement.id).or_insert(statement);
    }

    fn present(&mut self, annotation: InstanceId, statement: InstanceId) {
        if let Some(own) = self.statements.get_mut(&statement)
            && let Err(place) = own.annotations.binary_search(&annotation)
        {
            own.annotations.insert(place, annotation);
            self.presented.entry(annotation).or_default().push(statement);
        }
    }

    /// Every statement except the notes that only name a point or a view.
    pub fn requirements(&self) -> impl Iterator<Item = &Statement> {
        let is_label = |it: &Statement| matches!(&it.requirement, Requirement::Note(words) if drawn::is_label(words));
        self.statements.values().filter(move |statement| !is_label(statement))
    }

    /// The statements that an annotation presents, top row first.
    pub fn presented_by(&self, annotation: InstanceId) -> &[InstanceId] {
        self.presented.get(&annotation).map_or(&[], Vec::as_slice)
    }

    /// What an annotation says, on one line.
    pub fn meaning(&self, annotation: InstanceId) -> Option<String> {
        let statements = self.presented_by(annotation).iter().map(|id| &self.statements[id]);
        let valued = statements.filter(|it| it.dimension().is_none_or(|it| it.unit().is_some()));
        let mut rows: Vec<String> = valued.map(|statement| statement.line(self.unit)).collect();
        // One annotation on a pattern may be linked to an equal dimension on each of its features.
        let mut seen = std::collections::HashSet::new();
        rows.retain(|row| seen.insert(row.clone()));
        Some(rows.join(ROWS)).filter(|line| !line.is_empty())
    }
}

/// Reads instances, and remembers whether it has had to leave anything out.
struct Reader<'l> {
    links: &'l Links,
    incomplete: Cell<bool>,
    unit: Unit,
}

impl Reader<'_> {
    fn statement<'a>(
        &self,
        instance: Instance<'a>,
        read: impl FnOnce(&Self, Instance<'a>) -> Statement,
    ) -> Statement {
        self.incomplete.set(false);
        let statement = read(self, instance);
        let geometry = self.links.geometry(instance);
        Statement { is_incomplete: self.incomplete.get(), geometry, ..statement }
    }

    /// Passes a value through, and marks the statement as incomplete if it is `None`.
    fn need<T>(&self, value: Option<T>) -> Option<T> {
        self.incomplete.set(self.incomplete.get() || value.is_none());
        value
    }

    fn follow<'a>(&self, owner: Instance<'a>, attribute: Attribute) -> Option<Instance<'a>> {
        self.need(referents(owner, attribute).next())
    }

    /// The members of a list that may be `$`.
    fn members<'a>(&self, owner: Instance<'a>, attribute: Attribute) -> Vec<Instance<'a>> {
        let read = || -> Result<Vec<_>> {
            let Some(list) = owner.opt(attribute)? else { return Ok(Vec::new()) };
            Ok(list.instances()?.filter_map(|member| self.need(member.ok())).collect())
        };
        self.need(read().ok()).unwrap_or_default()
    }

    /// Looks up what a term of the standard stands for.
    fn symbol<T: Copy>(&self, table: &[(&str, T)], term: &str) -> Option<T> {
        self.need(table.iter().find(|row| row.0 == term).map(|row| row.1))
    }
}

/// A string attribute. Empty if it cannot be read.
fn text(owner: Instance<'_>, attribute: Attribute) -> Cow<'_, str> {
    owner.get(attribute).and_then(|value| value.string()).unwrap_or_default()
}

/// A string attribute, trimmed and in lower case, to be matched against the standard's terms.
fn term(owner: Instance<'_>, attribute: Attribute) -> String {
    text(owner, attribute).trim().to_lowercase()
}
