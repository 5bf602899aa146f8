//! How shape representations make up an assembly.
//!
//! Writers spread one product's shape over several representations, tied by relationships that run
//! either way. Representations so tied make up a `Shape`. Mapped items and relationships with a
//! transformation then place one shape in another.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::OnceLock;

use callout_core::diagnostic::Code;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::sorting::Sorting;
use glam::DAffine3;

use crate::model::geometry::wild::require_in_range;
use crate::model::links::referents;
use crate::model::nesting::Nesting;
use crate::model::placement::{motion, placement, scaling};
use crate::model::product::product_of;
use crate::model::units::Units;
use crate::part21::{Attribute, Exchange, Instance, Result, attr, entity};

/// The shapes of a file and their places in each other. It decodes no geometry.
#[derive(Clone, Debug, Default)]
pub struct Assembly {
    pub(super) shapes: Vec<Shape>,
    pub(super) shape_of: HashMap<InstanceId, usize>,
    roots: Vec<InstanceId>,
    /// For each file, the roots that it would have if it were opened alone.
    file_roots: Vec<Vec<InstanceId>>,
    /// For each shape, the transforms of all its uses into the frame of the roots.
    placements: OnceLock<Vec<Vec<DAffine3>>>,
    limits: Limits,
}

/// The representations that share one frame and show one product.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub representations: Vec<InstanceId>,
    pub definition: Option<InstanceId>,
    /// The ids that stand for the shape: its product, definition and `product_definition_shape`.
    pub names: Vec<InstanceId>,
    pub usages: Vec<Usage>,
    /// Whether the shape is a root, or is used in one at any depth.
    pub is_shown: bool,
}

/// One use of a shape in another.
#[derive(Clone, Debug)]
pub(super) struct Usage {
    pub shape: usize,
    /// From the component's millimetres to the assembly's.
    pub frame: Result<DAffine3>,
    /// The mapped item or relationship first, then whatever else stands for this use.
    pub names: Vec<InstanceId>,
}

/// The representations of product definitions, and of the uses of one in another.
#[derive(Default)]
struct Owners<'a> {
    /// The definition and the product_definition_shape of a representation.
    of: BTreeMap<Instance<'a>, [Instance<'a>; 2]>,
    uses: Vec<(Instance<'a>, [Instance<'a>; 2])>,
}

impl Assembly {
    pub fn new(exchange: &Exchange) -> Self {
        let owners = owners(exchange);
        let mut usages = HashMap::new();
        for context in exchange.instances_of(entity!("context_dependent_shape_representation")) {
            let tie = attr!("context_dependent_shape_representation.representation_relation");
            usages.extend(first(context, tie).map(|tie| (tie, context)));
        }
        let (mut placing, mut ties) = (Vec::new(), Vec::new());
        for relationship in exchange.instances_of(entity!("representation_relationship")) {
            let Some(ends) = ends(relationship) else { continue };
            let context = usages.get(&relationship).copied();
            if context.is_some() || has_transformation(relationship) {
                placing.push((relationship, ends, context));
            } else if relationship.is(entity!("shape_representation_relationship"))
                || relationship.is(entity!("definitional_representation_relationship"))
                || relationship.type_name() == "representation_relationship"
            {
                ties.push(ends);
            }
        }
        let mut assembly = Self::default();
        assembly.gather(exchange, &owners, ties);
        for (relationship, ends, context) in placing {
            assembly.relate(relationship, ends, context);
        }
        assembly.map(exchange, &owners);
        let tops = assembly.tops(exchange);
        let main = |shape: &usize| assembly.shapes[*shape].representations[0];
        assembly.file_roots = tops.iter().map(|own| own.iter().map(main).collect()).collect();
        let roots = match exchange.file_count() {
            1 => tops.concat(),
            _ => assembly.join_files(exchange, &tops),
        };
        assembly.show(roots);
        assembly
    }

