//! Turns the faces of each shell the same way, outwards, and tells which solids are watertight.
//!
//! Four flags in a file decide which way a face looks, and writers get each of them wrong.
//! Neighbours must run along their common side in opposite directions. Where they do not, the set
//! of faces with the smaller area is turned over.

use glam::DVec3;

use super::face_mesh::FaceMesh;
use super::failure::Failure;
use crate::id::{IdSet, InstanceId};
use crate::solid::brep::Brep;
use crate::solid::weld::bits;

/// Orients the faces, and gives for each the solid that it bounds, if that is watertight.
pub(super) fn orient(
    brep: &Brep,
    faces: &mut [Result<FaceMesh, Failure>],
) -> Vec<Option<InstanceId>> {
    let mut members: Vec<Vec<&mut FaceMesh>> = brep.shells.iter().map(|_| Vec::new()).collect();
    let mut leaking = IdSet::default();
    for (face, mesh) in brep.faces.iter().zip(faces) {
        match (face.shell, mesh) {
            (Some(shell), Ok(mesh)) => members[shell].push(mesh),
            (Some(shell), Err(_)) => _ = leaking.insert(brep.shells[shell].solid),
            (None, _) => {}
        }
    }
    for (shell, mut faces) in brep.shells.iter().zip(members) {
        if !agree(&mut faces) {
            leaking.insert(shell.solid);
        } else if (volume(&faces) < 0.0) != shell.is_void {
            faces.iter_mut().for_each(|face| face.turn_over());
        }
    }
    let solids = brep.faces.iter().map(|face| Some(brep.shells[face.shell?].solid));
    solids.map(|solid| solid.filter(|solid| !leaking.contains(solid))).collect()
}

/// Turns faces to agree with their neighbours, and says whether the shell is then closed.
fn agree(faces: &mut [&mut FaceMesh]) -> bool {
    let mut sides = Vec::new();
    for (index, face) in faces.iter().enumerate() {
        let keys = face.border.iter().map(|side| side.map(bits));
        sides.extend(keys.map(|[a, b]| ([a.min(b), a.max(b)], index, a < b)));
    }
    sides.sort_unstable();
    let meetings = || sides.chunk_by(|a, b| a.0 == b.0);
    let mut neighbours = vec![Vec::new(); faces.len()];
    for meeting in meetings() {
        if let [(_, a, one_way), (_, b, other_way)] = *meeting {
            neighbours[a].push((b, one_way == other_way));
            neighbours[b].push((a, one_way == other_way));
        }
    }
    let mut is_turned = vec![None; faces.len()];
    for first in 0..faces.len() {
        let (mut pending, mut connected) = (vec![(first, false)], Vec::new());
        while let Some((face, turned)) = pending.pop() {
            if is_turned[face].is_none() {
                is_turned[face] = Some(turned);
                connected.push((face, turned));
                pending.extend(
                    neighbours[face].iter().map(|&(next, differs)| (next, turned != differs)),
                );
            }
        }
        if connected.iter().any(|&(_, turned)| turned) {
            let signed = connected
                .iter()
                .map(|&(face, turned)| faces[face].area() * if turned { 1.0 } else { -1.0 });
            let most_are_turned = signed.sum::<f64>() > 0.0;
            for (face, turned) in connected {
                is_turned[face] = Some(turned != most_are_turned);
                if turned != most_are_turned {
                    faces[face].turn_over();
                }
            }
        }
    }
    meetings().all(|meeting| {
        let forwards = meeting.iter().filter(|&&(_, face, way)| Some(way) != is_turned[face]);
        2 * forwards.count() == meeting.len()
    })
}

/// Six times the signed volume.
fn volume(faces: &[&mut FaceMesh]) -> f64 {
    let origin =
        faces.iter().find_map(|face| face.positions.first()).copied().unwrap_or(DVec3::ZERO);
    let triangles = faces.iter().flat_map(|face| face.triangles.iter().map(|&it| face.corners(it)));
    triangles.map(|[a, b, c]| (a - origin).dot((b - origin).cross(c - origin))).sum()
}
