//! `callout render` of many files and views.

use crate::render::SECOND_SHEET;
use crate::scratch::{NOTE, Scratch, note_with};

#[test]
fn a_folder_keeps_its_subfolders_and_carries_on_past_a_bad_file() {
    let scratch = Scratch::with(&[
        ("in/a.stp", NOTE),
        ("in/bad.STEP", "%PDF-1.7"),
        ("in/größe/a.dat", NOTE),
        ("in/readme.txt", "These follow ISO-10303-21; see the standard."),
        ("in/._a.stp", "a resource fork"),
    ]);
    scratch
        .run("render in -o out --size 64x32", 2)
        .says("bad.STEP: error: this is a PDF")
        .says("2 pictures from 3 files: 0 with warnings, 1 failed");
    assert_eq!(scratch.names("out"), ["a.png", "größe/a.png"]);
    scratch.run("render out -o again", 2).says("no STEP file in this folder");
}

#[test]
fn namesakes_never_overwrite_each_other() {
    let names = ["a.stp", "a.step", "x/b.stp", "y/B.stp", "p/q/c.stp", "r/q/c.stp"];
    let scratch = Scratch::with(&names.map(|name| (name, NOTE)));
    scratch.run(&format!("render {} ./a.stp -o out --format svg", names.join(" ")), 0);
    assert_eq!(
        scratch.names("out"),
        ["a.step.svg", "a.stp.svg", "c-2.svg", "c.svg", "x/b.svg", "y/B.svg"]
    );
    scratch.run("render a.stp a.step -o one.png", 2).says("2 files do not fit");
}

#[test]
fn a_views_name_stays_inside_the_folder() {
    let name = format!("'../../up/{}'", "é".repeat(300));
    let file = note_with(&[SECOND_SHEET, ("'Front'", &name), ("'Rear'", &name)]);
    let scratch = Scratch::with(&[("a.stp", &file)]);
    scratch.run("render a.stp -o out/deep --all-views --size 64x32", 0);
    let expected = [1, 2].map(|index| format!("out/deep/a.{index}-up_{}.png", "é".repeat(28)));
    assert_eq!(scratch.names(".")[1..], expected);
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let scratch = Scratch::with(&[]);
    callout_samples::ALL
        .iter()
        .for_each(|sample| scratch.write(&format!("in/{}", sample.name), sample.bytes));
    for folder in ["first", "second"] {
        for options in
            ["--size 400x300", "/gpu --size 400x300 --backend gpu", "--format svg", "/all.pdf"]
        {
            let space = if options.starts_with('/') { "" } else { " " };
            scratch.run(&format!("render in --all-views -o {folder}{space}{options}"), 0);
        }
    }
    assert!(scratch.names("first").len() > 3 * callout_samples::ALL.len());
    assert!(scratch.contents("first") == scratch.contents("second"));
}

#[test]
fn wildcards_are_expanded_where_no_shell_has_done_it() {
    let names = ["in [2]/a.stp", "in [2]/b.stp", "in [2]/.c.stp", "in [2]/d.step"];
    let scratch = Scratch::with(&names.map(|name| (name, NOTE)));
    scratch.run("render in?[2]/*.stp -o out --format svg", 0);
    assert_eq!(scratch.names("out"), ["a.svg", "b.svg"]);
    scratch.run("info */*.step", 0).prints("DRILL 36");
    scratch.run("info */*.stp", 2).says("it matches 2 files");
    scratch.run("check *.p21", 2).says("*.p21: error");
}