    /// Sets the limits on how deep and how often components are followed to their places.
    pub fn set_limits(&mut self, limits: Limits) {
        (self.limits, self.placements) = (limits, OnceLock::new());
    }

    /// The top-level shape representations, which together show the file's products once.
    pub fn roots(&self) -> &[InstanceId] {
        &self.roots
    }

    /// Whether every root, or its product definition, is of an entity missing from the table.
    pub fn is_of_unknown_kind(&self, exchange: &Exchange) -> bool {
        let is_unknown = |id| exchange.get(id).is_some_and(|instance| !instance.is_known());
        self.roots.iter().all(|&root| {
            is_unknown(root) || self.shapes[self.shape_of[&root]].definition.is_some_and(is_unknown)
        })
    }

    /// The roots that a component's file would have if it were opened alone. For file 0, those of
    /// the whole assembly.
    pub fn roots_of_file(&self, file: usize) -> &[InstanceId] {
        if file == 0 { &self.roots } else { &self.file_roots[file] }
    }

    /// The transforms from a file's own frame to that of the roots, one for each use. Never empty.
    pub fn placements_of_file(&self, file: usize) -> Vec<DAffine3> {
        let roots = self.file_roots[file].iter().filter(|_| file > 0);
        let found = roots.map(|&root| self.placements(root)).find(|places| !places.is_empty());
        found.unwrap_or_else(|| vec![DAffine3::IDENTITY])
    }

    /// The transforms from a representation's frame to that of the roots, one for each use. Both
    /// frames are in millimetres.
    pub fn placements(&self, representation: InstanceId) -> Vec<DAffine3> {
        let Some(&wanted) = self.shape_of.get(&representation) else { return Vec::new() };
        self.placements.get_or_init(|| self.all_placements())[wanted].clone()
    }

    fn all_placements(&self) -> Vec<Vec<DAffine3>> {
        let limits = self.limits;
        let mut budget = limits.items / Nesting::VISIT;
        let mut found = vec![Vec::new(); self.shapes.len()];
        let mut open = Vec::new();
        let roots =
            self.roots.iter().rev().map(|root| (self.shape_of[root], DAffine3::IDENTITY, 0));
        let mut pending: Vec<_> = roots.collect();
        while let (Some((shape, frame, depth)), 1..) = (pending.pop(), budget) {
            open.truncate(depth);
            if open.contains(&shape) {
                continue;
            }
            found[shape].push(frame);
            if depth < limits.mapping_depth {
                open.push(shape);
                let usages = &self.shapes[shape].usages;
                budget = budget.saturating_sub(usages.len());
                pending.extend(usages.iter().rev().filter_map(|usage| {
                    Some((usage.shape, frame * *usage.frame.as_ref().ok()?, depth + 1))
                }));
            }
        }
        found
    }

    /// Groups the representations into shapes. A tie never joins two products.
    fn gather<'a>(
        &mut self,
        exchange: &'a Exchange,
        owners: &Owners<'a>,
        mut ties: Vec<[Instance<'a>; 2]>,
    ) {
        let mut main = HashMap::new();
        for (&representation, [definition, _]) in owners.of.iter().filter(|(r, _)| !is_flat(**r)) {
            ties.push([*main.entry(definition).or_insert(representation), representation]);
        }
        let mut tied: HashMap<Instance, Vec<Instance>> = HashMap::new();
        for [a, b] in ties {
            tied.entry(a).or_default().push(b);
            tied.entry(b).or_default().push(a);
        }
        let others =
            exchange.instances_of(entity!("shape_representation")).filter(|&r| is_shape(r));
        for start in owners.of.keys().copied().chain(others) {
            if self.shape_of.contains_key(&start.id()) {
                continue;
            }
            let owner = owners.of.get(&start);
            let definition = owner.map(|[definition, _]| *definition);
            let (mut members, mut seen, mut next) = (vec![start], HashSet::from([start]), 0);
            while let Some(member) = members.get(next) {
                let neighbours = tied.get(member).into_iter().flatten().filter(|other| {
                    let owner = owners.of.get(other).map(|[definition, _]| *definition);
                    owner.is_none_or(|owner| Some(owner) == definition) && seen.insert(**other)
                });
                members.extend(neighbours);
                next += 1;
            }
            for member in &members {
                self.shape_of.entry(member.id()).or_insert(self.shapes.len());
            }
            let names = owner.into_iter().flatten().copied().chain(definition.and_then(product_of));
            self.shapes.push(Shape {
                representations: members.iter().map(|member| member.id()).collect(),
                definition: definition.map(Instance::id),
                names: names.map(Instance::id).collect(),
                ..Shape::default()
            });
        }
    }

