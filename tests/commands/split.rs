//! Assemblies whose components are in files of their own.

use crate::scratch::{BLOCKS, KIT, Run, Scratch};

/// The size of an STL file with the two blocks, and with nothing.
const WHOLE: usize = 84 + 24 * 50;
const EMPTY: usize = 84;

fn kit(blocks: &str) -> Scratch {
    Scratch::with(&[("in/kit.stp", KIT), ("in/blocks.stp", blocks)])
}

#[test]
fn components_are_opened_unless_the_user_or_a_pipe_forbids_it() {
    let scratch = kit(BLOCKS);
    let mesh = "mesh in/kit.stp -o - --format stl --strict";
    assert_eq!(scratch.run(mesh, 0).bytes.len(), WHOLE);
    for option in ["--no-external-files", "--limit files=0", "--limit external-size=100"] {
        let run = scratch.run(&format!("{mesh} {option}"), 1).says("blocks.stp");
        assert_eq!(run.bytes.len(), EMPTY, "{option}");
    }
    #[cfg(unix)]
    {
        let run = scratch.shell("cd in; callout mesh - -o - --format stl < kit.stp");
        assert_eq!(run.ended(0).says("missing-file").bytes.len(), EMPTY);
    }
}

#[test]
fn what_is_in_a_component_is_named_with_its_file_line_and_id() {
    let broken = BLOCKS.replace("(#110,#120,", "(#110,#999,#120,");
    let line = broken.lines().position(|line| line.contains("#999")).unwrap() + 1;
    let scratch = kit(&broken);
    let place = format!("blocks.stp:{line}: warning[reference]: #27 ");
    scratch.run("render in/kit.stp -o a.svg", 0).says(&place);
    scratch.run("info in/kit.stp", 0).prints("blocks.stp #20 block");

    Run::of(&mut scratch.command("python3", "-m zipfile -c kit.stpZ in/blocks.stp in/kit.stp"))
        .ended(0);
    scratch.run("render kit.stpZ -o a.svg", 0).says(&format!("kit.stpZ(blocks.stp):{line}: "));
}

#[test]
#[cfg(unix)]
fn an_output_never_replaces_a_component() {
    let scratch = kit(BLOCKS);
    scratch.write("in/a.stp", BLOCKS);
    for name in ["a.svg", "a.stl"] {
        std::os::unix::fs::symlink("in/blocks.stp", scratch.path(name)).unwrap();
    }
    for words in [
        "render in/kit.stp -o a.svg",
        "render in/kit.stp -o a.svg --no-external-files",
        "render in/a.stp in/kit.stp -o . --format svg",
        "mesh in/kit.stp -o a.stl",
        "diff in/kit.stp in/kit.stp -o a.svg",
        "test in/kit.stp --baseline base --size 40x40 --junit in/blocks.stp",
    ] {
        scratch.run(words, 2).says("choose another name");
        assert_eq!(scratch.text("in/blocks.stp"), BLOCKS, "{words}");
    }
}

#[test]
fn a_folder_of_schema_1_opens_no_component_until_it_is_upgraded() {
    let scratch = kit(BLOCKS);
    scratch.write("base/manifest.json", r#"{ "schema": 1, "options": [], "pictures": {} }"#);
    let update = "test in/kit.stp --baseline base --size 100x50 --strict --update";
    let has_ink = || scratch.picture("base/kit.1-model.png").pixels().iter().any(|&it| it < 255);
    scratch.run(update, 0).says("missing-file");
    assert!(!has_ink());
    scratch.run(&format!("{update} --upgrade"), 0);
    assert!(has_ink());
}
