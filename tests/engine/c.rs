//! The C library: its header, its example, and calls that are wrong.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::root;

mod installed;

fn capi(path: &str) -> PathBuf {
    root().join("engine/capi").join(path)
}

/// Cargo puts the libraries beside this program.
fn libraries() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn compile(compiler: &str, source: &Path, folder: &Path, linking: &[&str]) -> PathBuf {
    let (program, mut words) = (folder.join("program"), compiler.split(' '));
    run(Command::new(words.next().unwrap())
        .args(words)
        .args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-o"])
        .args([&program, source])
        .args(linking));
    program
}

/// The flags that the pkg-config file gives.
fn flags(more: &[&str]) -> String {
    run(Command::new("pkg-config")
        .arg(format!("--define-variable=libdir={}", libraries().display()))
        .args(["--cflags", "--libs"])
        .args(more)
        .arg(capi("callout.pc")))
}

fn under_valgrind(program: &Path) -> Command {
    let mut command = Command::new("valgrind");
    // Rayon's threads outlive `main`, and valgrind calls their stacks possibly lost.
    command.args([
        "--error-exitcode=9",
        "--leak-check=full",
        "--errors-for-leak-kinds=definite,indirect",
    ]);
    command.arg(program).arg(root().join("tests/commands/note.stp"));
    command.env("LD_LIBRARY_PATH", libraries());
    command
}

