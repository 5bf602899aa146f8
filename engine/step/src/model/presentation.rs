//! A file and its components, with the tables that drawing them needs.

use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::id::InstanceId;
use callout_core::parallel::join;
use glam::DAffine3;

use super::camera::PlanarBox;
use super::grouping::Grouping;
use super::layers::Layers;
use super::links::Links;
use super::part::Assembly;
use super::quirks::Quirks;
use super::structure::Structure;
use crate::part21::{Exchange, Instance, attr, entity};

/// With fewer instances than this, one thread makes the tables before another could wake.
const PARALLEL: usize = 20_000;

pub struct Model {
    pub exchange: Arc<Exchange>,
    /// The writer's quirks for each file, by the file's number.
    quirks: Vec<Quirks>,
    pub structure: Structure,
    pub grouping: Grouping,
    pub layers: Layers,
    pub links: Links,
    pub assembly: Assembly,
    /// The `planar_box` of each sheet and view that has one.
    sizes: callout_core::id::IdMap<InstanceId>,
    pub diagnostics: Diagnostics,
}

impl Model {
    pub fn new(exchange: impl Into<Arc<Exchange>>) -> Self {
        let exchange: Arc<Exchange> = exchange.into();
        let mut diagnostics = Diagnostics::default();
        let quirks: Vec<_> = exchange.headers().map(Quirks::of).collect();
        let annotations = || {
            let links = Links::new(&exchange);
            (Grouping::new(&exchange, &links), links)
        };
        let holders = || (Structure::new(&exchange), Assembly::new(&exchange));
        let ((grouping, links), (structure, assembly)) = match exchange.instance_count() < PARALLEL
        {
            true => (annotations(), holders()),
            false => join(annotations, holders),
        };
        let layers = Layers::new(&exchange, &grouping, &quirks[0], &mut diagnostics);

        // A size on the use of a sheet in a drawing beats one on the sheet.
        let mut sizes = callout_core::id::IdMap::default();
        for size in exchange.instances_of(entity!("presentation_size")) {
            let Some(sized) = diagnostics.keep(size.follow(attr!("presentation_size.unit"))) else {
                continue;
            };
            let Some(size) = diagnostics.keep(size.follow(attr!("presentation_size.size"))) else {
                continue;
            };
            match sized.follow(attr!("area_in_set.area")) {
                Ok(area) => _ = sizes.insert(area.id(), size.id()),
                Err(_) => _ = sizes.entry(sized.id()).or_insert(size.id()),
            }
        }
        Self { exchange, quirks, structure, grouping, layers, links, assembly, sizes, diagnostics }
    }

    /// The quirks of the file that holds an instance. `None` gives those of the opened file.
    pub fn quirks_at(&self, id: Option<InstanceId>) -> &Quirks {
        &self.quirks[id.map_or(0, |id| self.exchange.file_of(id))]
    }

    /// The instances that some ids name.
    pub fn all<'a>(&'a self, ids: &'a [InstanceId]) -> impl Iterator<Item = Instance<'a>> {
        ids.iter().filter_map(|&id| self.exchange.get(id))
    }

    /// The outline that a `presentation_size` gives a sheet or a view.
    pub fn outline(
        &self,
        area: InstanceId,
        transform: &DAffine3,
        diagnostics: &mut Diagnostics,
    ) -> Option<[glam::DVec3; 4]> {
        let size = self.exchange.get(*self.sizes.get(&area)?)?;
        diagnostics.keep(PlanarBox::read(size)).map(|size| size.corners(transform))
    }
}
