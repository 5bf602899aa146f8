//! Puts a part together from an assembly, reading each shape once however often it is used.

use std::collections::HashMap;
use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::solid::{Component, Part};
use glam::DAffine3;

use super::Assembly;
use super::assembly::Shape;
use super::walk::Walk;
use crate::part21::{Exchange, Instance, Result, attr, entity};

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
            holders: Vec::new(),
            path: Vec::new(),
            part: Part::default(),
        };
        let top = self.shapes[shape].representations[0];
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
        match self.read.get(&index) {
            Some(read) => self.walk.nesting.spend(main, read.weight)?,
            None => {
                let read = self.read_shape(shape, main);
                self.read.insert(index, read);
            }
        }
        let (read, depth) = (&self.read[&index], self.holders.len());
        self.holders.push(main.id());
        self.holders.extend(&shape.names);
        self.path.push(Component::new(id, read.product, read.name.clone(), placement));
        self.part.include(&read.part, &frame, &self.holders, &self.path);
        let entered = self.walk.nesting.enter(main);
        if entered.is_ok() {
            self.components(shape, frame);
            self.walk.nesting.leave();
        }
        self.path.pop();
        self.holders.truncate(depth);
        entered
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
            if self.walk.nesting.is_spent() {
                break;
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
