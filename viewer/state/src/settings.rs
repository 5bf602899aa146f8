//! What is remembered from one run to the next.

use std::path::{Path, PathBuf};

use callout_engine::Colour;
use serde::{Deserialize, Serialize};

const MOST_RECENT: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Paper {
    /// What the file declares, else white.
    #[default]
    File,
    Light,
    Dark,
}

impl Paper {
    pub fn colour(self) -> Option<Colour> {
        match self {
            Self::File => None,
            Self::Light => Some(Colour::WHITE),
            Self::Dark => Some(Colour::rgb(22, 24, 28)),
        }
    }
}

pub fn is_dark(paper: Colour) -> bool {
    3 * u32::from(paper.r) + 6 * u32::from(paper.g) + u32::from(paper.b) < 1280
}

/// How every drawing is painted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct DisplayOptions {
    pub paper: Paper,
    pub monochrome: bool,
    pub thin_lines: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u64,
    #[serde(flatten)]
    pub display: DisplayOptions,
    /// Scrolling pans, and zooms only with Ctrl.
    pub scroll_pans: bool,
    /// The window's width and height in points.
    pub window_size: [u32; 2],
    /// The files that have been opened, the latest first.
    pub recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: Self::VERSION,
            display: DisplayOptions::default(),
            scroll_pans: false,
            window_size: [1360, 860],
            recent: Vec::new(),
        }
    }
}

impl Settings {
    /// The version of the stored form. Fields may be added without a change.
    pub const VERSION: u64 = 1;

    pub fn remember(&mut self, path: &Path) {
        // JSON cannot hold a name that is not Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.to_owned());
            self.recent.truncate(MOST_RECENT);
        }
    }
}
