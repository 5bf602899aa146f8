//! Which representations, callouts and planes hold each item.
//!
//! References in STEP run from a holder to what it holds, so an item cannot tell whether anything
//! lists it. One pass builds those reverse tables. They show which annotations nothing lists, so
//! that these are still drawn, and which bare curves belong to the part.

use std::sync::OnceLock;

use callout_core::id::InstanceId;
use callout_core::id::{IdMap, IdSet};
use callout_core::sorting::Sorting;

use super::grouping::overridden;
use crate::part21::{Exchange, Instance, InstanceSet, attr, entity};

/// Real files override an override at most once or twice, so a longer chain is a cycle.
pub(crate) const LONGEST_CHAIN: usize = 16;

/// The kind of representation that a bare curve, point or set is an item of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Shape,
    Construction,
    /// No representation: the curve is that of an edge, and runs on past the edge's ends.
    Edge,
}

#[derive(Debug, Default)]
pub struct Structure {
    /// Styled items and callouts that something lists, and so draws.
    held: InstanceSet,
    /// Representations that list a styled item or a callout themselves, in order of id.
    pub presenting: Vec<InstanceId>,
    /// Representations that are looked at or copied through a map.
    mapped: IdSet,
    /// Cameras through which a sheet looks.
    sheet_cameras: IdSet,
    holders: IdMap<Holder>,
    /// The number of the first file in which a shape has curves or sets of its own.
    wireframe_file: Option<usize>,
    /// The curves of all edges. Filled on first use, as only a file that styles bare curves asks.
    edge_geometry: OnceLock<IdSet>,
    /// For each element of an annotation plane, that plane.
    planes: IdMap<InstanceId>,
    /// Occurrences that nothing lists, by the curve, or curve occurrence, that they are drawn with.
    attached: IdMap<Vec<InstanceId>>,
    /// Over-riding occurrences that nothing lists, by the styled item that they restyle.
    overriding: IdMap<Vec<InstanceId>>,
    /// Curves that have an occurrence of their own.
    styled_curves: IdSet,
    /// Styled items and callouts that nothing lists or draws, in order of id.
    pub orphans: Vec<InstanceId>,
}

impl Structure {
    pub fn new(exchange: &Exchange) -> Self {
        let mut structure = Self::default();
        structure.read_representations(exchange);
        let listed = structure.held.clone();
        structure.read_containers(exchange);
        for map in exchange.instances_of(entity!("representation_map")) {
            let mapped = map.follow(attr!("representation_map.mapped_representation"));
            structure.mapped.extend(mapped.map(|mapped| mapped.id()));
        }
        if exchange.instances_of(entity!("presentation_area")).next().is_some() {
            let cameras = exchange.instances_of(entity!("camera_image")).flat_map(|image| {
                let usage = image.follow(attr!("mapped_item.mapping_source"))?;
                usage.follow(attr!("representation_map.mapping_origin"))
            });
            structure.sheet_cameras.extend(cameras.map(|camera| camera.id()));
        }
        structure.read_unlisted(exchange, &listed);
        structure
    }

    fn read_representations(&mut self, exchange: &Exchange) {
        for representation in exchange.instances_of(entity!("representation")) {
            let holder = if representation.is(entity!("shape_representation")) {
                Some(Holder::Shape)
            } else if representation.is(entity!("constructive_geometry_representation")) {
                Some(Holder::Construction)
            } else {
                None
            };
            let mut presents = false;
            for item in representation.sound_members(attr!("representation.items")) {
                if is_presentation(item) {
                    self.held.insert(item);
                    presents = true;
                } else if let Some(holder) = holder {
                    let is_drawn = item.is(entity!("geometric_set")) || item.is(entity!("curve"));
                    let file = (holder == Holder::Shape && is_drawn).then(|| representation.file());
                    self.wireframe_file = self.wireframe_file.or(file);
                    let elements = item.sound_members(attr!("geometric_set.elements"));
                    self.holders.extend(elements.chain([item]).map(|item| (item.id(), holder)));
                }
            }
            self.presenting.extend(presents.then(|| representation.id()));
        }
    }

