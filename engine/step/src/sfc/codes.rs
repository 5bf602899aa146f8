//! What the fixed codes of SXF stand for. Each table counts from 1.

/// The names of colours 1 to 8, which the draughting standard pre-defines.
pub(super) const COLOURS: [&str; 8] =
    ["black", "red", "green", "blue", "yellow", "magenta", "cyan", "white"];

/// Colours 9 to 16, as RGB from 0 to 255.
pub(super) const MORE_COLOURS: [[f64; 3]; 8] = [
    [192.0, 0.0, 128.0],   // deeppink
    [192.0, 128.0, 64.0],  // brown
    [255.0, 128.0, 0.0],   // orange
    [128.0, 192.0, 128.0], // lightgreen
    [0.0, 128.0, 255.0],   // lightblue
    [128.0, 64.0, 255.0],  // lavender
    [192.0, 192.0, 192.0], // lightgray
    [128.0, 128.0, 128.0], // darkgray
];

pub(super) const LINE_TYPES: [&str; 15] = [
    "continuous",
    "dashed",
    "dashed spaced",
    "long dashed dotted",
    "long dashed double-dotted",
    "long dashed triplicate-dotted",
    "dotted",
    "chain",
    "chain double dash",
    "dashed dotted",
    "double-dashed dotted",
    "dashed double-dotted",
    "double-dashed double-dotted",
    "dashed triplicate-dotted",
    "double-dashed triplicate-dotted",
];

/// The line widths, in millimetres.
pub(super) const WIDTHS: [f64; 9] = [0.13, 0.18, 0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0];

/// The codes of the first colour, line type and width that a file defines itself.
pub(super) const FIRST_OWN_COLOUR: i64 = 17;
pub(super) const FIRST_OWN_LINE_TYPE: i64 = 17;
pub(super) const FIRST_OWN_WIDTH: i64 = 11;

pub(super) const ARROWS: [&str; 11] = [
    "blanked arrow",
    "blanked box",
    "blanked dot",
    "dimension origin",
    "filled box",
    "filled arrow",
    "filled dot",
    "integral symbol",
    "open arrow",
    "slash",
    "unfilled arrow",
];

pub(super) const MARKERS: [&str; 7] =
    ["asterisk", "circle", "dot", "plus", "square", "triangle", "x"];

/// What the name of a figure starts with: a scaled view, a survey view, a group or a part.
pub(super) const FIGURE_PREFIXES: [&str; 4] = ["$$SXF_FM_", "$$SXF_FG_", "$$SXF_G_", "$$SXF_P_"];
pub(super) const GROUP: i64 = 3;