    /// Records the use of one shape in another that a relationship makes. The first end is the
    /// component, unless the product structure says that it is the assembly.
    fn relate(&mut self, relationship: Instance, ends: [Instance; 2], context: Option<Instance>) {
        let of_use = attr!("context_dependent_shape_representation.represented_product_relation");
        let of_use = context.and_then(|context| first(context, of_use));
        let usage = of_use.and_then(|shape| first(shape, attr!("property_definition.definition")));
        let mut shapes = ends.map(|end| self.shape_of[&end.id()]);
        let parent = usage.and_then(assembly_of).map(Instance::id);
        let is_reversed = parent.is_some() && self.shapes[shapes[0]].definition == parent;
        let mut frame = transformation(relationship, ends, usize::from(is_reversed));
        if is_reversed {
            shapes.reverse();
            frame = frame.map(|frame| frame.inverse());
        }
        let names = [Some(relationship), context, of_use, usage].into_iter().flatten();
        let names = names.map(Instance::id).collect();
        self.shapes[shapes[1]].usages.push(Usage { shape: shapes[0], frame, names });
    }

    /// Records the uses of shapes that mapped items make. A use of a product may have its mapped
    /// item in a representation of its own, whether or not the assembly lists the item too.
    fn map(&mut self, exchange: &Exchange, owners: &Owners) {
        if exchange.instances_of(entity!("mapped_item")).len() == 0 {
            return;
        }
        let mut defined = HashMap::new();
        let mut holders = Vec::new();
        for (index, shape) in self.shapes.iter().enumerate() {
            defined.entry(shape.definition).or_insert(index);
            let members = shape.representations.iter().filter_map(|&id| exchange.get(id));
            holders.extend(members.map(|member| (index, member, &[][..])));
        }
        let uses = owners.uses.iter().filter_map(|(holder, names)| {
            Some((*defined.get(&Some(assembly_of(names[0])?.id()))?, *holder, &names[..]))
        });
        let mut seen = HashSet::new();
        for (parent, holder, names) in uses.chain(holders) {
            let items = referents(holder, attr!("representation.items"));
            for item in items.filter(|&item| places_a_shape(item)) {
                let Ok([map, source]) = mapped(item) else { continue };
                if let Some(&shape) = self.shape_of.get(&source.id())
                    && seen.insert((parent, item))
                {
                    let frame = (|| {
                        let origin = map.get(attr!("representation_map.mapping_origin"))?;
                        let target = item.get(attr!("mapped_item.mapping_target"))?;
                        motion_mm([origin.instance()?, target.instance()?], [source, holder])
                    })();
                    let names = [item].iter().chain(names).map(|name| name.id()).collect();
                    self.shapes[parent].usages.push(Usage { shape, frame, names });
                }
            }
        }
    }

