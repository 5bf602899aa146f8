//! The help, the completions and the docs say what the program does.

use crate::scratch::{Run, Scratch};
use crate::support::root;

const COMMANDS: [&str; 10] =
    ["view", "render", "mesh", "info", "inspect", "check", "diff", "test", "completions", "man"];

fn options(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    words.filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic))
}

#[test]
fn bash_completes_commands_and_options() {
    let scratch = Scratch::with(&[]);
    scratch.write("script", scratch.run("completions bash", 0).bytes);
    let ask = "source ./script; COMP_WORDS=(callout render --all-v); COMP_CWORD=2; \
        _callout callout --all-v render; echo ${COMPREPLY[@]}";
    Run::of(scratch.command("bash", "-c").arg(ask)).prints("--all-views");
    scratch.run("completions zsh", 0).prints("#compdef callout");
}

#[test]
fn every_command_has_a_man_page_with_its_examples() {
    let scratch = Scratch::with(&[]);
    scratch.run("man", 0).prints(".TH callout 1");
    scratch.run("man -o pages", 0);
    for command in COMMANDS {
        assert!(
            scratch.text(&format!("pages/callout-{command}.1")).contains("Examples"),
            "{command}"
        );
    }
}

#[test]
fn the_commands_page_has_every_option_and_no_other() {
    let scratch = Scratch::with(&[]);
    let help = COMMANDS.map(|command| scratch.run(&format!("{command} --help"), 0).stdout).concat()
        + &scratch.run("--help", 0).stdout;
    let page = std::fs::read_to_string(root().join("docs/commands.md")).unwrap();
    let [real, listed] =
        [&help, &page].map(|text| options(text).collect::<std::collections::BTreeSet<_>>());
    assert_eq!(real, listed);
}

#[test]
fn every_link_in_the_docs_leads_to_a_file() {
    let folders = ["docs", "docs/guides"].map(|folder| root().join(folder).read_dir().unwrap());
    let pages = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    for page in pages
        .chain([root().join("README.md")])
        .filter(|path| path.extension() == Some("md".as_ref()))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.contains("://")) {
            assert!(page.parent().unwrap().join(link).exists(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_samples_are_what_their_generator_writes() {
    let scratch = Scratch::with(&[]);
    for folder in ["samples/generator", "assets/lettering"] {
        let sources = root().join(folder).read_dir().unwrap().map(Result::unwrap);
        for source in sources.filter(|source| source.path().is_file()) {
            let name = format!("{folder}/{}", source.file_name().display());
            scratch.write(&name, std::fs::read(source.path()).unwrap());
        }
    }
    Run::of(&mut scratch.command("python3", "samples/generator")).ended(0);
    for sample in callout_samples::ALL {
        assert!(
            scratch.read(&format!("samples/{}", sample.name)) == sample.bytes,
            "{}",
            sample.name
        );
    }
    let others =
        ["gearbox-cover-b", "gearbox-cover-strokes", "split/stand", "split/base", "split/post"];
    for name in others.map(|name| format!("samples/{name}.stp")) {
        assert!(scratch.read(&name) == std::fs::read(root().join(&name)).unwrap(), "{name}");
    }
}
