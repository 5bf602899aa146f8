//! The ways in which meshing a face can fail.

use std::fmt;

use super::chord::ChordId;

/// Why a face has no mesh.
#[derive(Debug, PartialEq)]
pub(super) enum Failure {
    /// The face must be tried again once these chords of its edges have been halved.
    Coarse(Vec<ChordId>),
    Damaged,
    OffTheSurface,
    Unbounded,
    Tangled,
    NotFinite,
    TooFine,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Damaged => "its surface or one of its edges cannot be read",
            Self::OffTheSurface => "its edges are not on its surface",
            Self::Unbounded => "its edges enclose nothing on a surface without end",
            Self::Coarse(_) | Self::Tangled => "its edges cross each other on its surface",
            Self::NotFinite => "its surface cannot be evaluated",
            Self::TooFine => {
                "at this tolerance it needs more than the triangles limit allows one face"
            }
        })
    }
}
