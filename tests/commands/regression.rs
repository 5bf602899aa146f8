//! `callout test`: its verdicts, and how it keeps the baseline folder.

use std::fs;

use serde_json::Value;

use crate::scratch::{NOTE, Run, Scratch, note_with, program};
use crate::support;

pub const TEST: &str = "test in --baseline base";
const UPDATE: &str = "test in --baseline base --update";
const BASELINE: &str = "base/a.1-Front.png";

/// With `in/a.stp` and its baseline.
pub fn accepted(file: &str) -> Scratch {
    let scratch = Scratch::with(&[("in/a.stp", file)]);
    scratch.run(UPDATE, 0);
    scratch
}

#[test]
fn the_samples_match_their_baselines_on_every_backend() {
    let scratch = Scratch::with(&[]);
    for (backend, api) in [("cpu", ""), ("gpu", "vulkan"), ("gpu", "gl")] {
        let report = format!("{}/samples-{backend}{api}.html", env!("CARGO_TARGET_TMPDIR"));
        let mut command =
            scratch.command(program(), "test samples --baseline tests/baselines --strict");
        command.args(["--backend", backend, "--report", &report]).env("WGPU_BACKEND", api);
        let run = Run::of(command.current_dir(support::root()));
        assert_eq!(run.status, Some(0), "see {report}\n{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn a_change_fails_until_it_is_accepted() {
    let scratch = Scratch::with(&[("in/a.stp", NOTE)]);
    scratch.run(TEST, 1).prints("there is no baseline a.1-Front.png").says("--update");
    assert!(!scratch.path("base").exists());
    scratch.run(UPDATE, 0).prints("1 accepted");
    scratch.run(TEST, 0).prints("1 case: 1 passed, 0 failed");

    scratch.write("in/a.stp", note_with(&[("DRILL 36", "DRILL 38")]));
    scratch
        .run(TEST, 1)
        .prints("FAILED a.stp, view 1 'Front': changed")
        .prints("the text 'DRILL 36' is now 'DRILL 38'")
        .prints("mm, near #19 leader_directed_callout 'DRILL 38'");
    scratch.run(UPDATE, 0);
    scratch.run(TEST, 0);
}

#[test]
fn each_small_edit_is_caught_on_an_a1_sheet() {
    let a1 = ("100.,50.", "841.,594.");
    let scratch = accepted(&note_with(&[a1]));
    // 12 pixels to the 2.5 mm of the text.
    assert_eq!(scratch.picture(BASELINE).size(), [4037, 2851]);
    scratch.run(&format!("{TEST} --backend gpu"), 0);
    let style = "TEXT_STYLE_WITH_BOX_CHARACTERISTICS('',#14,(BOX_HEIGHT(2.5),BOX_WIDTH(2.5)))";
    let mirrored = "(TEXT_STYLE('',#14) TEXT_STYLE_WITH_BOX_CHARACTERISTICS((BOX_HEIGHT(2.5),BOX_WIDTH(2.5))) TEXT_STYLE_WITH_MIRROR(#5))";
    for edit in [
        ("DRILL 36", "DRILL 86"),
        ("#34=LEADER_TERMINATOR('',(#33),#30,#25);", "#34=LEADER_CURVE('',(#24),#21);"),
        (style, mirrored),
        ("'dashed'", "'chain'"),
        ("'red'", "'magenta'"),
        ("MEASURE(0.5)", "MEASURE(0.25)"),
    ] {
        scratch.write("in/a.stp", note_with(&[a1, edit]));
        scratch.run(TEST, 1).prints("the picture differs at");
    }
}

#[test]
fn a_view_that_grows_is_still_compared_in_place() {
    let fitted = ("#8=PRESENTATION_SIZE(#7,#6);", "");
    let scratch = accepted(&note_with(&[fitted, ("(#6,#19", "(#19")]));
    scratch
        .write("in/a.stp", note_with(&[fitted, ("(#6,#19", "(#19"), ("(90.,10.)", "(120.,10.)")]));
    let run = scratch.run(TEST, 1).prints("the view's bounds were");
    assert!(run.stdout.matches("the picture differs").count() <= 1, "{}", run.stdout);
    scratch.run(UPDATE, 0);
    scratch.run(TEST, 0);
}

#[test]
fn an_update_touches_no_baseline_that_holds() {
    let scratch = accepted(NOTE);
    let old = scratch.contents("base");
    scratch.run(&format!("{UPDATE} --backend gpu"), 0);
    assert!(scratch.contents("base") == old);
}

#[test]
fn a_baseline_with_no_view_fails_and_only_ours_are_removed() {
    let scratch = accepted(NOTE);
    fs::rename(scratch.path("in/a.stp"), scratch.path("a.stp")).unwrap();
    scratch.run(TEST, 1).prints("FAILED a.1-Front.png, baseline: gone");
    scratch.run(UPDATE, 2).says("no STEP file");

    scratch.write("in/sub/b.stp", NOTE);
    scratch.run("render a.stp -o base/logo.png", 0);
    scratch.run("render a.stp -o base/figure.2-mine.png", 0);
    scratch.run(UPDATE, 1).prints("callout did not write it");
    assert_eq!(
        scratch.names("base"),
        ["figure.2-mine.png", "logo.png", "manifest.json", "sub/b.1-Front.png"]
    );
    assert!(!scratch.text("base/manifest.json").contains("a.1-Front"));
}

#[test]
fn a_file_that_cannot_be_read_fails_and_keeps_its_baselines() {
    let scratch = accepted(NOTE);
    let old = scratch.contents("base");
    scratch.write("in/a.stp", "");
    scratch.run(TEST, 1).prints("the file is empty").prints("1 case: 0 passed, 1 failed");
    scratch.run(UPDATE, 1);
    assert!(scratch.contents("base") == old);
}

#[test]
fn a_damaged_baseline_fails_and_a_damaged_manifest_stops_the_run() {
    let scratch = accepted(NOTE);
    scratch.write(BASELINE, &scratch.read(BASELINE)[..600]);
    scratch.run(TEST, 1).prints("a.1-Front.png cannot be read");
    scratch.run(UPDATE, 0);
    scratch.run(TEST, 0);
    scratch.write("base/manifest.json", r#"{ "schema": 99 }"#);
    scratch.run(UPDATE, 2).says("schema 99");
    scratch.write("base/manifest.json", "<<<<<<< HEAD");
    scratch.run(TEST, 2).says("not a manifest");
    scratch.run("test nowhere --baseline other", 2).says("nowhere: error");
}

#[test]
fn recorded_options_apply_until_others_are_given() {
    let scratch = Scratch::with(&[("in/a.stp", NOTE)]);
    scratch.run(
        &format!("{UPDATE} --dpi 200 --background black --region -5,0,100,50 --no-system-fonts"),
        0,
    );
    let manifest: Value = serde_json::from_slice(&scratch.read("base/manifest.json")).unwrap();
    let options =
        ["--background=#000000", "--dpi=200", "--no-system-fonts", "--region=-5,0,100,50"];
    assert_eq!(manifest["options"], serde_json::json!(options));
    scratch.run(TEST, 0);
    scratch.run(&format!("{TEST} --monochrome"), 1).prints("and this run has --monochrome");
    scratch.run(&format!("{UPDATE} --dpi 50"), 0).says("warning[resolution]");
    scratch.run(TEST, 0);
    scratch.run(&format!("{TEST} --strict"), 1).prints("a.stp, warnings: warned");
}

#[test]
fn another_machines_font_is_named() {
    let file = |text| note_with(&[("'ISO 3098'", "'DejaVu Sans'"), ("DRILL", text)]);
    let scratch = accepted(&file("DRILL"));
    let manifest = scratch.text("base/manifest.json");
    scratch.write("base/manifest.json", manifest.replace("DejaVu Sans", "House Gothic"));
    scratch.run(TEST, 0);
    scratch.write("in/a.stp", file("REAM"));
    scratch
        .run(&format!("{TEST} --backend gpu"), 1)
        .prints("the baseline uses the font 'House Gothic' and this run does not")
        .prints("this run uses the font 'DejaVu Sans'")
        .prints("and this by GPU");
}

#[test]
fn paths_recorded_on_windows_are_read_everywhere() {
    let scratch = Scratch::with(&[("in/a.stp", NOTE), ("house/fonts/readme", "")]);
    scratch.run(&format!("{UPDATE} --font-dir house/fonts"), 0);
    let manifest = scratch.text("base/manifest.json").replace("house/", r"house\\");
    assert!(manifest.contains(r"--font-dir=house\\fonts"));
    scratch.write("base/manifest.json", manifest);
    for options in ["", "--font-dir house/fonts"] {
        assert_eq!(scratch.run(&format!("{TEST} {options}"), 0).stderr, "");
    }
}

#[cfg(unix)]
#[test]
fn what_a_killed_first_update_leaves_in_subfolders_is_cleared_by_the_next_run() {
    for (next, status, left) in [(UPDATE, 0, 2), (TEST, 1, 0)] {
        let scratch = Scratch::with(&[("in/sub/deep/a.stp", NOTE)]);
        // A write past 512 bytes kills the program.
        scratch.shell(&format!("ulimit -c 0; ulimit -f 1; callout {UPDATE}"));
        let is_unfinished = |name: &String| name.contains("/.");
        assert!(scratch.names("base").iter().any(is_unfinished));
        scratch.run(next, status);
        let names = scratch.names("base");
        assert!(names.len() == left && !names.iter().any(is_unfinished), "{names:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_second_update_waits_and_no_run_removes_the_files_of_the_first() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let scratch = Scratch::with(&[("in/a.stp", NOTE)]);
    scratch.shell(&format!("ulimit -c 0; ulimit -f 1; callout {UPDATE}"));
    // The killed run stands for one that is still writing, and the test holds its lock.
    let (staged, first) = (scratch.names("base"), fs::File::open(scratch.path("base")).unwrap());
    first.lock().unwrap();
    let mut second = scratch.command(program(), UPDATE);
    let mut second = second.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(second.stderr.take().unwrap()).lines();
    assert!(said.next().unwrap().unwrap().contains("waiting for another run"));
    scratch.run(TEST, 1);
    assert!(staged.len() == 1 && scratch.names("base") == staged);
    first.unlock().unwrap();
    assert!(second.wait().unwrap().success());
    assert_eq!(scratch.names("base"), ["a.1-Front.png", "manifest.json"]);
}
