//! Takes each file of a batch from its views to its pictures.

use std::path::Path;

use callout_engine::{Bundle, Document, Figure, OpenOptions, Request, View};
use callout_state::Showing;

use super::Arguments;
use super::destination::Destination;
use crate::commands::console::count;
use crate::commands::input::{self, Input};
use crate::commands::outputs::Outputs;
use crate::commands::remark::Remark;
use crate::commands::{Console, Failure, parallel};
use crate::output::{Encoder, Format, Template};

pub struct Batch<'a> {
    arguments: &'a Arguments,
    console: &'a Console,
    options: OpenOptions,
    request: Request,
    destination: Destination,
    pub encoder: Encoder,
    /// Only for HTML.
    template: Option<Template>,
    output: Outputs,
    is_one_file: bool,
}

/// What became of one file.
#[derive(Default)]
pub struct Tally {
    pub pictures: usize,
    pub warned: bool,
    pub failed: bool,
    /// Its pages of a PDF that is written last.
    pub pages: Vec<Figure>,
}

impl<'a> Batch<'a> {
    pub fn new(
        arguments: &'a Arguments,
        console: &'a Console,
        inputs: &[Input],
    ) -> Result<Self, Failure> {
        let Arguments { reading, framing, backend, .. } = arguments;
        let (destination, format) = Destination::choose(&arguments.output, arguments.format)?;
        if format.is_raster() && arguments.page.is_some() {
            return Err(Failure::new("--page is for PDF and SVG; --size or --dpi sizes an image"));
        }
        let is_html = format == Format::Html;
        if is_html && arguments.page.is_some() {
            return Err(Failure::new(
                "--page is for PDF and SVG; an HTML file fills the browser's window",
            ));
        }
        if is_html && (framing.size.is_some() || framing.dpi.is_some()) {
            console.say("callout: note: an HTML file fills the browser's window, whatever --size and --dpi say");
        } else if !format.is_raster() && (framing.size.is_some() || framing.dpi.is_some()) {
            console.say("callout: note: SVG and PDF have the view's real size, or that of --page, whatever --size and --dpi say");
        }
        let batch = Self {
            arguments,
            console,
            options: reading.open_options()?,
            request: arguments.drawing.request(framing),
            destination,
            encoder: Encoder::new(format, reading.limits(), || backend.open())?,
            template: is_html.then(Template::find).transpose()?,
            output: Outputs::protecting(
                inputs.iter().map(|input| input.path.as_path()).chain(reading.files()),
            ),
            is_one_file: inputs.len() == 1,
        };
        batch.has_room(inputs.len(), "file").map(|()| batch)
    }

    fn has_room(&self, number: usize, noun: &str) -> Result<(), Failure> {
        if number > 1
            && !self.encoder.format().has_pages()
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
        if let Some(template) = &self.template {
            return self.html(input, template);
        }
        let document = input::open(&input.path, &self.options)?;
        self.output.protect(document.component_paths());
        let views = match &self.arguments.view {
            Some(name) => std::slice::from_ref(document.view(name)?),
            None if self.arguments.all_views => document.views(),
            None => std::slice::from_ref(document.default_view()),
        };
        self.has_room(views.len(), "view")?;
        let drawn =
            parallel::map_if(self.is_one_file, views, |view| self.view(input, &document, view));
        let (remarks, results): (Vec<_>, Vec<_>) = drawn.into_iter().unzip();

        let remarks = remarks.concat();
        let mut tally = Tally { warned: remarks.iter().any(Remark::is_loss), ..Tally::default() };
        self.console.remark(&input.path, remarks);
        for result in results {
            match result {
                Ok(page) => {
                    tally.pictures += 1;
                    tally.pages.extend(page);
                }
                Err(failure) => {
                    tally.failed = true;
                    self.console.fail(&failure.within(&input.path));
                }
            }
        }
        Ok(tally)
    }

    /// Writes one page that has every view. The options say only what it shows first.
    fn html(&self, input: &Input, template: &Template) -> Result<Tally, Failure> {
        let read = input::read(&input.path, &self.options)?;
        let (bundle, document, mut diagnostics) = Bundle::gather(&self.options, read)?;
        self.output.protect(document.component_paths());
        let view = self.arguments.view.as_ref().map(|name| document.view(name)).transpose()?;
        diagnostics.extend(self.request.unused_in_viewer(&document));
        let remarks = Vec::from_iter(diagnostics.iter().map(Remark::from));
        let warned = remarks.iter().any(Remark::is_loss);
        self.console.remark(&input.path, remarks);
        let showing =
            Showing::of_request(view.map(|view| view.index.to_string()), &self.request, &document);
        let path = match &self.destination {
            Destination::File(path) => path.clone(),
            Destination::Folder(folder) => folder.join(format!("{}.html", input.stem)),
        };
        self.write_bytes(&path, &template.filled(bundle, &showing)?)?;
        self.console.say(format!("{} contains the whole of {}", path.display(), input.name()));
        Ok(Tally { pictures: 1, warned, ..Tally::default() })
    }

    /// Writes a view's picture, or gives it back for `write_pages`.
    fn view(
        &self,
        input: &Input,
        document: &Document,
        view: &View,
    ) -> (Vec<Remark>, Result<Option<Figure>, Failure>) {
        let Arguments { all_views, page, .. } = self.arguments;
        let name = if view.name.trim().is_empty() {
            format!("{} {}", view.kind, view.index)
        } else {
            view.name.clone()
        };
        let name = view.provenance.iter().fold(name, |name, own| format!("{name} ({})", own.file));
        let title = if self.is_one_file { name } else { format!("{}: {name}", input.stem) };
        let scene = match document.scene_for(view, &self.request) {
            Ok(scene) => scene,
            Err(error) => return (Vec::new(), Err(error.into())),
        };
        let mut remarks = Vec::from_iter(scene.diagnostics().iter().map(Remark::from));
        let (mut figure, format) = (self.request.figure(scene, title), self.encoder.format());
        figure.paper = page.map(|size| (size, document.strip(view, &input.name())));
        remarks.extend(self.encoder.diagnostics(&figure).iter().map(Remark::from));
        let path = match &self.destination {
            Destination::File(_) if format.has_pages() => return (remarks, Ok(Some(figure))),
            Destination::File(path) => path.clone(),
            Destination::Folder(folder) => {
                let stem = if *all_views { input.stem_of(view) } else { input.stem.clone() };
                folder.join(format!("{stem}.{}", format.extension()))
            }
        };
        (remarks, self.write(&path, &[&figure]).map(|()| None))
    }

    /// Writes the one file that has a page for each of these views.
    pub fn write_pages(&self, pages: &[&Figure]) -> Result<(), Failure> {
        if pages.is_empty() { Ok(()) } else { self.write(&self.arguments.output, pages) }
    }

    fn write(&self, path: &Path, figures: &[&Figure]) -> Result<(), Failure> {
        self.write_bytes(path, &self.encoder.encode(figures)?)
    }

    fn write_bytes(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        if path == "-" {
            return self.console.write(bytes);
        }
        self.output.write(path, bytes)?;
        self.console.detail(format!("wrote {}", path.display()));
        Ok(())
    }
}
