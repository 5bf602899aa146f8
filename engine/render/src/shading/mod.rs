//! What both renderers need to draw a scene's bodies, and to let them hide its items.
//!
//! Faces are drawn first, apart from everything else, into two images: their lit colours, and for
//! each pixel the depth behind which ink is hidden. Items are then painted over the colours as in
//! any scene, each looking up the depth for itself. Hardware depth testing was turned down: it
//! compares a line's whole width with the face beneath, and so either eats into edges or needs a
//! bias that lets hidden ones through thin walls. It could not draw hidden annotations fainter in
//! one pass either, and would need a depth buffer from every host.
//!
//! | Module | Gives |
//! |---|---|
//! | `projection` | A measure of depth and the eye's axes, from any viewport |
//! | `colours`, `light` | The colour of each face, and how it is lit |
//! | `halo` | The rim in the paper's colour around ink on a face of like colour |
//! | `analysis`, `silhouette` | What is worked out once for a mesh; its outline in each picture |
//! | `depth` | The test of ink against the depth image |
//! | `rasteriser` | The two images on the CPU. `gpu::faces` makes them on the GPU. |
//! | `underlays` | The scans that lie beneath a sheet, where other views have faces |

mod analysis;
mod colours;
mod depth;
mod halo;
mod light;
mod projection;
mod rasteriser;
mod silhouette;
mod underlays;

pub(crate) use analysis::{Analyses, LastAnalyses};
pub(crate) use colours::{BodyColours, FaceColours};
pub(crate) use depth::{DepthImage, DepthPlane};
pub(crate) use halo::{halo, halo_strength, halo_width};
pub(crate) use projection::Projection;
pub(crate) use rasteriser::{Pixel, TILE_SIZE, over};
pub(crate) use underlays::Underlays;

use callout_core::geometry::Bounds;
use callout_core::scene::{Appearance, Body, Item, PartStyle, Role, Scene, Viewport};
use callout_core::sorting::Sorting;
use callout_core::tessellate::weight;

/// The opacity of an annotation behind a face.
pub(crate) const HIDDEN_ANNOTATION: f32 = 0.4;
/// The opacity of an edge behind a face, in the style that shows hidden edges.
const HIDDEN_EDGE: f32 = 0.3;
/// The widest border of a tile, in pixels. A line wider than twice this may be cut wrongly where
/// tiles meet.
const WIDEST_BORDER: f64 = 64.0;

/// The passes that paint items over a shaded part, in paint order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// Edges, silhouettes and the hatching of sections.
    Part,
    /// What faces hide of the annotations. It is painted whole into a layer, which is then made
    /// faint, so that strokes that overlap leave no blots.
    Hidden,
    Annotations,
    Highlights,
}

impl Pass {
    /// The passes that together paint each item once. `Hidden` repeats the annotations.
    pub const DISTINCT: [Self; 3] = [Self::Part, Self::Annotations, Self::Highlights];

    /// Whether an item of a scene, or its highlight, is painted in this pass.
    pub fn holds(self, scene: &Scene, item: &Item, is_highlight: bool) -> bool {
        match item.role() {
            // An outline holds from one direction only, so silhouettes take its place.
            Role::Outline if !scene.has_exact_lines() => false,
            _ if is_highlight => self == Self::Highlights,
            Role::Annotation => matches!(self, Self::Hidden | Self::Annotations),
            _ => self == Self::Part,
        }
    }
}

/// The bodies of one scene, as an appearance shows them.
pub struct Shading<'a> {
    pub scene: &'a Scene,
    pub appearance: &'a Appearance,
    pub colours: &'a FaceColours,
    pub analyses: &'a Analyses,
}

impl<'a> Shading<'a> {
    /// Whether a picture has faces. One that has none is painted without this module.
    pub fn applies(scene: &Scene, appearance: &Appearance) -> bool {
        let has_faces = match scene.part_style() {
            PartStyle::Wire => false,
            PartStyle::Shaded => true,
            _ => !scene.has_exact_lines() || !appearance.tinted_faces.is_empty(),
        };
        has_faces && appearance.part && scene.bodies().len() > 0
    }

