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
    /// A target of one colour attachment, with one sample and no depth. The format must allow
    /// blending, and may be sRGB or not.
    ///
    /// Alpha is premultiplied. Floating-point formats are taken to hold linear light.
    pub fn new(format: TextureFormat) -> Self {
        Self { format, samples: 1, depth: None, erasable: false }
    }

    /// Sets the number of samples to a pixel, to match a multisampled pass. Edges are smooth even
    /// with one.
    pub fn with_samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Adds a depth attachment, which everything but scans is tested against. Only the opaque faces
    /// of a shaded part write to it, so for a scene with bodies it must not be read-only.
    ///
    /// [`CompareFunction::Always`] draws over everything and writes nothing. The host's own
    /// function lets its model hide annotations and bodies, but needs a
    /// [`Viewport::from_matrix`](callout_core::scene::Viewport::from_matrix).
    pub fn with_depth(self, format: TextureFormat, compare: CompareFunction) -> Self {
        Self { depth: Some((format, compare)), ..self }
    }

    /// Lets blanking, such as the mask behind a text, erase where the paper is transparent. That
    /// suits a layer of annotations alone.
    ///
    /// Otherwise blanking draws nothing on such paper, and leaves the host's pixels as they are.
    pub fn erasable(self) -> Self {
        Self { erasable: true, ..self }
    }

    /// Whether depth grows away from the eye. `None` if the target has no ordered depth test.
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
