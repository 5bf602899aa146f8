//! The unit of numbers that are only drawn, which need not be the model's.

use callout_core::pmi::{DimensionType, Statement, Unit};

pub const UNITS: [Unit; 2] = [Unit::Millimetre, Unit::Inch];

/// How many pictures bear out each of [`UNITS`].
#[derive(Clone, Copy, Default)]
pub struct Votes([usize; 2]);

impl Votes {
    /// `fits` tells for each unit whether the numbers agree with something. Both or neither is no vote.
    pub fn add(&mut self, fits: [bool; 2]) {
        if fits[0] != fits[1] {
            self.0[usize::from(fits[1])] += 1;
        }
    }

    fn winner(self) -> Option<(Unit, usize)> {
        let [first, second] = self.0;
        let (unit, most) = if first > second { (UNITS[0], first) } else { (UNITS[1], second) };
        (most > 2 * first.min(second)).then_some((unit, most))
    }
}

#[derive(Clone, Copy)]
pub struct DrawingUnit {
    pub unit: Unit,
    /// Why it is in doubt, if it is.
    pub doubt: Option<&'static str>,
}

impl DrawingUnit {
    /// Stored values that the pictures repeat weigh most, then the faces, and then the notes.
    /// `is_inch_style` tells that some numbers are written as `.25`.
    pub fn settle([entities, faces, notes]: [Votes; 3], is_inch_style: bool, model: Unit) -> Self {
        let noted = notes.winner().map(|it| it.0);
        let likely = noted.unwrap_or(if is_inch_style { Unit::Inch } else { model });
        // One round face may have a drawn size by chance.
        let measured = faces.winner().filter(|&(unit, count)| count > 1 || unit == likely);
        let (unit, doubt) = match (entities.winner(), measured, noted) {
            (Some((unit, _)), ..) => (unit, None),
            (_, Some((unit, _)), Some(noted)) if unit != noted => {
                (unit, Some("the notes name one unit and the faces bear out another"))
            }
            (_, Some((unit, _)), _) | (_, _, Some(unit)) => (unit, None),
            _ => (likely, Some("neither a note nor a face shows their unit")),
        };
        Self { unit, doubt }
    }
}

/// Whether one of the part's cylinders has a drawn diameter or radius. `radii` are in millimetres.
pub fn is_of_a_cylinder(statement: &Statement, radii: &[f64]) -> bool {
    let Some(size) = statement.dimension() else { return false };
    let radii_in_size = match size.measures {
        DimensionType::Diameter => 2.0,
        DimensionType::Radius | DimensionType::ControlledRadius => 1.0,
        _ => return false,
    };
    let Some(drawn) = size.nominal.or(size.minimum) else { return false };
    let slack = (0.5 * 0.1f64.powi(drawn.decimals.unwrap_or(0) as i32)).min(0.003 * drawn.value);
    let greatest = size.nominal.or(size.maximum).unwrap_or(drawn).value;
    let sizes = drawn.value - slack..=greatest + slack;
    radii.iter().any(|radius| sizes.contains(&(radius * radii_in_size / drawn.unit.size())))
}
