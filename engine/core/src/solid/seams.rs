//! Finds the edges that are only seams.

use std::collections::HashMap;

use super::Brep;

impl Brep {
    /// Sets `is_seam` on each edge where a face meets itself, or where two faces of one surface
    /// meet only along meridians, as the halves of a hole do.
    pub fn mark_seams(&mut self) {
        let mut only_meridians: HashMap<[usize; 2], bool> = HashMap::new();
        for edge in &self.edges {
            if let [a, b] = edge.faces[..]
                && let [Some(one), Some(other)] = [a, b].map(|face| self.faces[face].elementary())
                && one.coincides(other)
            {
                *only_meridians.entry([a, b]).or_insert(true) &= one.is_meridian(&edge.path);
            }
        }
        for edge in &mut self.edges {
            if let [a, b] = edge.faces[..] {
                edge.is_seam = a == b || only_meridians.get(&[a, b]) == Some(&true);
            }
        }
    }
}
