//! Where on its page a view goes, and how large.

use callout_core::geometry::{Camera, Rect};
use glam::{DVec2, dvec2};

use super::paper::{PaperSize, Scale};
use super::strip::{self, Strip};

/// What is taken from the paper around a view, in millimetres.
#[derive(Clone, Copy)]
struct Border {
    margin: f64,
    /// The height of the strip.
    strip: f64,
    /// Between the view and the strip.
    gap: f64,
}

const USUAL: Border = Border { margin: 5.0, strip: strip::HEIGHT, gap: 1.0 };
/// A border for sheets of ISO 5457, which have ink up to 5 mm from their edges. With it such a
/// sheet still fits on paper of its own size.
const SLIM: Border = Border { margin: 3.0, strip: 3.0, gap: 0.2 };

#[derive(Clone, Debug)]
pub(super) struct Layout {
    /// The size of the page, in millimetres.
    pub size: DVec2,
    /// What is shown of the camera's picture plane.
    pub window: Rect,
    /// Millimetres of the page to one of the picture plane.
    pub scale: f64,
    /// The window's top left corner on the page.
    pub corner: DVec2,
    /// Where the strip is on the page.
    pub strip: Rect,
    /// What the strip says of the scale.
    pub statement: String,
}

impl Layout {
    /// A page that is just the window.
    pub fn bare(window: Rect, scale: f64) -> Self {
        let (size, statement) = (window.size() * scale, String::new());
        Self { size, window, scale, corner: DVec2::ZERO, strip: Rect::EMPTY, statement }
    }

    /// Centres the window on the paper, above the strip, at a scale that fits.
    pub fn on_paper(window: Rect, camera: &Camera, paper: PaperSize, strip: &Strip) -> Self {
        let is_upright = paper.may_turn && strip.is_sheet && window.size().y > window.size().x;
        let size = if is_upright { dvec2(paper.size().y, paper.size().x) } else { paper.size() };
        let room =
            |border: Border| size - 2.0 * border.margin - dvec2(0.0, border.strip + border.gap);
        let most = |border| (room(border) / window.size()).min_element();
        let of_sheet = |border| Scale::within(most(border).min(1.0));
        let border = if strip.is_sheet && of_sheet(SLIM) != of_sheet(USUAL) { SLIM } else { USUAL };
        let (scale, statement) = if strip.is_sheet {
            // The views on a sheet have scales of their own, so only its reduction is stated.
            (of_sheet(border).factor(), format!("sheet at {}", of_sheet(border)))
        } else if strip.is_square_on(camera) {
            let scale = Scale::within(most(border));
            (scale.factor(), scale.to_string())
        } else {
            (most(border), "not to scale".to_owned())
        };
        let corner = border.margin + (room(border) - window.size() * scale) / 2.0;
        let max = size - border.margin;
        let strip = Rect { min: dvec2(border.margin, max.y - border.strip), max };
        Self { size, window, scale, corner, strip, statement }
    }

    /// Where a point of the picture plane is on the page.
    pub fn place(&self, point: DVec2) -> DVec2 {
        self.corner + dvec2(point.x - self.window.min.x, self.window.max.y - point.y) * self.scale
    }
}
