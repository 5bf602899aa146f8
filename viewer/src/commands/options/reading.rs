//! How files are read, and what they may refer to.

use std::path::{Path, PathBuf};

use callout_engine::{Fonts, Limits, OpenOptions, Preset};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::commands::Failure;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Give the views and the look of this release [default: the newest]
    #[arg(long, value_name = "RELEASE", value_parser = preset())]
    pub preset: Option<Preset>,
    /// Use a TrueType or OpenType file wherever a drawing asks for the font NAME
    #[arg(long = "font", value_name = "NAME=FILE", value_parser = font)]
    pub fonts: Vec<(String, PathBuf)>,
    /// Add the fonts in a folder, under their own names
    #[arg(long = "font-dir", value_name = "DIR")]
    pub font_folders: Vec<PathBuf>,
    /// Leave out this machine's fonts, so that every machine draws the same
    #[arg(long)]
    pub no_system_fonts: bool,
    /// A folder of STEP files that give externally defined symbols their shapes
    #[arg(long, value_name = "DIR")]
    pub symbols: Vec<PathBuf>,
    /// Open nothing but the named file, even if its components or scans are in files of their own
    #[arg(long)]
    pub no_external_files: bool,
    /// The encoding of raw bytes in strings, such as shift_jis or windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    #[arg(long = "limit", value_name = "NAME=N", value_parser = limit)]
    #[arg(help = "Change a limit on the work that a file may ask for; --help lists them")]
    #[arg(long_help = format!("Change a limit on the work that a file may ask for. The defaults:\n  {}", defaults().join("\n  ")))]
    pub limits: Vec<(String, usize)>,
}

impl Reading {
    pub fn open_options(&self) -> Result<OpenOptions, Failure> {
        self.open_options_under(Preset::for_user(self.preset, Preset::NEWEST))
    }

    pub fn open_options_under(&self, preset: Preset) -> Result<OpenOptions, Failure> {
        let mut fonts =
            if self.no_system_fonts { Fonts::without_system_fonts() } else { Fonts::new() };
        for folder in &self.font_folders {
            fonts.add_folder(folder).map_err(|error| Failure::at(folder, error))?;
        }
        for (name, path) in &self.fonts {
            fonts.add(name, std::fs::read(path).map_err(|error| Failure::at(path, error))?);
        }
        let mut options = OpenOptions::new()
            .fonts(fonts)
            .limits(self.limits())
            .preset(preset)
            .external_files(preset.external_files && !self.no_external_files);
        if let Some(encoding) = &self.encoding {
            options = options.encoding(encoding);
        }
        for folder in &self.symbols {
            folder.read_dir().map_err(|error| Failure::at(folder, error))?;
        }
        Ok(options.symbols(&self.symbols)?)
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        // The names were checked when they were parsed.
        self.limits.iter().for_each(|(name, value)| _ = limits.set(name, *value));
        limits
    }

    /// The files that the options name, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.fonts.iter().map(|(_, path)| path.as_path())
    }
}

fn preset() -> impl TypedValueParser<Value = Preset> {
    PossibleValuesParser::new(Preset::NAMED.iter().map(|(name, _)| name))
        .try_map(|name| name.parse())
}

fn font(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (name, path) =
        text.split_once('=').ok_or("write it as NAME=FILE, such as Arial=arial.ttf")?;
    Ok((name.to_owned(), path.into()))
}

fn limit(text: &str) -> Result<(String, usize), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    Limits::default().set(name, 0).map_err(|error| error.to_string())?;
    let value = value.parse::<f64>().ok().filter(|value| *value >= 0.0 && value.fract() == 0.0);
    Ok((name.to_owned(), value.ok_or("N must be a whole number, such as 5000 or 2e9")? as usize))
}

fn defaults() -> Vec<String> {
    Limits::default().all().map(|(name, value)| format!("{name}={value}")).collect()
}
