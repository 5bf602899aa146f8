//! Asks for a file: through the desktop's dialogue, or the viewer's own where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Extensions that STEP files go by.
const STEP_EXTENSIONS: [&str; 7] = ["stp", "step", "p21", "stpz", "210", "gz", "zip"];

/// What a file is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Errand {
    Open,
    /// The earlier revision of the open drawing.
    Compare,
    /// The whole view.
    Save,
    /// As much of the view as is on the canvas.
    SaveWindow,
}

impl Errand {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a STEP file",
            Self::Compare => "Compare with an earlier revision",
            Self::Save => "Save the view as PNG, SVG or PDF",
            Self::SaveWindow => "Save what is on screen as PNG, SVG or PDF",
        }
    }

    pub fn is_saving(self) -> bool {
        matches!(self, Self::Save | Self::SaveWindow)
    }

    /// Whether a file of this name is one to offer.
    pub fn wants(self, path: &Path) -> bool {
        let extensions: &[&str] =
            if self.is_saving() { &super::save::EXTENSIONS } else { &STEP_EXTENSIONS };
        path.extension()
            .is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub errand: Errand,
    pub folder: PathBuf,
    /// The name to suggest.
    pub name: String,
}

pub enum Answer {
    File(PathBuf),
    Cancelled,
    /// The desktop has no dialogue.
    Unasked,
}

impl Question {
    /// Waits for the user.
    pub fn ask_the_desktop(&self) -> Answer {
        let dialogue =
            rfd::FileDialog::new().set_title(self.errand.title()).set_directory(&self.folder);
        let asked = Instant::now();
        let path = if self.errand.is_saving() {
            let filter = |dialogue: rfd::FileDialog, kind: &str| {
                dialogue.add_filter(kind.to_uppercase(), &[kind])
            };
            super::save::EXTENSIONS
                .into_iter()
                .fold(dialogue, filter)
                .set_file_name(&self.name)
                .save_file()
        } else {
            let either_case = STEP_EXTENSIONS.map(|kind| [kind.to_owned(), kind.to_uppercase()]);
            let kinds = [either_case.as_flattened(), &["stpZ".to_owned()]].concat();
            dialogue.add_filter("STEP files", &kinds).add_filter("All files", &["*"]).pick_file()
        };
        // A dialogue that fails looks like one that was cancelled, only faster than a person.
        let has_failed = asked.elapsed() < Duration::from_millis(400);
        path.map_or(if has_failed { Answer::Unasked } else { Answer::Cancelled }, Answer::File)
    }
}

/// On Linux and the BSDs a dialogue needs the session's bus, or zenity.
pub fn has_dialogues() -> bool {
    let is_in = |variable: &str, name: &str| {
        let folders = std::env::var_os(variable).unwrap_or_default();
        std::env::split_paths(&folders).any(|folder| folder.join(name).exists())
    };
    cfg!(any(windows, target_os = "macos"))
        || std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some()
        || is_in("XDG_RUNTIME_DIR", "bus")
        || is_in("PATH", "zenity")
}
