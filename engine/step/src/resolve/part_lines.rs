//! The items of the part in each style: edges, silhouettes, and the hatching of a section.

use callout_core::parallel::*;
use callout_core::scene::{
    Body, BodyId, Colour, Item, LineDrawing, Mark, PartStyle, Pens, Role, Stroke,
};
use callout_core::solid::{EdgeKind, Line, LineKind, hatchings};
use callout_core::sorting::Sorting;

use super::part_drawing::{ItemList, Occurrence, PartDrawing, PlacedPart};

/// A curve within this share of its part's size of a cutting plane lies in it, and is kept.
const IN_PLANE: f64 = 1e-6;

impl PartDrawing<'_> {
    /// As [`Self::draw`], once each occurrence that needs a body has one.
    pub fn lines(
        &mut self,
        occurrences: &[Occurrence],
        made: Vec<Option<Body>>,
        all_bodies: &mut Vec<Body>,
    ) -> (Vec<Item>, Option<Vec<Item>>) {
        let (first, style) = (all_bodies.len(), self.view.style);
        let (mut list, mut parts) = (ItemList::default(), Vec::new());
        for (occurrence, body) in occurrences.iter().zip(made) {
            if style == PartStyle::Wire || body.is_none() {
                self.wire(occurrence, &mut list);
            }
            let Some(body) = body else { continue };
            let has_faces = !body.mesh.triangles.is_empty();
            self.edges(
                occurrence,
                &body,
                has_faces.then(|| BodyId::new(all_bodies.len())),
                &mut list,
            );
            if has_faces {
                all_bodies.push(body);
                parts.push(occurrence.part);
            }
        }
        let (mut whole, bodies) = (list.in_paint_order(), &all_bodies[first..]);
        let id = |index: usize| BodyId::new(first + index);
        let meshes: Vec<_> = bodies.iter().map(|body| (&*body.mesh, body.placement)).collect();
        whole.extend(hatchings(&meshes).into_iter().map(|hatching| {
            let (index, kind) = (hatching.body, LineKind::Hatch);
            // Where hidden lines are removed, the pens are chosen afterwards.
            let width =
                parts[index].stroke.width() / if style == PartStyle::Wire { 2.0 } else { 1.0 };
            let mark =
                Mark::line(self.colour(parts[index], kind), hatching.lines, Stroke::solid(width));
            let mut item = bodies[index].item(id(index), hatching.face, kind, mark);
            item.scale = parts[index].scale;
            item
        }));

        let is_exact = self.is_on_sheet || self.options.exact_lines && style != PartStyle::Shaded;
        let (mut items, whole) = if is_exact && style != PartStyle::Wire && !bodies.is_empty() {
            let pens = (!self.is_on_sheet).then(|| Pens::for_part(bodies));
            let drawing = LineDrawing { bodies, first, camera: &self.view.camera, style, pens };
            let silhouettes = self.silhouettes(&drawing, &parts);
            let lines: Vec<&Item> = whole.iter().chain(&silhouettes).collect();
            (drawing.draw(&lines, |_, _| true), Some(whole))
        } else {
            (whole, None)
        };
        // A sheet is never turned, so it needs its bodies only to shade them.
        if style == PartStyle::Wire || self.is_on_sheet && style != PartStyle::Shaded {
            all_bodies.truncate(first);
            items.iter_mut().for_each(|item| item.body = None);
        }
        (items, whole)
    }

    fn wire(&mut self, occurrence: &Occurrence, items: &mut ItemList) {
        let Occurrence { part, placed, .. } = *occurrence;
        self.report(placed.outline_faults());
        let camera = self.view.camera.within(&part.to_scene);
        let clipping = self.view.clipping.as_ref().map(|clipping| {
            let size = placed.brep.edge_bounds().transformed(&placed.frame).size().length();
            (clipping.transformed(&part.to_scene.inverse()), size * IN_PLANE)
        });
        let edges = placed.edges().map(|line| (Role::Edge, line));
        let outlines = placed.outlines(&camera).map(|line| (Role::Outline, line));
        for (role, mut line) in edges.chain(outlines) {
            if let Some((clipping, margin)) = &clipping {
                line.path = clipping.clip(&line.path, -margin);
            }
            let colour = self.given_colour(&line).unwrap_or(part.colour);
            items.add(self.item(part, role, &line, colour), part, &line);
        }
    }

    /// Adds the edges of a body's mesh; in a wire picture, only those that a section has made.
    fn edges(&self, at: &Occurrence, body: &Body, id: Option<BodyId>, items: &mut ItemList) {
        let is_wire = self.view.style == PartStyle::Wire;
        for edge in &body.mesh.edges {
            let is_cut =
                edge.faces.first().is_some_and(|&face| body.mesh.faces[face].id == edge.id);
            let kind = match edge.kind {
                _ if is_wire && !is_cut => continue,
                EdgeKind::Seam => continue,
                EdgeKind::Sharp => LineKind::Edge,
                EdgeKind::Tangent => LineKind::Tangent,
            };
            let line: Line = at.placed.line(edge.id, edge.path.clone(), &edge.names);
            let colour = self.given_colour(&line).unwrap_or_else(|| self.colour(at.part, kind));
            let mut item = self.item(at.part, Role::Edge, &line, colour);
            (item.body, item.line) = (id, Some(kind));
            items.add(item, at.part, &line);
        }
    }

    fn silhouettes(&self, drawing: &LineDrawing, parts: &[&PlacedPart]) -> Vec<Item> {
        let pens = parts
            .iter()
            .map(|part| (self.colour(part, LineKind::Silhouette), part.stroke.clone(), part.scale));
        let bodies = drawing.bodies.par_iter().zip(pens.collect::<Vec<_>>()).enumerate();
        let items = bodies.flat_map_iter(|(index, (body, (colour, stroke, scale)))| {
            let id = BodyId::new(drawing.first + index);
            let mut items = body.silhouettes(id, drawing.camera, colour, &stroke);
            items.iter_mut().for_each(|item| item.scale = scale);
            items
        });
        let mut items: Vec<Item> = items.collect();
        items.order_by_key(super::position);
        items
    }

    /// The file's colour for a curve, which is used only where faces have the file's colours too.
    fn given_colour(&self, line: &Line) -> Option<Colour> {
        let is_shaded = self.view.style == PartStyle::Shaded && !self.is_on_sheet;
        let colours = is_shaded.then(|| self.cache.wireframe_colours(self.model))?;
        [line.id].iter().chain(&line.geometry).find_map(|id| colours.get(id).copied())
    }

    fn colour(&self, part: &PlacedPart, kind: LineKind) -> Colour {
        let is_own = self.is_on_sheet || self.view.style == PartStyle::Wire;
        if is_own { part.colour } else { self.view.style.colour(kind) }
    }
}
