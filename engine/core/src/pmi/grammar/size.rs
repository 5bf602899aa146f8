//! One size: its type, its bounds and its role, around its number and its tolerance.

use super::measure::{Measure, Scale};
use super::scanner::Scanner;
use super::spread::Spread;
use crate::pmi::{Dimension, DimensionRole, DimensionType, Quantity, Unit};

/// Letters that stand for `⌀` where a font lacks it.
const DIAMETERS: [&str; 6] = ["⌀", "Ø", "ø", "φ", "Φ", "ϕ"];

/// The words that give a size its type, before it or after.
const TYPE_WORDS: [(&[&str], DimensionType); 3] = [
    (&["DIAMETER", "DIAM", "DIA"], DimensionType::Diameter),
    (&["RADIUS", "RAD"], DimensionType::Radius),
    (&["SQUARE", "SQ"], DimensionType::Square),
];

/// JIS B 0001 gives a hole no `⌀` where the word after it says how it is made.
pub(super) const DRILLED: [&str; 5] = ["キリ", "リーマ", "イヌキ", "打ヌキ", "きり"];

#[derive(Clone, Copy, PartialEq)]
enum Bound {
    Least,
    Greatest,
}

/// A dimension as it was read.
pub(super) struct Size {
    pub dimension: Dimension,
    /// The unit that it names for its size, and the multiple of it.
    pub scale: Option<(Unit, f64)>,
    /// Whether it can be nothing but a dimension.
    pub is_unmistakable: bool,
    /// Whether its numbers, printed in callout's own notation, would be as they are drawn.
    pub is_plain: bool,
}

