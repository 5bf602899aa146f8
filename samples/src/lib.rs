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

/// Every sample. A new one comes last, so that each keeps its place.
pub const ALL: &[Sample] = &[
    Sample {
        name: "bracket.stp",
        title: "Bearing bracket",
        description: "A dimensioned part on an A3 sheet, with a section and an enlarged detail.",
        bytes: include_bytes!("../bracket.stp"),
    },
    Sample {
        name: "housing-pmi.stp",
        title: "Housing with PMI",
        description: "A solid with dimensions, tolerances and datums in three saved views.",
        bytes: include_bytes!("../housing-pmi.stp"),
    },
    Sample {
        name: "handed-pair.stp",
        title: "Handed pair",
        description: "A left-hand and a right-hand part, related as products, with mirrored notes.",
        bytes: include_bytes!("../handed-pair.stp"),
    },
    Sample {
        name: "specimen.stp",
        title: "Specimen",
        description: "Terminators, markers, line fonts, fills, symbols and text styles.",
        bytes: include_bytes!("../specimen.stp"),
    },
    Sample {
        name: "lettering.stp",
        title: "Lettering",
        description: "The built-in ISO 3098 lettering, types A and B.",
        bytes: include_bytes!("../lettering.stp"),
    },
    Sample {
        name: "gearbox-cover.stp",
        title: "Gearbox cover",
        description: "A machined part with 45 characteristics, six saved views and a section.",
        bytes: include_bytes!("../gearbox-cover.stp"),
    },
];
