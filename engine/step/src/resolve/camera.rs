//! Views on a sheet: looking through a camera, and clipping to windows.

use callout_core::diagnostic::Code;
use callout_core::geometry::Camera;
use callout_core::scene::{Overlap, PartStyle, Region, Role};
use glam::{DAffine3, DVec3, dvec3};

use super::part_drawing::PartView;
use super::{GraphicsState, Resolver};
use crate::model::camera::{CameraModel, PlanarBox};
use crate::model::quirks::Windows;
use crate::model::roots::{is_in_space, mapped_source};
use crate::part21::{Instance, Result, attr, entity};

/// No paper is larger. Writers give a sheet or a window such a size to say that it has none.
pub const LARGEST_SHEET: f64 = 6000.0;

impl<'a> Resolver<'a> {
    pub(super) fn camera_image(
        &mut self,
        image: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let usage = image.follow(attr!("mapped_item.mapping_source"))?;
        let instance = usage.follow(attr!("representation_map.mapping_origin"))?;
        let camera = CameraModel::read(instance)?;
        let viewport = PlanarBox::read(image.follow(attr!("mapped_item.mapping_target"))?)?;
        let source = mapped_source(image)?;
        let zoom = viewport.size / camera.window.size;
        if !zoom.is_finite() || zoom.min_element() <= 0.0 {
            return Err(image.warning(Code::Geometry, "its window or its viewport has no size"));
        }

        let units = self.units_of(source, state.units);
        let windows = self.quirks().windows;
        let zoomed = DAffine3::from_scale(zoom.extend(zoom.x));
        let framed = match windows {
            Windows::OnTheSheet => zoomed,
            _ => viewport.placement * zoomed * camera.window.placement.inverse(),
        };
        let to_sheet = state.to_scene
            * framed
            * DAffine3::from_scale(DVec3::splat(units.millimetres / state.units.millimetres));
        let inner = GraphicsState {
            to_scene: to_sheet * camera.reference.inverse(),
            units,
            in_space: is_in_space(source),
            scale: state.scale * zoom.x,
            ..state.clone()
        };

        self.flush(state);
        let (first, parts) = (self.entries.len(), self.part.placed.len());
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
        let options = self.options.part_options;
        let is_asked = options.obeys_cameras && camera.removes_hidden_lines;
        let view = PartView {
            camera: looking,
            style: if is_asked { PartStyle::HiddenLine } else { options.style },
            clipping: self.clipping_of(instance, &inner.to_scene, units.millimetres),
        };
        let first_body = self.part.bodies.len();
        self.draw_parts(parts, first, &view);

        let flatten = DAffine3::from_scale(dvec3(1.0, 1.0, 0.0));
        let project =
            |p: DVec3| (eye + (p - eye) / ((p.z - eye.z) / (plane - eye.z)).max(1e-3)).with_z(0.0);
        for body in self.part.bodies[first_body..].iter_mut().filter(|_| central) {
            let depth = |p: DVec3| (p.z - plane) / ((p.z - eye.z) / (plane - eye.z)).max(1e-3);
            body.warp(|p| project(p).with_z(depth(p)));
        }
        for entry in &mut self.entries[first..] {
            let bounds = entry.item.bounds();
            if central {
                entry.item.rework(|mark| Some(mark.warped(project)));
            } else if bounds.min.z != 0.0 || bounds.max.z != 0.0 {
                entry.item.rework(|mark| Some(mark.transformed(&flatten)));
            }
        }

        let corners = match windows {
            Windows::InTheModel => viewport.corners(&state.to_scene),
            Windows::OnTheSheet if inner.in_space => {
                camera.window.corners(&DAffine3::from_scale(DVec3::splat(state.units.millimetres)))
            }
            Windows::OnTheSheet | Windows::ScaleOnly => return Ok(()),
        };
        if camera.clips_to_window && !self.clip(first, corners) {
            let message = "the window misses all that the view shows, so the view is not clipped";
            self.diagnostics.push(instance.note(Code::Geometry, message));
        }
        Ok(())
    }

    /// A `presentation_view` clips to its own size, if it has one.
    pub(super) fn clip_view(
        &mut self,
        view: Instance<'a>,
        first: usize,
        state: &GraphicsState<'a>,
    ) {
        if view.is(entity!("presentation_view"))
            && let Some(corners) =
                self.model.outline(view.id(), &state.to_scene, &mut self.diagnostics)
            && !self.clip(first, corners)
        {
            let message = "the view's size misses all that it shows, so the view is not clipped";
            self.diagnostics.push(view.note(Code::Geometry, message));
        }
    }

    /// Clips the entries from `first` on. Refuses a window that would leave none of the annotations,
    /// or, where there are none, none of the part: no author means that.
    fn clip(&mut self, first: usize, corners: [DVec3; 4]) -> bool {
        if corners[0].distance(corners[2]) > LARGEST_SHEET {
            return true;
        }
        let region = Region::convex(corners.map(DVec3::truncate).into());
        let entries = &self.entries[first..];
        let has_annotations = entries.iter().any(|entry| entry.item.role() == Role::Annotation);
        let mut telling = (entries.iter().map(|entry| &entry.item))
            .filter(|item| {
                !item.bounds().is_empty() && (item.role() == Role::Annotation) == has_annotations
            })
            .peekable();
        if telling.peek().is_some()
            && telling.all(|item| region.overlap(item.bounds().xy()) == Overlap::Outside)
        {
            return false;
        }
        self.clip_bodies(first, corners);
        for entry in &mut self.entries[first..] {
            entry.item.rework(|mark| region.clip(mark));
            if let Some(id) = entry.item.id().filter(|_| entry.item.marks().is_empty()) {
                self.observer.hidden(id, "it lies outside its view's window");
            }
        }
        true
    }
}
