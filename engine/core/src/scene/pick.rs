//! What is drawn at a pixel.

use glam::{DAffine3, DVec2, DVec3};

use super::{Appearance, Area, Item, ItemId, Mark, Primitive, Scene, Viewport};
use crate::geometry::{Path, Rect};

/// How far chords may stray from curves, in pixels.
const FLATNESS: f64 = 0.25;

impl Scene {
    /// The item drawn at a pixel, or the nearest within `radius` pixels of it.
    ///
    /// Curves and text win over the hatch or fill behind them. What the appearance hides, or a
    /// fill covers, is not found, and nor is an edge behind a face.
    pub fn pick(
        &self,
        viewport: &Viewport,
        appearance: &Appearance,
        pixel: DVec2,
        radius: f64,
    ) -> Option<ItemId> {
        let query = PickQuery { viewport, appearance, pixel, radius };
        let mut best: Option<(f64, ItemId)> = None;
        for (id, item) in query.candidates(self).rev() {
            for mark in item.marks().iter().rev().filter(|mark| query.is_near(mark)) {
                let (distance, covers) = query.distance(mark);
                let is_best = distance <= radius && best.is_none_or(|(least, _)| distance < least);
                if is_best && !query.is_hidden(self, item, mark) {
                    best = Some((distance, id));
                }
                if covers {
                    return best.map(|(_, id)| id);
                }
            }
        }
        best.map(|(_, id)| id)
    }
}

impl Viewport {
    /// The point of a plane that is drawn at a pixel, unless the plane is seen edge on or the
    /// point is behind the eye.
    pub fn unproject(&self, pixel: DVec2, origin: DVec3, normal: DVec3) -> Option<DVec3> {
        // The pixel's column and row are each a plane in the scene; the point is where three meet.
        let matrix = self.to_pixels();
        let [column, row] = [0, 1].map(|axis| matrix.row(axis) - matrix.row(3) * pixel[axis]);
        let [a, b] = [column, row].map(|plane| plane.dot(origin.extend(1.0)));
        let (column, row) = (column.truncate(), row.truncate());
        let volume = column.dot(row.cross(normal));
        let is_seen = volume.abs() > 1e-9 * column.length() * row.length() * normal.length();
        let point = origin - (row.cross(normal) * a + normal.cross(column) * b) / volume;
        (is_seen && self.project(point).is_some()).then_some(point)
    }
}

pub(super) struct PickQuery<'a> {
    pub viewport: &'a Viewport,
    pub appearance: &'a Appearance,
    pub pixel: DVec2,
    pub radius: f64,
}

