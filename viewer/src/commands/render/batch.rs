//! Takes each file of a batch from its views to its pictures.

use std::path::Path;

use callout_engine::{Document, Error, OpenOptions, Page, Rasteriser, Scene, View, to_pdf};

use super::Arguments;
use super::destination::{Destination, Format};
use crate::commands::console::count;
use crate::commands::input::{self, Input};
use crate::commands::options::MM_PER_INCH;
use crate::commands::output::Output;
use crate::commands::remark::Remark;
use crate::commands::{Console, Failure, parallel};

pub struct Batch<'a> {
    arguments: &'a Arguments,
    console: &'a Console,
    options: OpenOptions,
    destination: Destination,
    format: Format,
    /// For PNG only: the others need no adapter.
    rasteriser: Option<Rasteriser>,
    output: Output,
    is_one_file: bool,
}

/// What became of one file.
#[derive(Default)]
pub struct Tally {
    pub pictures: usize,
    pub warned: bool,
    pub failed: bool,
    /// Its pages of a PDF that is written last.
    pub leaves: Vec<Leaf>,
}

pub struct Leaf {
    scene: Scene,
    title: String,
}

impl<'a> Batch<'a> {
    pub fn new(
        arguments: &'a Arguments,
        console: &'a Console,
        inputs: &[Input],
    ) -> Result<Self, Failure> {
        let Arguments { reading, framing, backend, .. } = arguments;
        let (destination, format) = Destination::choose(&arguments.output, arguments.format)?;
        if format != Format::Png && (framing.size.is_some() || framing.dpi.is_some()) {
            console.say("callout: note: SVG and PDF have the view's real size, whatever --size and --dpi say");
        }
        let batch = Self {
            arguments,
            console,
            options: reading.open_options()?,
            destination,
            format,
            rasteriser: (format == Format::Png)
                .then(|| backend.open(reading.limits(), console))
                .transpose()?,
            output: Output::sparing(
                inputs.iter().map(|input| input.path.as_path()).chain(reading.files()),
            ),
            is_one_file: inputs.len() == 1,
        };
        batch.has_room(inputs.len(), "file").map(|()| batch)
    }

    fn has_room(&self, number: usize, noun: &str) -> Result<(), Failure> {
        if number > 1
            && self.format != Format::Pdf
            && matches!(self.destination, Destination::File(_))
        {
            let many = count(number, noun);
            return Err(Failure::new(format!(
                "{many} do not fit in one picture; give -o a folder or a .pdf file"
            )));
        }
        Ok(())
    }

    pub fn file(&self, input: &Input) -> Result<Tally, Failure> {
        let document = input::open(&input.path, &self.options)?;
        let views = match &self.arguments.view {
            Some(name) => std::slice::from_ref(document.view(name)?),
            None if self.arguments.all_views => document.views(),
            None => std::slice::from_ref(document.default_view()),
        };
        self.has_room(views.len(), "view")?;
        let drawn =
            parallel::map_if(self.is_one_file, views, |view| self.view(input, &document, view));
        let (remarks, results): (Vec<_>, Vec<_>) = drawn.into_iter().unzip();

        let remarks = [self.arguments.drawing.unknown_layers(&document), remarks.concat()].concat();
        let mut tally = Tally { warned: remarks.iter().any(Remark::is_loss), ..Tally::default() };
        self.console.remark(&input.path, remarks);
        for result in results {
            match result {
                Ok(leaf) => {
                    tally.pictures += 1;
                    tally.leaves.extend(leaf);
                }
                Err(failure) => {
                    tally.failed = true;
                    self.console.fail(&failure.within(&input.path));
                }
            }
        }
        Ok(tally)
    }

    /// Writes a view's picture, or keeps the view for `bind`.
    fn view(
        &self,
        input: &Input,
        document: &Document,
        view: &View,
    ) -> (Vec<Remark>, Result<Option<Leaf>, Failure>) {
        let Arguments { drawing, framing, all_views, .. } = self.arguments;
        let name = if view.name.trim().is_empty() {
            format!("{} {}", view.kind, view.index)
        } else {
            view.name.clone()
        };
        let title = if self.is_one_file { name } else { format!("{}: {name}", input.stem) };
        let leaf = Leaf { scene: drawing.scene(document, view), title };
        let mut remarks = drawing.remarks(view, &leaf.scene, framing.region);
        if self.format != Format::Png {
            remarks.extend(self.page(&leaf).diagnostics().iter().map(Remark::from));
        }
        let path = match &self.destination {
            Destination::File(_) if self.format == Format::Pdf => return (remarks, Ok(Some(leaf))),
            Destination::File(path) => path.clone(),
            Destination::Folder(folder) => {
                let stem = if *all_views { input.stem_of(view) } else { input.stem.clone() };
                folder.join(format!("{stem}.{}", self.format.extension()))
            }
        };
        let written =
            self.encode(&leaf).map_err(Failure::from).and_then(|bytes| self.write(&path, &bytes));
        (remarks, written.map(|()| None))
    }

    /// Writes the one PDF that has a page for each of these views.
    pub fn bind<'l>(&self, leaves: impl Iterator<Item = &'l Leaf>) -> Result<(), Failure> {
        let pages: Vec<Page<'_>> = leaves.map(|leaf| self.page(leaf)).collect();
        if pages.is_empty() { Ok(()) } else { self.write(&self.arguments.output, &to_pdf(&pages)?) }
    }

    fn page<'l>(&self, Leaf { scene, title }: &'l Leaf) -> Page<'l> {
        let Arguments { drawing, framing, reading, .. } = self.arguments;
        let page = Page::new(scene, &drawing.appearance(scene)).with_window(framing.window(scene));
        page.with_title(title).with_limits(reading.limits())
    }

    fn encode(&self, leaf: &Leaf) -> Result<Vec<u8>, Error> {
        let Some(rasteriser) = &self.rasteriser else {
            let page = self.page(leaf);
            return if self.format == Format::Pdf {
                to_pdf(&[page])
            } else {
                page.to_svg().map(Vec::from)
            };
        };
        let viewport = self.arguments.framing.viewport(&leaf.scene);
        let picture = rasteriser.render(
            &leaf.scene,
            &viewport,
            &self.arguments.drawing.appearance(&leaf.scene),
        )?;
        let mut bytes = Vec::new();
        picture.write_png(&mut bytes, Some(viewport.pixels_per_mm() * MM_PER_INCH))?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        if path == "-" {
            return self.console.write(bytes);
        }
        self.output.write(path, bytes)?;
        self.console.detail(format!("wrote {}", path.display()));
        Ok(())
    }
}