    /// How far past its sides a tile must be painted, in pixels: a line is tested against the depth
    /// at its centre, and a halo comes from the ink beside it.
    pub fn border(scene: &Scene, viewport: &Viewport, appearance: &Appearance) -> u32 {
        let reach = scene.items().map(|(_, item)| item.reach()).fold(0.0, f64::max)
            * viewport.pixels_per_mm();
        (reach + weight::spread(appearance) + halo_width(appearance) as f64)
            .ceil()
            .min(WIDEST_BORDER) as u32
    }

    /// Whether faces are shaded. Otherwise they have the paper's colour, and only hide lines.
    pub fn is_lit(&self) -> bool {
        self.scene.part_style() == PartStyle::Shaded
    }

    /// The factors on the opacity of visible and of hidden ink in a pass. `None` if it is not
    /// depth-tested.
    pub fn opacities(&self, pass: Pass) -> Option<[f32; 2]> {
        match pass {
            Pass::Part if self.scene.has_exact_lines() => None,
            Pass::Part if self.scene.part_style() == PartStyle::Dashed => Some([1.0, HIDDEN_EDGE]),
            Pass::Part => Some([1.0, 0.0]),
            Pass::Hidden => Some([0.0, 1.0]),
            // In a line drawing no face hides annotations.
            Pass::Annotations => self.is_lit().then_some([1.0, 0.0]),
            Pass::Highlights => None,
        }
    }

    /// Whether any annotation or highlight could get a halo. Most pictures are spared the work.
    pub fn needs_halos(&self) -> bool {
        let annotations = self.scene.items().filter(|(_, item)| item.role() == Role::Annotation);
        let mut inks: Vec<_> =
            annotations.flat_map(|(_, item)| item.marks()).map(|mark| mark.ink).collect();
        inks.dedup();
        let plain = inks.into_iter().map(|ink| self.appearance.ink(ink));
        let mut colours = plain.chain(self.appearance.highlights.values().copied());
        let paper = self.appearance.opaque_paper().luminance();
        let [darkest, lightest] = self.colours.luminances;
        self.is_lit()
            && colours.any(|colour| {
                let ink = colour.luminance();
                halo_strength(ink, ink.max(darkest).min(lightest), paper) > 0.0
            })
    }

    pub fn bounds(&self) -> Bounds {
        self.scene.bodies().map(|(_, body)| body.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Whether the lines of a pass are tested against the very planes of the faces.
    pub fn is_tested_closely(&self, pass: Pass) -> bool {
        pass == Pass::Part && self.scene.thin_walls
    }

    /// The bodies whose faces a picture may show, in the scene's order.
    pub fn bodies_in(&self, viewport: &Viewport) -> Vec<(&'a Body, &'a BodyColours)> {
        self.bodies_where(viewport, |colours| colours.has_opaque || colours.has_translucent)
    }

    fn bodies_where(
        &self,
        viewport: &Viewport,
        wanted: impl Fn(&BodyColours) -> bool,
    ) -> Vec<(&'a Body, &'a BodyColours)> {
        let window = viewport.rect().inflated(self.appearance.thinnest_line);
        let bodies = self.scene.bodies().map(|(_, body)| body).zip(&self.colours.bodies);
        bodies
            .filter(|(_, colours)| wanted(colours))
            .filter(|(body, _)| viewport.pixel_bounds(body.bounds()).intersects(window))
            .collect()
    }
}

/// The indices of those bodies that can be seen through, from the farthest to the nearest.
///
/// Each is blended back sides first. That is exact for convex bodies that stand apart, and
/// elsewhere only alters which of two colours counts for more.
pub(crate) fn blend_order(bodies: &[(&Body, &BodyColours)], projection: &Projection) -> Vec<usize> {
    let mut order: Vec<_> = (0..bodies.len()).filter(|&i| bodies[i].1.has_translucent).collect();
    let height = |i: usize| projection.to_eye.row(2).dot(bodies[i].0.bounds().centre());
    order.order_by(|&a, &b| height(a).total_cmp(&height(b)));
    order
}
