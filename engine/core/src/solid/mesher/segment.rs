//! The chords of a border as straight segments in a surface's parameters.

use glam::{DVec2, DVec3};

use super::border::BorderPoint;
use super::chord::ChordId;

/// A chord of the border, or its part on one side of a cut.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub ends: [DVec2; 2],
    /// The ends in space. An end at a cut takes the nearer end of the chord, so that the edge gains
    /// no point.
    pub positions: [DVec3; 2],
    pub chord: Option<ChordId>,
}

/// The segment between two border points, or `None` if both are at the same pole. A chord to a pole
/// runs straight there, whatever the other parameter of the pole's point was.
pub(super) fn segment([a, b]: [&BorderPoint; 2]) -> Option<Segment> {
    let mut ends = [a.uv, b.uv];
    match (a.pole, b.pole) {
        (Some(one), Some(other)) if one == other && a.uv[one] == b.uv[one] => return None,
        (Some(axis), _) => ends[0][1 - axis] = b.uv[1 - axis],
        (_, Some(axis)) => ends[1][1 - axis] = a.uv[1 - axis],
        (None, None) => {}
    }
    Some(Segment { ends, positions: [a.position, b.position], chord: a.chord })
}