#[test]
fn the_header_is_what_the_source_gives() {
    let config = cbindgen::Config::from_file(capi("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(capi("src/lib.rs"));
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    if std::env::var_os("CALLOUT_UPDATE").is_some() {
        std::fs::write(capi("include/callout.h"), &header).unwrap();
    }
    let stored = std::fs::read(capi("include/callout.h")).unwrap();
    assert!(stored == header, "callout.h is stale; run this test with CALLOUT_UPDATE=1");
    assert_eq!(
        run(Command::new("pkg-config").arg("--modversion").arg(capi("callout.pc"))).trim(),
        env!("CARGO_PKG_VERSION")
    );
}

#[test]
fn the_example_lists_picks_and_draws_cleanly() {
    let (folder, flags) = (tempfile::tempdir().unwrap(), flags(&[]));
    let flags: Vec<&str> = flags.split_whitespace().collect();
    let program = compile("cc -std=c99", &capi("examples/draw.c"), folder.path(), &flags);
    let picture = folder.path().join("out.pam");
    let listing = run(under_valgrind(&program).arg(&picture));
    for line in ["sheet 'Front'", "#19 leader_directed_callout 'DRILL 36'", "picked #19"] {
        assert!(listing.contains(line), "{listing}");
    }
    // Eight pixels for a millimetre.
    let file = std::fs::read(picture).unwrap();
    let pixels = file[file.len() - 800 * 400 * 4..].as_chunks::<4>().0;
    let at = |x: usize, y: usize| pixels[(400 - y * 8) * 800 + x * 8];
    assert_eq!(at(11, 10), [255, 0, 0, 255]);
    assert_eq!(at(35, 35), [0, 0x60, 255, 255]);
    assert_eq!(at(90, 45), [255; 4]);
}

/// Runs a host of a release, built with that release's header and then with today's. Gives what each
/// printed.
fn run_released(release: &str, host: &str, arguments: &[&Path]) -> [String; 2] {
    let (kept, today) = (root().join("tests/release").join(release).join("c"), capi("include"));
    [&kept, &today].map(|include| {
        // A copy, since a header beside the source would be found first.
        let folder = tempfile::tempdir().unwrap();
        let source = folder.path().join(host);
        std::fs::copy(kept.join(host), &source).unwrap();
        let flags = format!("-I{} {} -lm", include.display(), flags(&[]));
        let flags = Vec::from_iter(flags.split_whitespace());
        let mut command = Command::new(compile("cc -std=c99", &source, folder.path(), &flags));
        run(command.args(arguments).env("LD_LIBRARY_PATH", libraries()))
    })
}

#[test]
fn hosts_of_0_1_run_with_its_header_and_with_todays() {
    let (note, folder) =
        (root().join("tests/release/0.1/c/note.stp"), tempfile::tempdir().unwrap());
    run_released("0.1", "contract.c", &[&note]);
    for printed in run_released("0.1", "draw.c", &[&note, &folder.path().join("out.pam")]) {
        assert!(printed.contains("picked #19"), "{printed}");
    }
}

#[test]
fn hosts_of_0_2_run_with_its_header_and_with_todays() {
    let kept = |path: &str| root().join("tests/release").join(path);
    let (note, fonts) = (kept("0.1/c/note.stp"), tempfile::tempdir().unwrap());
    run_released("0.2", "solids.c", &[&note, &kept("0.2/inputs/split"), fonts.path()]);
    let (report, housing) =
        (kept("0.2/reports/housing-pmi.xlsx"), kept("0.1/inputs/housing-pmi.stp"));
    run_released("0.2", "values.c", &[&kept("0.2/inputs"), &report, &housing]);
}

#[test]
fn wrong_calls_get_a_status_and_a_message_in_c_and_cpp() {
    let source = root().join("tests/engine/c/contract.c");
    let (shared, whole) =
        (flags(&[]) + " -lm", flags(&["--static"]).replace("-lcallout", "-l:libcallout.a"));
    for (compiler, flags) in [("cc -std=c99", shared), ("c++ -std=c++11 -x c++", whole)] {
        let folder = tempfile::tempdir().unwrap();
        let flags: Vec<&str> = flags.split_whitespace().collect();
        run(&mut under_valgrind(&compile(compiler, &source, folder.path(), &flags)));
    }
}

#[test]
fn a_host_with_a_small_stack_reads_deep_symbols_through_its_resolver() {
    let level = |n: u32| {
        let [symbol, map, shape, inner] = [1, 2, 3, 10].map(|i| n + i);
        format!(
            "#{n}=ANNOTATION_SYMBOL_OCCURRENCE('',(#26),#{symbol});
             #{symbol}=ANNOTATION_SYMBOL('',#{map},#101);
             #{map}=SYMBOL_REPRESENTATION_MAP(#102,#{shape});
             #{shape}=SYMBOL_REPRESENTATION('',(#{inner}),#1);"
        )
    };
    let deep = "#100=DRAUGHTING_MODEL('',(#200),#1);#101=SYMBOL_TARGET('',#102,1.,1.);
        #102=AXIS2_PLACEMENT_2D('',<0,0>,$);#820=ANNOTATION_CURVE_OCCURRENCE('',(#20),#821);
        #821=POLYLINE('',(<0,0>,<9,9>));"
        .to_owned()
        + &(200..820).step_by(10).map(level).collect::<String>();
    let (folder, flags) = (tempfile::tempdir().unwrap(), flags(&[]) + " -pthread");
    let paths = ["top.stp", "kept-elsewhere"].map(|name| folder.path().join(name));
    std::fs::write(&paths[0], crate::split::kit(&[("deep.stp", 0), ("lost.stp", 0)])).unwrap();
    std::fs::write(&paths[1], crate::fixture::file("", &deep)).unwrap();
    let (source, flags) = (root().join("tests/engine/c/small_stack.c"), flags.split_whitespace());
    let program = compile("cc -std=c99", &source, folder.path(), &flags.collect::<Vec<_>>());
    let printed = run(Command::new(program).args(paths).env("LD_LIBRARY_PATH", libraries()));
    assert_eq!(printed, "deep.stp #200 drawn=1, missing-file\n");
}

#[test]
fn every_function_of_the_header_is_called_under_valgrind() {
    let sources = ["contract.c", "solids.c"].map(|name| root().join("tests/engine/c").join(name));
    let calls: String = sources.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let header = std::fs::read_to_string(capi("include/callout.h")).unwrap();
    let names = header.match_indices("callout_").filter_map(|(at, _)| {
        let name = header[at..].split_inclusive('(').next()?;
        name.trim_end_matches('(')
            .chars()
            .all(|it| it.is_ascii_lowercase() || it == '_')
            .then_some(name)
    });
    let (called, uncalled): (Vec<_>, Vec<_>) = names.partition(|name| calls.contains(name));
    assert!(called.len() > 100 && uncalled.is_empty(), "{uncalled:?}");

    let (folder, flags) = (tempfile::tempdir().unwrap(), flags(&[]) + " -lm");
    let program = compile(
        "cc -std=c99",
        &sources[1],
        folder.path(),
        &Vec::from_iter(flags.split_whitespace()),
    );
    run(under_valgrind(&program).arg(root().join("samples/split")).arg(folder.path()));
}
