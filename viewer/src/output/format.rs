//! The formats that a picture can be written in.

use std::path::Path;

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Png,
    Svg,
    Pdf,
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
        }
    }

    pub fn extensions() -> Vec<&'static str> {
        Self::value_variants().iter().map(|format| format.extension()).collect()
    }

    /// `.png, .svg or .pdf`, for messages.
    pub fn list() -> String {
        let extensions = Self::extensions();
        let (others, last) = extensions.split_at(extensions.len() - 1);
        format!(".{} or .{}", others.join(", ."), last[0])
    }

    /// Whether it is made of pixels, and so needs a renderer.
    pub fn is_raster(self) -> bool {
        self == Self::Png
    }

    /// Whether one file can hold several pictures.
    pub fn has_pages(self) -> bool {
        self == Self::Pdf
    }
}
