//! The bodies of an overlay.

use callout_core::id::IdMap;
use callout_core::scene::{Body, Colour, FaceStyle, PartStyle, Scene};

use super::{FaceChange, FaceRevision};
use crate::diff::{EditKind, Overlay};

const UNCHANGED: Colour = Colour::rgb(240, 240, 240);
/// The share of the new file's colour on a face with a new surface.
const STRONG: f32 = 0.7;
/// The share of the new file's colour on a face with only a new border or colour.
const PALE: f32 = 0.2;
/// The opacity of a face that has gone.
const GONE: u8 = 130;

/// The new bodies with their changed faces tinted, and then the old faces that have gone.
pub(in crate::diff) fn tinted_bodies<'a>(
    changes: impl Iterator<Item = &'a FaceChange>,
    before: &Scene,
    after: &Scene,
) -> Vec<Body> {
    let [mut old, mut new] = <[IdMap<Vec<(&FaceRevision, Colour)>>; 2]>::default();
    for change in changes {
        let is_new = |face: &FaceRevision| match change.kind {
            EditKind::Restyled => false,
            EditKind::Added => true,
            _ => !face.surface_stays,
        };
        if let Some(face) = &change.new {
            let tint = UNCHANGED.towards(Overlay::NEW, if is_new(face) { STRONG } else { PALE });
            new.entry(face.id).or_default().push((face, tint));
        }
        // An old face on a surface that is still there is left out: it would z-fight with the new.
        if let Some(face) = change.old.as_ref().filter(|face| is_new(face)) {
            old.entry(face.id).or_default().push((face, Colour { a: GONE, ..Overlay::OLD }));
        }
    }

    let mut bodies: Vec<_> =
        after.bodies().map(|(_, body)| recoloured(body, &new, UNCHANGED)).collect();
    // Old faces show only when shaded. In other styles they would be paper, and hide lines.
    if after.part_style() == PartStyle::Shaded {
        let gone = before.bodies().map(|(_, body)| recoloured(body, &old, Colour::TRANSPARENT));
        let gone = gone.filter(|body| body.styles.iter().any(|style| style.front.a > 0));
        bodies.extend(gone.map(|body| Body {
            holders: Default::default(),
            path: Default::default(),
            ..body
        }));
    }
    bodies
}

fn recoloured(
    body: &Body,
    colours: &IdMap<Vec<(&FaceRevision, Colour)>>,
    otherwise: Colour,
) -> Body {
    // Either test may fail: a sheet moves the product, and a saved view may reach it by another
    // path.
    let is_here = |face: &FaceRevision| {
        face.placement.abs_diff_eq(body.placement, 1e-9)
            || body.path.iter().map(|component| &component.id).eq(&face.path)
    };
    let styles = body.mesh.faces.iter().zip(body.styles.iter()).map(|(face, style)| {
        let found = colours.get(&face.id).into_iter().flatten().find(|(face, _)| is_here(face));
        // A face that the file makes translucent, such as a housing's, stays so.
        let unchanged = |own: Colour| Colour { a: own.a.min(otherwise.a), ..otherwise };
        let colours =
            [style.front, style.back].map(|own| found.map_or(unchanged(own), |found| found.1));
        FaceStyle::new(colours, style.layers.clone())
    });
    Body { styles: styles.collect(), ..body.clone() }
}
