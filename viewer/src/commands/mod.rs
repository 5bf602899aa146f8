//! The command line: a module for each command, and what they share.

pub mod bindings;
mod check;
mod console;
mod diff;
mod info;
mod input;
mod inspect;
mod manual;
mod mesh;
mod options;
mod outcome;
mod outputs;
mod parallel;
mod remark;
mod render;
mod test;
mod view;

use std::ffi::OsString;
use std::path::Path;

use clap::{Parser, Subcommand};

use console::Console;
use outcome::{Failure, Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  callout part.stp                          Open the window
  callout render part.stp -o part.png       Draw the first sheet or saved view
  callout mesh part.stp -o part.glb         Write the part and its annotations as triangles
  callout info part.stp                     List views, annotations and problems
  callout inspect part.stp -o part.xlsx     Write the inspection report
  callout test exports --baseline pictures  Compare every view with its stored picture

Exit status: 0 done, 1 differences or broken rules, 2 could not do it.";

/// Views, renders and checks the annotations in STEP (ISO 10303) files
#[derive(Parser)]
#[command(name = "callout", version, after_help = EXAMPLES)]
#[command(override_usage = "callout [FILE]...\n       callout <COMMAND> [OPTIONS]")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Name the renderer and each file written, and list every repeated warning
    #[arg(short, long, global = true, display_order = 900)]
    verbose: bool,
    /// Print no notes, progress or summary; warnings and errors stay
    #[arg(short, long, global = true, display_order = 901, conflicts_with = "verbose")]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    View(view::Arguments),
    Render(render::Arguments),
    Mesh(mesh::Arguments),
    Info(info::Arguments),
    Inspect(inspect::Arguments),
    Check(check::Arguments),
    Diff(diff::Arguments),
    Test(test::Arguments),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Does what the words of a command line say.
pub fn run(words: Vec<OsString>) -> Status {
    run_with(words, view::run)
}

/// Runs a command line that may not open the window.
pub fn run_headless(words: Vec<OsString>) -> u8 {
    run_with(words, view::refuse) as u8
}

fn run_with(words: Vec<OsString>, view: fn(view::Arguments) -> Outcome) -> Status {
    let Arguments { command, verbose, quiet } = match Arguments::try_parse_from(with_command(words))
    {
        Ok(arguments) => arguments,
        // The help and the version come this way too.
        Err(message) => {
            let _ = message.print();
            return if message.use_stderr() { Status::Failed } else { Status::Done };
        }
    };
    let console = Console::new(verbose, quiet);
    let outcome = match command {
        Command::View(arguments) => view(arguments),
        Command::Render(arguments) => render::run(&arguments, &console),
        Command::Mesh(arguments) => mesh::run(&arguments, &console),
        Command::Diff(arguments) => diff::run(&arguments, &console),
        Command::Info(arguments) => info::run(&arguments, &console),
        Command::Inspect(arguments) => inspect::run(&arguments, &console),
        Command::Check(arguments) => check::run(&arguments, &console),
        Command::Test(arguments) => test::run(&arguments, &console),
        Command::Completions(arguments) => arguments.run(&console),
        Command::Man(arguments) => arguments.run(&console),
    };
    outcome.unwrap_or_else(|failure| console.fail(&failure))
}

/// Puts in `view` where no command is named.
fn with_command(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_global =
        |word: &&OsString| ["-v", "--verbose", "-q", "--quiet"].iter().any(|g| word == g);
    let is_named = words.iter().skip(1).find(|word| !is_global(word)).is_some_and(|word| {
        let text = word.to_str().unwrap_or(".");
        // A bare word that is no file is a mistyped command, for which clap has suggestions.
        let is_mistyped = text.chars().all(char::is_alphabetic) && !Path::new(word).exists();
        is_mistyped
            || Command::has_subcommand(text)
            || ["help", "-h", "--help", "-V", "--version"].contains(&text)
    });
    if !is_named {
        words.insert(words.len().min(1), "view".into());
    }
    words
}
