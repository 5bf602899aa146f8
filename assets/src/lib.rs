//! The lettering and symbol shapes of callout, as text. `docs/lettering.md` describes the format.

/// Letters, accents, signs and named symbols on the ISO 3098 grid. They share one set of names.
pub const LETTERING: [&str; 6] = [
    include_str!("../lettering/latin.txt"),
    include_str!("../lettering/accents.txt"),
    include_str!("../lettering/greek.txt"),
    include_str!("../lettering/cyrillic.txt"),
    include_str!("../lettering/punctuation.txt"),
    include_str!("../lettering/symbols.txt"),
];

/// The pre-defined terminators.
pub const TERMINATORS: &str = include_str!("../terminators.txt");

/// The pre-defined point markers.
pub const MARKERS: &str = include_str!("../markers.txt");

/// What the reader of stroked text compares glyphs with. `templates/make` writes it.
pub const TEMPLATES: &[u8] = include_bytes!("../templates/templates.bin");
