use callout_core::diagnostic::Diagnostic;
use callout_core::error::Error;
use callout_core::geometry::Camera;
use callout_core::geometry::Rect;
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Scene};

use super::layout::Layout;
use super::paper::PaperSize;
use super::plot::Plot;
use super::plotter::Plotter;
use super::strip::Strip;
use super::svg::Svg;

/// The sides that a page may have, in millimetres.
const SIDES: std::ops::RangeInclusive<f64> = 1e-3..=1e9;

/// A scene on paper at its real size, to be written as SVG or PDF.
///
/// Hidden lines are removed for the page's own camera, and shaded faces go in as an image.
///
/// ```
/// # mod callout_engine {
/// #     pub use callout_core::{error::*, geometry::*, scene::*};
/// #     pub use callout_render::export::Page;
/// # }
/// use callout_engine::{Appearance, Page, Rect, Scene};
///
/// let (scene, appearance) = (Scene::default(), Appearance::default());
/// let page = Page::new(&scene, &appearance).with_window(Rect::new(0.0, 0.0, 420.0, 297.0));
/// assert!(page.to_svg()?.contains(r#"width="420mm" height="297mm""#));
/// # Ok::<(), callout_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Page<'a> {
    pub(super) scene: &'a Scene,
    pub(super) appearance: Appearance,
    pub(super) camera: Camera,
    pub(super) title: String,
    pub(super) limits: Limits,
    pub(super) paper: Option<(PaperSize, Strip)>,
    /// For a PDF, the length in millimetres that the page's longer side is scaled to.
    #[doc(hidden)]
    pub side: Option<f64>,
    window: Option<Rect>,
}

impl<'a> Page<'a> {
    /// A page that covers the scene's bounds, seen through the scene's camera.
    pub fn new(scene: &'a Scene, appearance: &Appearance) -> Self {
        Self {
            scene,
            appearance: appearance.clone(),
            camera: scene.camera(),
            title: String::new(),
            limits: Limits::default(),
            paper: None,
            side: None,
            window: None,
        }
    }

    /// Uses another camera. Unless a window is given, the page holds all that the camera sees.
    pub fn with_camera(self, camera: Camera) -> Self {
        Self { camera, ..self }
    }

    /// Makes the page cover exactly this rectangle of the camera's picture plane.
    pub fn with_window(self, window: Rect) -> Self {
        Self { window: Some(window), ..self }
    }

    /// Sets the title of an SVG, which is also the page's bookmark in a PDF.
    pub fn with_title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Sets the limits on dashes, hatch lines and the pixels of the image of shaded faces.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Puts the view on paper of a given size, above a strip that says what it shows and numbers
    /// the page.
    ///
    /// A view that is square on gets the largest scale of ISO 5455 that fits, and a sheet is never
    /// enlarged. Any other view fills the page, and is not to scale.
    pub fn on_paper(self, size: PaperSize, strip: Strip) -> Self {
        Self { paper: Some((size, strip)), ..self }
    }

    /// The page as an SVG document. Fails if the window is empty or infinite.
    pub fn to_svg(&self) -> Result<String, Error> {
        Ok(Svg::new(&self.plot(&self.layout(1.0)?, [1, 1])?)?.to_string())
    }

    /// What the page cannot show as it is, such as hatches and dashes that are too fine or too many
    /// to be written one by one.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        // Removing the part's hidden lines takes time and reports nothing, so the part is left out.
        let mut rest = self.clone();
        rest.appearance.part &= !self.redraws_part();
        let plot = self.layout(1.0).and_then(|layout| Plotter::new(&rest, &layout).plot([1, 1]));
        plot.map(|plot| plot.diagnostics.into_vec()).unwrap_or_default()
    }

    pub(super) fn window(&self) -> Result<Rect, Error> {
        let window = self.window.unwrap_or_else(|| match self.camera == self.scene.camera() {
            true => self.scene.bounds(),
            false => self.scene.frame(&self.camera),
        });
        let size = window.max - window.min;
        if SIDES.contains(&size.x) && SIDES.contains(&size.y) {
            return Ok(window);
        }
        Err(Error::Argument(format!("a page cannot be {} by {} mm", size.x, size.y)))
    }

    /// Lays the page out. Without paper, `scale` gives the millimetres of page to one of the scene.
    pub(super) fn layout(&self, scale: f64) -> Result<Layout, Error> {
        let mut window = self.window()?;
        let Some((size, strip)) = &self.paper else { return Ok(Layout::bare(window, scale)) };
        if strip.is_sheet && window == self.scene.bounds() {
            // Without its blank border, a sheet may fit a page of its own size.
            let ink = self.scene.items().map(|(_, item)| self.camera.seen(item));
            let ink = ink.fold(Rect::EMPTY, Rect::union).inflated(0.1).intersection(window);
            window = if ink.size().min_element() > 1.0 { ink } else { window };
        }
        Ok(Layout::on_paper(window, &self.camera, *size, strip))
    }

    /// Plots the page. `number` is its number, counted from 1, and the count of pages.
    pub(super) fn plot(&self, layout: &Layout, number: [usize; 2]) -> Result<Plot<'a>, Error> {
        let image = self.faces(layout)?;
        Ok(Plot { image, ..Plotter::new(self, layout).plot(number)? })
    }
}
