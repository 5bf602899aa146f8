//! `callout test`: compares every view of every file with its stored picture.

mod baseline;
mod case;
mod folder;
mod html;
mod images;
mod junit;
mod lock;
mod manifest;
mod markup;
mod runner;
mod sentence;
mod settings;

use std::path::PathBuf;

use callout_engine::Preset;

use super::input::{self, Input};
use super::options::Renderer;
use super::outputs::Outputs;
use super::{Console, Failure, Outcome, Status, parallel};
use crate::files::is_named_sfc;
use case::{Case, Verdict};
use folder::Folder;
use lock::Lock;
use runner::Runner;
pub use settings::Settings;

const EXAMPLES: &str = "\
The resolution is chosen from the smallest text unless --size or --dpi is given. The options under
Size, What is drawn, The part and Reading are recorded with the baselines, and apply whenever none is
given. A folder keeps the views and the look of the callout that began it, until --update --upgrade,
or --update with another --preset.

Examples:
  callout test exports --baseline pictures --update --no-system-fonts    Store the pictures
  callout test exports --baseline pictures                               Compare with them
  callout test exports --baseline pictures --report report.html --junit junit.xml

Exit status: 0 all is as stored, 1 a case has failed, 2 the test could not be run.";

/// Compare every view of every file in a folder with its stored picture
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A folder of STEP files, which is searched with its subfolders
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The folder of stored pictures
    #[arg(long, value_name = "DIR")]
    baseline: PathBuf,
    /// Accept the changes: store new and changed pictures, and remove those that have no view
    #[arg(long)]
    update: bool,
    /// With --update: move a folder of an earlier callout to this one's views and look
    #[arg(long, requires = "update")]
    upgrade: bool,
    /// Write one web page with the failures before, after and enlarged
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// Write the result for a CI server
    #[arg(long, value_name = "OUT.xml")]
    junit: Option<PathBuf>,
    /// What draws the pictures
    #[arg(long, value_enum, default_value_t)]
    backend: Renderer,
    /// Fail a file that has a warning
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let lock = match arguments.update {
        true => Some(Lock::wait(&arguments.baseline, console)?),
        false => Lock::if_free(&arguments.baseline),
    };
    let folder = Folder::open(&arguments.baseline)?;
    // Without the lock, unfinished files may be those of a run that is still going.
    if lock.is_some() {
        folder.remove_unfinished();
    }
    let _lock = lock.filter(|_| arguments.update);
    let (named, own) = (arguments.settings.reading.preset, folder.preset());
    let preset = named.or(own.filter(|_| !arguments.upgrade)).unwrap_or(Preset::NEWEST);
    let inputs = inputs(arguments, &folder, preset)?;
    let (settings, other_options) = settings(arguments, &folder, preset)?;
    let other_options = other_options.or_else(|| {
        let [own, now] =
            [own.filter(|&own| own != preset)?, preset].map(|it| it.name().unwrap_or_default());
        Some(match named {
            Some(_) => format!("the baselines have preset {own}, and this run has {now}"),
            None => "the baselines are moving to this callout's views and look".to_owned(),
        })
    });
    if named.is_none() && preset != Preset::NEWEST {
        console.detail("the baselines keep an earlier callout's look, until --update --upgrade");
    }
    let read = || {
        inputs
            .iter()
            .map(|input| input.path.clone())
            .chain(settings.reading.files().map(PathBuf::from))
    };
    let runner = Runner {
        arguments,
        console,
        request: settings.drawing.request(&settings.framing),
        preset,
        options: settings
            .reading
            .open_options_under(Preset::for_user(settings.reading.preset, preset))?,
        rasteriser: arguments.backend.open()?.with_limits(settings.reading.limits()),
        folder: &folder,
        output: Outputs::protecting(read()),
        other_options,
        is_one_file: inputs.len() == 1,
    };
    if let Some(sentence) = &runner.other_options {
        console.say(format!("callout: note: {sentence}"));
    }

    let bar = console.progress(inputs.len());
    let results = parallel::map(&inputs, |input| runner.file(input).inspect(|_| bar.inc(1)));
    drop(bar);
    console.name_backend(&runner.rasteriser);
    let (mut cases, mut unread) = (Vec::new(), Vec::new());
    for (input, result) in inputs.iter().zip(results) {
        let own = result?;
        unread
            .extend(own.iter().all(|case| case.baseline.is_none()).then_some(input.stem.as_str()));
        cases.extend(own);
    }
    cases.extend(folder.left_over(&cases, &unread, arguments.update, arguments.report.is_some()));
    if arguments.update {
        folder.update(&mut cases, preset, settings.words(), &runner.output)?;
    }

    cases.sort_by_key(|case| (!case.has_failed(), case.verdict));
    console.print(lines(&cases, console.is_verbose()))?;
    let output = &runner.output;
    output.protect(folder.files());
    if let Some(path) = &arguments.junit {
        output.write(path, junit::document(&cases).as_bytes())?;
    }
    if let Some(path) = &arguments.report {
        output.write(path, html::page(&cases).as_bytes())?;
    }
    let can_accept = |case: &Case| case.verdict > Verdict::Warned && case.has_failed();
    if !arguments.update && cases.iter().any(can_accept) {
        console.say("If the drawings are right as they are now, run again with --update.");
    }
    Ok(Status::findings_if(cases.iter().any(Case::has_failed)))
}

