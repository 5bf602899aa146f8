//! What is remembered from one run to the next.

use std::path::{Path, PathBuf};

use callout_engine::Colour;
use serde::{Deserialize, Serialize};

/// Fields may be added without a change.
const VERSION: u64 = 1;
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
    /// In points.
    pub window_size: [u32; 2],
    /// The latest first.
    pub recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            display: DisplayOptions::default(),
            scroll_pans: false,
            window_size: [1360, 860],
            recent: Vec::new(),
        }
    }
}

impl Settings {
    pub fn remember(&mut self, path: &Path) {
        // JSON cannot hold a name that is not Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.to_owned());
            self.recent.truncate(MOST_RECENT);
        }
    }
}

/// The file that settings are kept in. The default keeps nothing.
#[derive(Default)]
pub struct SettingsFile {
    path: Option<PathBuf>,
    /// What it holds.
    pub kept: Settings,
}

impl SettingsFile {
    pub fn usual_path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("callout").join("settings.json"))
    }

    /// Never fails: what cannot be used gives the defaults, and a sentence for the user.
    pub fn open(path: PathBuf) -> (Self, Option<String>) {
        let unused = |why: String| {
            (Self::default(), Some(format!("The settings in {} {why}.", path.display())))
        };
        let bytes = match std::fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => b"{}".to_vec(),
            Err(error) => return unused(format!("cannot be read: {error}")),
        };
        let json = serde_json::from_slice::<serde_json::Value>(&bytes);
        if json.as_ref().is_ok_and(|json| json["version"].as_u64() > Some(VERSION)) {
            return unused("are from a newer callout, and are left as they are".to_owned());
        }
        if let Ok(kept) = json.and_then(serde_json::from_value) {
            return (Self { path: Some(path), kept }, None);
        }
        let aside = path.with_extension("damaged.json");
        match std::fs::rename(&path, &aside) {
            Ok(()) => {
                let remark = format!(
                    "The settings were damaged, and have been set aside as {}.",
                    aside.display()
                );
                (Self { path: Some(path), ..Self::default() }, Some(remark))
            }
            Err(error) => unused(format!("are damaged and cannot be set aside: {error}")),
        }
    }

    /// Writes the settings if they have changed. After one failure it stops trying.
    pub fn keep(&mut self, settings: &Settings) -> Result<(), String> {
        let Some(path) = self.path.take_if(|_| *settings != self.kept) else { return Ok(()) };
        let json =
            serde_json::to_string_pretty(settings).map_err(|error| error.to_string())? + "\n";
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| crate::files::write_whole(&path, json.as_bytes()))
            .map_err(|error| format!("The settings cannot be kept: {error}"))?;
        (self.path, self.kept) = (Some(path), settings.clone());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_come_back_as_they_were_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/settings.json");
        let (mut file, remark) = SettingsFile::open(path.clone());
        let mut settings = file.kept.clone();
        settings.display.paper = Paper::Dark;
        ["a", "b", "a"].into_iter().for_each(|name| settings.remember(Path::new(name)));
        assert_eq!((remark, &settings.recent), (None, &vec!["a".into(), "b".into()]));
        file.keep(&settings).unwrap();
        assert_eq!(SettingsFile::open(path).0.kept, settings);
    }

    #[test]
    fn a_damaged_file_is_set_aside_and_a_newer_one_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        let changed = Settings { window_size: [700, 500], ..Settings::default() };
        for (text, kept_at) in
            [("{\"paper\": 7", "settings.damaged.json"), ("{\"version\": 2}", "settings.json")]
        {
            std::fs::write(&path, text).unwrap();
            let (mut file, remark) = SettingsFile::open(path.clone());
            assert!(remark.is_some() && file.kept == Settings::default());
            file.keep(&changed).unwrap();
            assert_eq!(std::fs::read_to_string(folder.path().join(kept_at)).unwrap(), text);
        }
    }
}
