//! From figures to the bytes of one file.

use std::sync::Arc;

use callout_engine::{
    Appearance, Camera, Diagnostic, Error, Limits, Page, PaperSize, Rasteriser, Rect, Scene, Strip,
    Viewport, to_pdf,
};

use super::{Format, MM_PER_INCH};

/// One picture, described for any format.
pub struct Figure {
    pub scene: Arc<Scene>,
    pub appearance: Appearance,
    pub camera: Camera,
    /// The rectangle of the camera's picture plane that a vector format covers.
    pub window: Rect,
    /// What a raster format covers, and in how many pixels.
    pub viewport: Viewport,
    pub title: String,
    /// The paper that a vector format puts it on, instead of giving it its real size.
    pub paper: Option<(PaperSize, Strip)>,
}

pub struct Encoder {
    format: Format,
    limits: Limits,
    rasteriser: Option<Rasteriser>,
}

impl Encoder {
    /// Opens the rasteriser only for a raster format, so that the others need no adapter.
    pub fn new<E>(
        format: Format,
        limits: Limits,
        rasteriser: impl FnOnce() -> Result<Rasteriser, E>,
    ) -> Result<Self, E> {
        let rasteriser = format.is_raster().then(rasteriser).transpose()?;
        Ok(Self { format, limits, rasteriser: rasteriser.map(|it| it.with_limits(limits)) })
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// Takes several figures only if the format [has pages](Format::has_pages).
    pub fn encode(&self, figures: &[&Figure]) -> Result<Vec<u8>, Error> {
        match (self.format, figures, &self.rasteriser) {
            (format, [figure], Some(rasteriser)) => {
                let Figure { scene, viewport, appearance, .. } = figure;
                let picture = rasteriser.render(scene, viewport, appearance)?;
                format.encode(&picture, Some(viewport.pixels_per_mm() * MM_PER_INCH))
            }
            (Format::Svg, [figure], _) => self.page(figure).to_svg().map(Vec::from),
            (Format::Pdf, ..) => to_pdf(&Vec::from_iter(figures.iter().map(|it| self.page(it)))),
            _ => Err(Error::Argument("this format holds one picture".to_owned())),
        }
    }

    /// What the format loses of a figure.
    pub fn diagnostics(&self, figure: &Figure) -> Vec<Diagnostic> {
        if self.format.is_raster() { Vec::new() } else { self.page(figure).diagnostics() }
    }

    fn page<'f>(&self, figure: &'f Figure) -> Page<'f> {
        let page = Page::new(&figure.scene, &figure.appearance)
            .with_camera(figure.camera)
            .with_window(figure.window)
            .with_title(&figure.title)
            .with_limits(self.limits);
        match figure.paper.clone() {
            Some((size, strip)) => page.on_paper(size, strip),
            None => page,
        }
    }
}
