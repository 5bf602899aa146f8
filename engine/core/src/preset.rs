/// Which views a document has, and how they look unless a `SceneOptions`
/// says otherwise.
///
/// A preset never changes, so a program or a stored baseline that names one keeps its pictures in
/// every later release. The default is [`Preset::V0_1`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Preset {
    /// The part is shaded, or in a plane view drawn with dashed hidden lines. Otherwise it is wire.
    pub solid_part: bool,
    /// Where a plane view prints annotations over one another, further plane views part them.
    pub parted_views: bool,
    /// The model is seen from where the most annotations can be read, and a ball is not taken for
    /// flat.
    pub readable_camera: bool,
    /// Semantic PMI is drawn in views of its own, which are the default where it has no graphics.
    pub semantic_views: bool,
    /// Outline fonts are kerned, and have their ligatures and their own pitch in a column.
    pub kerning: bool,
    /// In a 3D view, a text that would be seen upside down or from behind is turned.
    pub readable_text: bool,
}

impl Preset {
    /// The views, cameras and wire look of callout 0.1.
    pub const V0_1: Self = Self {
        solid_part: false,
        parted_views: false,
        readable_camera: false,
        semantic_views: false,
        kerning: false,
        readable_text: false,
    };

    /// What the program of callout 0.2 draws.
    pub const V0_2: Self = Self {
        solid_part: true,
        parted_views: true,
        readable_camera: true,
        semantic_views: true,
        kerning: true,
        readable_text: true,
    };
}

impl Default for Preset {
    fn default() -> Self {
        Self::V0_1
    }
}
