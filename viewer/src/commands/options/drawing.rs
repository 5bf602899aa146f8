//! What is drawn, in which colours, and by which renderer.

use callout_engine::{
    Appearance, Backend, Code, Colour, Document, Limits, PartStyle, Rasteriser, Rect, Scene,
    SceneOptions, View, Viewport,
};

use super::{Framing, Viewing};
use crate::commands::remark::Remark;
use crate::commands::{Console, Failure};
use crate::output::Fineness;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "What is drawn")]
pub struct Drawing {
    /// white, black, transparent or #rrggbb [default: what the file declares, else white]
    #[arg(long, value_name = "COLOUR")]
    pub background: Option<Colour>,
    /// Draw in black or white only
    #[arg(long)]
    pub monochrome: bool,
    /// Keep the file's colours, even where they cannot be seen on the background
    #[arg(long, conflicts_with = "monochrome")]
    pub true_colour: bool,
    /// Draw every curve as thin as can be seen
    #[arg(long)]
    pub thin_lines: bool,
    /// Leave out a layer; may be repeated
    #[arg(long = "hide-layer", value_name = "NAME")]
    pub hidden_layers: Vec<String>,
    /// Draw only this layer; may be repeated
    #[arg(long = "only-layer", value_name = "NAME")]
    pub only_layers: Vec<String>,
    /// Leave out the part
    #[arg(long, conflicts_with = "part")]
    pub no_part: bool,
    /// Draw the part alone
    #[arg(long, conflicts_with = "no_part")]
    pub no_annotations: bool,
    /// Draw what the file marks invisible too
    #[arg(long)]
    pub show_hidden: bool,
    #[command(flatten)]
    pub viewing: Viewing,
}

impl Drawing {
    pub fn scene_options(&self) -> SceneOptions {
        (self.viewing.scene_options().part(!self.no_part))
            .annotations(!self.no_annotations)
            .show_hidden(self.show_hidden)
    }

    /// With the part meshed finely enough for the viewport that the scene will be given.
    pub fn scene(
        &self,
        document: &Document,
        view: &View,
        framing: &Framing,
        limits: &Limits,
        viewport: impl Fn(&Scene) -> Viewport,
    ) -> Scene {
        let mut options = self.scene_options();
        let is_shaded = document.part_style(view) == PartStyle::Shaded;
        if self.monochrome && is_shaded && self.viewing.part.is_none() {
            options = options.part_style(PartStyle::HiddenLine);
        }
        let build = |fineness: Fineness| document.scene_with(view, &fineness.apply(options));
        let likely = Fineness::for_side(framing.likely_side());
        let scene = build(likely);
        likely.finer(&scene, viewport(&scene).pixels_per_mm(), limits).map_or(scene, build)
    }

    pub fn appearance(&self, scene: &Scene) -> Appearance {
        let mut appearance = Appearance::on(self.background.unwrap_or(scene.background()));
        appearance.monochrome = self.monochrome;
        appearance.true_colour = self.true_colour;
        appearance.thin_lines = self.thin_lines;
        appearance.part = !self.no_part;
        appearance.hidden_layers = self.hidden_layers.iter().cloned().collect();
        appearance.only_layers = self.only_layers.iter().cloned().collect();
        appearance
    }

    /// A warning for each layer that the options name and the file lacks.
    pub fn unknown_layers(&self, document: &Document) -> Vec<Remark> {
        const LISTED: usize = 20;
        let layers = document.layers();
        let mut names: Vec<_> =
            layers.iter().take(LISTED).map(|name| format!("'{name}'")).collect();
        names.extend((layers.len() > LISTED).then(|| "more that `callout info` lists".to_owned()));
        let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        let named = self.hidden_layers.iter().chain(&self.only_layers);
        let warn = |name| {
            Remark::warning("layer", format!("the file has no layer '{name}'; it has {known}"))
        };
        named.filter(|name| !layers.contains(name.as_str())).map(warn).collect()
    }

    /// What a picture of the scene, or of a region of it, lacks.
    pub fn remarks(&self, view: &View, scene: &Scene, region: Option<Rect>) -> Vec<Remark> {
        // A user who chooses a region expects things to lie outside it.
        let diagnostics =
            scene.diagnostics().iter().filter(|d| d.code != Code::Stray || region.is_none());
        let blank = self.why_blank(view, scene, region.unwrap_or(scene.bounds()));
        diagnostics.map(Remark::from).chain(blank).chain(self.viewing.remark(view)).collect()
    }

    /// Why the options leave nothing of a scene in the window. An empty scene has a note already.
    fn why_blank(&self, view: &View, scene: &Scene, window: Rect) -> Option<Remark> {
        let (appearance, camera) = (self.appearance(scene), scene.camera());
        let items = || scene.items().map(|(_, item)| item);
        let shown_items = items().filter(|item| appearance.shows(item));
        let shown_bodies = scene.bodies().filter(|(id, body)| {
            body.styles().iter().any(|style| appearance.shows_face(*id, style))
        });
        let mut shown = (shown_items.map(|item| camera.frame([item])))
            .chain(shown_bodies.map(|(_, body)| {
                Rect::around(body.bounds().corners().map(|corner| camera.project(corner)))
            }))
            .peekable();
        let cause = if items().next().is_none() && scene.bodies().len() == 0 {
            return None;
        } else if shown.peek().is_none() {
            "the layer options hide everything in it".to_owned()
        } else if shown.any(|seen| seen.intersects(window)) {
            return None;
        } else {
            let Rect { min, max } = scene.frame(&camera);
            let content = format!("{:.0},{:.0},{:.0},{:.0}", min.x, min.y, max.x, max.y);
            format!("nothing lies in the region drawn; the content is within {content}")
        };
        Some(Remark::warning("blank", format!("view {} is blank: {cause}", view.index)))
    }
}

/// The values of `--backend`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Renderer {
    /// A hardware GPU if there is one, else the CPU
    #[default]
    Auto,
    /// wgpu on any adapter, software ones too
    Gpu,
    /// No adapter is needed
    Cpu,
}

impl Renderer {
    pub fn open(self, console: &Console) -> Result<Rasteriser, Failure> {
        let rasteriser = Rasteriser::new(match self {
            Self::Auto => Backend::Auto,
            Self::Gpu => Backend::Gpu,
            Self::Cpu => Backend::Cpu,
        })?;
        console.detail(format!("backend: {}", rasteriser.description()));
        Ok(rasteriser)
    }
}
