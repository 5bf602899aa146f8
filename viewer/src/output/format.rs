//! The formats that a picture can be written in.

use std::path::Path;

use callout_engine::{Error, Picture};
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Png,
    Svg,
    Pdf,
    #[value(alias = "jpg")]
    Jpeg,
    #[value(alias = "tif")]
    Tiff,
    Webp,
    #[value(alias = "htm")]
    Html,
}

impl Format {
    /// The format that a file's extension names.
    pub fn of(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Jpeg => "jpg",
            Self::Tiff => "tif",
            Self::Webp => "webp",
            Self::Html => "html",
        }
    }

    pub fn extensions() -> Vec<&'static str> {
        Self::value_variants().iter().map(|format| format.extension()).collect()
    }

    /// The extensions as a phrase, for messages.
    pub fn list() -> String {
        Self::phrase(&Self::extensions())
    }

    /// The same without HTML, which holds a whole file.
    pub fn list_of_pictures() -> String {
        let mut extensions = Self::extensions();
        extensions.retain(|&extension| extension != Self::Html.extension());
        Self::phrase(&extensions)
    }

    fn phrase(extensions: &[&str]) -> String {
        let (others, last) = extensions.split_at(extensions.len() - 1);
        format!(".{} or .{}", others.join(", ."), last[0])
    }

    /// Whether it is made of pixels, and so needs a renderer.
    pub fn is_raster(self) -> bool {
        !matches!(self, Self::Svg | Self::Pdf | Self::Html)
    }

    /// `dpi` is stated where the format has a place for it.
    pub fn encode(self, picture: &Picture, dpi: Option<f64>) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        match self {
            Self::Png => picture.write_png(&mut bytes, dpi),
            Self::Jpeg => picture.write_jpeg(&mut bytes, dpi),
            Self::Tiff => picture.write_tiff(&mut bytes, dpi),
            Self::Webp => picture.write_webp(&mut bytes),
            Self::Svg | Self::Pdf | Self::Html => {
                Err(Error::Argument("pixels cannot be saved as SVG, PDF or HTML".into()))
            }
        }
        .map(|()| bytes)
    }

    /// Whether one file can hold several pictures.
    pub fn has_pages(self) -> bool {
        self == Self::Pdf
    }
}