impl Scanner<'_> {
    /// A size, perhaps in the brackets of a basic or a reference dimension.
    pub fn size(&mut self) -> Option<Size> {
        let role = self.opening_bracket();
        let mut size = self.bare_size()?;
        self.close(role, &mut size.dimension)?;
        Some(size)
    }

    /// A size among words that are not read. Those after it must not continue its number.
    pub fn size_among_words(&mut self) -> Option<Dimension> {
        let size = self.size()?;
        let after = self.rest().trim_start().trim_start_matches(|it: char| it.is_ascii_digit());
        (!after.starts_with(['/', ':', '\''])).then_some(size.dimension)
    }

    pub fn opening_bracket(&mut self) -> DimensionRole {
        let brackets = [("[", DimensionRole::Basic), ("(", DimensionRole::Reference)];
        brackets.into_iter().find(|row| self.take(row.0)).map(|row| row.1).unwrap_or_default()
    }

    /// Takes the bracket that closes `role`, or else a word that gives one.
    pub fn close(&mut self, role: DimensionRole, dimension: &mut Dimension) -> Option<()> {
        dimension.role = match role {
            DimensionRole::Basic => self.take("]").then_some(role)?,
            DimensionRole::Reference => self.take(")").then_some(role)?,
            _ if self.take_any_word(&["REF", "(REF)", "(REF.)", "参考", "(参考)"]) => {
                DimensionRole::Reference
            }
            _ if self.take_any_word(&["BASIC", "BSC", "TED"]) => DimensionRole::Basic,
            _ => role,
        };
        Some(())
    }

    pub fn bare_size(&mut self) -> Option<Size> {
        let mut bound = self.bound_before();
        let sign = self.type_sign();
        let mut measures = sign.or_else(|| self.type_word());
        // `Rmax 6` is a roughness, so only a sign may bound a size after its letter.
        bound = bound.or_else(|| self.bound_sign());
        // An ordinate or a level has a sign.
        let is_negative = measures.is_none() && self.is_dimension && self.take("-");
        let mut first = self.measure(false)?;
        first = if is_negative { first.negated() } else { first };
        measures = measures.or_else(|| self.attempt(Self::type_after));

        let is_sure = self.is_dimension || measures.is_some();
        let limit = self.attempt(|it| it.other_limit(first, measures.is_some()));
        let fit = self.attempt(|it| it.fit(first, measures, limit.is_some()));
        let spread = match limit {
            Some(other) => Spread::Limit(other),
            None => self.spread(first, is_sure, fit.is_some()),
        };
        let (mut dimension, is_plain) = self.quantities(first, &spread, is_sure)?;
        measures = measures.or_else(|| self.attempt(Self::type_after));

        if let Some(bound) = bound.or_else(|| self.bound_after()) {
            let is_bare = matches!(spread, Spread::None) && fit.is_none();
            let value = dimension.nominal.filter(|_| is_bare)?;
            self.bound(&mut dimension, bound, value, first)?;
            measures = measures.or_else(|| self.attempt(Self::type_after));
        }
        let mut scale = match (first.scale, &spread) {
            (Some(Scale::Of(unit, factor)), _) => Some((unit, factor)),
            (_, Spread::Limit(Measure { scale: Some(Scale::Of(unit, factor)), .. })) => {
                Some((*unit, *factor))
            }
            _ => dimension.unit().filter(|&unit| unit != self.unit).map(|unit| (unit, 1.0)),
        };
        // The unit of `⌀20 H7 (+0.021/0) mm` comes last.
        if scale.is_none()
            && is_plain
            && let Some(Scale::Of(unit, 1.0)) = self.look(Self::length_unit)
        {
            self.length_unit();
            (dimension, scale) = (dimension.in_unit(unit), Some((unit, 1.0)));
            measures = measures.or_else(|| self.attempt(Self::type_after));
        }

        let is_angle = dimension.unit() == Some(Unit::Degree);
        if (is_angle || is_negative) && (measures.is_some() || fit.is_some()) {
            return None;
        }
        let unsigned = if is_angle { DimensionType::Angle } else { DimensionType::Distance };
        (dimension.measures, dimension.fit) = (measures.unwrap_or(unsigned), fit);
        let is_unmistakable =
            measures.is_some() || dimension.deviations.is_some() || dimension.fit.is_some();
        // A class would be printed with its deviations between the size and its unit.
        let parts_unit = dimension.fit.is_some() && dimension.unit() != Some(self.unit);
        let is_plain = is_plain && measures == sign && !parts_unit;
        Some(Size { dimension, scale, is_unmistakable, is_plain })
    }

    pub fn type_sign(&mut self) -> Option<DimensionType> {
        let spherical = |it: &mut Self| (it.take("S") && it.take_any(&DIAMETERS)).then_some(());
        if self.attempt(spherical).is_some() {
            return Some(DimensionType::SphericalDiameter);
        }
        if self.take_any(&DIAMETERS) {
            return Some(DimensionType::Diameter);
        }
        DimensionType::SIGNED.into_iter().find(|signed| {
            let sign = |it: &mut Self| {
                let is_sign = it.take(signed.sign())
                    && !it.rest().starts_with(|next: char| next.is_ascii_alphabetic());
                is_sign.then_some(())
            };
            self.attempt(sign).is_some()
        })
    }

    fn type_word(&mut self) -> Option<DimensionType> {
        TYPE_WORDS.iter().find(|row| self.take_any_word(row.0)).map(|row| row.1)
    }

    /// A type that follows its number, as in `.25 DIA` and `5R`. A number after it would own it.
    fn type_after(&mut self) -> Option<DimensionType> {
        if self.look(|it| it.take_any_word(&DRILLED)) {
            return Some(DimensionType::Diameter);
        }
        // `0.5 rad` is an angle.
        if self.look(|it| it.take("rad")) {
            return None;
        }
        let own = self.type_word().or_else(|| self.type_sign())?;
        self.look(Self::number).is_none().then_some(own)
    }

    fn bound_sign(&mut self) -> Option<Bound> {
        let signs = [(["≤", "<=", "<"], Bound::Greatest), (["≥", ">=", ">"], Bound::Least)];
        signs.iter().find(|row| self.take_any(&row.0)).map(|row| row.1)
    }

    fn bound_word(&mut self) -> Option<Bound> {
        let words = [
            (["MAXIMUM", "MAXI", "MAX", "最大"], Bound::Greatest),
            (["MINIMUM", "MINI", "MIN", "最小"], Bound::Least),
        ];
        words.iter().find(|row| self.take_any_word(&row.0)).map(|row| row.1)
    }

    fn bound_before(&mut self) -> Option<Bound> {
        self.bound_sign().or_else(|| self.bound_word())
    }

    fn bound_after(&mut self) -> Option<Bound> {
        let japanese = [("以下", Bound::Greatest), ("以上", Bound::Least)];
        let in_brackets =
            |it: &mut Self| it.take("(").then(|| it.bound_word())?.filter(|_| it.take(")"));
        (japanese.iter().find(|row| self.take(row.0)).map(|row| row.1))
            .or_else(|| self.bound_word())
            .or_else(|| self.attempt(in_brackets))
    }

    /// Makes a limit of `value`, and takes the other of `5 MIN 8 MAX`.
    fn bound(
        &mut self,
        dimension: &mut Dimension,
        bound: Bound,
        value: Quantity,
        first: Measure,
    ) -> Option<()> {
        let other = self.attempt(|it| {
            it.take_any(&["/", ","]);
            let before = it.bound_word();
            let other = it.measure(false).filter(|other| other.scale == first.scale)?;
            before.or_else(|| it.bound_after()).filter(|&own| own != bound)?;
            let is_plain = first.is_plain && other.is_plain;
            let is_unscaled = matches!(other.scale, None | Some(Scale::Of(_, 1.0)));
            other.quantity(value.unit, 1.0).filter(|_| is_plain && is_unscaled)
        });
        (dimension.minimum, dimension.maximum) =
            if bound == Bound::Least { (Some(value), other) } else { (other, Some(value)) };
        if let Some((least, greatest)) = dimension.minimum.zip(dimension.maximum) {
            dimension.nominal = None;
            return (least.value < greatest.value).then_some(());
        }
        Some(())
    }
}
