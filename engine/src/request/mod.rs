//! Which picture is wanted, and the policy for its size and for the fineness of its part.
//!
//! The commands, the window and the bindings each fill a [`Request`], so they all draw alike.

mod figure;
mod fineness;
mod remarks;
mod written;

use std::sync::Arc;

use callout_core::error::Error;
use callout_core::geometry::{Rect, Section};
use callout_core::scene::{Appearance, Colour, PartStyle, Scene, Viewport};
use serde::{Deserialize, Serialize};

use crate::document::{Document, Look, SceneOptions, View};
pub use figure::{Figure, Pick};
pub use fineness::Fineness;
use written::Written;

/// Millimetres to the inch, for resolutions.
pub const MM_PER_INCH: f64 = 25.4;
/// Pixels on a picture's longer side, unless a request says otherwise.
const LONGER_SIDE: f64 = 1920.0;

/// Which picture of a view is wanted: the options of `callout render`, with its defaults.
///
/// ```
/// # #[cfg(feature = "cpu")] {
/// # let bytes = callout_samples::ALL[0].bytes;
/// use callout_engine::{Backend, OpenOptions, Preset, Rasteriser, Request};
///
/// let document = OpenOptions::new().preset(Preset::V0_3).read(bytes)?;
/// let mut request = Request::new();
/// request.dpi = Some(50.8);
/// request.monochrome = true;
///
/// let scene = document.scene_for(document.default_view(), &request)?;
/// let (viewport, appearance) = (request.viewport(&scene), request.appearance(&scene));
/// let picture = Rasteriser::new(Backend::Cpu)?.render(&scene, &viewport, &appearance)?;
/// assert_eq!(picture.size(), [840, 594]);
/// # }
/// # Ok::<(), callout_engine::Error>(())
/// ```
///
/// It serialises to an object whose keys are the fields' names, each of which may be left out:
/// `{"part": "wire", "look": "top", "size": [800, 600], "background": "#202020"}`. There `part` is a
/// style or a boolean, `look` a name or three numbers, `section` a point and a normal as six
/// numbers, and `region` four numbers. Reading refuses an unknown key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Written", try_from = "Written")]
#[non_exhaustive]
pub struct Request {
    /// Whether to draw the part. It is on at first.
    pub part: bool,
    /// How to draw the part, instead of [the view's own style](Document::part_style).
    pub part_style: Option<PartStyle>,
    /// The direction to see a 3D view from, instead of through its own camera.
    pub look: Option<Look>,
    /// A plane to cut the part by.
    pub section: Option<Section>,
    /// Whether to draw the annotations. It is on at first.
    pub annotations: bool,
    /// Whether to draw what the file marks invisible too.
    pub show_hidden: bool,
    /// Whether the texts of a 3D view stay as they lie, even upside down or seen from behind.
    pub literal_text: bool,

    /// Exactly so many pixels, with the view centred. The default is 1920 on the longer side.
    pub size: Option<[u32; 2]>,
    /// True scale at so many pixels to the inch, instead of a size.
    pub dpi: Option<f64>,
    /// The rectangle to draw, in the view's millimetres with y up, instead of the whole view.
    pub region: Option<Rect>,

    /// The paper. The default is what the file declares, else white.
    pub background: Option<Colour>,
    /// Whether to draw in black or white only. A shaded part then gets hidden lines instead, unless
    /// its style is named.
    pub monochrome: bool,
    /// Whether to keep the file's colours even where they cannot be seen on the paper.
    pub true_colour: bool,
    /// Whether to draw every curve as thin as can be seen.
    pub thin_lines: bool,
    /// The layers to leave out.
    pub hide_layers: Vec<String>,
    /// If there are any, the only layers to draw.
    pub only_layers: Vec<String>,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            part: true,
            part_style: None,
            look: None,
            section: None,
            annotations: true,
            show_hidden: false,
            literal_text: false,
            size: None,
            dpi: None,
            region: None,
            background: None,
            monochrome: false,
            true_colour: false,
            thin_lines: false,
            hide_layers: Vec::new(),
            only_layers: Vec::new(),
        }
    }
}

impl Request {
    /// A request for the whole view, as the document's preset draws it.
    pub fn new() -> Self {
        Self::default()
    }

    /// The rectangle of a scene's picture plane that the picture covers.
    pub fn window(&self, scene: &Scene) -> Rect {
        self.region.unwrap_or_else(|| scene.bounds())
    }

    /// The picture's size in pixels, and where the scene lies in it.
    pub fn viewport(&self, scene: &Scene) -> Viewport {
        self.viewport_or(scene, LONGER_SIDE / self.window(scene).size().max_element())
    }

