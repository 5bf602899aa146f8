//! Recognises cylinders, cones, spheres and tori, which some writers give as splines or swept
//! curves.

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::elementary::{Elementary, Meridian, SAME};

/// A surface may stray by this share of its meridian's length and still count as elementary.
const FIT: f64 = 2e-3;
/// Three parameters that are distinct points even on a closed curve.
const SPREAD: [f64; 3] = [0.05, 0.37, 0.69];

/// The elementary surface that a function on the unit square follows, if there is one.
pub(super) fn recognise(surface: &dyn Fn(DVec2) -> DVec3) -> Option<Elementary> {
    let swapped = |uv: DVec2| surface(dvec2(uv.y, uv.x));
    let mut elementary = about_u(surface).or_else(|| about_u(&swapped))?;
    let (middle, step) = (DVec2::splat(0.45), 1e-3);
    let [here, along_u, along_v] = [DVec2::ZERO, DVec2::X, DVec2::Y]
        .map(|axis| elementary.frame.inverse().transform_point3(surface(middle + axis * step)));
    let normal = (along_u - here).cross(along_v - here).normalize_or_zero();
    if let Meridian::Circle { major, .. } = elementary.meridian {
        let centre = here.with_z(0.0).normalize_or_zero() * major;
        elementary.outwards = normal.dot(here - centre) > 0.0;
    }
    Some(elementary)
}

/// Takes the axis from a curve along u and the meridian from one along v, then tries a grid.
fn about_u(surface: &dyn Fn(DVec2) -> DVec3) -> Option<Elementary> {
    let parallel = SPREAD.map(|u| surface(dvec2(u, SPREAD[1])));
    let (centre, z) = circle(parallel)?;
    let x = (parallel[1] - centre).try_normalize()?;
    let mut frame = DAffine3::from_cols(x, z.cross(x), z, centre);
    let into_frame = frame.inverse();
    // Three points of the meridian, turned into the xz plane. The distance from the axis has a
    // sign, as a circle may cross it.
    let [a, b, c] = SPREAD.map(|v| {
        let point = into_frame.transform_point3(surface(dvec2(SPREAD[1], v)));
        DVec3::new(point.truncate().length().copysign(point.x), 0.0, point.z)
    });
    let size = a.distance(b) + b.distance(c);
    let meridian = match circle([a, b, c]) {
        Some((centre, _)) => {
            frame.translation += z * centre.z;
            let minor = centre.distance(b);
            Meridian::Circle {
                major: if centre.x.abs() <= FIT * minor { 0.0 } else { centre.x },
                minor,
            }
        }
        None if (c.z - a.z).abs() <= FIT * size => return None,
        None => Meridian::Line { radius: b.x, slope: (c.x - a.x) / (c.z - a.z) },
    };
    let (into_frame, tolerance) = (frame.inverse(), FIT * size.min(b.x));
    let mut grid = (0..49).map(|i| dvec2(f64::from(i % 7), f64::from(i / 7)) / 6.0);
    let fits = grid.all(|uv| {
        let point = into_frame.transform_point3(surface(uv));
        meridian.distance(point).min(meridian.opposite().distance(point)) <= tolerance
    });
    if !fits {
        return None;
    }

    let is_free = |pole: &DVec3| {
        [0.0, 1.0].iter().all(|&v| surface(dvec2(0.0, v)).distance(*pole) > 0.1 * size)
    };
    let poles = [0.999, -0.999]
        .map(|end| frame.transform_point3(meridian.at(dvec2(0.0, end * meridian.reach()))));
    let outside = gap(&|u| surface(dvec2(u, SPREAD[1]))).or_else(|| match meridian.is_ring() {
        true => gap(&|v| surface(dvec2(SPREAD[1], v))),
        false => poles.into_iter().find(is_free),
    });
    Some(Elementary { frame, meridian, outwards: true, outside })
}

/// The middle of the part of its circle that an arc leaves out. `None` if the arc is nearly closed
/// or nearly straight.
fn gap(arc: &dyn Fn(f64) -> DVec3) -> Option<DVec3> {
    let (centre, axis) = circle(SPREAD.map(arc))?;
    let (start, end) = (arc(0.0), arc(1.0));
    let radius = centre.distance(start);
    (start.distance(end) > 0.1 * radius)
        .then(|| centre + axis.cross(end - start).normalize() * radius)
}

/// The centre and axis of the circle through three points, unless they are nearly in line.
fn circle([a, b, c]: [DVec3; 3]) -> Option<(DVec3, DVec3)> {
    let (ab, ac) = (b - a, c - a);
    let normal = ab.cross(ac);
    let is_bent = normal.length() > 10.0 * SAME * ab.length_squared().max(ac.length_squared());
    let offset = (ac * ab.length_squared() - ab * ac.length_squared()).cross(normal);
    is_bent.then(|| (a + offset / (2.0 * normal.length_squared()), normal.normalize()))
}
