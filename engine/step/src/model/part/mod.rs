//! Reads the part that annotations are about into a [`Part`].
//!
//! `assembly` knows where each shape representation lies. `walk` goes through their items, and
//! hands faces and edges to `topology`, surfaces that are in no face to `bounded_surface`, and
//! triangles to `tessellated`. `wild` refuses what lies absurdly far out, and `omitted` reports the
//! shapes that no walk reaches.

mod assembly;
mod bounded_surface;
#[cfg(test)]
mod corpus_tests;
mod expand;
mod external;
mod omitted;
mod tessellated;
#[cfg(test)]
mod tests;
mod topology;
mod walk;
mod wild;

pub use self::assembly::Assembly;
pub use self::omitted::omitted;
use callout_core::diagnostic::Diagnostics;
use callout_core::limits::Limits;
use callout_core::solid::Part;

use self::walk::Walk;
use super::structure::{is_auxiliary, is_presentation};
use super::text::is_text;
use super::units::Units;
use crate::part21::{Instance, entity};

/// Reads one solid, shell, face, edge or set as a part of its own.
pub(crate) fn read_item(
    item: Instance,
    units: Units,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Part {
    Walk::new(limits, &|_| false, diagnostics).items([(item, units, None)])
}

/// Whether an item is topology or tessellated part geometry, not a curve, a point or a set of them.
pub(crate) fn is_part_item(item: Instance) -> bool {
    let kinds = [
        entity!("solid_model"),
        entity!("topological_representation_item"),
        entity!("shell_based_surface_model"),
        entity!("face_based_surface_model"),
        entity!("shell_based_wireframe_model"),
        entity!("edge_based_wireframe_model"),
        entity!("bounded_surface"),
        entity!("tessellated_solid"),
        entity!("tessellated_shell"),
        entity!("tessellated_wire"),
        entity!("tessellated_face"),
        entity!("tessellated_edge"),
    ];
    item.is_any(&kinds) && !item.is(entity!("vertex"))
}

/// Whether an item of a shape representation may be something to see, and is not an annotation.
fn has_a_shape(item: Instance) -> bool {
    let is_geometry = item.is_any(&[
        entity!("geometric_representation_item"),
        entity!("topological_representation_item"),
    ]);
    let is_other = is_auxiliary(item) || is_presentation(item) || is_text(item);
    let is_other = is_other || item.is_any(&[entity!("mapped_item"), entity!("vector")]);
    !item.is_known() || item.is(entity!("surface")) || is_geometry && !is_other
}
