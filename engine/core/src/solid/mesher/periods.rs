//! Lays a border out flat on a periodic surface: by unrolling it, or by cutting it.

use glam::DVec2;

use super::border::{Ring, chords};
use super::segment::Segment;
use crate::geometry::{Patch, Rect};
use crate::id::NumberMap;
use crate::solid::weld::bits;

/// A point that is nearer to the cut than this share of the period lies on it.
const ON_CUT: f64 = 1e-6;
/// The most vertices that are tried as the place of a cut.
const CANDIDATES: usize = 15;

/// Whether two inversions of one point have found the same place, apart from whole `periods`.
fn coincide([a, b]: [DVec2; 2], patch: &Patch, periods: [Option<f64>; 2]) -> bool {
    (0..2).all(|axis| {
        shortest(b[axis] - a[axis], periods[axis]).abs() < 0.01 * patch.axes[axis].length()
    })
}

/// Gives a vertex the same parameters each time that the border comes by it. Inversion is not
/// exact, so the border would otherwise have a gap where a seam is taken out.
pub(super) fn merge_vertices(rings: &mut [Ring], patch: &Patch) {
    let periods = patch.axes.map(|axis| axis.is_periodic.then(|| axis.length()));
    let mut known = NumberMap::default();
    for point in rings.iter_mut().flatten().filter(|it| it.is_vertex && it.pole.is_none()) {
        let first = *known.entry(bits(point.position)).or_insert(point.uv);
        if coincide([first, point.uv], patch, periods) {
            point.uv = first;
        }
    }
}

/// Removes and returns the seams: the chords that the border runs along twice, unless unrolling has
/// moved the two uses apart. `periods` are those of the parameters that were not unrolled.
pub(super) fn take_seams(
    segments: &mut Vec<Segment>,
    patch: &Patch,
    periods: [Option<f64>; 2],
) -> Vec<Segment> {
    // The two uses of a chord have the same points, so they coincide or are a whole turn apart.
    let coincide = |a, b| coincide([a, b], patch, periods);
    let mut order: Vec<usize> =
        (0..segments.len()).filter(|&i| segments[i].chord.is_some()).collect();
    order.sort_unstable_by_key(|&index| segments[index].chord);
    let mut is_kept = vec![true; segments.len()];
    for uses in order.chunk_by(|&a, &b| segments[a].chord == segments[b].chord) {
        if let [a, b] = *uses {
            let [one, other] = [a, b].map(|index| segments[index].ends);
            let matches = |[c, d]: [DVec2; 2]| coincide(one[0], c) && coincide(one[1], d);
            if matches(other) || matches([other[1], other[0]]) {
                (is_kept[a], is_kept[b]) = (false, false);
            }
        }
    }
    let mut is_kept = is_kept.into_iter();
    segments.extract_if(.., |_| is_kept.next() == Some(false)).collect()
}

/// Whether some chord is used twice.
pub(super) fn has_seam(segments: &[Segment]) -> bool {
    let mut chords: Vec<_> = segments.iter().filter_map(|segment| segment.chord).collect();
    chords.sort_unstable();
    chords.array_windows().any(|[a, b]| a == b)
}

/// Whether a border that is unrolled along `axis` runs anticlockwise. The other parameter may still
/// have its period.
pub(super) fn is_anticlockwise(
    segments: &[Segment],
    axis: usize,
    periods: [Option<f64>; 2],
) -> bool {
    let area = |&Segment { ends: [a, b], .. }: &Segment| {
        (a + b)[axis] * shortest((b - a)[1 - axis], periods[1 - axis])
    };
    (segments.iter().map(area).sum::<f64>() > 0.0) == (axis == 0)
}

/// A step along a parameter, taken the short way round if that has a period.
fn shortest(step: f64, period: Option<f64>) -> f64 {
    period.map_or(step, |period| step - (step / period).round() * period)
}

