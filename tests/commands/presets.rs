//! `--preset`, and what `--part wire` means with and without it.

use serde_json::{Value, json};

use crate::scratch::{BLOCKS, KIT, Scratch};

/// A pin whose first view asks for a section, and whose notes each preset draws in its own way.
const PIN: &str = include_str!("../release/0.2/inputs/plain/pin.stp");
/// A sheet with one line in an outline font, whose letters kern.
const LABEL: &str = include_str!("../release/0.2/inputs/plain/label.stp");

fn picture(scratch: &Scratch, words: &str) -> Vec<u8> {
    scratch.run(&format!("render {words} --no-system-fonts --size 400x300 -o -"), 0).bytes
}

fn manifest(scratch: &Scratch) -> Value {
    serde_json::from_slice(&scratch.read("base/manifest.json")).unwrap()
}

#[test]
fn a_preset_gives_its_releases_views() {
    let scratch = Scratch::with(&[("pin.stp", PIN)]);
    let views = |words: &str| {
        let json = scratch.run(&format!("info pin.stp --json {words}"), 0).bytes;
        serde_json::from_slice::<Value>(&json).unwrap()["views"].as_array().unwrap().len()
    };
    assert_eq!(["--preset 0.1", "--preset 0.2", "--preset 0.3", ""].map(views), [4, 6, 6, 6]);
    scratch.run("info pin.stp --preset 0.9", 2).says("0.1, 0.2, 0.3");
}

#[test]
fn wire_is_the_picture_of_0_1_only_where_no_preset_is_named() {
    let scratch = Scratch::with(&[("pin.stp", PIN), ("label.stp", LABEL)]);
    for input in ["pin.stp", "pin.stp --view model", "label.stp"] {
        let [old, wire, old_wire, second, third] = [
            "--preset 0.1",
            "--part wire",
            "--preset 0.1 --part wire",
            "--preset 0.2 --part wire",
            "--preset 0.3 --part wire",
        ]
        .map(|words| picture(&scratch, &format!("{input} {words}")));
        assert!(old == wire && old == old_wire && second == third && third != old, "{input}");
    }
    // A sheet is wire anyway, so asking for it loses no kerning.
    let plain = picture(&scratch, "label.stp --preset 0.3 --part wire");
    assert!(plain == picture(&scratch, "label.stp"));
    scratch.run("render pin.stp --part wire -o a.png", 0).says("note[uncut]");
    let cut = scratch.run("render pin.stp --part wire --preset 0.3 -o a.png", 0);
    assert!(!cut.stderr.contains("uncut"), "{}", cut.stderr);
}

#[test]
fn the_first_preset_opens_no_component_and_says_so() {
    let scratch = Scratch::with(&[("kit.stp", KIT), ("blocks.stp", BLOCKS)]);
    scratch.run("render kit.stp -o a.png --strict --preset 0.2", 0);
    scratch.run("render kit.stp -o a.png --strict --preset 0.1", 1).says("missing-file");
}

#[test]
fn a_folder_keeps_the_preset_that_it_was_given_until_it_is_given_another() {
    let scratch = Scratch::with(&[("in/pin.stp", PIN)]);
    let stored = || ["schema", "preset", "options"].map(|key| manifest(&scratch)[key].clone());
    scratch.run("test in --baseline base --update --size 200x150 --preset 0.1", 0);
    assert_eq!(stored(), [json!(1), Value::Null, json!(["--size=200x150"])]);
    scratch.run("test in --baseline base", 0);
    scratch.run("test in --baseline base --preset 0.1", 0);
    scratch
        .run("test in --baseline base --preset 0.2", 1)
        .says("the baselines have preset 0.1, and this run has 0.2");
    scratch.run("test in --baseline base --preset 0.2 --update", 0);
    assert_eq!(stored(), [json!(2), json!("0.2"), json!(["--size=200x150"])]);
    scratch.run("test in --baseline base --update", 0);
    assert_eq!(manifest(&scratch)["preset"], "0.2");
}

#[test]
fn a_folder_remembers_which_wire_was_meant() {
    let scratch = Scratch::with(&[("in/pin.stp", PIN)]);
    scratch.run("test in --baseline base --update --size 200x150 --part wire --preset 0.2", 0);
    scratch.run("test in --baseline base", 0);
    scratch.run("test in --baseline base --size 200x150 --part wire", 1);
    let before = scratch.picture("base/pin.1-cut.png");
    scratch.run("test in --baseline base --update --upgrade", 0);
    let options = json!(["--part=wire", "--preset=0.3", "--size=200x150"]);
    assert_eq!(manifest(&scratch)["options"], options);
    assert!(scratch.picture("base/pin.1-cut.png") == before);

    // Naming the preset alone leaves a recorded `--part wire` its meaning.
    scratch.run("test in --baseline old --update --size 200x150 --part wire", 0);
    scratch.run("test in --baseline old --preset 0.3", 0);
}
