//! Drops the lines that a path draws twice.

use std::collections::HashSet;

use super::{Path, Segment};

impl Path {
    /// The path with each straight line drawn once. `None` if no line repeats, or if the path has
    /// curves.
    ///
    /// Some writers trace every leader twice, and anti-aliased edges painted twice look bolder.
    #[doc(hidden)]
    pub fn without_repeats(&self) -> Option<Self> {
        self.segments().nth(3)?;
        let (mut seen, mut path, mut pen, mut repeats) = (HashSet::new(), Self::new(), None, false);
        for segment in self.segments() {
            let [from, to] = match segment {
                Segment::Move(_) => {
                    pen = None;
                    continue;
                }
                Segment::Line(ends) | Segment::Close(ends) => ends,
                Segment::Arc(_) | Segment::Cubic(_) => return None,
            };
            let [a, b] = [from, to].map(|end| end.to_array().map(f64::to_bits));
            if !seen.insert([a.min(b), a.max(b)]) {
                repeats = true;
                continue;
            }
            if pen.replace(to) != Some(from) {
                path.move_to(from);
            }
            path.line_to(to);
        }
        repeats.then_some(path)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_line_traced_back_is_kept_once() {
        let through = |xs: &[f64]| Path::polyline(xs.iter().map(|&x| dvec3(x, x * x, 0.0)));
        let mut expected = through(&[0.0, 1.0, 2.0]);
        expected.append(&through(&[1.0, 3.0]));
        assert_eq!(through(&[0.0, 1.0, 2.0, 1.0, 3.0]).without_repeats(), Some(expected));
        assert_eq!(through(&[0.0, 1.0, 2.0, 3.0]).without_repeats(), None);
    }
}