impl PickQuery<'_> {
    fn reach(&self) -> Rect {
        Rect::around([self.pixel]).inflated(self.radius)
    }

    fn tolerance(&self) -> f64 {
        FLATNESS / self.viewport.pixels_per_mm()
    }

    /// The shown items that may have ink within the radius, in paint order.
    pub fn candidates<'s>(
        &self,
        scene: &'s Scene,
    ) -> impl DoubleEndedIterator<Item = (ItemId, &'s Item)> {
        let ids = scene.items_in(self.viewport, self.reach()).into_iter();
        ids.filter_map(|id| Some((id, scene.item(id)?)))
            .filter(|(_, item)| self.appearance.shows(item))
    }

    /// Whether a face hides a line of the part where it passes the pixel.
    fn is_hidden(&self, scene: &Scene, item: &Item, mark: &Mark) -> bool {
        let (Some(_), Primitive::Curve(curve)) = (item.body(), &mark.primitive) else {
            return false;
        };
        self.nearest(&curve.path).is_some_and(|(_, point)| {
            scene.is_behind_a_face(item, point, self.viewport, self.appearance)
        })
    }

    fn is_near(&self, mark: &Mark) -> bool {
        self.viewport.pixel_bounds(mark.bounds().inflated(mark.reach())).intersects(self.reach())
    }

    /// How far the mark is in pixels, and whether it hides what was painted at the pixel before.
    fn distance(&self, mark: &Mark) -> (f64, bool) {
        // Inside a figure counts as a little way off, so that a curve across it can be picked.
        let boxed = |rect: Rect, frame: &DAffine3| {
            let corners = rect.corners().map(|corner| frame.transform_point3(corner.extend(0.0)));
            self.outside(&corners).max(self.radius / 3.0)
        };
        let beside = |area: &Area| {
            let nearest = self.nearest(&area.boundary.clone().transformed(&area.frame));
            nearest.map_or(f64::INFINITY, |(distance, _)| distance.max(self.radius))
        };
        match &mark.primitive {
            Primitive::Curve(curve) => {
                let width =
                    self.appearance.line_width(&curve.stroke, self.viewport.pixels_per_mm());
                let nearest = self.nearest(&curve.path);
                (
                    nearest
                        .map_or(f64::INFINITY, |(distance, _)| (distance - width / 2.0).max(0.0)),
                    false,
                )
            }
            Primitive::Text(text) => (boxed(text.ink_box(), &text.frame), false),
            Primitive::Symbol(symbol) => (boxed(symbol.shape.bounds(), &symbol.frame), false),
            Primitive::Fill(area) if self.is_in(area) => (self.radius, true),
            Primitive::Hatch(hatch) if self.is_in(&hatch.area) => (self.radius, false),
            Primitive::Fill(area) => (beside(area), false),
            Primitive::Hatch(hatch) => (beside(&hatch.area), false),
            Primitive::Triangles(mesh) => {
                let corners =
                    mesh.indices.iter().map(|triangle| triangle.map(|i| mesh.points[i as usize]));
                (corners.map(|corners| self.outside(&corners)).fold(f64::INFINITY, f64::min), false)
            }
        }
    }

    /// The distance in pixels to a path, and its nearest point.
    pub fn nearest(&self, path: &Path) -> Option<(f64, DVec3)> {
        let contours = path.flatten(self.tolerance());
        let chords = contours.iter().flat_map(|contour| chords(&contour.points, false));
        chords.filter_map(|chord| self.nearest_on(chord)).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn nearest_on(&self, [a, b]: [DVec3; 2]) -> Option<(f64, DVec3)> {
        let (from, to) = (self.viewport.project(a)?, self.viewport.project(b)?);
        let share = (self.pixel - from).dot(to - from) / from.distance_squared(to);
        let share = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 };
        // In perspective, equal steps on the screen are not equal steps along the chord.
        let [near, far] =
            [a, b].map(|point| self.viewport.to_pixels().row(3).dot(point.extend(1.0)));
        let along = share * near / (share * near + (1.0 - share) * far);
        Some((from.lerp(to, share).distance(self.pixel), a.lerp(b, along)))
    }

    /// The distance in pixels to a polygon: 0 inside it.
    fn outside(&self, corners: &[DVec3]) -> f64 {
        if self.crossings(corners.iter().copied()) % 2 == 1 {
            return 0.0;
        }
        let sides = chords(corners, true).filter_map(|side| self.nearest_on(side));
        sides.map(|(distance, _)| distance).fold(f64::INFINITY, f64::min)
    }

    fn is_in(&self, area: &Area) -> bool {
        let contours = area.boundary.flatten(self.tolerance());
        let placed = contours
            .iter()
            .map(|contour| contour.points.iter().map(|&p| area.frame.transform_point3(p)));
        placed.map(|ring| self.crossings(ring)).sum::<usize>() % 2 == 1
    }

    /// How often a ray from the pixel to the right crosses a ring.
    fn crossings(&self, ring: impl Iterator<Item = DVec3> + Clone) -> usize {
        let seen = ring.filter_map(|point| Some(self.viewport.project(point)? - self.pixel));
        let sides = seen.clone().zip(seen.cycle().skip(1));
        sides
            .filter(|&(a, b)| (a.y <= 0.0) != (b.y <= 0.0) && (a.perp_dot(b) > 0.0) == (b.y > a.y))
            .count()
    }
}

/// The sides of a polyline. A lone point is a side of no length.
fn chords(points: &[DVec3], closed: bool) -> impl Iterator<Item = [DVec3; 2]> {
    let back = points.last().zip(points.first()).filter(|_| closed || points.len() == 1);
    points.array_windows().copied().chain(back.map(|(&last, &first)| [last, first]))
}

#[cfg(test)]
mod tests {
    use crate::scene::SnapKind;
    use glam::{dvec2, dvec3};

    use super::*;
    use crate::geometry::Camera;
    use crate::scene::{Colour, Curve, Ink, Stroke};

    fn curve(path: Path) -> Item {
        let curve = Curve { path, stroke: Stroke::solid(0.0) };
        Item::new(vec![Mark::new(Colour::BLACK, Primitive::Curve(curve))])
    }

    fn line(a: [f64; 2], b: [f64; 2]) -> Item {
        curve(Path::polyline([a, b].map(|[x, y]| dvec3(x, y, 0.0))))
    }

    fn square(centre: f64, half: f64) -> Path {
        Path::polygon(
            Rect::around([DVec2::splat(centre)]).inflated(half).corners().map(|p| p.extend(0.0)),
        )
    }