    /// The top shapes of each file: those of its products that are used in no other. Failing those,
    /// its 2D products count, and failing those, the shapes that belong to no product.
    fn tops(&self, exchange: &Exchange) -> Vec<Vec<usize>> {
        let describing = exchange.instances_of(entity!("property_definition_representation"));
        let used = attr!("property_definition_representation.used_representation");
        let properties: HashSet<InstanceId> =
            describing.filter_map(|link| first(link, used)).map(Instance::id).collect();
        let rank = |shape: &Shape| {
            let main = exchange.get(shape.representations[0])?;
            let is_property = properties.contains(&main.id());
            match (shape.definition.is_some(), is_flat(main)) {
                (true, flat) => Some(u8::from(flat)),
                (false, flat) => (!is_property && !flat).then_some(2),
            }
        };
        let mut ranked = vec![Vec::new(); exchange.file_count()];
        for (index, shape) in self.shapes.iter().enumerate() {
            let file = exchange.file_of(shape.definition.unwrap_or(shape.representations[0]));
            ranked[file].extend(rank(shape).map(|rank| (rank, index)));
        }
        let usages = self.shapes.iter().flat_map(|shape| &shape.usages);
        let placed: HashSet<usize> = usages.map(|usage| usage.shape).collect();
        let tops = ranked.into_iter().map(|ranked| {
            let best = ranked.iter().map(|&(rank, _)| rank).min();
            let best = ranked.iter().filter(|&&(rank, _)| Some(rank) == best);
            let mut candidates: Vec<usize> = best.map(|&(_, shape)| shape).collect();
            // A placed shape is still a root if no root leads to it, as in a cycle.
            candidates.order_by_key(|shape| placed.contains(shape));
            let mut reached = HashSet::new();
            candidates.retain(|&top| self.reach(top, &mut reached));
            candidates
        });
        tops.collect()
    }

    /// Adds a shape and all that it uses to `reached`. False if the shape was there already.
    fn reach(&self, top: usize, reached: &mut HashSet<usize>) -> bool {
        let (before, mut pending) = (reached.len(), vec![top]);
        while let Some(shape) = pending.pop() {
            if reached.insert(shape) {
                pending.extend(self.shapes[shape].usages.iter().map(|usage| usage.shape));
            }
        }
        reached.len() > before
    }

    /// Sets the roots, dropping any that an earlier one uses, and marks all that they use as shown.
    fn show(&mut self, mut roots: Vec<usize>) {
        let mut reached = HashSet::new();
        roots.retain(|&root| self.reach(root, &mut reached));
        self.roots = roots.iter().map(|&root| self.shapes[root].representations[0]).collect();
        reached.into_iter().for_each(|shape| self.shapes[shape].is_shown = true);
    }
}

fn owners(exchange: &Exchange) -> Owners<'_> {
    let mut owners = Owners::default();
    for link in exchange.instances_of(entity!("shape_definition_representation")) {
        let shape = first(link, attr!("property_definition_representation.definition"));
        let used = first(link, attr!("property_definition_representation.used_representation"));
        if let Some(shape) = shape.filter(|shape| shape.is(entity!("product_definition_shape")))
            && let Some(used) = used.filter(|&used| is_shape(used))
        {
            let definition = first(shape, attr!("property_definition.definition")).unwrap_or(shape);
            if definition.is(entity!("product_definition")) || !definition.is_known() {
                owners.of.entry(used).or_insert([definition, shape]);
            } else if assembly_of(definition).is_some() {
                owners.uses.push((used, [definition, shape]));
            }
        }
    }
    owners
}

