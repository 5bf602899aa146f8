//! `callout completions` and `callout man`: the help, for shells and for `man`.

use std::path::PathBuf;

use clap::CommandFactory;

use super::outputs::Outputs;
use super::{Arguments, Console, Failure, Outcome, Status};

const COMPLETIONS: &str = "\
Examples:
  callout completions bash > ~/.local/share/bash-completion/completions/callout
  callout completions fish > ~/.config/fish/completions/callout.fish
  callout completions powershell >> $PROFILE";

const MAN: &str = "\
Examples:
  callout man | man -l -                    Read the main page
  callout man -o ~/.local/share/man/man1    Install a page for every command";

/// Print a script that completes callout's commands and options
#[derive(clap::Args)]
#[command(after_help = COMPLETIONS)]
pub struct Completions {
    /// The shell that will read it
    shell: clap_complete::Shell,
}

/// Print the man page
#[derive(clap::Args)]
#[command(after_help = MAN)]
pub struct Man {
    /// Write callout.1, and a page for each command, to a folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Completions {
    pub fn run(&self, console: &Console) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "callout", &mut script);
        console.write(&script).map(|()| Status::Done)
    }
}

impl Man {
    pub fn run(&self, console: &Console) -> Outcome {
        let mut program = Arguments::command().disable_help_subcommand(true);
        program.build();
        let Some(folder) = &self.output else {
            return console.write(&page(&program)?.1).map(|()| Status::Done);
        };
        let output = Outputs::default();
        for command in [&program].into_iter().chain(program.get_subcommands()) {
            let (name, roff) = page(command)?;
            output.write(&folder.join(name), &roff)?;
        }
        Ok(Status::Done)
    }
}

/// Its file's name and its text.
fn page(command: &clap::Command) -> Result<(String, Vec<u8>), Failure> {
    let (page, mut roff) = (clap_mangen::Man::new(command.clone()), Vec::new());
    page.render(&mut roff).map_err(|error| Failure::new(error.to_string()))?;
    Ok((page.get_filename(), roff))
}
