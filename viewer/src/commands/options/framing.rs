//! What a picture covers, and in how many pixels.

use std::sync::Arc;

use callout_engine::{Appearance, Rect, Scene, Viewport};

use crate::output::{Figure, MM_PER_INCH};

/// Pixels on the longer side, unless the options say otherwise.
const LONGER_SIDE: f64 = 1920.0;

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Size")]
pub struct Framing {
    /// Exactly so many pixels, with the view centred
    #[arg(long, value_name = "WxH", value_parser = size, conflicts_with = "dpi")]
    pub size: Option<[u32; 2]>,
    /// True scale, at so many pixels to the inch
    #[arg(long, value_name = "N", value_parser = positive)]
    pub dpi: Option<f64>,
    /// Draw this rectangle, in the view's millimetres with y up
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = region, allow_hyphen_values = true)]
    pub region: Option<Rect>,
}

impl Framing {
    pub fn figure(
        &self,
        scene: impl Into<Arc<Scene>>,
        appearance: Appearance,
        title: String,
    ) -> Figure {
        let scene = scene.into();
        let (camera, window, viewport) =
            (scene.camera(), self.window(&scene), self.viewport(&scene));
        Figure { scene, appearance, camera, window, viewport, title, paper: None }
    }

    pub fn window(&self, scene: &Scene) -> Rect {
        self.region.unwrap_or_else(|| scene.bounds())
    }

    /// The pixels on the picture's longer side, as far as that is known without a scene.
    pub fn likely_side(&self) -> f64 {
        self.size.map_or(LONGER_SIDE, |[width, height]| width.max(height).into())
    }

    pub fn viewport(&self, scene: &Scene) -> Viewport {
        self.viewport_or(scene, LONGER_SIDE / self.window(scene).size().max_element())
    }

    /// At so many pixels to the millimetre, unless the options say otherwise.
    pub fn viewport_or(&self, scene: &Scene, scale: f64) -> Viewport {
        let window = self.window(scene);
        if let Some(size) = self.size {
            return Viewport::fitting(scene.camera(), window, size);
        }
        let scale = self.dpi.map_or(scale, |dpi| dpi / MM_PER_INCH);
        let size = (window.size() * scale).to_array().map(|side| side.round().max(1.0) as u32);
        Viewport::centred(scene.camera(), window.centre(), scale, size)
    }
}

fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |side: &str| side.trim().parse().ok().filter(|&pixels| pixels > 0);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some([side(w)?, side(h)?]));
    sides.ok_or("give a width and a height in pixels, such as 1920x1080")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_normal() && *number > 0.0);
    number.ok_or("give a number above zero")
}

/// Exactly so many finite numbers, with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    text.split(',').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

fn region(text: &str) -> Result<Rect, &'static str> {
    let Some([x0, y0, x1, y1]) = numbers(text) else {
        return Err("give two corners in millimetres, such as 0,0,210,148.5");
    };
    let region = Rect::new(x0, y0, x1, y1);
    let has_area = region.size().to_array().into_iter().all(f64::is_normal);
    has_area.then_some(region).ok_or("the region needs a width and a height")
}