    fn read_containers(&mut self, exchange: &Exchange) {
        for callout in exchange.instances_of(entity!("draughting_callout")) {
            let contents = callout.sound_members(attr!("draughting_callout.contents"));
            self.held.extend(contents);
        }
        for plane in exchange.instances_of(entity!("annotation_plane")) {
            for element in plane.sound_members(attr!("annotation_plane.elements")) {
                self.held.insert(element);
                self.planes.insert(element.id(), plane.id());
            }
        }
        for (tile, content) in [
            (
                entity!("fill_area_style_tile_symbol_with_style"),
                attr!("fill_area_style_tile_symbol_with_style.symbol"),
            ),
            (
                entity!("fill_area_style_tile_curve_with_style"),
                attr!("fill_area_style_tile_curve_with_style.styled_curve"),
            ),
            (
                entity!("fill_area_style_tile_coloured_region"),
                attr!("fill_area_style_tile_coloured_region.closed_curve"),
            ),
        ] {
            let contents = exchange.instances_of(tile).flat_map(|tile| tile.follow(content));
            self.held.extend(contents);
        }
    }

    /// Attaches each unlisted occurrence or callout to what it is drawn with, or else makes it an
    /// orphan. `listed` holds the items that representations list directly.
    fn read_unlisted(&mut self, exchange: &Exchange, listed: &InstanceSet) {
        let companions = companion_curves(exchange);
        let mut unlisted = Vec::new();
        for occurrence in exchange.instances_of(entity!("annotation_occurrence")) {
            let held = self.held.contains(occurrence);
            let curve =
                (!companions.is_empty()).then(|| occurrence.follow(attr!("styled_item.item")));
            let curve = curve.and_then(Result::ok).filter(|curve| companions.contains(&curve.id()));
            self.styled_curves.extend(curve.map(|curve| curve.id()));
            if held {
                continue;
            }
            let first_style = std::iter::successors(overridden(occurrence), |&it| overridden(it));
            if let Some(first) = first_style.take(LONGEST_CHAIN).last()
                && overridden(first).is_none()
            {
                self.overriding.entry(first.id()).or_default().push(occurrence.id());
                continue;
            }
            let annotated = || occurrence.follow(attr!("terminator_symbol.annotated_curve")).ok();
            match curve.or_else(annotated) {
                Some(leader) => self.attached.entry(leader.id()).or_default().push(occurrence.id()),
                None => unlisted.push(occurrence),
            }
        }
        let callouts = exchange.instances_of(entity!("draughting_callout"));
        let mut relating = IdMap::default();
        for link in exchange.instances_of(entity!("draughting_callout_relationship")) {
            let from =
                link.follow(attr!("draughting_callout_relationship.relating_draughting_callout"));
            let to =
                link.follow(attr!("draughting_callout_relationship.related_draughting_callout"));
            relating.extend(to.ok().zip(from.ok()).map(|(to, from)| (to.id(), from.id())));
        }
        for callout in callouts {
            let contents = || callout.sound_members(attr!("draughting_callout.contents"));
            if self.held.contains(callout) || contents().all(|own| listed.contains(own)) {
                continue;
            }
            // The value of a dimension may be tied to it by nothing but a relationship.
            let leader =
                relating.get(&callout.id()).filter(|leader| !relating.contains_key(leader));
            match leader {
                Some(&leader) => self.attached.entry(leader).or_default().push(callout.id()),
                None => unlisted.push(callout),
            }
        }
        if unlisted.is_empty() {
            return;
        }

        let styled = exchange.instances_of(entity!("styled_item"));
        let wrapped: IdSet = styled
            .filter(|&styled| self.held.contains(styled))
            .flat_map(|styled| styled.follow(attr!("styled_item.item")).map(|item| item.id()))
            .collect();
        self.orphans = unlisted.iter().map(|i| i.id()).filter(|id| !wrapped.contains(id)).collect();
        self.orphans.order();
    }

