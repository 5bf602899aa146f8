//! The viewer's state on real threads and files.

use std::fs;

use base64::prelude::{BASE64_STANDARD, Engine};
use callout_engine::{Bundle, Preset};
use callout_state::{Action, Command, Dialogue, Launch, Message, Origin, Settings, Viewer};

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

#[test]
fn a_page_is_saved_with_the_file_in_it() {
    let (mut viewer, folder) = (viewer(), tempfile::tempdir().unwrap());
    finish(&mut viewer, Command::Open(Origin::Sample(1)));
    finish(&mut viewer, Action::ShowView(2));
    save(&mut viewer, FileAction::Save, &folder.path().join("a.html"));
    let said = "Saved a.html; it contains the whole STEP file";
    assert_eq!(viewer.message, Some(Message::Done(said.into())));
    let page = fs::read_to_string(folder.path().join("a.html")).unwrap();
    let digits = page.split(r#"id="bundle">"#).nth(1).unwrap().split('<').next().unwrap();
    let bundle = Bundle::unpacked(&BASE64_STANDARD.decode(digits).unwrap()).unwrap();
    assert_eq!(bundle.original(), ("housing-pmi.stp".into(), callout_samples::ALL[1].bytes));
    assert_eq!(bundle.opening["opening"]["view"], "3");
}