fn inputs(arguments: &Arguments, folder: &Folder, preset: Preset) -> Result<Vec<Input>, Failure> {
    arguments.folder.metadata().map_err(|error| Failure::at(&arguments.folder, error))?;
    let (mut inputs, failures) = input::gather(std::slice::from_ref(&arguments.folder));
    inputs.retain(|input| preset.tests_sfc || !is_named_sfc(&input.path));
    // With no input left, each baseline is reported as gone. `--update` refuses to delete them all,
    // since the folder was more likely mistyped.
    let all_gone = inputs.is_empty() && folder.manifest.is_some() && !arguments.update;
    failures.into_iter().find(|_| !all_gone).map_or(Ok(inputs), Err)
}

/// The options to draw with, and how they differ from the recorded ones.
fn settings(
    arguments: &Arguments,
    folder: &Folder,
    preset: Preset,
) -> Result<(Settings, Option<String>), Failure> {
    let Some(manifest) = &folder.manifest else { return Ok((arguments.settings.clone(), None)) };
    let settings = arguments.settings.or_recorded(&manifest.options);
    let mut settings =
        settings.map_err(|cause| Failure::at(&folder.path(manifest::FILE_NAME), cause))?;
    // A recorded `--preset` follows the folder to another one.
    settings.reading.preset = settings.reading.preset.and(Some(preset));
    let words = settings.words();
    // Read and written again, the recorded options have the spelling of this system.
    let recorded = Settings::recorded(&manifest.options);
    let recorded = recorded.map_or_else(|_| manifest.options.clone(), |it| it.words());
    let list =
        |words: &[String]| if words.is_empty() { "no options".to_owned() } else { words.join(" ") };
    let difference = (words != recorded).then(|| {
        format!(
            "the baselines were made with {}, and this run has {}",
            list(&recorded),
            list(&words)
        )
    });
    Ok((settings, difference))
}

fn lines(cases: &[Case], in_full: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for case in cases.iter().filter(|case| in_full || case.verdict != Verdict::Same) {
        lines.push(format!("{} {}: {}", case.result(), case.title(), case.verdict.word()));
        let explained = case.has_failed() || case.verdict == Verdict::Changed;
        lines.extend(
            case.sentences.iter().filter(|_| explained).map(|sentence| format!("    {sentence}")),
        );
    }
    lines.push(case::summary(cases));
    lines
}
