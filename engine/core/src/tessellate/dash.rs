//! Cuts a curve into dashes.

use glam::DVec3;

use super::CurvePoint;
use crate::scene::Stroke;

/// Calls `dash` with the points of each dash on a run. A dot has one point.
pub fn for_each_dash(run: &[CurvePoint], stroke: &Stroke, mut dash: impl FnMut(&[DVec3])) {
    let (Some(first), Some(last)) = (run.first(), run.last()) else { return };
    let at = |along: f64| {
        let next = run.partition_point(|vertex| vertex.along <= along);
        match (run[next.max(1) - 1], run.get(next)) {
            (a, Some(&b)) => (a.lerp(b, (along - a.along) / (b.along - a.along)).point, next),
            (a, None) => (a.point, next),
        }
    };
    let period = stroke.period();
    let mut points = Vec::new();
    for repeat in (first.along / period).floor() as i64..=(last.along / period).floor() as i64 {
        let mut start = repeat as f64 * period;
        for &[length, gap] in stroke.dashes().as_chunks().0 {
            let (from, to) = (start.max(first.along), (start + length).min(last.along));
            start += length + gap;
            if from < to {
                let ((head, i), (tail, j)) = (at(from), at(to));
                points.clear();
                points.push(head);
                points.extend(run[i..j].iter().map(|vertex| vertex.point));
                points.push(tail);
                dash(&points);
            } else if from == to && length == 0.0 {
                dash(&[at(from).0]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn dashes_keep_their_phase_and_turn_corners() {
        let run = [(0.0, 0.0, 101.0), (10.0, 0.0, 111.0), (10.0, 4.0, 115.0)]
            .map(|(x, y, along)| CurvePoint { point: dvec3(x, y, 0.0), along });
        let mut dashes: Vec<Vec<(f64, f64)>> = Vec::new();
        for_each_dash(&run, &Stroke::solid(0.1).with_dashes(&[[4.0, 2.0], [0.0, 4.0]]), |dash| {
            dashes.push(dash.iter().map(|p| (p.x, p.y)).collect());
        });
        let corner = vec![(9.0, 0.0), (10.0, 0.0), (10.0, 3.0)];
        assert_eq!(dashes, [vec![(0.0, 0.0), (3.0, 0.0)], vec![(5.0, 0.0)], corner]);
    }
}