fn first(instance: Instance<'_>, attribute: Attribute) -> Option<Instance<'_>> {
    referents(instance, attribute).next()
}

fn assembly_of(usage: Instance<'_>) -> Option<Instance<'_>> {
    first(usage, attr!("product_definition_relationship.relating_product_definition"))
}

/// Whether a representation is the shape of a part. Draughting models, the curves of pcurves and
/// others may be a `shape_representation` too, but are not.
fn is_shape(representation: Instance) -> bool {
    representation.is(entity!("shape_representation"))
        && !representation.is_any(&[
            entity!("draughting_model"),
            entity!("presentation_representation"),
            entity!("definitional_representation"),
            entity!("symbol_representation"),
            entity!("shape_dimension_representation"),
        ])
}

pub(super) fn is_flat(representation: Instance) -> bool {
    let dimensions = attr!("geometric_representation_context.coordinate_space_dimension");
    let context = first(representation, attr!("representation.context_of_items"));
    context
        .is_some_and(|context| context.get(dimensions).and_then(|count| count.integer()) == Ok(2))
}

/// The two representations of a relationship, if both are shapes.
fn ends(relationship: Instance<'_>) -> Option<[Instance<'_>; 2]> {
    let end = |attribute| first(relationship, attribute).filter(|&end| is_shape(end));
    let rep_1 = end(attr!("representation_relationship.rep_1"))?;
    Some([rep_1, end(attr!("representation_relationship.rep_2"))?])
}

fn has_transformation(relationship: Instance) -> bool {
    relationship.is(entity!("representation_relationship_with_transformation"))
}

/// Whether an item places one shape in another. Text, symbols and camera images are mapped items
/// too, but do not.
pub(super) fn places_a_shape(item: Instance) -> bool {
    item.is(entity!("mapped_item"))
        && !item.is_any(&[
            entity!("annotation_text"),
            entity!("annotation_text_character"),
            entity!("annotation_symbol"),
            entity!("camera_image"),
            entity!("text_literal"),
        ])
}

/// The map and the representation of a mapped item.
pub(super) fn mapped(item: Instance<'_>) -> Result<[Instance<'_>; 2]> {
    let map = item.get(attr!("mapped_item.mapping_source"))?.instance()?;
    Ok([map, map.get(attr!("representation_map.mapped_representation"))?.instance()?])
}

/// The transform from a relationship's first end to its second, both in millimetres. `component` is
/// the index of the end that is placed in the other.
fn transformation(
    relationship: Instance,
    ends: [Instance; 2],
    component: usize,
) -> Result<DAffine3> {
    if !has_transformation(relationship) {
        return Ok(DAffine3::IDENTITY);
    }
    let operator = attr!("representation_relationship_with_transformation.transformation_operator");
    let operator = relationship.get(operator)?.instance()?;
    if !operator.is(entity!("item_defined_transformation")) {
        let unit = millimetres(ends[1]);
        return Ok(scaling(unit) * placement(operator)? * scaling(unit.recip()));
    }
    let mut items = [
        operator.get(attr!("item_defined_transformation.transform_item_1"))?.instance()?,
        operator.get(attr!("item_defined_transformation.transform_item_2"))?.instance()?,
    ];
    // Each item should be listed by its own end. Some writers give them the other way round.
    let lists = |end: usize, item: usize| {
        referents(ends[end], attr!("representation.items")).any(|listed| listed == items[item])
    };
    // Alibre has the order right and the lists wrong. Nearly every writer places a component by its
    // own origin, so an order that does that is trusted over the lists.
    let is_origin =
        |item| placement(item).is_ok_and(|frame| frame.abs_diff_eq(DAffine3::IDENTITY, 1e-9));
    if !lists(0, 0) && lists(0, 1) && lists(1, 0) && !lists(1, 1) && !is_origin(items[component]) {
        items.reverse();
    }
    motion_mm(items, ends)
}

/// The transform, in millimetres, that takes the placement `origin` in the representation `inner`
/// onto `target` in `outer`.
fn motion_mm([origin, target]: [Instance; 2], [inner, outer]: [Instance; 2]) -> Result<DAffine3> {
    let [from, to] =
        [inner, outer].map(|end| Units { millimetres: millimetres(end), radians: 1.0 });
    let motion = motion(origin, from, target, to)?;
    let frame = scaling(to.millimetres) * motion * scaling(from.millimetres.recip());
    require_in_range(target, frame.to_cols_array().into_iter().filter(|it| it.is_finite()))?;
    match frame.is_finite() && frame.matrix3.determinant().is_normal() {
        true => Ok(frame),
        false => Err(target.warning(Code::Geometry, "the placement of a component has no size")),
    }
}

/// The size of a representation's length unit. A fault in its units is ignored here, and reported
/// when its items are read.
fn millimetres(representation: Instance) -> f64 {
    Units::of(representation).ok().flatten().unwrap_or_default().millimetres
}
