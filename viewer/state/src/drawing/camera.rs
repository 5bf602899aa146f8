//! Where the drawing is seen from.

use callout_engine::glam::DVec2;
use callout_engine::{Camera, FaceSurface, Look, Rect};

use super::{Drawing, PICK_RADIUS, Reframe};
use crate::pose::are_alike;
use crate::{Pose, Subject};

impl Drawing {
    /// What the canvas shows now.
    pub fn pose(&self) -> Pose {
        let window = self.navigation.window();
        let (centre, size) = (Some(window.centre()), Some(window.size()));
        Pose { centre, size, ..Pose::of(self.navigation.camera()) }
    }

    /// A view that cannot be turned takes only the centre and the size.
    pub(super) fn take_pose(&mut self, pose: Pose) {
        let (now, home) = (self.navigation.camera(), self.resolved.home);
        let wanted = if self.resolved.is_solid { pose.camera(now) } else { now };
        // The scene is kept only for the very camera that it was made for.
        let camera = [home, now].into_iter().find(|&it| are_alike(it, wanted)).unwrap_or(wanted);
        let centre = pose.centre.or(pose.origin.map(|origin| camera.project(origin)));
        let centre = centre.unwrap_or(self.navigation.window().centre());
        let size = pose.size.or(pose.centre.map(|_| self.navigation.window().size()));
        match size.filter(|size| size.is_finite() && size.min_element() > 0.0 && centre.is_finite())
        {
            Some(size) => {
                let window = Rect::around([centre - size / 2.0, centre + size / 2.0]);
                self.navigation.look_exactly(camera, window);
            }
            None => self.look(camera),
        }
    }

    /// Fits the whole view, as this camera sees it.
    pub(super) fn look(&mut self, camera: Camera) {
        self.navigation.look(camera, self.resolved.whole(camera));
    }

    /// The camera that looks square on at the selection, if it is a flat face or an annotation in
    /// space.
    pub fn facing(&self) -> Option<Camera> {
        match self.selected().filter(|_| self.resolved.is_solid)? {
            Subject::Face(occurrence, id) => {
                let (body, face) = self.resolved.face(occurrence, id)?;
                match self.resolved.scene.body(body)?.surface(face)? {
                    FaceSurface::Plane { normal, .. } => Some(Look::new(normal).ok()?.camera()),
                    _ => None,
                }
            }
            subject => {
                let id = self.lookup().instance(subject)?;
                self.document().camera_facing(self.listing.annotation(id)?.id)
            }
        }
    }

    pub(super) fn face_selection(&mut self) {
        if let Some(camera) = self.facing() {
            self.look(camera);
            self.show_selection(Reframe::Reveal);
        }
    }

    /// Turns about the curve or face under the pointer, else about the middle of the canvas.
    pub(super) fn turn(&mut self, from: DVec2, by: DVec2) {
        let pivot = self.pivot.filter(|&(start, _)| start == from).map_or_else(
            || {
                let (scene, navigation) = (&self.resolved.scene, &self.navigation);
                let (viewport, density, middle) =
                    (navigation.viewport(), navigation.density(), scene.extent().centre());
                let held =
                    scene.snap(&viewport, &self.shown, from * density, 2.0 * PICK_RADIUS * density);
                let behind = || {
                    viewport.unproject(
                        navigation.size() * density / 2.0,
                        middle,
                        navigation.camera().direction(),
                    )
                };
                let on_face = || self.face_at(from).map(|hit| hit.point);
                held.map(|snap| snap.point).or_else(on_face).or_else(behind).unwrap_or_default()
            },
            |(_, pivot)| pivot,
        );
        self.pivot = Some((from, pivot));
        self.navigation.turn(by, pivot);
    }
}
