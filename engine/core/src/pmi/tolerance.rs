//! Geometrical tolerances, as the cells of their frames.

use super::{Quantity, UNKNOWN, Unit, spaced};
use crate::id::InstanceId;

macro_rules! types {
    ($($variant:ident $name:literal $sign:literal,)*) => {
        /// What a [`Tolerance`] controls.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ToleranceType {
            $(#[doc = concat!("`", $sign, "`")] $variant,)*
        }

        impl ToleranceType {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in JSON, such as `total-runout`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The symbol in the first cell of its frame.
            pub fn sign(self) -> &'static str {
                match self {
                    $(Self::$variant => $sign,)*
                }
            }
        }
    };
}

types! {
    Straightness "straightness" "⏤",
    Flatness "flatness" "⏥",
    Roundness "roundness" "○",
    Cylindricity "cylindricity" "⌭",
    LineProfile "line-profile" "⌒",
    SurfaceProfile "surface-profile" "⌓",
    Parallelism "parallelism" "∥",
    Perpendicularity "perpendicularity" "⟂",
    Angularity "angularity" "∠",
    Position "position" "⌖",
    Concentricity "concentricity" "◎",
    Coaxiality "coaxiality" "◎",
    Symmetry "symmetry" "⌯",
    CircularRunout "circular-runout" "↗",
    TotalRunout "total-runout" "⌰",
}

/// The shape of a [`Tolerance`]'s zone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ZoneShape {
    /// The space between two lines or surfaces.
    #[default]
    Width,
    /// `⌀`
    Cylindrical,
    /// `S⌀`
    Spherical,
}

impl ZoneShape {
    #[doc(hidden)]
    pub fn sign(self) -> &'static str {
        match self {
            Self::Width => "",
            Self::Cylindrical => "⌀",
            Self::Spherical => "S⌀",
        }
    }
}

/// One row of a tolerance frame.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// What it controls, if the file says.
    pub controls: Option<ToleranceType>,
    /// The size of its zone.
    pub zone: Option<Quantity>,
    /// The shape of its zone.
    pub shape: ZoneShape,
    /// What follows the size in its cell, in order: such as `/ 25×25`, `Ⓜ` and `Ⓟ 20`.
    pub modifiers: Vec<String>,
    /// Its datum cells, in order of precedence.
    pub datums: Vec<DatumReference>,
    /// Where it applies, such as `all around`.
    pub extents: Vec<String>,
    /// In a composite frame, the row above it.
    pub above: Option<InstanceId>,
}

impl Tolerance {
    /// A tolerance with no datums or modifiers yet.
    #[doc(hidden)]
    pub fn new(controls: Option<ToleranceType>, zone: Option<Quantity>) -> Self {
        Self { controls, zone, ..Self::default() }
    }
}

/// One datum cell of a frame.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatumReference {
    /// Each datum's label with its modifiers. A common datum has several.
    pub datums: Vec<(String, String)>,
    /// The modifiers of the whole cell.
    pub modifiers: String,
}

impl DatumReference {
    #[doc(hidden)]
    pub fn new(datums: Vec<(String, String)>, modifiers: String) -> Self {
        Self { datums, modifiers }
    }

    #[doc(hidden)]
    pub fn single(label: String, modifiers: String) -> Self {
        Self { datums: vec![(label, modifiers)], modifiers: String::new() }
    }

    /// The cell's label without modifiers, such as `A` or `B-C`.
    pub fn label(&self) -> String {
        self.datums.iter().map(|(label, _)| label.as_str()).collect::<Vec<_>>().join("-")
    }

    fn cell(&self) -> String {
        let datums: Vec<_> =
            self.datums.iter().map(|(label, more)| spaced([label, more])).collect();
        spaced([&datums.join("-"), &self.modifiers])
    }
}

impl Tolerance {
    /// Its cells from the left. The size names its unit unless that is the `usual` one.
    pub(super) fn cells(&self, usual: Unit) -> Vec<String> {
        let size = self.zone.map_or(UNKNOWN.to_owned(), |zone| zone.to_string());
        let unit = self.zone.map(|it| it.unit).filter(|unit| ![usual, Unit::Degree].contains(unit));
        let size = format!("{}{size} {}", self.shape.sign(), unit.map_or("", Unit::name));
        let sign = self.controls.map_or(UNKNOWN, ToleranceType::sign).to_owned();
        let zone = spaced([&size].into_iter().chain(&self.modifiers));
        [sign, zone].into_iter().chain(self.datums.iter().map(DatumReference::cell)).collect()
    }
}
