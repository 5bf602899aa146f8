//! Splits triangles by one plane after another.

use std::collections::BTreeMap;

use glam::DVec3;

use super::cap;
use crate::geometry::{Section, Sides};
use crate::id::{InstanceId, NumberMap};
use crate::solid::BodyMesh;

/// What a triangle is a piece of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    /// An index into the faces of the whole mesh.
    Face(usize),
    /// A cap faces along its plane's normal, and counts as behind that plane.
    Cap { solid: InstanceId, plane: usize },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Facet {
    pub corners: [u32; 3],
    pub owner: Owner,
    /// Which side the facet is on, of each plane that has been applied so far.
    pub sides: Sides,
}

pub(super) struct Split<'m> {
    whole: &'m BodyMesh,
    /// Within this distance a vertex is on a plane.
    pub margin: f64,
    /// The vertices, old and new. The triangles are in `facets`.
    pub mesh: BodyMesh,
    /// The step from each vertex to the exact surface.
    pub bulges: Vec<DVec3>,
    pub facets: Vec<Facet>,
}

impl<'m> Split<'m> {
    pub fn new(whole: &'m BodyMesh, margin: f64) -> Self {
        let facets = whole.faces.iter().enumerate().flat_map(|(index, face)| {
            let triangles = whole.triangles[face.triangles()].iter();
            triangles.map(move |&corners| Facet { corners, owner: Owner::Face(index), sides: 0 })
        });
        let (positions, normals) = (whole.positions.clone(), whole.normals.clone());
        let mesh =
            BodyMesh { positions, normals, tolerance: whole.tolerance, ..BodyMesh::default() };
        let bulges = vec![DVec3::ZERO; whole.positions.len()];
        Self { whole, margin, mesh, bulges, facets: facets.collect() }
    }

    pub fn solid(&self, owner: Owner) -> Option<InstanceId> {
        match owner {
            Owner::Face(face) => self.whole.faces[face].solid,
            Owner::Cap { solid, .. } => Some(solid),
        }
    }

    /// A point's signed distance from a plane: exactly zero within the margin.
    pub fn height(&self, plane: &Section, point: DVec3) -> f64 {
        Some(plane.height(point)).filter(|height| height.abs() > self.margin).unwrap_or(0.0)
    }

    pub fn by(&mut self, index: usize, plane: &Section, is_capped: bool) {
        let heights: Vec<f64> =
            self.mesh.positions.iter().map(|&point| self.height(plane, point)).collect();
        let mut crossings: NumberMap<[u32; 2], u32> = NumberMap::default();
        // The border of the cap of each solid in each cell, with the cap on its left.
        let mut borders: BTreeMap<(InstanceId, Sides), Vec<[DVec3; 2]>> = BTreeMap::new();
        for facet in std::mem::take(&mut self.facets) {
            let is_behind = facet.corners.map(|vertex| heights[vertex as usize] < 0.0);
            let add = |facets: &mut Vec<Facet>, corners: [u32; 3], is_behind: bool| {
                let sides = facet.sides | Sides::from(!is_behind) << index;
                if (0..3).all(|i| corners[i] != corners[(i + 1) % 3]) {
                    facets.push(Facet { corners, sides, ..facet });
                }
            };
            let is_alone = |&i: &usize| (1..3).all(|n| is_behind[i] != is_behind[(i + n) % 3]);
            let Some(alone) = (0..3).find(is_alone) else {
                add(&mut self.facets, facet.corners, is_behind[0]);
                continue;
            };
            let [a, b, c] = [0, 1, 2].map(|n| facet.corners[(alone + n) % 3]);
            let [ab, ca] = [b, c].map(|other| {
                let side = if is_behind[alone] { [a, other] } else { [other, a] };
                *crossings.entry(side).or_insert_with(|| self.crossing(side, &heights))
            });
            add(&mut self.facets, [a, ab, ca], is_behind[alone]);
            add(&mut self.facets, [ab, b, c], !is_behind[alone]);
            add(&mut self.facets, [ab, c, ca], !is_behind[alone]);

            let Some(solid) = self.solid(facet.owner).filter(|_| is_capped) else { continue };
            let [from, to] = if is_behind[alone] { [ca, ab] } else { [ab, ca] }
                .map(|vertex| self.mesh.positions[vertex as usize]);
            borders.entry((solid, facet.sides)).or_default().push([from, to]);
            if let Owner::Cap { plane, .. } = facet.owner {
                borders.entry((solid, facet.sides | 1 << plane)).or_default().push([to, from]);
            }
        }
        for ((solid, sides), border) in borders {
            let (points, triangles) = cap::triangulate(&border, plane);
            let (first, owner) = (self.bulges.len() as u32, Owner::Cap { solid, plane: index });
            points.into_iter().for_each(|point| self.push(point, plane.normal(), DVec3::ZERO));
            let corners = triangles.into_iter().map(|corners| corners.map(|i| first + i as u32));
            self.facets.extend(corners.map(|corners| Facet { corners, owner, sides }));
        }
    }

    /// The vertex where a side, given from its end behind the plane, meets the plane.
    fn crossing(&mut self, side: [u32; 2], heights: &[f64]) -> u32 {
        let [a, b] = side.map(|vertex| vertex as usize);
        if heights[b] == 0.0 {
            return side[1];
        }
        let share = heights[a] / (heights[a] - heights[b]);
        let (normal, bulge) = self.mesh.bulge(side, share);
        let point = self.mesh.positions[a].lerp(self.mesh.positions[b], share);
        self.push(point, normal, bulge + self.bulges[a].lerp(self.bulges[b], share));
        self.bulges.len() as u32 - 1
    }

    fn push(&mut self, point: DVec3, normal: DVec3, bulge: DVec3) {
        self.mesh.positions.push(point);
        self.mesh.normals.push(normal.as_vec3());
        self.bulges.push(bulge);
    }
}
