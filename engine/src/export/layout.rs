//! Where on its page a view goes, and how large.

use glam::{DVec2, dvec2};

use super::paper::{PaperSize, Scale};
use super::strip::{self, Strip};
use crate::geometry::{Camera, Rect};

/// What printers leave blank, in millimetres. With the strip, a sheet's frame still fits a page of
/// the sheet's own size.
pub(super) const MARGIN: f64 = 5.0;
/// Between the view and the strip.
const GAP: f64 = 1.0;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    /// Of the page, in millimetres.
    pub size: DVec2,
    /// What is shown of the camera's picture plane.
    pub window: Rect,
    /// Millimetres of the page to one of the picture plane.
    pub scale: f64,
    /// The window's top left corner on the page.
    pub corner: DVec2,
    /// What the strip says of the scale.
    pub statement: String,
}

impl Layout {
    /// A page that is just the window.
    pub fn bare(window: Rect, scale: f64) -> Self {
        let (size, statement) = (window.size() * scale, String::new());
        Self { size, window, scale, corner: DVec2::ZERO, statement }
    }

    /// In the middle of the paper above the strip.
    pub fn on_paper(window: Rect, camera: &Camera, paper: PaperSize, strip: &Strip) -> Self {
        let is_upright = paper.may_turn && strip.is_sheet && window.size().y > window.size().x;
        let size = if is_upright { dvec2(paper.size().y, paper.size().x) } else { paper.size() };
        let room = size - 2.0 * MARGIN - dvec2(0.0, strip::HEIGHT + GAP);
        let most = (room / window.size()).min_element();
        let (scale, statement) = if strip.is_sheet {
            // Its own views have scales of their own, which it states.
            let scale = Scale::within(most.min(1.0));
            (scale.factor(), format!("sheet at {scale}"))
        } else if strip.is_square_on(camera) {
            (Scale::within(most).factor(), Scale::within(most).to_string())
        } else {
            (most, "not to scale".to_owned())
        };
        let corner = MARGIN + (room - window.size() * scale) / 2.0;
        Self { size, window, scale, corner, statement }
    }

    /// Where a point of the picture plane is on the page.
    pub fn place(&self, point: DVec2) -> DVec2 {
        self.corner + dvec2(point.x - self.window.min.x, self.window.max.y - point.y) * self.scale
    }
}
