//! The sizes that one phrase of a callout states: a thread, a depth, a counterbore or a product.

use std::ops::Range;

use super::fit::agree_with_class;
use super::measure::Scale;
use super::scanner::Scanner;
use super::size::Size;
use crate::pmi::{Dimension, DimensionRole, DimensionType, Quantity, Unit};

/// The signs of the features that are cut into a hole's mouth, and the words for them.
const FEATURES: [(char, &[&str]); 2] = [
    (
        '⌵',
        &["⌵", "COUNTERSINK", "C'SINK", "CSINK", "C'SK", "CSK", "皿ザグリ", "皿座ぐり", "皿ざぐり"],
    ),
    (
        '⌴',
        &[
            "⌴",
            "COUNTERBORE",
            "C'BORE",
            "C/BORE",
            "CBORE",
            "SPOTFACE",
            "SF",
            "COUNTERDRILL",
            "CDRILL",
            "深ザグリ",
            "深座ぐり",
            "深ざぐり",
            "ザグリ",
            "座ぐり",
            "ざぐり",
        ],
    ),
];

/// Letters that give the size after them a type, and have no sign of their own.
const LETTERED: [(&str, DimensionType); 3] =
    [("C", DimensionType::Chamfer), ("t", DimensionType::Length), ("SW", DimensionType::Length)];

const CHAMFER: [&str; 5] = ["CHAMFER", "CHAM", "CHMF", "CHFR", "面取り"];

pub(super) struct Phrase {
    /// Never empty. Each has the bytes that it stands for.
    pub sizes: Vec<(Range<usize>, Size)>,
    /// The sign of the counterbore or countersink that it names.
    pub feature: Option<char>,
}

impl Phrase {
    pub fn first(&self) -> &Dimension {
        &self.sizes[0].1.dimension
    }
}

