//! Writes Part 21 instances, and remembers which record each is for.

use std::fmt::{self, Display, Write};

use callout_core::diagnostic::Diagnostic;
use callout_core::id::InstanceId;
use glam::DVec2;

use super::feature::{Curve, SymbolPlacement, Trim};
use super::records::Record;
use super::{Lowered, Origin};

/// Writes an instance under a new id, and gives that id.
macro_rules! add {
    ($writer:expr, $($text:tt)*) => {{
        let id = $writer.new_id();
        $writer.put(id, format_args!($($text)*))
    }};
}
pub(super) use add;

pub(super) struct Writer {
    text: String,
    origins: Vec<Origin>,
    last_id: u64,
}

impl Writer {
    /// Starts the text with a header. The ids that the writer hands out are all above `last_id`.
    pub fn new(header: &str, records: &[Record<'_>], last_id: u64) -> Self {
        let usual = 3 * records.iter().map(|record| record.text.len()).sum::<usize>();
        let text = String::with_capacity(header.len() + usual) + header;
        Self { text, origins: Vec::with_capacity(records.len()), last_id }
    }

    /// The next instances are for this record.
    pub fn begin(&mut self, record: &Record<'_>) {
        let (start, id) = (self.text.len(), Some(InstanceId(record.id)));
        self.origins.pop_if(|empty| empty.start == start);
        self.origins.push(Origin { start, id, line: record.line, text: record.text.into() });
    }

    /// The next instances are for the file as a whole.
    pub fn begin_shared(&mut self) {
        self.origins.push(Origin { start: self.text.len(), id: None, line: 1, text: "".into() });
    }

    pub fn finish(mut self, diagnostics: Vec<Diagnostic>) -> Lowered {
        self.text += "ENDSEC;END-ISO-10303-21;";
        Lowered { text: self.text, origins: self.origins, diagnostics }
    }

    pub fn new_id(&mut self) -> InstanceId {
        self.last_id += 1;
        InstanceId(self.last_id)
    }

    pub fn put(&mut self, id: InstanceId, entity: fmt::Arguments<'_>) -> InstanceId {
        // Writing to a string cannot fail.
        _ = write!(self.text, "#{}={entity};", id.0);
        id
    }

    pub fn point(&mut self, DVec2 { x, y }: DVec2) -> InstanceId {
        add!(self, "CARTESIAN_POINT(' ',({},{}))", Real(x), Real(y))
    }

    pub fn vector(&mut self, DVec2 { x, y }: DVec2, length: f64) -> InstanceId {
        let direction = add!(self, "DIRECTION(' ',({x},{y}))");
        add!(self, "VECTOR(' ',{direction},{length})")
    }

    pub fn placement(&mut self, origin: DVec2, x_axis: Option<DVec2>) -> InstanceId {
        let origin = self.point(origin);
        let Some(DVec2 { x, y }) = x_axis else {
            return add!(self, "AXIS2_PLACEMENT_2D(' ',{origin},$)");
        };
        let direction = add!(self, "DIRECTION(' ',({x},{y}))");
        add!(self, "AXIS2_PLACEMENT_2D(' ',{origin},{direction})")
    }

    pub fn target(
        &mut self,
        SymbolPlacement { origin, direction, scale }: SymbolPlacement,
    ) -> InstanceId {
        let placement = self.placement(origin, Some(direction));
        add!(self, "SYMBOL_TARGET(' ',{placement},{},{})", scale.x, scale.y)
    }

    pub fn curve(&mut self, curve: &Curve) -> InstanceId {
        match *curve {
            // JACIC's library trims a line, which takes twice the instances to say the same.
            Curve::Line(ref ends) => self.polyline(ends),
            Curve::Polyline(ref points) => self.polyline(points),
            Curve::Circle { centre, radius, trim } => {
                let placement = self.placement(centre, None);
                let circle = add!(self, "CIRCLE(' ',{placement},{radius})");
                self.trimmed(circle, trim)
            }
            Curve::Ellipse { centre, radii, rotation, trim } => {
                let placement = self.placement(centre, Some(DVec2::from_angle(rotation)));
                let ellipse = add!(self, "ELLIPSE(' ',{placement},{},{})", radii.x, radii.y);
                self.trimmed(ellipse, trim)
            }
            Curve::Spline { ref points, is_closed } => {
                let (points, closed) = (self.points(points), if is_closed { 'T' } else { 'F' });
                add!(self, "BEZIER_CURVE(' ',3,{},.UNSPECIFIED.,.{closed}.,.U.)", List(&points))
            }
            Curve::Clothoid { origin, constant, turns_right, rotation, lengths } => {
                let placement = self.placement(origin, Some(DVec2::from_angle(rotation)));
                let side = u8::from(turns_right);
                let clothoid = add!(self, "CLOTHOID('{side}',{placement},{constant})");
                let is_clockwise = lengths[1] < lengths[0];
                self.trimmed(clothoid, Some(Trim { ends: lengths, is_clockwise }))
            }
        }
    }

    fn polyline(&mut self, points: &[DVec2]) -> InstanceId {
        let points = self.points(points);
        add!(self, "POLYLINE(' ',{})", List(&points))
    }

    fn points(&mut self, points: &[DVec2]) -> Vec<InstanceId> {
        points.iter().map(|&point| self.point(point)).collect()
    }

    fn trimmed(&mut self, basis: InstanceId, trim: Option<Trim>) -> InstanceId {
        let Some(Trim { ends: [from, to], is_clockwise }) = trim else { return basis };
        let sense = if is_clockwise { 'F' } else { 'T' };
        add!(
            self,
            "TRIMMED_CURVE(' ',{basis},(PARAMETER_VALUE({from})),(PARAMETER_VALUE({to})),\
             .{sense}.,.PARAMETER.)"
        )
    }
}

/// Displays a number, in millionths where that is exact. SFC's lengths have six decimals, and an
/// integer is much quicker to format than a float.
struct Real(f64);

impl Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let millionths = (self.0 * 1e6 + 0.5f64.copysign(self.0)) as i64;
        match millionths.unsigned_abs() < 1 << 53 && millionths as f64 / 1e6 == self.0 {
            true => millionths.fmt(f).and_then(|()| f.write_str(".E-6")),
            false => self.0.fmt(f),
        }
    }
}

/// Displays ids as a list of Part 21, such as `(#1,#2)`.
pub(super) struct List<'a>(pub &'a [InstanceId]);

impl Display for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('(')?;
        for (place, id) in self.0.iter().enumerate() {
            f.write_str(if place == 0 { "#" } else { ",#" })?;
            id.0.fmt(f)?;
        }
        f.write_char(')')
    }
}

/// A string of Part 21, with its quotes.
pub(super) struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", self.0.replace('\\', r"\\").replace('\'', "''"))
    }
}

#[cfg(test)]
mod tests {
    use super::Real;

    #[test]
    fn a_real_is_read_back_as_the_same_number() {
        let usual = (-2000..2000).map(|it| f64::from(it * 7919) / 1e6 + f64::from(it * 99_991));
        for real in usual.chain([0.1, -0.3, 1e-7, 1.0 / 3.0, 9.1e9, -1e300]) {
            assert_eq!(Real(real).to_string().parse(), Ok(real));
        }
        assert_eq!(Real(-12.5).to_string(), "-12500000.E-6");
    }
}
