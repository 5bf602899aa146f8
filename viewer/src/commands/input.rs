//! Finds and opens the files that a command line names, and names their pictures.

use std::collections::{HashMap, HashSet};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use callout_engine::{Document, Error, OpenOptions, View};
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::Failure;
use crate::files::{is_named_sfc, is_step, unpacked};

/// Bytes of a view's name that go into a file's name.
const LONGEST_VIEW_NAME: usize = 60;

/// Reads a file, or standard input for `-`.
pub fn open(path: &Path, options: &OpenOptions) -> Result<Document, Failure> {
    let document = read(path, options).and_then(|input| options.read_input(input));
    document.map_err(|error| Failure::from(error).within(path))
}

/// The bytes of such a file, with the place of its components.
pub fn read(path: &Path, options: &OpenOptions) -> Result<callout_engine::Input, Error> {
    if path != "-" {
        return options.input_at(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(options.input_of(bytes))
}

/// Expands `*` and `?` in names that are no file's, because the shells of Windows leave that to the
/// program. A pattern that matches nothing stays, to be reported as a missing file.
pub fn expanded(paths: &[PathBuf]) -> Vec<PathBuf> {
    let matches = |path: &PathBuf| {
        let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists())?;
        let options = glob::MatchOptions {
            case_sensitive: !cfg!(windows),
            require_literal_separator: true,
            require_literal_leading_dot: true,
        };
        // On Windows a bracket is an ordinary character.
        let found = glob::glob_with(&pattern.replace('[', "[[]"), options).ok()?;
        // A folder that cannot be read is kept, so that it is reported.
        let found = found.map(|entry| entry.unwrap_or_else(|error| error.path().to_owned()));
        Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    paths.iter().flat_map(|path| matches(path).unwrap_or_else(|| vec![path.clone()])).collect()
}

/// Parses the name of a single input, which may be a pattern that matches one file.
pub fn one_file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match <[_; 1]>::try_from(expanded(&[path])) {
        Ok([path]) => Ok(path),
        Err(many) => Err(format!("it matches {} files, and one is wanted", many.len())),
    })
}

/// One file of a batch.
pub struct Input {
    pub path: PathBuf,
    /// The start of its pictures' names, with `/` after each subfolder. No other input has it.
    pub stem: String,
}

impl Input {
    /// Without its folder.
    pub fn name(&self) -> String {
        let name = self.path.file_name().filter(|_| self.path != Path::new("-"));
        name.map_or("standard input".into(), |name| name.to_string_lossy().into_owned())
    }

    /// `STEM.N-VIEW`. The view's name loses its dots and slashes, so it cannot name another folder.
    pub fn stem_of(&self, view: &View) -> String {
        let words = view.name.split(|c: char| !c.is_alphanumeric() && !"+-_".contains(c));
        let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        name.truncate(name.floor_char_boundary(LONGEST_VIEW_NAME));
        let name = if name.is_empty() { view.kind.to_string() } else { name };
        format!("{}.{}-{name}", self.stem, view.index)
    }
}

/// The files named and the STEP files below the folders named, each once; and what went wrong.
pub fn gather(paths: &[PathBuf]) -> (Vec<Input>, Vec<Failure>) {
    let (mut found, mut failures) = (Vec::new(), Vec::new());
    for path in &expanded(paths) {
        if path == "-" || !path.is_dir() {
            let name = path.file_name().filter(|_| path != "-").unwrap_or("stdin".as_ref());
            found.push((path.clone(), PathBuf::from(name)));
            continue;
        }
        let (mut files, unreadable) = files_below(path);
        files.retain(|file| is_step(&path.join(file)));
        if files.is_empty() && unreadable.is_empty() {
            failures.push(Failure::at(path, "there is no STEP file in this folder"));
        }
        failures.extend(unreadable);
        found.extend(files.into_iter().map(|file| (path.join(&file), file)));
    }
    let mut seen = HashSet::new();
    found.retain(|(path, _)| seen.insert(std::path::absolute(path).unwrap_or(path.clone())));
    let stems = stems(&found);
    (found.into_iter().zip(stems).map(|((path, _), stem)| Input { path, stem }).collect(), failures)
}

/// The files below a folder, relative to it and in order, without hidden ones; and the folders
/// that could not be read.
pub fn files_below(root: &Path) -> (Vec<PathBuf>, Vec<Failure>) {
    let (mut files, mut failures) = (Vec::new(), Vec::new());
    let (mut pending, mut seen) =
        (std::collections::VecDeque::from([PathBuf::new()]), HashSet::new());
    while let Some(folder) = pending.pop_front() {
        let path = root.join(&folder);
        // Links may lead in a circle.
        if path.canonicalize().is_ok_and(|real| !seen.insert(real)) {
            continue;
        }
        let names = path.read_dir().and_then(|entries| {
            entries.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()
        });
        let mut names = names.map_err(|e| failures.push(Failure::at(&path, e))).unwrap_or_default();
        names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
        names.sort();
        for name in names {
            match path.join(&name).is_dir() {
                true => pending.push_back(folder.join(name)),
                false => files.push(folder.join(name)),
            }
        }
    }
    files.sort();
    (files, failures)
}

/// A stem for each file, given as its path and its name below the folder searched. Stems differ even
/// where case does not count: namesakes keep their extension, else their folder, else get a number.
///
/// SFC files choose last, so that one never changes the stem of its Part 21 twin.
fn stems(files: &[(PathBuf, PathBuf)]) -> Vec<String> {
    let (mut stems, mut taken) = (vec![String::new(); files.len()], HashSet::new());
    for is_sfc in [false, true] {
        let own = || files.iter().enumerate().filter(|(_, file)| is_named_sfc(&file.0) == is_sfc);
        let chosen = free_stems(own().map(|(_, file)| file), &mut taken);
        own().zip(chosen).for_each(|((place, _), stem)| stems[place] = stem);
    }
    stems
}

/// `taken` is in lower case.
fn free_stems<'a>(
    files: impl Iterator<Item = &'a (PathBuf, PathBuf)>,
    taken: &mut HashSet<String>,
) -> Vec<String> {
    let choices = |(path, name): &(PathBuf, PathBuf)| {
        let parent = path.components().rev().nth(name.components().count());
        let within = parent.map_or(name.clone(), |parent| Path::new(&parent).join(name));
        let short = |name: &Path| slashed(&unpacked(name).with_extension(""));
        [short(name), slashed(name), short(&within), slashed(&within)]
    };
    let choices: Vec<[String; 4]> = files.map(choices).collect();
    let mut uses = HashMap::<_, usize>::new();
    for choice in choices.iter().flat_map(|choices| choices.iter().enumerate()) {
        *uses.entry((choice.0, choice.1.to_lowercase())).or_default() += 1;
    }
    let earlier = taken.clone();
    let choose = |choices: &[String; 4]| {
        let own = (0..4).find(|&rank| {
            let stem = choices[rank].to_lowercase();
            !earlier.contains(&stem) && uses[&(rank, stem)] == 1
        });
        let stem = &choices[own.unwrap_or(0)];
        let mut stems = std::iter::once(stem.clone()).chain((2..).map(|n| format!("{stem}-{n}")));
        stems.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default()
    };
    choices.iter().map(choose).collect()
}

/// A relative path as every system writes it in a manifest.
pub fn slashed(path: &Path) -> String {
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    names.map(|name| name.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
