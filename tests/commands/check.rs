//! `callout check`.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

/// The status and standard output, in a folder with a sound file, a broken one and a PDF.
fn check(arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    for (file, marker) in [("sound.stp", "dot"), ("broken.stp", r"ring\X\1B")] {
        let data = format!("#7=PRE_DEFINED_POINT_MARKER_SYMBOL('{marker}');");
        let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;");
        fs::write(folder.path().join(file), text).unwrap();
    }
    fs::write(folder.path().join("other.stp"), "%PDF-1.7").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_callout"));
    let output = command.current_dir(&folder).arg("check").args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn findings_are_printed_as_a_compiler_would() {
    assert_eq!(check(&["sound.stp"]), (0, String::new()));
    let (status, output) = check(&["sound.stp", "broken.stp"]);
    assert_eq!((status, output.lines().count()), (1, 1));
    let start = r"broken.stp:2: error[marker-name]: #7 the name is 'ring\u{1b}'";
    assert!(output.starts_with(start), "{output}");
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let (status, output) = check(&["other.stp", "broken.stp", "sound.stp", "--json"]);
    let report: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((status, &report["schema"]), (2, &json!(1)));
    assert!(report["files"][0]["error"].as_str().unwrap().contains("PDF"));
    let finding = &report["files"][1]["diagnostics"][0];
    let fields = ["severity", "code", "id", "line"].map(|field| finding[field].clone());
    assert_eq!(fields, [json!("error"), json!("marker-name"), json!(7), json!(2)]);
    assert_eq!(report["files"][2], json!({ "path": "sound.stp", "diagnostics": [] }));
}
