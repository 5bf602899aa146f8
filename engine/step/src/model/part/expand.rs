//! Puts a part together from an assembly, reading each shape once however often it is used.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::solid::{Component, Part};
use glam::DAffine3;

use super::Assembly;
use super::assembly::Shape;
use super::walk::Walk;
use crate::model::nesting::Nesting;
use crate::part21::{Exchange, Instance, Result, attr, entity};

/// An assembly that is far past the limit on items gets this many times less than the limit.
const MOST_RATIONED: f64 = 64.0;
/// It may always have so many items, which take no time.
const LEAST_RATION: f64 = 50_000.0;

impl Assembly {
    /// All that a representation shows, in millimetres in its own frame, except what is `hidden`.
    pub fn part(
        &self,
        representation: Instance,
        limits: &Limits,
        hidden: &dyn Fn(InstanceId) -> bool,
        diagnostics: &mut Diagnostics,
    ) -> Part {
        let mut walk = Walk::new(limits, hidden, diagnostics);
        let Some(&shape) = self.shape_of.get(&representation.id()) else {
            return walk.representations([representation]);
        };
        let mut expansion = Expansion {
            assembly: self,
            exchange: representation.exchange(),
            walk,
            read: HashMap::new(),
            placed: HashSet::new(),
            copies_left: usize::MAX,
            holders: Vec::new(),
            path: Vec::new(),
            part: Part::default(),
        };
        let top = self.shapes[shape].representations[0];
        expansion.ration(shape, limits.items);
        let result = expansion.shape(shape, top, DAffine3::IDENTITY, DAffine3::IDENTITY);
        expansion.walk.diagnostics.keep(result);
        expansion.part
    }
}

struct Expansion<'e> {
    assembly: &'e Assembly,
    exchange: &'e Exchange,
    walk: Walk<'e>,
    read: HashMap<usize, ReadShape>,
    /// The shapes that have a place already.
    placed: HashSet<usize>,
    /// What further copies of shapes may still cost.
    copies_left: usize,
    holders: Vec<InstanceId>,
    path: Vec<Component>,
    part: Part,
}

/// The geometry of one shape, without its components, kept for each further use.
struct ReadShape {
    part: Part,
    product: Option<InstanceId>,
    name: Arc<str>,
    /// What a copy costs against the limit on items.
    weight: usize,
}

impl Expansion<'_> {
    /// Cuts the budget for an assembly that cannot fit it. Its picture will lack components anyway,
    /// and filling the whole budget takes half a minute and gigabytes. One that nearly fits loses
    /// little by this.
    fn ration(&mut self, top: usize, items: usize) {
        let times = self.cost(top, 0, &mut HashMap::new()) as f64 / items as f64;
        if times > 1.0 {
            self.copies_left =
                (items as f64 / (times * times).min(MOST_RATIONED)).max(LEAST_RATION) as usize;
        }
    }

    /// What a copy of a shape and its components costs, counted without making one.
    fn cost(&mut self, index: usize, depth: usize, known: &mut HashMap<usize, usize>) -> usize {
        if let Some(&cost) = known.get(&index) {
            return cost;
        }
        let shape = &self.assembly.shapes[index];
        let main = self.exchange.get(shape.representations[0]);
        let is_shown = |main: &Instance| {
            !(self.walk.hidden)(main.id()) && depth <= self.walk.options.limits.mapping_depth
        };
        let Some(main) = main.filter(is_shown) else { return 0 };
        // A cycle is refused where it is met.
        known.insert(index, 0);
        let read = self.read_shape(shape, main);
        let mut cost = read.weight + Nesting::VISIT;
        self.read.insert(index, read);
        for usage in &shape.usages {
            if usage.frame.is_ok() && !usage.names.iter().any(|&name| (self.walk.hidden)(name)) {
                cost = cost.saturating_add(self.cost(usage.shape, depth + 1, known));
            }
        }
        known.insert(index, cost);
        cost
    }

    /// Adds a shape and its components. The instance `id` puts it at `placement` in an assembly,
    /// which itself lies at `outer`.
    fn shape(
        &mut self,
        index: usize,
        id: InstanceId,
        outer: DAffine3,
        placement: DAffine3,
    ) -> Result<()> {
        let (shape, frame) = (&self.assembly.shapes[index], outer * placement);
        let Some(main) = self.exchange.get(shape.representations[0]) else { return Ok(()) };
        if (self.walk.hidden)(main.id()) {
            return Ok(());
        }
        if !self.read.contains_key(&index) {
            let read = self.read_shape(shape, main);
            self.read.insert(index, read);
        }
        // Reading the shape has paid for its first place.
        if !self.placed.insert(index) {
            let weight = self.read[&index].weight;
            self.copies_left = self.copies_left.saturating_sub(weight + Nesting::VISIT);
            self.walk
                .nesting
                .spend(main, if self.copies_left == 0 { usize::MAX } else { weight })?;
        }
        let (read, depth) = (&self.read[&index], self.holders.len());
        self.holders.push(main.id());
        self.holders.extend(&shape.names);
        self.path.push(Component::new(id, read.product, read.name.clone(), placement));
        self.part.include(&read.part, &frame, &self.holders, &self.path);
        let was_spent = self.walk.nesting.is_spent();
        let entered = self.walk.nesting.enter(main);
        if entered.is_ok() || was_spent && self.path.len() < self.walk.options.limits.mapping_depth
        {
            self.components(shape, frame);
        }
        if entered.is_ok() {
            self.walk.nesting.leave();
        }
        self.path.pop();
        self.holders.truncate(depth);
        if was_spent { Ok(()) } else { entered }
    }

    fn read_shape(&mut self, shape: &Shape, main: Instance) -> ReadShape {
        let exchange = self.exchange;
        let members = shape.representations.iter().filter_map(|&id| exchange.get(id));
        let part = self.walk.representations(members);
        let mut named = shape.names.iter().filter_map(|&id| exchange.get(id));
        let product = named.find(|named| named.is(entity!("product")));
        let number = product.and_then(|it| it.get(attr!("product.id")).ok()?.string().ok());
        let mut names = product.map(Instance::name).into_iter().chain(number).chain([main.name()]);
        let name = names.find(|name| !name.trim().is_empty()).unwrap_or_default();
        let edges = part.placed.iter().flat_map(|placed| &placed.brep.edges);
        let faces: usize = part.placed.iter().map(|placed| placed.brep.faces.len()).sum();
        let weight = edges.map(|edge| edge.path.segment_count()).sum::<usize>() + faces;
        ReadShape { part, product: product.map(Instance::id), name: name.trim().into(), weight }
    }

    fn components(&mut self, shape: &Shape, frame: DAffine3) {
        let depth = self.holders.len();
        for usage in &shape.usages {
            // A shape that has been read but has no place yet is paid for, and is still shown.
            if self.walk.nesting.is_spent() && self.placed.contains(&usage.shape) {
                continue;
            }
            if usage.names.iter().any(|&name| (self.walk.hidden)(name)) {
                continue;
            }
            self.holders.extend(&usage.names);
            let main = self.assembly.shapes[usage.shape].representations[0];
            let result = usage.frame.clone().and_then(|placement| {
                self.exchange.get(main).map_or(Ok(()), |main| self.walk.nesting.admits(main))?;
                self.shape(usage.shape, usage.names[0], frame, placement)
            });
            self.walk.diagnostics.keep(result);
            self.holders.truncate(depth);
        }
    }
}
