//! Sample STEP drawings for callout.
//!
//! They are written by `samples/generator` in the repository.

/// An AP242 file that shows what callout draws.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// The file's name, such as `bracket.stp`.
    pub name: &'static str,
    /// A few words for a menu.
    pub title: &'static str,
    /// One sentence on what it holds.
    pub description: &'static str,
    /// The whole file.
    pub bytes: &'static [u8],
}

/// Every sample, the most typical first.
pub const ALL: &[Sample] = &[Sample {
    name: "bracket.stp",
    title: "Bearing bracket",
    description: "A dimensioned part on an A3 sheet, with a section and an enlarged detail.",
    bytes: include_bytes!("../bracket.stp"),
}];
