//! Where real systems depart from the standard: one row for each, with its evidence.
//!
//! A quirk that shows in the structure of a file, whoever wrote it, needs no row: it is handled
//! where that structure is read. docs/writers.md lists both kinds.

use std::borrow::Cow;

use crate::part21::Header;

/// What the scales of a terminator's `symbol_target` multiply.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SymbolUnit {
    /// The length unit of the representation.
    #[default]
    Length,
    /// This many millimetres of paper, whatever the scale of the view.
    Paper(f64),
    /// This many millimetres, but the result is kept near the height of the annotation's text.
    NearText(f64),
    /// No unit: the scales are constants, so the height of the annotation's text is used instead.
    Text,
}

/// What a camera's window on a sheet means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Windows {
    /// A rectangle of the model, which is mapped onto the viewport.
    #[default]
    InTheModel,
    /// A rectangle of the sheet, which clips the part alone. The viewport gives only the scale.
    OnTheSheet,
    /// The window gives only the scale, and does not clip.
    ScaleOnly,
}

/// How one file must be read. The default follows the standard.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quirks {
    pub terminator_unit: SymbolUnit,
    pub marker_unit: SymbolUnit,
    pub sign_unit: SymbolUnit,
    /// A terminator's x axis says nothing about the way it points.
    pub terminator_axis_is_constant: bool,
    /// The arc of an angular dimension runs anticlockwise, whatever its sense says.
    pub dimension_arcs_run_anticlockwise: bool,
    /// `box_rotate_angle` turns the whole string.
    pub box_angle_turns_string: bool,
    /// A vertical path repeats a `box_rotate_angle` of a quarter turn.
    pub path_repeats_box_angle: bool,
    /// A vertical path on a text whose extent is wide means nothing.
    pub extent_overrules_path: bool,
    /// The pieces of a composite text are placed as if every character were `box_width` wide.
    pub box_width_is_pitch: bool,
    pub windows: Windows,
    /// The size of a sheet is roughly that of its content, which may lie beside it.
    pub sheet_is_not_paper: bool,
    /// Text in a view has its size on paper, whatever the view's scale.
    pub text_ignores_view_scale: bool,
    /// The code of `ð` is the plus-minus sign of the writer's own font.
    pub eth_is_plus_minus: bool,
    /// The extent of a text in 3D is a constant, and says nothing about its size.
    pub extents_in_space_are_constant: bool,
    /// The conventions of Japan's SXF profile: see `model::sxf`.
    pub sxf: bool,
}

type Quirk = fn(&mut Quirks);

/// Words in the header that identify a writer, with its quirks. Every row that matches applies.
const WRITERS: &[(&str, Quirk)] = &[
    // JACIC's library. Arrows keep their scale of 0.2667 in views at 1:10 and at 1:20, and a
    // dimension of 90 degrees has an arc with sense .F. from 0 to 90.
    ("SCADEC", |quirks| {
        quirks.sxf = true;
        quirks.terminator_unit = SymbolUnit::Paper(10.0);
        quirks.marker_unit = SymbolUnit::Paper(2.5);
        quirks.sign_unit = SymbolUnit::Paper(2.5);
        quirks.dimension_arcs_run_anticlockwise = true;
    }),
    // CATIA V4 through debis. Every arrow is 1 by 1 along (1, 0). Upright dimensions have a box
    // angle of 90 in one release and a turned placement in the next. A .DOWN. text of 36
    // characters has an extent of 83 by 3. A window of y 96 to 163 has content at y 0 to 56, in a
    // view that is placed at y 100. A sheet from x 0 to 185 has dimensions at x -5.
    ("DEBIS", |quirks| {
        quirks.terminator_unit = SymbolUnit::Text;
        quirks.terminator_axis_is_constant = true;
        quirks.box_angle_turns_string = true;
        quirks.extent_overrules_path = true;
        quirks.windows = Windows::OnTheSheet;
        quirks.sheet_is_not_paper = true;
    }),
    // Release 3 of that translator has text 3.5 high in views at 1:1 and at 3:1, where release 4
    // has 3.5 and 1.17. The same tolerance begins with \X\F0 in release 3 and with a plus-minus in
    // release 4.
    ("CATIA V4-->STEP VERSION 3", |quirks| {
        quirks.text_ignores_view_scale = true;
        quirks.eth_is_plus_minus = true;
    }),
    // Every arrow is 7.5 by 2.5, in inch files too, where that would cross the sheet; on sheets
    // its axis is always (1, 0). Windows are 1 or 100,000 square, beside the part. Every note in
    // space is 60 by 10, with lines 4 apart.
    ("PRO/ENGINEER", |quirks| {
        quirks.windows = Windows::ScaleOnly;
        quirks.extents_in_space_are_constant = true;
        quirks.terminator_unit = SymbolUnit::Text;
        quirks.terminator_axis_is_constant = true;
    }),
    // Unigraphics' default arrow, 3.175 mm long and 30 degrees wide, has the scales 0.423 and
    // 0.681: 7.5 mm and a third of that. Some have 0.02. A plus-minus of 0.8 by 0.667 stands by
    // text of 1.2 by 1 mm. The pieces of one word lie a box width apart for each character.
    ("THEOREM SOLUTIONS", |quirks| {
        quirks.terminator_unit = SymbolUnit::NearText(7.5);
        quirks.sign_unit = SymbolUnit::Paper(1.5);
        quirks.path_repeats_box_angle = true;
        quirks.box_width_is_pitch = true;
    }),
    // Every arrow is 1 by 1, beside text from 0.7 to 6 high.
    ("AUTOCAD STEP", |quirks| quirks.terminator_unit = SymbolUnit::Text),
];

impl Quirks {
    pub fn of(header: &Header) -> Self {
        let fields = [&header.description, &header.preprocessor, &header.originating_system];
        let fields = fields.map(|field| field.to_uppercase());
        let mut quirks = Self::default();
        for (word, apply) in WRITERS {
            if fields.iter().any(|field| field.contains(word)) {
                apply(&mut quirks);
            }
        }
        quirks
    }

    /// A text with the signs that the writer's own font shows for its codes.
    pub fn meant<'t>(&self, text: Cow<'t, str>) -> Cow<'t, str> {
        if self.eth_is_plus_minus { text.replace('ð', "±").into() } else { text }
    }
}
