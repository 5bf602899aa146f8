//! Distances and angles between picked points, at the true scale of the view that they lie in.

use callout_engine::glam::{DVec2, DVec3};
use callout_engine::{Appearance, SnapKind};

use super::{Navigation, ResolvedView, Tool};

/// How near the pointer must be to a point to snap to it, in points.
const SNAP_RADIUS: f64 = 10.0;

/// The unit of length that the file is written in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    millimetres: f64,
    decimals: usize,
}

impl Unit {
    const KNOWN: [Self; 5] = [
        Self { symbol: "mm", millimetres: 1.0, decimals: 2 },
        Self { symbol: "cm", millimetres: 10.0, decimals: 3 },
        Self { symbol: "m", millimetres: 1000.0, decimals: 5 },
        Self { symbol: "in", millimetres: 25.4, decimals: 4 },
        Self { symbol: "ft", millimetres: 304.8, decimals: 5 },
    ];

    /// Millimetres, unless it is another that people know.
    pub fn of_size(millimetres: f64) -> Self {
        let is_it = |unit: &Self| (millimetres / unit.millimetres - 1.0).abs() < 1e-4;
        Self::KNOWN.into_iter().find(is_it).unwrap_or(Self::KNOWN[0])
    }

    /// A length in this unit, without its symbol.
    pub fn figure(&self, millimetres: f64) -> String {
        let step = 10f64.powi(self.decimals as i32);
        // Adding zero turns a negative zero positive.
        format!(
            "{:.*}",
            self.decimals,
            (millimetres / self.millimetres * step).round() / step + 0.0
        )
    }

    pub fn length(&self, millimetres: f64) -> String {
        format!("{} {}", self.figure(millimetres), self.symbol)
    }
}

/// A drawing scale as a title block has it: `2:1` or `1:50`.
pub fn ratio(scale: f64) -> String {
    let short = |number: f64| (number * 1e3).round() / 1e3;
    if scale >= 1.0 { format!("{}:1", short(scale)) } else { format!("1:{}", short(scale.recip())) }
}

/// One end of a measurement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeasuredPoint {
    pub point: DVec3,
    /// Nothing where the point is free, on no curve.
    pub snap: Option<SnapKind>,
    /// The drawing scale there.
    scale: f64,
}

/// What a measurement comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub value: String,
    /// The components, the drawing scale, and any guess that was made.
    pub remark: String,
}

#[derive(Clone, Debug, Default)]
pub struct Measurement {
    fixed: Vec<MeasuredPoint>,
    /// Where a click would put the next point.
    pub next: Option<MeasuredPoint>,
}

impl Measurement {
    fn needed(tool: Tool) -> usize {
        if tool == Tool::Angle { 3 } else { 2 }
    }

    pub fn is_begun(&self) -> bool {
        !self.fixed.is_empty()
    }

    pub fn aim(
        &mut self,
        place: Option<DVec2>,
        resolved: &ResolvedView,
        navigation: &Navigation,
        shown: &Appearance,
    ) {
        let (scene, viewport, density) =
            (&resolved.scene, navigation.viewport(), navigation.density());
        let scale_of = |item| scene.item(item).map_or(1.0, |item| item.scale());
        self.next = place.map(|place| place * density).and_then(|pixel| {
            if let Some(snap) = scene.snap(&viewport, shown, pixel, SNAP_RADIUS * density) {
                return Some(MeasuredPoint {
                    point: snap.point,
                    snap: Some(snap.kind),
                    scale: scale_of(snap.item),
                });
            }
            // A free point lies as deep as the one before it, in the view of the nearest ink.
            let camera = navigation.camera();
            let depth = self.fixed.last().map_or(camera.origin(), |last| last.point);
            let nearest = [30.0, 120.0]
                .into_iter()
                .find_map(|reach| scene.pick(&viewport, shown, pixel, reach * density));
            let point = viewport.unproject(pixel, depth, camera.direction())?;
            Some(MeasuredPoint { point, snap: None, scale: nearest.map_or(1.0, scale_of) })
        });
    }

    /// Fixes the next point. After the last, that begins another measurement.
    pub fn fix(&mut self, tool: Tool) {
        if self.fixed.len() == Self::needed(tool) {
            self.fixed.clear();
        }
        self.fixed.extend(self.next);
    }

    /// The fixed points, then the next if one is still needed.
    pub fn points(&self, tool: Tool) -> Vec<MeasuredPoint> {
        self.fixed.iter().copied().chain(self.next).take(Self::needed(tool)).collect()
    }

    /// What to click next.
    pub fn prompt(&self, tool: Tool) -> &'static str {
        match (tool, self.fixed.len()) {
            (Tool::Angle, 0) => "Click a point on the first arm",
            (Tool::Angle, 1) => "Click the vertex",
            (Tool::Angle, 2) => "Click a point on the second arm",
            (_, 0) => "Click the first point",
            (_, 1) => "Click the second point",
            _ => "Click to measure again, or press Esc",
        }
    }

    pub fn reading(&self, tool: Tool, resolved: &ResolvedView) -> Option<Reading> {
        let points = self.points(tool);
        let mut remarks = Vec::new();
        let value = match (tool, &points[..]) {
            (Tool::Distance, [a, b]) => {
                let is_one_scale = (a.scale / b.scale - 1.0).abs() < 1e-6;
                let scale = if is_one_scale { a.scale } else { 1.0 };
                let span = ((b.point - a.point) / scale).abs();
                let axes = ["Δx", "Δy", "Δz"]
                    .into_iter()
                    .zip(span.to_array())
                    .take(2 + usize::from(resolved.is_solid));
                remarks.extend(
                    axes.map(|(axis, length)| format!("{axis} {}", resolved.unit.figure(length))),
                );
                if !is_one_scale {
                    remarks.push(format!(
                        "on paper: the ends are at {} and {}",
                        ratio(a.scale),
                        ratio(b.scale)
                    ));
                } else if resolved.is_sheet || (scale - 1.0).abs() > 1e-6 {
                    remarks.push(format!("at scale {}", ratio(scale)));
                }
                resolved.unit.length(span.length())
            }
            (Tool::Angle, [a, vertex, b]) => {
                let (a, b) = (
                    (a.point - vertex.point).try_normalize()?,
                    (b.point - vertex.point).try_normalize()?,
                );
                format!("{:.2}°", a.cross(b).length().atan2(a.dot(b)).to_degrees())
            }
            _ => return None,
        };
        if resolved.is_solid && points.iter().any(|point| point.snap.is_none()) {
            remarks.push("a point is not on the model, so its depth is a guess".to_owned());
        }
        Some(Reading { value, remark: remarks.join("   ") })
    }
}
