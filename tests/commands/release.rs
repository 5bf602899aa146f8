//! What callout 0.1 stored still opens, and what it printed is still printed.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::scratch::Scratch;
use crate::support::root;

fn kept(path: &str) -> PathBuf {
    root().join("tests/release/0.1").join(path)
}

/// A kept output, with the corrections of wording that docs/upgrading.md lists.
fn corrected(file: &str) -> String {
    const MEANINGS: [(&str, &str); 3] = [
        ("⌀32 H7", "⌀32 H7 (+0.025/0)"),
        ("⌀50 g6", "⌀50 g6 (-0.009/-0.025)"),
        ("⌀9 H12", "4X ⌀9 H12 (+0.15/0)"),
    ];
    let before = if file.ends_with(".csv") { r#""draughting_callout","# } else { r#""meaning": "# };
    let text = fs::read_to_string(kept("outputs").join(file)).unwrap();
    MEANINGS.iter().fold(text, |text, (was, is)| {
        text.replace(&format!("{before}\"{was}\""), &format!("{before}\"{is}\""))
    })
}

/// A scratch folder with copies of some of the kept folders.
fn copies(folders: &[&str]) -> Scratch {
    let scratch = Scratch::with(&[]);
    for folder in folders {
        for entry in kept(folder).read_dir().unwrap().map(Result::unwrap) {
            let name = Path::new(folder).join(entry.file_name());
            scratch.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
    }
    scratch
}

/// Objects may gain fields, and the list of views may grow at its end. All else must be the same.
#[track_caller]
fn assert_contains(now: &Value, then: &Value, path: &str) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (key, then) in then {
                let now = now.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone"));
                assert_contains(now, then, &format!("{path}.{key}"));
            }
        }
        (Value::Array(now), Value::Array(then)) => {
            let may_grow = path.ends_with(".json.views") && now.len() > then.len();
            assert!(may_grow || now.len() == then.len(), "{path} was {then:?} and is {now:?}");
            for (index, (now, then)) in now.iter().zip(then).enumerate() {
                assert_contains(now, then, &format!("{path}[{index}]"));
            }
        }
        (Value::Number(now), Value::Number(then)) if now.is_f64() && then.is_f64() => {
            let difference = now.as_f64().unwrap() - then.as_f64().unwrap();
            assert!(difference.abs() < 1e-6, "{path} was {then} and is {now}");
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

#[test]
fn its_baselines_pass() {
    let scratch = copies(&["inputs", "baselines"]);
    scratch.run("test inputs --baseline baselines --backend cpu --strict", 0).prints("10 passed");
}

#[test]
fn its_recorded_options_apply_and_an_update_changes_nothing() {
    const FOLDER: &str = "baselines-with-options";
    let scratch = copies(&[FOLDER]);
    let housing = fs::read_to_string(kept("inputs/housing-pmi.stp")).unwrap();
    scratch.write("inputs/housing-pmi.stp", housing);
    let (before, test) = (scratch.contents(FOLDER), format!("test inputs --baseline {FOLDER}"));
    scratch.run(&format!("{test} --backend cpu"), 0).prints("6 passed");
    scratch.run(&format!("{test} --backend cpu --update"), 0);
    assert!(scratch.contents(FOLDER) == before, "now {:?}", scratch.names(FOLDER));
}

#[test]
fn its_baselines_keep_their_look_until_they_are_upgraded() {
    const FOLDER: &str = "baselines-with-options";
    let scratch = copies(&[FOLDER]);
    let housing = fs::read_to_string(kept("inputs/housing-pmi.stp")).unwrap();
    scratch.write("inputs/housing-pmi.stp", housing);
    let test = format!("test inputs --baseline {FOLDER} --backend cpu");
    let (picture, manifest) =
        (format!("{FOLDER}/housing-pmi.6-model.png"), format!("{FOLDER}/manifest.json"));
    let read = || serde_json::from_slice::<Value>(&scratch.read(&manifest)).unwrap();
    let (wire, first) = (scratch.picture(&picture), read());

    // A picture that is made again is made as it was, even when the manifest is lost too.
    fs::remove_file(scratch.path(&picture)).unwrap();
    fs::remove_file(scratch.path(&manifest)).unwrap();
    let options = "--background=#202830 --monochrome --no-system-fonts --size=640x480";
    scratch.run(&format!("{test} --update {options}"), 0).prints("5 passed, 1 accepted");
    assert!(scratch.picture(&picture).changes_from(&wire).is_empty());
    assert!(read()["schema"] == 1 && !scratch.text(&manifest).contains("\"part\""));

    scratch.run(&format!("{test} --upgrade"), 2).says("--update");
    scratch.run(&format!("{test} --update --upgrade"), 0).says("moving to this callout's");
    let now = read();
    assert_eq!([&now["schema"], &now["preset"]], [&Value::from(2), &Value::from("0.2")]);
    assert_eq!(now["options"], first["options"]);
    assert_eq!(now["pictures"]["housing-pmi.6-model.png"]["part"], "hidden-line");
    assert_eq!(now["pictures"]["housing-pmi.5-from_+Z.png"]["part"], "dashed");
    assert!(scratch.picture(&picture) != wire);
    scratch.run(&test, 0);
    fs::remove_file(scratch.path(&manifest)).unwrap();
    scratch.run(&format!("{test} {options}"), 0);
}

#[test]
fn its_json_is_contained_in_todays() {
    let scratch = copies(&["inputs"]);
    let bracket = scratch.text("inputs/bracket.stp");
    scratch.write("edited.stp", bracket.replace("RAL 7016", "RAL 7018"));
    scratch.write("faulty.stp", bracket.replace("'filled arrow'", "'harpoon'"));
    for (file, words, status) in [
        ("bracket.json", "info inputs/bracket.stp --json", 0),
        ("housing-pmi.json", "info inputs/housing-pmi.stp --json", 0),
        ("diff.json", "diff inputs/bracket.stp edited.stp --json", 1),
        ("check.json", "check faulty.stp --json", 1),
    ] {
        let now = serde_json::from_str(&scratch.run(words, status).stdout).unwrap();
        let then = serde_json::from_str(&corrected(file)).unwrap();
        assert_contains(&now, &then, file);
    }
}

#[test]
fn its_csv_columns_keep_their_order_and_quoting() {
    let scratch = copies(&["inputs"]);
    for name in ["bracket", "housing-pmi"] {
        let now = scratch.run(&format!("info inputs/{name}.stp --csv"), 0).stdout;
        let then = corrected(&format!("{name}.csv"));
        let [now, then] = [&now, &then].map(|csv| csv.split("\r\n").collect::<Vec<_>>());
        assert_eq!(now.len(), then.len(), "{name}");
        for (now, then) in now.into_iter().zip(then) {
            assert!(now == then || now.starts_with(&format!("{then},")), "{then}\nis now\n{now}");
        }
    }
}

#[test]
fn its_commands_keep_their_flags() {
    let scratch = Scratch::with(&[]);
    for line in fs::read_to_string(kept("outputs/flags.txt")).unwrap().lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = scratch.run(&format!("{command} --help"), 0).stdout;
        let words: Vec<&str> = help.split([' ', ',', '\n', '.']).collect();
        for flag in flags.split_whitespace() {
            assert!(words.contains(&flag), "callout {command} has lost {flag}");
        }
    }
}
