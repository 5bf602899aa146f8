//! Pipes, full disks and kills lose nothing.

use std::process::Stdio;

use crate::scratch::{NOTE, Run, Scratch, note_with, program};

/// A write past 512 bytes kills the program. With the signal ignored it fails, as on a full disk.
const KILL: &str = "ulimit -c 0; ulimit -f 1;";
const FULL_DISK: &str = "trap '' XFSZ; ulimit -f 1;";

#[test]
fn standard_input_and_output_carry_the_same_picture() {
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    scratch.run("render a.stp -o a.png", 0);
    assert!(
        scratch.shell("gzip < a.stp | callout render - -o -").ended(0).bytes
            == scratch.read("a.png")
    );
    scratch.shell("callout info - < a.stp").ended(0).prints("DRILL 36");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let scratch = Scratch::with(&[("a.stp", &note_with(&[("(#35,#36)", "(#35,#999)")]))]);
    for words in
        ["info a.stp", "info a.stp --json", "render a.stp -o -", "test . --baseline b --update"]
    {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = scratch.command(program(), words);
        Run::of(command.stdout(Stdio::from(closed.try_clone().unwrap())).stderr(closed)).ended(0);
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let scratch = Scratch::with(&[("in/a.png", NOTE), ("in/a.stp", NOTE)]);
    std::os::unix::fs::symlink("in/a.stp", scratch.path("link.svg")).unwrap();
    for script in [
        "render in/a.png -o in/../in/a.png",
        "render in/a.png -o in",
        "render in/a.stp -o link.svg",
        "test in --baseline b --report in/a.stp",
    ] {
        scratch.run(script, 2).says("this is an input");
    }
    assert!(scratch.contents("in").values().eq([NOTE.as_bytes(); 2]));
}

#[test]
#[cfg(target_os = "linux")]
fn an_input_is_known_where_no_real_path_can_be_had() {
    // Below 4,096 bytes of folders, files still open but `realpath` fails.
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    let script = format!(
        "top=$PWD; for _ in $(seq 17); do mkdir {deep} && cd -P {deep}; done 2>/dev/null
        callout inspect $top/a.stp -o $top/a.csv && cp $top/a.csv . && ln -s a.csv link.csv
        callout inspect $top/a.stp --against a.csv -o ./a.csv
        callout inspect $top/a.stp --against a.csv -o link.csv",
        deep = "d".repeat(250)
    );
    assert_eq!(scratch.shell(&script).ended(2).stderr.matches("this is an input").count(), 2);
}

#[test]
fn a_full_disk_or_a_kill_leaves_the_old_picture() {
    let scratch = Scratch::with(&[("a.stp", NOTE), ("a.png", "old")]);
    scratch
        .shell(&format!("{FULL_DISK} callout render a.stp -o a.png"))
        .ended(2)
        .says("a.png: error: cannot be written");
    assert_eq!(scratch.names("."), ["a.png", "a.stp"]);
    scratch
        .shell(&format!("{FULL_DISK} callout info a.stp --json > a.json"))
        .ended(2)
        .says("standard output");
    assert!(
        scratch
            .shell(&format!("{KILL} callout render a.stp -o a.png"))
            .status
            .is_none_or(|status| status > 128)
    );
    assert_eq!(scratch.text("a.png"), "old");
}

#[test]
fn a_full_disk_or_a_kill_leaves_the_old_baselines() {
    let scratch = Scratch::with(&[("in/a.stp", NOTE), ("in/b.stp", NOTE)]);
    scratch.run("test in --baseline base --update", 0);
    let old = scratch.contents("base");
    scratch.write("in/a.stp", note_with(&[("DRILL 36", "REAM 36")]));
    std::fs::remove_file(scratch.path("in/b.stp")).unwrap();

    scratch.shell(&format!("{FULL_DISK} callout test in --baseline base --update")).ended(2);
    assert!(scratch.contents("base") == old);
    scratch.shell(&format!("{KILL} callout test in --baseline base --update"));
    let mut left = scratch.contents("base");
    assert!(left.pop_first().unwrap().0.starts_with(".callout-unfinished") && left == old);

    scratch.run("test in --baseline base --update", 0);
    assert_eq!(scratch.names("base"), ["a.1-Front.png", "manifest.json"]);
    scratch.run("test in --baseline base", 0);
}

#[test]
fn a_link_and_permissions_outlive_a_new_picture() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::with(&[("a.stp", NOTE), ("real.png", "old")]);
    std::fs::set_permissions(scratch.path("real.png"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.png", scratch.path("link.png")).unwrap();
    scratch
        .shell("umask 022; callout render a.stp -o link.png && callout render a.stp -o new.png")
        .ended(0);
    let mode = |name| scratch.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!([mode("real.png"), mode("new.png")], [0o640, 0o644]);
    assert!(
        scratch.path("link.png").is_symlink()
            && scratch.read("real.png") == scratch.read("new.png")
    );
}
