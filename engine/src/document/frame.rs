//! What a picture of a view covers, and what lies outside that.

use std::borrow::Borrow;

use callout_core::diagnostic::{Code, Diagnostic, Diagnostics};
use callout_core::geometry::{Camera, Rect};
use callout_core::id::InstanceId;
use callout_core::scene::{Body, Item};
use callout_step::model::roots::Sheet;
use callout_step::resolve::LARGEST_SHEET;
use glam::{DAffine3, DVec2, DVec3};

use super::{Document, View, ViewKind};

const LARGEST_SAMPLE: usize = 1 << 16;
/// An item this many times the bulk's size away from it would shrink the rest to a dot.
const STRAY: f64 = 100.0;

#[derive(Clone)]
pub(super) struct Frame {
    pub bounds: Rect,
    /// A warning for each item outside the bounds, and any problem with a sheet's size.
    pub diagnostics: Vec<Diagnostic>,
}

/// Where an item's ink lies on a camera's picture plane.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    seen: Rect,
    /// The annotation, or else the instance, to name in a warning.
    id: Option<InstanceId>,
}

impl Footprint {
    pub fn of(item: &Item, camera: &Camera) -> Self {
        Self { seen: camera.seen(item), id: item.annotation().or(item.id()) }
    }
}

impl Document {
    /// A sheet's paper if it has a usable one, and otherwise the content with a margin.
    pub(super) fn frame(
        &self,
        view: &View,
        camera: &Camera,
        items: &[impl Borrow<Item>],
        bodies: &[Body],
    ) -> Frame {
        let mut diagnostics = Diagnostics::default();
        let sheet = self.roots.sheets.get(view.number).filter(|_| view.kind == ViewKind::Sheet);
        let paper = sheet.and_then(|sheet| self.paper(sheet, &mut diagnostics));
        let off = paper.map(|paper| {
            let paper = paper.inflated(1.0);
            let off = items.iter().map(Borrow::<Item>::borrow).filter(|item| {
                let bounds = item.bounds().xy();
                !paper.contains(bounds.min) || !paper.contains(bounds.max)
            });
            Vec::from_iter(off.map(|item| Footprint::of(item, camera)))
        });
        let is_reliable = !self.model.quirks_at(view.id).sheet_is_not_paper;
        let mut frame = match paper.zip(off) {
            Some((paper, off)) if is_reliable || off.is_empty() => {
                self.frame_without(paper, &off, "past the edge of the sheet")
            }
            _ => {
                let footprint = |index: usize| Footprint::of(items[index].borrow(), camera);
                self.frame_content(items.len(), footprint, camera, bodies)
            }
        };
        frame.diagnostics.splice(..0, diagnostics.into_vec());
        frame
    }

    /// So many items and some bodies with a margin, leaving out what is far from the rest.
    pub(super) fn frame_content(
        &self,
        count: usize,
        footprint: impl Fn(usize) -> Footprint,
        camera: &Camera,
        bodies: &[Body],
    ) -> Frame {
        // Of very many items, a sample tells where the bulk is.
        let sample = Vec::from_iter((0..count).step_by(count / LARGEST_SAMPLE + 1).map(&footprint));
        let seen = || sample.iter().map(|it| it.seen);
        let centre = |axis: usize| quantile(seen().map(|rect| rect.centre()[axis]), 0.5);
        let middle = DVec2::new(centre(0), centre(1));
        let reach = |rect: Rect| (rect.max - middle).max(middle - rect.min).max_element();
        // At least 100 mm, so that a cluster of dots does not make strays of the rest.
        let bulk = (2.0 * quantile(seen().map(reach), 0.75)).max(100.0);
        let is_stray = |rect: Rect| reach(rect) > STRAY * bulk;

        let (mut content, mut strays) = (Rect::EMPTY, Vec::new());
        let known = |index| sample.get(index).copied().filter(|_| sample.len() == count);
        for own in (0..count).map(|index| known(index).unwrap_or_else(|| footprint(index))) {
            if is_stray(own.seen) {
                strays.push(own);
            } else {
                content = content.union(own.seen);
            }
        }
        // A body that is far off needs no warning of its own, since its edges are among the strays.
        let bodies = bodies.iter().map(|body| camera.seen_body(body));
        let bodies = bodies.filter(|&rect| strays.is_empty() || !is_stray(rect));
        let bounds = Camera::margined(bodies.fold(content, Rect::union));
        self.frame_without(bounds, &strays, "far from the rest")
    }

    /// Warns of each stray, which lies at `place`.
    fn frame_without(&self, bounds: Rect, strays: &[Footprint], place: &str) -> Frame {
        let all = strays.iter().map(|stray| stray.seen).fold(bounds, Rect::union);
        let (min, max) = (all.min.floor(), all.max.ceil());
        let warn = |stray: &Footprint| {
            let message = format!(
                "it lies {place}, where a picture leaves it out; the region {},{},{},{} holds everything",
                min.x, min.y, max.x, max.y
            );
            self.diagnostic_at(stray.id, Diagnostic::warning(Code::Stray, message))
        };
        Frame { bounds, diagnostics: strays.iter().map(warn).collect() }
    }

    /// The sheet's own size, unless it has none or an absurd one.
    pub(super) fn paper(&self, sheet: &Sheet, diagnostics: &mut Diagnostics) -> Option<Rect> {
        let area = self.exchange().get(sheet.id)?;
        let millimetres = self.model.millimetres_of(sheet.id);
        let corners = self.model.outline(
            sheet.id,
            &DAffine3::from_scale(DVec3::splat(millimetres)),
            diagnostics,
        )?;
        let paper = Rect::around(corners.map(DVec3::truncate));
        let size = paper.size();
        if size.min_element() >= 1.0 && size.max_element() < LARGEST_SHEET {
            return Some(paper);
        }
        let message = format!(
            "the sheet is {:.0} by {:.0} mm, so its content is fitted instead",
            size.x, size.y
        );
        diagnostics.push(area.note(Code::SizeGuessed, message));
        None
    }
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    if values.is_empty() {
        return 0.0;
    }
    let rank = ((values.len() - 1) as f64 * share) as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}