    /// The paper, the ink and the layers for a scene.
    pub fn appearance(&self, scene: &Scene) -> Appearance {
        let mut appearance = Appearance::on(self.background.unwrap_or(scene.background()));
        appearance.monochrome = self.monochrome;
        appearance.true_colour = self.true_colour;
        appearance.thin_lines = self.thin_lines;
        appearance.part = self.part;
        appearance.hidden_layers = self.hide_layers.iter().cloned().collect();
        appearance.only_layers = self.only_layers.iter().cloned().collect();
        appearance
    }

    /// The options for a scene, with the part as fine as a picture of the whole view needs.
    /// [`Document::scene_for`] goes further where a region or a resolution enlarges the part.
    pub fn scene_options(&self) -> SceneOptions {
        self.likely_fineness().apply(self.contents())
    }

    /// The options for a scene, with the part at the default tolerance.
    #[doc(hidden)]
    pub fn contents(&self) -> SceneOptions {
        let mut options = (SceneOptions::new().part(self.part))
            .annotations(self.annotations)
            .show_hidden(self.show_hidden);
        if let Some(style) = self.part_style {
            options = options.part_style(style);
        }
        if let Some(look) = self.look {
            options = options.camera(look.camera());
        }
        if let Some(section) = self.section {
            options = options.section(section);
        }
        if self.literal_text { options.readable_text(false) } else { options }
    }

    /// The viewport at so many pixels to the millimetre, unless there is a size or a resolution.
    #[doc(hidden)]
    pub fn viewport_or(&self, scene: &Scene, scale: f64) -> Viewport {
        let window = self.window(scene);
        if let Some(size) = self.size {
            return Viewport::fitting(scene.camera(), window, size);
        }
        let scale = self.dpi.map_or(scale, |dpi| dpi / MM_PER_INCH);
        let size = (window.size() * scale).to_array().map(|side| side.round().max(1.0) as u32);
        Viewport::centred(scene.camera(), window.centre(), scale, size)
    }

    #[doc(hidden)]
    pub fn figure(&self, scene: impl Into<Arc<Scene>>, title: String) -> Figure {
        let scene = scene.into();
        let (camera, appearance) = (scene.camera(), self.appearance(&scene));
        let (window, viewport) = (self.window(&scene), self.viewport(&scene));
        Figure { scene, appearance, camera, window, viewport, title, paper: None }
    }

    /// The fineness for the picture's size, as far as that is known without a scene.
    fn likely_fineness(&self) -> Fineness {
        Fineness::for_side(
            self.size.map_or(LONGER_SIDE, |[width, height]| width.max(height).into()),
        )
    }

    /// Refuses a value that gives no picture, and options that contradict each other.
    fn check(&self) -> Result<(), Error> {
        let is_positive = |number: f64| number.is_normal() && number > 0.0;
        let has_area = |region: Rect| region.size().to_array().into_iter().all(is_positive);
        let faults = [
            (self.size.is_some_and(|size| size.contains(&0)), "size needs a width and a height"),
            (!self.dpi.is_none_or(is_positive), "dpi must be a number above zero"),
            (!self.region.is_none_or(has_area), "region needs a width and a height"),
            (self.size.is_some() && self.dpi.is_some(), "size cannot be used with dpi"),
            (self.monochrome && self.true_colour, "monochrome cannot be used with true_colour"),
            (!self.part && !self.annotations, "part and annotations cannot both be left out"),
        ];
        let fault = faults.into_iter().find(|(is_found, _)| *is_found);
        fault.map_or(Ok(()), |(_, sentence)| Err(Error::Argument(sentence.to_owned())))
    }
}

impl Document {
    /// The scene that the program would draw for a request, with its part meshed finely enough for
    /// the request's [viewport](Request::viewport).
    ///
    /// Its diagnostics also say what the request asks in vain, such as a layer that is not there. It
    /// fails for a request that gives no picture, and as [`try_scene`](Self::try_scene) does.
    pub fn scene_for(&self, view: &View, request: &Request) -> Result<Scene, Error> {
        self.scene_for_viewport(view, request, |scene| request.viewport(scene))
    }

    /// As [`scene_for`](Self::scene_for), for a caller that chooses its own viewport.
    #[doc(hidden)]
    pub fn scene_for_viewport(
        &self,
        view: &View,
        request: &Request,
        viewport: impl Fn(&Scene) -> Viewport,
    ) -> Result<Scene, Error> {
        request.check()?;
        let mut options = request.contents();
        let is_shaded = self.part_style(view) == PartStyle::Shaded;
        if request.monochrome && is_shaded && request.part_style.is_none() {
            options = options.part_style(PartStyle::HiddenLine);
        }
        let build = |fineness: Fineness| self.try_scene(view, &fineness.apply(options));
        let likely = request.likely_fineness();
        let scene = build(likely)?;
        let finer = likely.finer(&scene, viewport(&scene).pixels_per_mm(), self.limits());
        let mut scene = finer.map_or(Ok(scene), build)?;
        scene.diagnostics = request.diagnostics(self, view, &scene);
        Ok(scene)
    }
}
