//! What is drawn, in which colours, and by which renderer.

use callout_engine::{Backend, Colour, Rasteriser, Request};

use super::{Framing, Viewing};
use crate::commands::Failure;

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
    pub fn request(&self, framing: &Framing) -> Request {
        let mut request = self.viewing.request(framing);
        request.background = self.background;
        request.monochrome = self.monochrome;
        request.true_colour = self.true_colour;
        request.thin_lines = self.thin_lines;
        request.hide_layers.clone_from(&self.hidden_layers);
        request.only_layers.clone_from(&self.only_layers);
        request.part = !self.no_part;
        request.annotations = !self.no_annotations;
        request.show_hidden = self.show_hidden;
        request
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
    pub fn open(self) -> Result<Rasteriser, Failure> {
        Ok(Rasteriser::new(match self {
            Self::Auto => Backend::Auto,
            Self::Gpu => Backend::Gpu,
            Self::Cpu => Backend::Cpu,
        })?)
    }
}
