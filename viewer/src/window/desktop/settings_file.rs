//! Keeps the settings on disk.

use std::path::PathBuf;

use callout_state::Settings;

/// The file that settings are kept in. The default keeps nothing.
#[derive(Default)]
pub struct SettingsFile {
    path: Option<PathBuf>,
    /// The settings that the file holds.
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
        if json.as_ref().is_ok_and(|json| json["version"].as_u64() > Some(Settings::VERSION)) {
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
    use std::path::Path;

    use callout_state::Paper;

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
        let mut changed = Settings::default();
        changed.window_size = [700, 500];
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
