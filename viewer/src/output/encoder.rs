//! From figures to the bytes of one file.

use callout_engine::{Diagnostic, Error, Figure, Limits, Rasteriser, to_pdf};

use super::Format;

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

    /// `None` for a format that needs none.
    pub fn rasteriser(&self) -> Option<&Rasteriser> {
        self.rasteriser.as_ref()
    }

    /// Takes several figures only if the format [has pages](Format::has_pages).
    pub fn encode(&self, figures: &[&Figure]) -> Result<Vec<u8>, Error> {
        match (self.format, figures, &self.rasteriser) {
            (format, [figure], Some(rasteriser)) => {
                let Figure { scene, viewport, appearance, .. } = figure;
                let picture = rasteriser.render(scene, viewport, appearance)?;
                format.encode(&picture, Some(figure.dpi()))
            }
            (Format::Svg, [figure], _) => figure.page(self.limits).to_svg().map(Vec::from),
            (Format::Pdf, ..) => {
                to_pdf(&Vec::from_iter(figures.iter().map(|it| it.page(self.limits))))
            }
            (Format::Html, ..) => {
                Err(Error::Argument("HTML holds a STEP file, and not a picture".into()))
            }
            _ => Err(Error::Argument("this format holds one picture".to_owned())),
        }
    }

    /// What the format loses of a figure.
    pub fn diagnostics(&self, figure: &Figure) -> Vec<Diagnostic> {
        if self.format.is_raster() { Vec::new() } else { figure.page(self.limits).diagnostics() }
    }
}
