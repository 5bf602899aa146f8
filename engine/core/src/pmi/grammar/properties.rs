//! Callouts are spelt from numbers that are known, and must give those numbers back.

use proptest::prelude::*;
use proptest::sample::select;

use super::tests::rows;
use crate::pmi::{Characteristic, Unit};

/// A size in micrometres: its nominal value and its limits.
type Micrometres = [Option<i64>; 3];

#[derive(Clone, Copy, Debug)]
struct Style {
    decimal_sign: &'static str,
    group_sign: &'static str,
    space: &'static str,
}

impl Style {
    /// With four decimals where three could be taken for a group.
    fn number(self, micrometres: i64) -> String {
        let (whole, fraction) = (micrometres.abs() / 1000, micrometres.abs() % 1000);
        let whole = match whole {
            ..1000 => whole.to_string(),
            _ => format!("{}{}{:03}", whole / 1000, self.group_sign, whole % 1000),
        };
        let fraction = format!("{fraction:03}");
        match fraction.trim_end_matches('0') {
            "" => whole,
            digits if digits.len() == 3 => format!("{whole}{}{digits}0", self.decimal_sign),
            digits => format!("{whole}{}{digits}", self.decimal_sign),
        }
    }

    fn deviation(self, micrometres: i64) -> String {
        let sign = ["-", "", "+"][(micrometres.signum() + 1) as usize];
        format!("{sign}{}", self.number(micrometres))
    }
}

fn style() -> impl Strategy<Value = Style> {
    (select(&[".", ","][..]), select(&["", " ", "\u{202f}", "'"][..]), select(&["", " "][..]))
        .prop_map(|(decimal_sign, group_sign, space)| Style { decimal_sign, group_sign, space })
}

fn size(style: Style) -> impl Strategy<Value = (String, Micrometres)> {
    let nominal = prop_oneof![(5i64..90_000).prop_map(|it| it * 1000), 5000i64..3_000_000];
    (nominal, 1i64..900, 0i64..900, 0..9).prop_map(move |(nominal, a, b, form)| {
        let (value, space) = (style.number(nominal), style.space);
        let deviations =
            |lower, upper| [Some(nominal), Some(nominal + lower), Some(nominal + upper)];
        let [upper, lower] = [b, b - a].map(|it| style.deviation(it));
        match form {
            0 => (format!("{value}{space}±{space}{}", style.number(a)), deviations(-a, a)),
            1 => (format!("{value} ±{a}{space}μm"), deviations(-a, a)),
            2 => (format!("{value} {upper}/{lower}"), deviations(b - a, b)),
            3 => (format!("{value} {upper} {lower}"), deviations(b - a, b)),
            4 => (format!("{value} {}", style.deviation(-a)), deviations(-a, 0)),
            5 => (format!("{value} max."), [Some(nominal), None, Some(nominal)]),
            6 => (format!("{value} MIN"), [Some(nominal), Some(nominal), None]),
            7 => {
                let words = format!("{value}{space}–{space}{}", style.number(nominal + a));
                (words, [None, Some(nominal), Some(nominal + a)])
            }
            _ => (value, [Some(nominal), None, None]),
        }
    })
}

/// A hole callout, its count, and the type and numbers of each of its requirements.
fn hole() -> impl Strategy<Value = (String, u32, Vec<(&'static str, Micrometres)>)> {
    let counts = ["#X ", "#x", "# × ", "#-", "# HOLES "];
    let words = (
        select(counts.to_vec()),
        select(&["⌀", "Ø", "φ"][..]),
        select(&["", " THRU", " TYP.", " Ⓔ"][..]),
        select(&[" ⌴", " CBORE ", "; ⌴ ", ", SF "][..]),
        select(&[" ↧", " DEPTH ", "深さ"][..]),
    );
    let sizes = style().prop_flat_map(|style| proptest::collection::vec(size(style), 1..=3));
    (1u32..20_000, words, sizes).prop_map(|(count, (counted, sign, remark, bore, depth), sizes)| {
        let leads =
            [counted.replace('#', &count.to_string()) + sign, [bore, sign].concat(), depth.into()];
        let phrases = sizes.iter().zip(leads).zip([remark, "", ""]);
        let words = phrases.map(|((size, lead), after)| format!("{lead}{}{after}", size.0));
        let types = ["diameter", "diameter", "depth"];
        (words.collect(), count, types.into_iter().zip(sizes.iter().map(|it| it.1)).collect())
    })
}

fn in_micrometres(row: &Characteristic) -> Micrometres {
    [row.nominal, row.lower, row.upper].map(|it| Some((it? * 1000.0).round() as i64))
}

/// Pieces of callouts in any order, most of which make no sense.
fn jumble() -> impl Strategy<Value = String> {
    let pieces = "1 2 4 8 20 45 0 0.1 .25 0,5 200 1/2 ⌀ R M C S ± + - / – × X ° ' \" % mm in μm cm \
        H7 g6 MAX min. REF THRU DEEP HOLES ⌴ ⌵ ↧ ( ) [ ] | ⌖ A Ⓜ Ⓟ ; , UNC = キリ";
    let piece = (select(Vec::from_iter(pieces.split(' '))), select(&["", " "][..]));
    proptest::collection::vec(piece.prop_map(|it| [it.0, it.1].concat()), 1..7)
        .prop_map(|pieces| pieces.concat())
}

/// The text of each row that is read must give a row with the same numbers.
fn reads_back(words: &str, unit: Unit) -> Result<(), TestCaseError> {
    let numbers = |it: &Characteristic| (it.type_name, it.unit, it.nominal, it.lower, it.upper);
    for row in rows(words, unit, true).iter().filter(|row| row.unit.is_some()) {
        let again = rows(&row.text, unit, true);
        prop_assert!(again.iter().any(|it| numbers(it) == numbers(row)), "{words} => {}", row.text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_hole_callout_gives_the_numbers_that_it_was_spelt_from((words, count, right) in hole()) {
        let rows = rows(&words, Unit::Millimetre, true);
        let ours = Vec::from_iter(rows.iter().map(|it| (it.type_name, in_micrometres(it))));
        prop_assert_eq!(ours, right, "{}", words);
        prop_assert!(rows.iter().all(|it| it.count == count), "{words}");
        reads_back(&words, Unit::Millimetre)?;
    }

    #[test]
    fn an_unknown_word_after_a_number_takes_away_every_limit(
        (words, ..) in hole(),
        word in "[qzw]{2}[a-z]{0,4}|[‰‱§†]",
    ) {
        let end = words.rfind(|it: char| it.is_ascii_digit()).unwrap() + 1;
        let rows = rows(&format!("{} {word}", &words[..end]), Unit::Millimetre, true);
        prop_assert_eq!(Vec::from_iter(rows.iter().map(in_micrometres)), [[None; 3]]);
    }

    #[test]
    fn what_is_printed_reads_back(words in jumble(), unit in select(&[Unit::Millimetre, Unit::Inch][..])) {
        reads_back(&words, unit)?;
    }
}
