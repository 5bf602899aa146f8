use wgpu::{CompareFunction, TextureFormat};

/// What a render pass draws into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    pub(super) format: TextureFormat,
    pub(super) samples: u32,
    pub(super) depth: Option<(TextureFormat, CompareFunction)>,
    pub(super) erasable: bool,
}

impl Target {
    /// One colour attachment that can be blended, sRGB or not, with one sample and no depth.
    ///
    /// Alpha is premultiplied. Floating-point formats are taken to hold linear light.
    pub fn new(format: TextureFormat) -> Self {
        Self { format, samples: 1, depth: None, erasable: false }
    }

    /// With so many samples to a pixel. Edges are smooth without them.
    pub fn with_samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// With a depth attachment, which everything is tested against. Only the opaque faces of a
    /// shaded part write to it, so for a scene with bodies it must not be read-only.
    ///
    /// [`CompareFunction::Always`] draws over everything and writes nothing; the host's own function
    /// lets its model hide annotations and bodies. That needs a [`Viewport::from_matrix`](callout_core::scene::Viewport::from_matrix).
    pub fn with_depth(self, format: TextureFormat, compare: CompareFunction) -> Self {
        Self { depth: Some((format, compare)), ..self }
    }

    /// Lets masks erase where the paper is transparent, as suits a layer of annotations alone.
    ///
    /// Otherwise they draw nothing on such paper, and the host's pixels are safe.
    pub fn erasable(self) -> Self {
        Self { erasable: true, ..self }
    }

    /// Which way the depth buffer runs, if it is in use.
    pub(super) fn depth_grows_away(&self) -> Option<bool> {
        match self.depth?.1 {
            CompareFunction::Less | CompareFunction::LessEqual => Some(true),
            CompareFunction::Greater | CompareFunction::GreaterEqual => Some(false),
            _ => None,
        }
    }

    pub(super) fn is_linear(&self) -> bool {
        use TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        self.format.is_srgb() || matches!(self.format, Rg11b10Ufloat | Rgba16Float | Rgba32Float)
    }
}
