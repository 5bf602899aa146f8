//! Settles how a view is cut, and cuts the bodies on a sheet to their view's window.

use std::collections::BTreeSet;

use callout_core::diagnostic::Code;
use callout_core::geometry::{Camera, Clipping, Section};
use glam::{DAffine3, DVec3};

use super::Resolver;
use crate::model::clipping::clipping;
use crate::part21::{Instance, entity};

impl<'a> Resolver<'a> {
    /// Cuts the part as the camera of a saved view asks, whose unit is so many millimetres.
    ///
    /// NX puts a camera's origin beyond the part, looking away from it, and turns the planes to
    /// that origin. They are turned back, or the view would show the uncut outside.
    pub(super) fn cut_for(&mut self, instance: Instance<'a>, camera: &Camera, millimetres: f64) {
        let to_scene = DAffine3::from_scale(DVec3::splat(millimetres));
        self.part.clipping = self.clipping_of(instance, &to_scene, millimetres);
        let is_behind = |plane: &Section| {
            plane.height(camera.origin()) > 0.0 && plane.normal().dot(camera.direction()) > 0.1
        };
        if let Some(Clipping { planes, .. }) = &mut self.part.clipping
            && self.options.part_options.section.is_none()
            && camera.eye_distance().is_none()
            && planes.iter().all(is_behind)
        {
            planes.iter_mut().for_each(|plane| *plane = plane.reversed());
        }
    }

    /// The planes that cut the part, in the scene: the options' section, else the camera's own.
    /// `to_scene` starts from the model that the camera looks at, whose unit is `millimetres` long.
    pub(super) fn clipping_of(
        &mut self,
        camera: Instance<'a>,
        to_scene: &DAffine3,
        millimetres: f64,
    ) -> Option<Clipping> {
        if let Some(section) = self.options.part_options.section {
            let to_scene = *to_scene * DAffine3::from_scale(DVec3::splat(millimetres.recip()));
            return Some(Clipping::behind(vec![section]).transformed(&to_scene));
        }
        if !camera.is(entity!("camera_model_d3_multi_clipping")) {
            return None;
        }
        let read = self.options.part_options.cuts.then(|| self.diagnostics.keep(clipping(camera)));
        if read.as_ref().is_none_or(Option::is_none) {
            let message = "the view asks for a section cut, and the part is shown uncut";
            self.diagnostics.push(camera.note(Code::Uncut, message));
        }
        Some(read??.transformed(to_scene))
    }

    /// Clips the bodies whose lines are among the entries from `first` on.
    pub(super) fn clip_bodies(&mut self, first: usize, corners: [DVec3; 4]) {
        let middle = corners[0].midpoint(corners[2]);
        let walls = (0..4).filter_map(|i| {
            let along = (corners[(i + 1) % 4] - corners[i]).with_z(0.0).try_normalize()?;
            let outwards = (corners[i] - middle).with_z(0.0).reject_from_normalized(along);
            Section::new(corners[i], outwards).ok()
        });
        let window = Clipping::behind(walls.collect());
        let bodies = self.entries[first..].iter().filter_map(|entry| entry.item.body());
        for id in bodies.collect::<BTreeSet<_>>() {
            self.part.bodies[id.index()].clip(&window);
        }
    }
}
