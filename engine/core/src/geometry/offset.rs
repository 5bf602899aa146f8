//! Curves and surfaces at a constant distance from others.

use glam::DVec3;

use super::{Curve, Piece, Profile, Surface};

/// A curve moved by `distance` along `normal` × tangent. Lines stay lines and circles stay circles.
/// The pieces of a chain move one by one.
pub fn offset_curve(basis: Curve, normal: DVec3, distance: f64) -> Curve {
    let aside = |heading: DVec3| normal.cross(heading).normalize_or_zero() * distance;
    let is_circle_about = |u: DVec3, v: DVec3| {
        (u.cross(v).dot(normal).abs() / u.length().max(v.length()).powi(2) - 1.0).abs() < 1e-12
    };
    match basis {
        Curve::Line { origin, step } => Curve::Line { origin: origin + aside(step), step },
        Curve::Ellipse { centre, u, v } if is_circle_about(u, v) => {
            Curve::Ellipse { centre, u: u + aside(v), v: v + aside(-u) }
        }
        Curve::Polyline(points) => {
            let sides = points.windows(2).zip(0u32..).filter(|(ends, _)| ends[0] != ends[1]);
            let pieces: Vec<Piece> = sides
                .map(|(ends, i)| {
                    let step = ends[1] - ends[0];
                    let curve = Curve::Line { origin: ends[0] + aside(step), step };
                    Piece { curve, span: [0.0, 1.0], on_chain: [i, i + 1].map(f64::from) }
                })
                .collect();
            if pieces.is_empty() { Curve::Polyline(points) } else { Curve::Chain(pieces) }
        }
        Curve::Chain(pieces) => {
            let moved = |piece: Piece| {
                let side = (piece.span[1] - piece.span[0]).signum();
                Piece { curve: offset_curve(piece.curve, normal, distance * side), ..piece }
            };
            Curve::Chain(pieces.into_iter().map(moved).collect())
        }
        basis => Curve::Offset { basis: Box::new(basis), normal, distance },
    }
}

/// A surface moved by `distance` along its normal. An elementary surface stays one of its kind.
pub fn offset_surface(mut basis: Surface, distance: f64) -> Surface {
    match &mut basis {
        Surface::Plane(frame) => frame.translation += frame.matrix3.z_axis * distance,
        Surface::Revolved { frame, profile: Profile::Line { radius, slope }, .. } => {
            let out = distance / slope.hypot(1.0);
            *radius += out;
            frame.translation -= frame.matrix3.z_axis * (out * *slope);
        }
        Surface::Revolved { profile: Profile::Circle { minor, .. }, .. } => *minor += distance,
        Surface::Offset { distance: inner, .. } => *inner += distance,
        _ => return Surface::Offset { basis: Box::new(basis), distance },
    }
    basis
}
