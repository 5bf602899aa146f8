//! Reads PMI into [`Statement`]s, whether or not anything draws it.
//!
//! Dimensions, tolerances, datums, holes and surface textures are read from their entities. Then
//! each annotation is matched to those that it presents, and the words that the writer states for
//! it are added. A statement may be short of what is drawn, but never wrong: whatever is not
//! understood marks it incomplete, and whatever gives no statement is reported.

mod datum;
mod dimension;
mod doubts;
pub mod drawn;
pub mod features;
mod hole;
mod measure;
mod presentation;
mod standard;
mod stated;
mod texture;
mod tolerance;
mod unread;

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use callout_core::diagnostic::{Diagnostic, Diagnostics};
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::pmi::{Dimension, DimensionType, ROWS, Requirement, Statement, Unit};

use super::Model;
use super::links::{Links, referents};
use super::units::Units;
use crate::part21::{Attribute, Entity, Exchange, Instance, Result, entity};

const DIMENSIONS: [Entity; 2] = [entity!("dimensional_size"), entity!("dimensional_location")];
const TOLERANCE: Entity = entity!("geometric_tolerance");

/// All that a file's semantic entities and stated strings say.
#[derive(Debug, Default)]
pub struct Specification {
    pub statements: BTreeMap<InstanceId, Statement>,
    /// The statements of each annotation that has any, top row first.
    presented: BTreeMap<InstanceId, Vec<InstanceId>>,
    /// The statements of each hole feature and surface texture, by each instance that stands for it.
    parts: BTreeMap<InstanceId, Vec<InstanceId>>,
    /// The last id that was made up for a statement.
    last_spare: Option<InstanceId>,
    /// The model's unit of length, which the wording of a statement leaves out.
    pub unit: Unit,
    pub diagnostics: Diagnostics,
}

impl Specification {
    pub fn new(model: &Model, limits: &Limits) -> Self {
        let units = usual_units(model);
        let mut this = Self { unit: Unit::of_length(units.millimetres), ..Self::default() };
        if model.links.is_indexed() {
            this.read(model, limits);
        }
        let unread = unread::all(model, &this);
        this.diagnostics.extend(unread);
        this
    }

    fn read(&mut self, model: &Model, limits: &Limits) {
        let reader = Reader::new(&model.links, self.unit);
        let all = |kind| model.exchange.instances_of(kind);
        for dimension in DIMENSIONS.into_iter().flat_map(all) {
            self.add(reader.statement(dimension, Reader::dimension));
        }
        all(TOLERANCE).for_each(|it| self.add(reader.statement(it, Reader::tolerance)));
        all(entity!("datum")).for_each(|it| self.add(reader.statement(it, Reader::datum)));
        all(entity!("datum_target")).for_each(|it| self.add(reader.statement(it, Reader::target)));
        reader.add_holes(&model.exchange, self);
        reader.add_textures(&model.exchange, self);

        let graphics = reader.graphics(model, self);
        graphics.iter().for_each(|graphic| self.check_angle(graphic));
        let mut features = features::Features::new(model, limits);
        self.statements.values_mut().for_each(|statement| features.attach(statement));
        reader.add_words(model, &graphics, self);
        let notes = self.statements.values_mut().filter(|it| it.features().next().is_none());
        notes.for_each(|statement| features.attach(statement));
        self.statements.values_mut().for_each(|it| it.is_count_stated = it.stated_count.is_some());
        self.share_counts();
        for graphic in &graphics {
            if let &[only] = self.presented_by(graphic.id) {
                self.statements
                    .entry(only)
                    .and_modify(|it| features.count(it, &graphic.definitions));
            }
        }
        self.diagnostics.extend(reader.diagnostics.take());
        let doubts = doubts::all(&model.exchange, self, &reader.unknown.take(), &features);
        self.diagnostics.extend(doubts);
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

    /// An id for one of the several statements of a hole or a texture: the first of `own` that no
    /// statement has. Where writers share measures all may be taken, and then it is no instance's.
    fn free_id<'a>(
        &mut self,
        exchange: &Exchange,
        own: impl IntoIterator<Item = Instance<'a>>,
    ) -> InstanceId {
        let mut own = own.into_iter().map(Instance::id);
        own.find(|id| !self.statements.contains_key(id)).unwrap_or_else(|| {
            let largest = || exchange.instances().map(Instance::id).max();
            let mut id = self.last_spare.or_else(largest).unwrap_or(InstanceId(0));
            while exchange.get(id).is_some() || self.statements.contains_key(&id) {
                id.0 = id.0.wrapping_add(1);
            }
            *self.last_spare.insert(id)
        })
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
        self.wording(self.presented_by(annotation))
    }

    /// Some statements on one line.
    pub fn wording(&self, ids: &[InstanceId]) -> Option<String> {
        let statements = ids.iter().map(|id| &self.statements[id]);
        let valued = statements.filter(|it| it.dimension().is_none_or(Dimension::has_value));
        let mut rows: Vec<String> = valued.map(|statement| statement.line(self.unit)).collect();
        // One annotation on a pattern may be linked to an equal dimension on each of its features.
        let mut seen = std::collections::HashSet::new();
        rows.retain(|row| seen.insert(row.clone()));
        Some(rows.join(ROWS)).filter(|line| !line.is_empty())
    }
}

fn usual_units(model: &Model) -> Units {
    let shapes = model.all(model.assembly.roots());
    let mut shapes = shapes.chain(model.exchange.instances_of(entity!("draughting_model")));
    shapes.find_map(|shape| Units::of(shape).ok()?).unwrap_or_default()
}

/// Reads instances, and remembers whether it has had to leave anything out.
struct Reader<'l> {
    links: &'l Links,
    incomplete: Cell<bool>,
    /// The first term of the current statement that is not understood.
    unknown_term: Cell<Option<String>>,
    /// That term, for each statement that has one.
    unknown: RefCell<BTreeMap<InstanceId, String>>,
    diagnostics: RefCell<Vec<Diagnostic>>,
    standards: standard::Standards,
    unit: Unit,
}

impl<'l> Reader<'l> {
    fn new(links: &'l Links, unit: Unit) -> Self {
        let (incomplete, unknown_term, unknown, diagnostics, standards) = Default::default();
        Self { links, incomplete, unknown_term, unknown, diagnostics, standards, unit }
    }

    fn statement<'a>(
        &self,
        instance: Instance<'a>,
        read: impl FnOnce(&Self, Instance<'a>) -> Statement,
    ) -> Statement {
        let statement = self.marked(|| {
            self.need(instance.is_known().then_some(()));
            read(self, instance)
        });
        Statement { geometry: self.links.geometry(instance), ..statement }
    }

    /// Reads a statement, and marks it if anything is left out meanwhile.
    fn marked(&self, read: impl FnOnce() -> Statement) -> Statement {
        self.incomplete.set(false);
        self.unknown_term.take();
        let statement = read();
        self.unknown.borrow_mut().extend(self.unknown_term.take().map(|it| (statement.id, it)));
        Statement { is_incomplete: self.incomplete.get(), ..statement }
    }

    fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic);
    }

    /// As [`need`](Self::need), for the meaning of a term, which the warning then quotes.
    fn known<T>(&self, term: &str, meaning: Option<T>) -> Option<T> {
        if meaning.is_none() {
            self.unknown_term.set(self.unknown_term.take().or_else(|| Some(term.to_owned())));
        }
        self.need(meaning)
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
        self.known(term, table.iter().find(|row| row.0 == term).map(|row| row.1))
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