impl Scanner<'_> {
    pub fn phrase(&mut self) -> Option<Phrase> {
        let mut feature = self.feature();
        // A spotface has both the sign and its letters.
        self.feature();
        let is_named_chamfer = self.take_any_word(&CHAMFER);
        let is_arc = self.take("⌢");
        let was_dimension = self.is_dimension;
        self.is_dimension |= feature.is_some() || is_named_chamfer;
        let mut sizes = vec![self.spanned(Self::factor)?];
        self.is_dimension = true;
        while let Some(size) =
            self.attempt(|it| it.take_times().then(|| it.spanned(Self::factor))?)
        {
            sizes.push(size);
            // A block has three sizes and a chamfer one angle, and no product has more.
            let angles = sizes.iter().filter(|(_, size)| size.dimension.is_angle()).count();
            if sizes.len() > 3 || angles > 1 {
                return None;
            }
        }
        self.is_dimension = was_dimension;
        // In `⌀14 CBORE ↧8` and `14深ザグリ` the word follows its size.
        if feature.is_none() {
            feature = self.attempt(|it| {
                let is_word = it.peek().is_some_and(char::is_alphabetic);
                let own = it.feature().filter(|_| is_word)?;
                let has_own_size = it.look(|it| it.take_word("FOR") || it.size().is_some());
                (!has_own_size).then_some(own)
            });
        }
        let is_named_chamfer = is_named_chamfer || self.look(|it| it.take_any_word(&CHAMFER));

        let mut phrase = Phrase { sizes, feature };
        self.settle_product(&mut phrase, is_named_chamfer)?;
        let (_, first) = &mut phrase.sizes[0];
        first.is_unmistakable |= feature.is_some() || is_named_chamfer || is_arc;
        // The bare size of a counterbore is its diameter.
        let measures = match first.dimension.measures {
            DimensionType::Distance if feature.is_some() => DimensionType::Diameter,
            DimensionType::Distance if is_arc => DimensionType::Length,
            DimensionType::Distance if is_named_chamfer => DimensionType::Chamfer,
            own => own,
        };
        first.is_plain &= measures == first.dimension.measures || is_arc;
        first.dimension.measures = measures;
        Some(phrase)
    }

    /// Tells a chamfer from other products, and refuses a product that may be a count.
    fn settle_product(&self, phrase: &mut Phrase, is_named_chamfer: bool) -> Option<()> {
        let is_feature = phrase.feature.is_some();
        let [(span, first), (next, second), ..] = &mut phrase.sizes[..] else { return Some(()) };
        let is_whole = self.line[span.clone()].bytes().all(|it| it.is_ascii_digit());
        // `4X 45°` is how ASME writes a count, wherever it stands.
        let times = &self.line[span.end..next.start];
        if is_whole && !times.starts_with(' ') && times.ends_with(' ') {
            return None;
        }
        let may_be_count = is_whole && !is_feature && !is_named_chamfer;
        let value = |size: &Size| size.dimension.nominal.map(|it| it.value);
        let is_distance = |size: &Size| size.dimension.measures == DimensionType::Distance;
        if is_distance(first) && second.dimension.is_angle() && !is_feature {
            // `8×45°` goes once round a circle, and `2×30°` is two angles as often as a chamfer.
            if may_be_count && (value(second) != Some(45.0) || value(first) == Some(8.0)) {
                return None;
            }
            (first.dimension.measures, first.is_unmistakable) = (DimensionType::Chamfer, true);
        } else if may_be_count {
            return None;
        }
        phrase.sizes.iter_mut().for_each(|(_, size)| size.is_plain = false);
        Some(())
    }

    fn spanned(&mut self, rule: fn(&mut Self) -> Option<Size>) -> Option<(Range<usize>, Size)> {
        let start = self.skip_spaces();
        rule(self).map(|size| (start..self.at, size))
    }

    pub fn feature(&mut self) -> Option<char> {
        FEATURES.iter().find(|row| self.take_any_word(row.1)).map(|row| row.0)
    }

    fn factor(&mut self) -> Option<Size> {
        let role = self.opening_bracket();
        let mut size = match self.attempt(Self::thread) {
            Some(dimension) => {
                Size { dimension, scale: None, is_unmistakable: true, is_plain: false }
            }
            None => self.attempt(Self::lettered).or_else(|| self.size_or_depth())?,
        };
        self.close(role, &mut size.dimension)?;
        agree_with_class(&mut size.dimension)?;
        Some(size)
    }

    /// JIS's chamfer `C2` and thickness `t3`, and DIN's width across flats `SW17`.
    fn lettered(&mut self) -> Option<Size> {
        let start = self.skip_spaces();
        let (_, measures) = LETTERED.into_iter().find(|row| self.take_glued(row.0))?;
        self.rest().starts_with(|next: char| next.is_ascii_digit() || next == '.').then_some(())?;
        let mut size =
            self.bare_size().filter(|it| it.dimension.measures == DimensionType::Distance)?;
        // Where nothing says that it is a dimension, `C2` is more often a label.
        size.is_unmistakable |= self.line[start..self.at].contains(['.', ',']);
        (size.dimension.measures, size.is_plain) = (measures, false);
        Some(size)
    }

    fn size_or_depth(&mut self) -> Option<Size> {
        let has_sign = self.take("↧");
        let is_led = has_sign || self.take_any_word(&["深さ", "DEPTH"]) || self.take_depth_word();
        let is_dimension = self.is_dimension;
        self.is_dimension |= is_led;
        let mut size = if is_led { self.size() } else { self.bare_size() }?;
        self.is_dimension = is_dimension;
        let is_length = size.dimension.measures == DimensionType::Distance;
        // The word belongs to the next number in `10 DEEP 5`, unless that is a count.
        let word = |it: &mut Self| {
            let is_own = it.take_depth_word()
                && (it.look(Self::number).is_none() || it.look(Self::trailing_count).is_some());
            is_own.then_some(())
        };
        if is_led || is_length && self.attempt(word).is_some() {
            is_length.then_some(())?;
            (size.dimension.measures, size.is_unmistakable) = (DimensionType::Depth, true);
            size.is_plain &= has_sign && size.dimension.role == DimensionRole::Toleranced;
        }
        Some(size)
    }

    pub fn take_depth_word(&mut self) -> bool {
        self.take_any_word(&["DEEP", "DP", "TIEF"])
    }

    /// A size in brackets after another: for reference, or the same size in the other unit.
    pub fn aside(&mut self, main: &Dimension) -> Option<()> {
        let role = self.opening_bracket();
        let unit = main.unit().filter(|_| role == DimensionRole::Basic).unwrap_or(self.unit);
        let other = if unit == Unit::Inch { Unit::Millimetre } else { Unit::Inch };
        let mut inner = Self { is_dimension: true, ..*self };
        inner.unit = if role == DimensionRole::Basic { other } else { unit };
        let mut size = inner.bare_size()?;
        inner.close(role, &mut size.dimension)?;
        self.at = inner.at;
        let value = |it: &Dimension| it.nominal.or(it.minimum);
        match role {
            DimensionRole::Reference => Some(()),
            DimensionRole::Basic => {
                let [main, dual] = [value(main)?, value(&size.dimension)?];
                let is_same = |a: Quantity, b: Quantity| a.stands_for(b.to(a.unit).value);
                (is_same(dual, main) || is_same(main, dual)).then_some(())
            }
            DimensionRole::Toleranced => None,
        }
    }

    /// Whether a unit comes next, which would have belonged to the number before.
    pub fn is_at_unit(&self) -> bool {
        matches!(self.look(Self::length_unit), Some(Scale::Of(..)))
    }
}
