use super::plot::Plot;
use super::plotter::Plotter;
use super::svg::Svg;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::geometry::Camera;
use crate::geometry::Rect;
use crate::limits::Limits;
use crate::scene::{Appearance, Scene};

/// The sides that a page may have, in millimetres.
const SIDES: std::ops::RangeInclusive<f64> = 1e-3..=1e9;

/// A scene on paper at its real size, to be written as SVG or PDF.
///
/// ```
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
    window: Option<Rect>,
}

impl<'a> Page<'a> {
    /// The scene's bounds, seen through the scene's camera.
    pub fn new(scene: &'a Scene, appearance: &Appearance) -> Self {
        Self {
            scene,
            appearance: appearance.clone(),
            camera: scene.camera(),
            title: String::new(),
            limits: Limits::default(),
            window: None,
        }
    }

    /// Through another camera. Unless a window is given, the page holds all that it sees.
    pub fn with_camera(self, camera: Camera) -> Self {
        Self { camera, ..self }
    }

    /// Covers exactly this rectangle of the camera's picture plane.
    pub fn with_window(self, window: Rect) -> Self {
        Self { window: Some(window), ..self }
    }

    /// With a title for an SVG, which is also the page's bookmark in a PDF.
    pub fn with_title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// With other limits on dashes and hatch lines.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The page as an SVG document. Fails if the window is empty or endless.
    pub fn to_svg(&self) -> Result<String, Error> {
        Ok(Svg(&self.plot(1.0)?).to_string())
    }

    /// The hatches and dashes on the page that are too fine or too many to be written one by one.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.plot(1.0).map(|plot| plot.diagnostics.into_vec()).unwrap_or_default()
    }

    pub(super) fn window(&self) -> Result<Rect, Error> {
        let window = self.window.unwrap_or_else(|| match self.camera == self.scene.camera() {
            true => self.scene.bounds(),
            false => self.camera.frame(self.scene.items().map(|(_, item)| item)),
        });
        let size = window.max - window.min;
        if SIDES.contains(&size.x) && SIDES.contains(&size.y) {
            return Ok(window);
        }
        Err(Error::Argument(format!("a page cannot be {} by {} mm", size.x, size.y)))
    }

    /// At `scale` millimetres of the page to one of the scene.
    pub(super) fn plot(&self, scale: f64) -> Result<Plot<'a>, Error> {
        Ok(Plotter::new(self, self.window()?, scale).plot())
    }
}
