//! Asks for a file: through the desktop's dialogue, or the viewer's own where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::files::{ARCHIVE_EXTENSIONS, STEP_EXTENSIONS, has_extension};
use crate::output::{Format, ReportFormat};

/// What a file is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileAction {
    Open,
    /// The earlier revision of the open drawing.
    Compare,
    /// The whole view.
    Save,
    /// As much of the view as is on the canvas.
    SaveWindow,
    /// The inspection report.
    SaveReport,
}

impl FileAction {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a STEP file",
            Self::Compare => "Compare with an earlier revision",
            Self::Save => "Save the view as PNG, SVG or PDF",
            Self::SaveWindow => "Save what is on screen as PNG, SVG or PDF",
            Self::SaveReport => "Save the inspection report as PDF, XLSX or CSV",
        }
    }

    pub fn is_saving(self) -> bool {
        matches!(self, Self::Save | Self::SaveWindow | Self::SaveReport)
    }

    /// What is offered after the name of the drawing.
    pub fn usual_ending(self) -> &'static str {
        if self == Self::SaveReport { "-inspection.pdf" } else { ".png" }
    }

    /// Whether a file of this name is one to offer.
    pub fn wants(self, path: &Path) -> bool {
        has_extension(path, &self.extensions())
    }

    fn extensions(self) -> Vec<&'static str> {
        match self.is_saving() {
            _ if self == Self::SaveReport => ReportFormat::ALL.map(|row| row.1).to_vec(),
            true => Format::extensions(),
            false => [&STEP_EXTENSIONS[..], &ARCHIVE_EXTENSIONS].concat(),
        }
    }

    /// The names and extensions of the filters in the dialogue of a system, such as `macos`.
    fn filters(self, system: &str) -> Vec<(String, Vec<String>)> {
        let extensions = self.extensions().into_iter().map(str::to_owned);
        match (self.is_saving(), system) {
            // Choosing one of these changes the name's extension.
            (true, "windows" | "macos") => {
                extensions.map(|it| (it.to_uppercase(), vec![it])).collect()
            }
            // Elsewhere it does not, and rfd does not say which was chosen. So the name decides.
            (true, _) => {
                let list = if self == Self::SaveReport {
                    ReportFormat::LIST.into()
                } else {
                    Format::list()
                };
                vec![(format!("End the name in {list}"), extensions.collect())]
            }
            // rfd merges the filters here, which would leave no way to open any other file.
            (false, "macos") => Vec::new(),
            (false, _) => {
                let cases = extensions.flat_map(|it| [it.to_uppercase(), it]);
                let step = cases.chain(["stpZ".to_owned()]).collect();
                vec![
                    ("STEP files".to_owned(), step),
                    ("All files".to_owned(), vec!["*".to_owned()]),
                ]
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub action: FileAction,
    pub folder: PathBuf,
    /// The name to suggest.
    pub name: String,
}

pub enum Answer {
    File(PathBuf),
    Cancelled,
    /// The desktop has no dialogue.
    NoDialogue,
}

impl Question {
    /// Waits for the user.
    pub fn ask_the_desktop(&self, mut dialogue: rfd::FileDialog) -> Answer {
        dialogue = dialogue.set_title(self.action.title()).set_directory(&self.folder);
        for (name, extensions) in self.action.filters(std::env::consts::OS) {
            dialogue = dialogue.add_filter(name, &extensions);
        }
        let asked = Instant::now();
        let path = match self.action.is_saving() {
            true => dialogue.set_file_name(&self.name).save_file(),
            false => dialogue.pick_file(),
        };
        // A dialogue that fails looks like one that was cancelled, only faster than a person.
        let has_failed = asked.elapsed() < Duration::from_millis(400);
        path.map_or(if has_failed { Answer::NoDialogue } else { Answer::Cancelled }, Answer::File)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_filters_suit_each_systems_dialogue() {
        let open = FileAction::Open.filters("linux");
        assert!(["p2z", "stepz", "STP"].iter().all(|it| open[0].1.contains(&it.to_string())));
        assert_eq!(open[1].1, ["*"]);
        assert_eq!(FileAction::Open.filters("macos"), []);
        let saving = ["linux", "windows"].map(|system| FileAction::Save.filters(system).len());
        assert_eq!(saving, [1, 6]);
    }
}
