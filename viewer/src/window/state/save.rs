//! The view as a file, or on its way to a printer.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;

use callout_engine::{Appearance, Backend, Camera, Colour, Error, Page, Rasteriser, Rect, Scene};
use callout_engine::{Viewport, to_pdf};

use super::{Drawing, Look, name_of};

pub const EXTENSIONS: [&str; 3] = ["png", "svg", "pdf"];

/// A PNG has this resolution, as long as its longer side stays within [`SIDES`] pixels.
const DPI: f64 = 200.0;
const SIDES: [f64; 2] = [1920.0, 8192.0];

/// The view as it is shown, without highlights.
pub struct Snapshot {
    scene: Arc<Scene>,
    appearance: Appearance,
    camera: Camera,
    window: Rect,
    stem: String,
    title: String,
}

impl Snapshot {
    pub fn of(drawing: &Drawing, look: &Look, stem: String, only_window: bool) -> Self {
        Self {
            scene: drawing.stage.scene.clone(),
            appearance: drawing.appearance(look),
            camera: drawing.navigation.camera(),
            window: if only_window { drawing.navigation.window() } else { drawing.whole() },
            title: format!("{stem} - {}", drawing.view_name()),
            stem,
        }
    }

    /// In the format that the extension names. Gives a sentence for the user either way.
    pub fn save(&self, path: &Path) -> Result<String, String> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let bytes = match extension.to_str() {
            Some("png") => self.png(),
            Some("svg") => self.page().to_svg().map(String::into_bytes),
            Some("pdf") => to_pdf(&[self.page()]),
            _ => Err(Error::Argument("its name must end in .png, .svg or .pdf".to_owned())),
        };
        let name = name_of(path);
        let written =
            bytes.map_err(|error| error.to_string()).and_then(|bytes| write(path, &bytes));
        written.map_err(|error| format!("Could not save {name}: {error}"))?;
        let is_vector = extension != "png";
        Ok(match self.page().diagnostics().first().filter(|_| is_vector) {
            Some(loss) => format!("Saved {name}; {}", loss.message),
            None => format!("Saved {name}"),
        })
    }

    /// Hands a PDF at true scale, on white paper, to the system's viewer.
    pub fn print(mut self) -> Result<String, String> {
        self.appearance.background = Colour::WHITE;
        // The other program reads the file in its own time, so it has to outlive this one.
        let folder = tempfile::Builder::new().prefix("callout-print-").tempdir();
        let folder = folder.map_err(|error| format!("Could not make a PDF to print: {error}"))?;
        let name = format!("{}.pdf", self.stem);
        self.save(&folder.path().join(&name))?;
        let path = folder.keep().join(name);

        let opener = cfg_select! {
            windows => "explorer",
            target_os = "macos" => "open",
            _ => "xdg-open",
        };
        let unopened = |why: String| {
            format!("No PDF viewer could be started ({opener}: {why}). Print {}", path.display())
        };
        let started =
            Command::new(opener).arg(&path).stdin(Stdio::null()).stdout(Stdio::null()).spawn();
        let mut child = started.map_err(|error| unopened(error.to_string()))?;
        // An opener that fails does so at once; one that works may last as long as the viewer.
        let (sender, ended) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(child.wait()));
        match ended.recv_timeout(std::time::Duration::from_secs(2)) {
            // Explorer's status is 1 even when it works.
            Ok(Ok(status)) if !status.success() && !cfg!(windows) => {
                Err(unopened(status.to_string()))
            }
            _ => Ok("Opened a PDF to print. Choose “Actual size” to keep its scale".to_owned()),
        }
    }

    fn page(&self) -> Page<'_> {
        let page = Page::new(&self.scene, &self.appearance).with_title(&self.title);
        page.with_camera(self.camera).with_window(self.window)
    }

    fn png(&self) -> Result<Vec<u8>, Error> {
        let size = self.window.size();
        let pixels_per_mm =
            (size.max_element() * DPI / 25.4).clamp(SIDES[0], SIDES[1]) / size.max_element();
        let pixels = (size * pixels_per_mm).to_array().map(|side| (side.round() as u32).max(1));
        let viewport = Viewport::centred(self.camera, self.window.centre(), pixels_per_mm, pixels);
        let picture =
            Rasteriser::new(Backend::Cpu)?.render(&self.scene, &viewport, &self.appearance)?;
        let mut bytes = Vec::new();
        picture.write_png(&mut bytes, Some(pixels_per_mm * 25.4))?;
        Ok(bytes)
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    crate::commands::output::write_whole(path, bytes).map_err(|error| error.to_string())
}