/// Makes a periodic parameter continuous along each ring, and shifts the holes into the widest
/// ring. Does so, and returns true, only if every ring closes without going round the surface and
/// the widest spans a whole period.
pub(super) fn unroll(rings: &mut [Ring], patch: &Patch, axis: usize) -> bool {
    let period = patch.axes[axis].length();
    let mut unrolled: Vec<Vec<f64>> = Vec::new();
    for ring in rings.iter() {
        let (mut turns, mut values) = (0.0, Vec::with_capacity(ring.len()));
        for [a, b] in chords(ring) {
            values.push(a.uv[axis] + turns * period);
            turns -= ((b.uv[axis] - a.uv[axis]) / period).round();
        }
        if turns != 0.0 || ring.iter().any(|point| point.pole.is_some()) {
            return false;
        }
        unrolled.push(values);
    }
    let span = |values: &[f64]| {
        values.iter().fold([f64::MAX, f64::MIN], |[a, b], &t| [a.min(t), b.max(t)])
    };
    let width = |index: &usize| -> f64 {
        let [low, high] = span(&unrolled[*index]);
        high - low
    };
    let widest = (0..rings.len()).max_by(|a, b| width(a).total_cmp(&width(b)));
    let Some(outer) = widest.filter(|outer| width(outer) > 0.98 * period) else { return false };
    let [low, high] = span(&unrolled[outer]);
    let at = |ring: usize, index: usize| {
        DVec2::new(unrolled[ring][index], rings[ring][index].uv[1 - axis])
    };
    let outline: Vec<DVec2> = (0..rings[outer].len()).map(|index| at(outer, index)).collect();
    let is_inside = |point: DVec2| {
        let sides = outline.iter().zip(outline.iter().cycle().skip(1));
        let crossed = sides.filter(|&(&a, &b)| {
            (a.y > point.y) != (b.y > point.y)
                && ((a - point).perp_dot(b - point) > 0.0) == (b.y > a.y)
        });
        crossed.count() % 2 == 1
    };
    let mut shifts = Vec::new();
    for (ring, points) in rings.iter().enumerate() {
        let middle = Rect::around((0..points.len()).map(|index| at(ring, index))).centre();
        let turns =
            ((low - middle.x) / period).floor() as i32..=((high - middle.x) / period).ceil() as i32;
        let probe = at(ring, 0).lerp(middle, 1e-3);
        let mut candidates = turns.map(|turn| f64::from(turn) * period);
        let fits = |&shift: &f64| match patch.axes[1 - axis].is_periodic {
            true => (low..=high).contains(&(middle.x + shift)),
            false => is_inside(probe + DVec2::X * shift),
        };
        match if ring == outer { Some(0.0) } else { candidates.find(fits) } {
            Some(shift) => shifts.push(shift),
            None => return false,
        }
    }
    for ((ring, values), shift) in rings.iter_mut().zip(unrolled).zip(shifts) {
        ring.iter_mut().zip(values).for_each(|(point, value)| point.uv[axis] = value + shift);
    }
    true
}

/// Where to cut a periodic parameter: clear of the face if it can be, else through a vertex, where
/// the fewest chords are split.
pub(super) fn cut_place(
    segments: &[Segment],
    rings: &[Ring],
    axis: usize,
    period: f64,
) -> Option<f64> {
    let mut values: Vec<f64> = segments.iter().flat_map(|it| it.ends).map(|uv| uv[axis]).collect();
    values.sort_unstable_by(f64::total_cmp);
    values.push(values.first()? + period);
    let widest = values.array_windows().max_by(|[a, b], [c, d]| (b - a).total_cmp(&(d - c)));
    let clear = widest.map(|&[a, b]| a.midpoint(b));
    let vertices = rings.iter().flatten().filter(|point| point.is_vertex && point.pole.is_none());
    let stride = vertices.clone().count() / CANDIDATES + 1;
    let cost = |&start: &f64| {
        let of_segment =
            |segment: &Segment| match segment.ends.map(|uv| wrap(uv[axis], start, period)) {
                [a, b] if a == start && b == start => 4,
                [a, b] if a == start || b == start => 0,
                [a, b] => usize::from((b - a).abs() > period / 2.0),
            };
        segments.iter().map(of_segment).sum::<usize>()
    };
    clear.into_iter().chain(vertices.step_by(stride).map(|point| point.uv[axis])).min_by_key(cost)
}

/// Wraps a value into the period that begins at `start`. A value on the cut gives exactly `start`.
pub(super) fn wrap(value: f64, start: f64, period: f64) -> f64 {
    let offset = (value - start).rem_euclid(period);
    if offset.min(period - offset) < ON_CUT * period { start } else { start + offset }
}

/// Wraps a segment into one period, in two parts if it crosses the cut.
pub(super) fn cut(
    whole: &Segment,
    axis: usize,
    [low, high]: [f64; 2],
    other_period: Option<f64>,
) -> [Option<Segment>; 2] {
    let (mut whole, period) = (*whole, high - low);
    whole.ends.iter_mut().for_each(|uv| uv[axis] = wrap(uv[axis], low, period));
    let [a, b] = whole.ends;
    if (b[axis] - a[axis]).abs() <= period / 2.0 {
        return [Some(whole), None];
    }
    if let Some(end) = whole.ends.iter().position(|uv| uv[axis] == low) {
        whole.ends[end][axis] = high;
        return [Some(whole), None];
    }
    let [leaving, entering] = if a[axis] > b[axis] { [high, low] } else { [low, high] };
    let share = (leaving - a[axis]) / (leaving - a[axis] + b[axis] - entering);
    // If the other parameter has yet to be cut, the chord takes the short way round it too.
    let step = (b - a).map(|step| shortest(step, other_period));
    let (mut out, position) = (a + step * share, whole.positions[usize::from(share > 0.5)]);
    let mut back = out;
    (out[axis], back[axis]) = (leaving, entering);
    [
        Some(Segment { ends: [a, out], positions: [whole.positions[0], position], ..whole }),
        Some(Segment { ends: [back, b], positions: [position, whole.positions[1]], ..whole }),
    ]
}
