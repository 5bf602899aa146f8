//! Views on a sheet: looking through a camera, and clipping to windows.

use std::ops::Range;

use glam::{DAffine3, DVec3, dvec3};

use super::{Draft, Place, Resolver, Verdict};
use crate::model::camera::{CameraModel, PlanarBox};
use crate::model::roots::is_in_space;
use crate::model::roots::mapped_source;
use crate::part21::{Instance, Result, attr, entity};
use crate::scene::{Overlap, Region};
use crate::{Camera, Code, Role};

/// No paper is larger. Writers give a sheet or a window such a size to say that it has none.
pub(crate) const LARGEST_SHEET: f64 = 6000.0;

/// A camera's window, which is applied once the rest of its view is known.
pub(super) struct Window {
    region: Region,
    drafts: Range<usize>,
    camera: crate::InstanceId,
}

impl<'a> Resolver<'a> {
    pub(super) fn camera_image(&mut self, image: Instance<'a>, place: &Place<'a>) -> Result<()> {
        let usage = image.follow(attr!("mapped_item.mapping_source"))?;
        let instance = usage.follow(attr!("representation_map.mapping_origin"))?;
        let camera = CameraModel::read(instance)?;
        let viewport = PlanarBox::read(image.follow(attr!("mapped_item.mapping_target"))?)?;
        let source = mapped_source(image)?;
        let zoom = viewport.size / camera.window.size;
        if !zoom.is_finite() || zoom.min_element() <= 0.0 {
            return Err(image.warning(Code::Geometry, "its window or its viewport has no size"));
        }
        if camera.cuts {
            self.diagnostics.push(uncut(instance));
        }

        let units = self.units_of(source, place.units);
        let to_sheet = place.to_scene
            * viewport.placement
            * DAffine3::from_scale(zoom.extend(zoom.x))
            * camera.window.placement.inverse()
            * DAffine3::from_scale(DVec3::splat(units.millimetres / place.units.millimetres));
        let inner = Place {
            to_scene: to_sheet * camera.reference.inverse(),
            units,
            in_space: is_in_space(source),
            scale: place.scale * zoom.x,
            ..place.clone()
        };

        self.flush(place);
        let (first, parts) = (self.drafts.len(), self.placed_parts.len());
        self.item(source, &inner);
        self.flush(&inner);
        let eye = to_sheet.transform_point3(camera.projection_point);
        let plane = to_sheet.transform_point3(DVec3::Z * camera.view_plane_distance).z;
        let central = camera.central && eye.z != plane;
        let looking = Camera::looking(eye.with_z(plane), DVec3::Z * (plane - eye.z), DVec3::Y);
        let looking = if central {
            looking.with_eye_distance((plane - eye.z).abs())
        } else {
            Camera::default()
        };
        self.draw_parts(parts, first, &looking);

        let flatten = DAffine3::from_scale(dvec3(1.0, 1.0, 0.0));
        let project =
            |p: DVec3| (eye + (p - eye) / ((p.z - eye.z) / (plane - eye.z)).max(1e-3)).with_z(0.0);
        for draft in &mut self.drafts[first..] {
            let bounds = draft.item.bounds();
            if central {
                draft.item.rework(|mark| Some(mark.warped(project)));
            } else if bounds.min.z != 0.0 || bounds.max.z != 0.0 {
                draft.item.rework(|mark| Some(mark.transformed(&flatten)));
            }
        }

        let corners = viewport.corners(&place.to_scene);
        if camera.clips_to_window && corners[0].distance(corners[2]) < LARGEST_SHEET {
            let region = Region::convex(corners.map(DVec3::truncate).into());
            self.windows.push(Window {
                region,
                drafts: first..self.drafts.len(),
                camera: instance.id(),
            });
        }
        Ok(())
    }

    /// Applies the windows from `first_window` on, in a view whose drafts begin at `first`.
    pub(super) fn clip_windows(&mut self, first_window: usize, first: usize) {
        for window in self.windows.split_off(first_window) {
            let overlaps = |drafts: &[Draft]| -> Vec<Overlap> {
                let annotations = drafts
                    .iter()
                    .map(|draft| &draft.item)
                    .filter(|item| item.role() == Role::Annotation && !item.bounds().is_empty());
                annotations.map(|item| window.region.overlap(item.bounds().xy())).collect()
            };
            let believed = if self.model.habits.windows_are_misplaced {
                overlaps(&self.drafts[first..]).iter().all(|&overlap| overlap == Overlap::Inside)
            } else {
                let own = overlaps(&self.drafts[window.drafts.clone()]);
                own.is_empty() || own.iter().any(|&overlap| overlap != Overlap::Outside)
            };
            if believed {
                self.clip(window.drafts, &window.region);
            } else if let Some(camera) = self.model.exchange.get(window.camera) {
                let message =
                    "the window misses the view's annotations, so the view is not clipped";
                self.diagnostics.push(camera.note(Code::Geometry, message));
            }
        }
    }

    /// A `presentation_view` clips to its own size, if it has one.
    pub(super) fn clip_view(&mut self, view: Instance<'a>, first: usize, place: &Place<'a>) {
        if view.is(entity!("presentation_view"))
            && let Some(corners) =
                self.model.outline(view.id(), &place.to_scene, &mut self.diagnostics)
            && corners[0].distance(corners[2]) < LARGEST_SHEET
        {
            self.clip(
                first..self.drafts.len(),
                &Region::convex(corners.map(DVec3::truncate).into()),
            );
        }
    }

    fn clip(&mut self, drafts: Range<usize>, region: &Region) {
        for draft in &mut self.drafts[drafts] {
            draft.item.rework(|mark| region.clip(mark));
            if let Some(id) = draft.item.id().filter(|_| self.purpose.accounts) {
                self.ledger.rule(id, Verdict::Hidden("it lies outside its view's window"));
            }
        }
    }
}

pub(crate) fn uncut(camera: Instance<'_>) -> crate::Diagnostic {
    camera.note(Code::Uncut, "the view asks for a section cut, and the part is shown uncut")
}
