//! The options that change a picture. The manifest keeps them as the words of a command line.

use std::path::{MAIN_SEPARATOR, Path};

use callout_engine::{PartStyle, Preset, Request};
use clap::Parser;

use crate::commands::options::{Drawing, Framing, Reading, Viewing, style_name};

#[derive(Clone, Parser)]
#[command(no_binary_name = true, about = None)]
pub struct Settings {
    #[command(flatten)]
    pub framing: Framing,
    #[command(flatten)]
    pub drawing: Drawing,
    #[command(flatten)]
    pub reading: Reading,
}

impl Settings {
    /// The options that ask for a request.
    pub fn of(request: Request, reading: Reading) -> Self {
        let Request { size, dpi, region, look, section, literal_text, .. } = request;
        let drawing = Drawing {
            background: request.background,
            monochrome: request.monochrome,
            true_colour: request.true_colour,
            thin_lines: request.thin_lines,
            hidden_layers: request.hide_layers,
            only_layers: request.only_layers,
            no_part: !request.part,
            no_annotations: !request.annotations,
            show_hidden: request.show_hidden,
            viewing: Viewing { part: request.part_style, look, section, literal_text },
        };
        Self { framing: Framing { size, dpi, region }, drawing, reading }
    }

    /// Reads the words of a manifest.
    pub fn recorded(words: &[String]) -> Result<Self, String> {
        let mut settings = Self::try_parse_from(words).map_err(|error| {
            format!("this version cannot use its options, {}: {}", words.join(" "), error.kind())
        })?;
        // On Windows, callout 0.1 recorded paths with backslashes.
        let Reading { fonts, font_folders, symbols, .. } = &mut settings.reading;
        let paths = fonts.iter_mut().map(|(_, path)| path).chain(font_folders).chain(symbols);
        for path in paths.filter(|path| !path.exists()) {
            *path = path.to_string_lossy().replace('\\', "/").into();
        }
        Ok(settings)
    }

    /// The options given, or if there are none the recorded ones, under the limits of this run.
    pub fn or_recorded(&self, recorded: &[String]) -> Result<Self, String> {
        if !self.words().is_empty() {
            return Ok(self.clone());
        }
        let mut settings = Self::recorded(recorded)?;
        settings.reading.limits.clone_from(&self.reading.limits);
        Ok(settings)
    }

    /// The options as words, in one order and spelling whichever the user chose.
    pub fn words(&self) -> Vec<String> {
        // No `..` in these patterns: a new option must not compile until it is recorded.
        let Framing { size, dpi, region } = self.framing;
        let Drawing {
            background,
            monochrome,
            true_colour,
            thin_lines,
            hidden_layers,
            only_layers,
            no_part,
            no_annotations,
            show_hidden,
            viewing: Viewing { part, look, section, literal_text },
        } = &self.drawing;
        let Reading {
            preset,
            fonts,
            font_folders,
            no_system_fonts,
            symbols,
            no_external_files,
            encoding,
            limits: _,
        } = &self.reading;

        let switches = [
            ("--monochrome", monochrome),
            ("--true-colour", true_colour),
            ("--thin-lines", thin_lines),
            ("--no-part", no_part),
            ("--no-annotations", no_annotations),
            ("--show-hidden", show_hidden),
            ("--literal-text", literal_text),
            ("--no-system-fonts", no_system_fonts),
            ("--no-external-files", no_external_files),
        ];
        let on = switches.into_iter().filter(|(_, is_on)| **is_on);
        let mut words: Vec<String> = on.map(|(word, _)| word.to_owned()).collect();
        words.extend(size.map(|[width, height]| format!("--size={width}x{height}")));
        words.extend(dpi.map(|dpi| format!("--dpi={dpi}")));
        words.extend(
            region.map(|r| format!("--region={},{},{},{}", r.min.x, r.min.y, r.max.x, r.max.y)),
        );
        words.extend(background.map(|colour| format!("--background={colour}")));
        words.extend(part.map(|style| format!("--part={}", style_name(style))));
        // The manifest has the preset itself. Among the options it only says what wire means.
        let named = preset.filter(|_| *part == Some(PartStyle::Wire)).and_then(Preset::name);
        words.extend(named.map(|name| format!("--preset={name}")));
        words.extend(look.map(|look| format!("--look={look}")));
        words.extend(section.map(|section| {
            let numbers = [section.point(), section.normal()].map(|it| it.to_array());
            let numbers: Vec<_> = numbers.as_flattened().iter().map(f64::to_string).collect();
            format!("--section={}", numbers.join(","))
        }));
        words.extend(hidden_layers.iter().map(|name| format!("--hide-layer={name}")));
        words.extend(only_layers.iter().map(|name| format!("--only-layer={name}")));
        words.extend(encoding.iter().map(|name| format!("--encoding={name}")));
        words.sort();
        // The order of these decides which font or symbol wins.
        words.extend(fonts.iter().map(|(name, path)| format!("--font={name}={}", portable(path))));
        words.extend(font_folders.iter().map(|path| format!("--font-dir={}", portable(path))));
        words.extend(symbols.iter().map(|path| format!("--symbols={}", portable(path))));
        words
    }
}

/// With forward slashes, which every system reads.
fn portable(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}
