//! The viewer's state on real threads and files.

use std::fs;

use callout_engine::Preset;
use callout_state::{Command, Dialogue, Launch, Message, Origin, Settings, Viewer};

use super::*;

pub fn viewer() -> Viewer {
    let launch = Launch { options: OpenOptions::new().preset(Preset::NEWEST), ..Launch::default() };
    Viewer::new(launch, Settings::default(), Arc::new(Desktop::new(|| {})))
}

/// Runs a command, and waits for the work that it starts.
pub fn finish(viewer: &mut Viewer, command: impl Into<Command>) {
    viewer.run(command.into());
    while viewer.is_busy() {
        thread::sleep(Duration::from_millis(2));
        viewer.poll();
    }
}

fn save(viewer: &mut Viewer, action: FileAction, path: &Path) {
    let question = Question { action, folder: PathBuf::new(), name: String::new() };
    viewer.dialogue = Some(Dialogue::Chooser(question));
    finish(viewer, Command::Chosen(Some(path.to_owned())));
}

#[test]
fn a_report_is_saved_in_the_format_that_its_name_has() {
    let (mut viewer, folder) = (viewer(), tempfile::tempdir().unwrap());
    finish(&mut viewer, Command::Open(Origin::Sample(0)));
    save(&mut viewer, FileAction::SaveReport, &folder.path().join("report.csv"));
    assert!(fs::read_to_string(folder.path().join("report.csv")).unwrap().contains(",39.9,40.1,"));
    save(&mut viewer, FileAction::SaveReport, &folder.path().join("report.png"));
    assert!(matches!(viewer.message, Some(Message::Error(_))));
}

#[test]
fn a_report_that_is_filled_in_is_kept() {
    let (mut viewer, folder) = (viewer(), tempfile::tempdir().unwrap());
    let path = folder.path().join("a.csv");
    finish(&mut viewer, Command::Open(Origin::Sample(0)));
    save(&mut viewer, FileAction::SaveReport, &path);
    let filled = fs::read_to_string(&path).unwrap().replacen(r#""mm",,"#, r#""mm",0.04,"#, 1);
    fs::write(&path, &filled).unwrap();
    save(&mut viewer, FileAction::SaveReport, &path);
    assert_eq!(fs::read_to_string(folder.path().join("a.kept-1.csv")).unwrap(), filled);
    assert!(matches!(&viewer.message, Some(Message::Done(it)) if it.ends_with("a.kept-1.csv")));
}

#[test]
fn only_pictures_are_saved_over() {
    let (mut viewer, folder) = (viewer(), tempfile::tempdir().unwrap());
    finish(&mut viewer, Command::Open(Origin::Sample(0)));
    for (name, is_replaced) in [("a.stp", false), ("a.svg", true)] {
        let path = folder.path().join(name);
        fs::write(&path, "before").unwrap();
        save(&mut viewer, FileAction::Save, &path);
        assert_eq!(fs::read_to_string(path).unwrap() != "before", is_replaced, "{name}");
    }
}