    /// Ten pixels to the millimetre.
    fn sheet() -> Viewport {
        Viewport::fitting(Camera::default(), Rect::new(0.0, 0.0, 100.0, 100.0), [1000, 1000])
    }

    fn pick(scene: &Scene, appearance: &Appearance, x: f64, y: f64) -> Option<usize> {
        scene.pick(&sheet(), appearance, dvec2(x * 10.0, 1000.0 - y * 10.0), 5.0).map(ItemId::index)
    }

    #[test]
    fn the_nearest_shown_curve_is_picked() {
        let mut upper = line([0.0, 10.6], [50.0, 10.6]);
        upper.layers = ["upper".into()].into();
        let scene = Scene::from_items(vec![
            line([0.0, 10.0], [50.0, 10.0]),
            upper,
            curve(square(70.0, 9.0)),
        ]);
        let mut appearance = Appearance::default();
        assert_eq!(pick(&scene, &appearance, 20.0, 10.2), Some(0));
        assert_eq!(pick(&scene, &appearance, 20.0, 10.4), Some(1));
        assert_eq!(pick(&scene, &appearance, 20.0, 11.3), None);
        assert_eq!(pick(&scene, &appearance, 70.0, 70.0), None, "an outline is hollow");
        appearance.hidden_layers.insert("upper".into());
        assert_eq!(pick(&scene, &appearance, 20.0, 10.4), Some(0));
    }

    #[test]
    fn a_fill_hides_what_is_under_it_except_in_its_holes() {
        let mut boundary = square(50.0, 20.0);
        boundary.append(&square(50.0, 5.0));
        let mask = Item::new(vec![Mark {
            ink: Ink::Paper,
            primitive: Primitive::from(Area::new(boundary)),
        }]);
        let scene = Scene::from_items(vec![
            line([0.0, 50.0], [99.0, 50.0]),
            mask,
            line([35.0, 0.0], [35.0, 99.0]),
        ]);
        let at = |x, y| pick(&scene, &Appearance::default(), x, y);
        assert_eq!(
            [at(40.0, 50.0), at(50.0, 50.0), at(50.0, 53.0), at(35.3, 40.0)],
            [Some(1), Some(0), None, Some(2)]
        );
    }

    #[test]
    fn snaps_to_ends_corners_centres_and_middles_before_curves() {
        let circle = Path::ellipse(dvec3(70.0, 20.0, 0.0), DVec3::X * 8.0, DVec3::Y * 8.0);
        let scene = Scene::from_items(vec![
            line([10.0, 10.0], [30.0, 10.0]),
            curve(circle),
            curve(square(70.0, 9.0)),
        ]);
        let at = |x: f64, y: f64| {
            let snap = scene.snap(
                &sheet(),
                &Appearance::default(),
                dvec2(x * 10.0, 1000.0 - y * 10.0),
                10.0,
            )?;
            Some((snap.kind, (snap.point.truncate() * 1e6).round() / 1e6))
        };
        assert_eq!(at(29.4, 10.1), Some((SnapKind::End, dvec2(30.0, 10.0))));
        assert_eq!(at(20.5, 10.1), Some((SnapKind::Middle, dvec2(20.0, 10.0))));
        assert_eq!(at(15.0, 10.5), Some((SnapKind::Curve, dvec2(15.0, 10.0))));
        assert_eq!(at(70.4, 20.4), Some((SnapKind::Centre, dvec2(70.0, 20.0))));
        assert_eq!(at(78.6, 79.2), Some((SnapKind::End, dvec2(79.0, 79.0))));
        assert_eq!(at(50.0, 50.0), None);
    }

    #[test]
    fn unproject_undoes_project_in_perspective_and_far_from_the_origin() {
        let far = dvec3(3e7, -2e7, 100.0);
        let parallel = Camera::looking(far, dvec3(-1.0, 1.0, -1.0), DVec3::Z);
        for camera in [parallel, parallel.with_eye_distance(200.0)] {
            let viewport = Viewport::centred(camera, dvec2(3.0, 4.0), 7.0, [800, 600]);
            let point = far + dvec3(12.0, -30.0, 0.0);
            let found =
                viewport.unproject(viewport.project(point).unwrap(), far, DVec3::Z).unwrap();
            assert!(found.distance(point) < 1e-5, "{found} is not {point}");
        }
        assert_eq!(sheet().unproject(dvec2(5.0, 5.0), DVec3::ZERO, DVec3::X), None);
    }
}