    /// Whether a shape has curves or sets of its own, in any of the first `files` files.
    pub fn has_wireframe(&self, files: usize) -> bool {
        self.wireframe_file.is_some_and(|file| file < files)
    }

    pub fn is_held(&self, item: Instance<'_>) -> bool {
        self.held.contains(item)
    }

    pub fn is_mapped(&self, representation: InstanceId) -> bool {
        self.mapped.contains(&representation)
    }

    pub fn is_sheet_camera(&self, camera: InstanceId) -> bool {
        self.sheet_cameras.contains(&camera)
    }

    pub fn plane_of(&self, element: InstanceId) -> Option<InstanceId> {
        self.planes.get(&element).copied()
    }

    pub fn holder(&self, item: Instance<'_>) -> Option<Holder> {
        let is_of_edge = || {
            let edge_geometry = self.edge_geometry.get_or_init(|| {
                let edges = item.exchange().instances_of(entity!("edge_curve"));
                let curves = edges.flat_map(|edge| edge.follow(attr!("edge_curve.edge_geometry")));
                let with_basis = |curve: Instance<'_>| {
                    let basis = curve.follow(attr!("surface_curve.curve_3d")).unwrap_or(curve);
                    [curve.id(), basis.id()]
                };
                curves.flat_map(with_basis).collect()
            });
            edge_geometry.contains(&item.id())
        };
        let listed = self.holders.get(&item.id()).copied();
        listed.or_else(|| (item.is(entity!("curve")) && is_of_edge()).then_some(Holder::Edge))
    }

    /// The unlisted items that are drawn with `leader`: the terminators of a curve occurrence, the
    /// occurrences of a fill's boundary or a text's associated curve, or a callout's related
    /// callouts.
    pub fn attached(&self, leader: InstanceId) -> &[InstanceId] {
        self.attached.get(&leader).map_or(&[], Vec::as_slice)
    }

    /// The unlisted occurrences that restyle a styled item, or a part of it.
    pub fn overriding(&self, styled: InstanceId) -> &[InstanceId] {
        self.overriding.get(&styled).map_or(&[], Vec::as_slice)
    }

    pub fn has_occurrence(&self, curve: InstanceId) -> bool {
        self.styled_curves.contains(&curve)
    }
}

pub(crate) fn is_presentation(item: Instance<'_>) -> bool {
    item.is(entity!("styled_item")) || item.is(entity!("draughting_callout"))
}

/// Whether an item has no picture, and is listed only for others to refer to.
pub(crate) fn is_auxiliary(item: Instance<'_>) -> bool {
    [
        entity!("placement"),
        entity!("planar_extent"),
        entity!("camera_model"),
        entity!("symbol_target"),
        entity!("cartesian_transformation_operator"),
        entity!("direction"),
        entity!("plane"),
        entity!("light_source"),
        entity!("descriptive_representation_item"),
        entity!("measure_representation_item"),
        entity!("value_representation_item"),
    ]
    .into_iter()
    .any(|kind| item.is(kind))
}

/// The boundaries of fills and the associated curves of texts.
fn companion_curves(exchange: &Exchange) -> IdSet {
    let owners = [
        (entity!("annotation_fill_area"), attr!("annotation_fill_area.boundaries")),
        super::text::ASSOCIATED_CURVES[0],
        super::text::ASSOCIATED_CURVES[1],
        super::text::ASSOCIATED_CURVES[2],
    ];
    let curves = owners.into_iter().flat_map(|(owner, list)| {
        exchange.instances_of(owner).flat_map(move |owner| owner.sound_members(list))
    });
    curves.map(|curve| curve.id()).collect()
}
