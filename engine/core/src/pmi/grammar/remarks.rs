//! The words around a callout's numbers, and whether they could change one.
//!
//! The word straight after a number could be its unit, so it must be a known one. After that, prose
//! is passed over until it has a number, a sign or a word that bears on one.

use super::scanner::Scanner;

/// Words that say where, how or when, and leave the numbers as they are.
const HARMLESS: &str = "THRU THROUGH THRO TYP TYPICAL ALL AROUND OVER BOTH EACH EQ EQUAL EQUALLY EQUI \
    EQUISPACED EQS SP SPACED SPACES INDIVIDUALLY INDIVIDUAL INDIV NEAR FAR SIDE SIDES NS FS END ENDS \
    DRILL DRILLED REAM REAMED BORE BORED TAP TAPPED PUNCH CORE THREAD THREADED THD FULL BLIND FLAT \
    HOLE HOLES HLS SLOT SLOTS GROOVE KEYWAY UNDERCUT RELIEF FILLET FILLETS BLEND CHAMFER CHAMFERS CHAM \
    CHMF CHFR CORNER CORNERS EDGE EDGES PLACES PLACE PLCS PLS PL POSITIONS POSNS POS OFF TIMES \
    SURFACE SURFACES COPLANAR COAXIAL WIDE WIDTH LONG LG LENGTH THICK THK THICKNESS HIGH HEIGHT WALL \
    STOCK PITCH OVERALL OAL INSIDE OUTSIDE INNER OUTER OD ID O.D I.D PCD P.C.D BC B.C BCD AF A/F \
    ACROSS HEX SPHER SPHERICAL TRUE CRS CTRS AVG NOM NOMINAL APPROX CA NTS BEFORE AFTER AS AT ON FROM \
    BETWEEN ONLY AND WHEN FREE RESTRAINED FINISHED GROUND PLATED CRITICAL KEY SIM SEP REQT CZ CT ACS \
    SCS UF LP LS GG GX GN GC CC CV SX SN SA SM SD SR ST CF DURCH BOHRUNGEN TROUS INCOMPLETE \
    キリ きり リーマ イヌキ 打ヌキ 通し 貫通 等配 等分 全周 両側 両端 両面 下穴 タップ ねじ 面取り \
    箇所 個所 ヶ所 ケ所 カ所 か所 個";

/// Words that could change a number wherever they stand.
const BEARING: &str = "MAX MAXI MAXIMUM MIN MINI MINIMUM REF REFERENCE BASIC BSC TED PER PLUS MINUS \
    TOL TOLERANCE HALF TWICE DOUBLE LESS MORE LEAST MOST NOT UNDER OR MM CM KM NM UM μM MICRON MICRONS \
    MIL MILS THOU INCH INCHES FT FEET FOOT METRE METRES METER METERS MILLIMETRES MILLIMETERS DEG \
    DEGREES RAD PERCENT PPM RA RZ RMAX HRC HB HV";
const BEARING_JAPANESE: [&str; 8] =
    ["以下", "以上", "未満", "以内", "最大", "最小", "参考", "ミクロン"];

/// Words after which the rest of a row speaks of something else: a screw, a note or a standard.
const REFERRING: [&str; 16] = [
    "FOR", "TO SUIT", "TO FIT", "TO MATCH", "WITH", "SEE", "NOTE", "ACC", "PER NOTE", "ISO", "DIN",
    "JIS", "ASME", "ANSI", "PER ISO", "PER ASME",
];

/// The surfaces under a frame are in one zone, so their number is no count.
pub(super) const IN_ONE_ZONE: [&str; 4] = ["SURFACES", "SURFACE", "COPLANAR", "COAXIAL"];

/// What the words read so far allow the next one to be.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Prose {
    /// Straight after a number: only a known word.
    Known,
    /// Any word that does not bear on a number.
    Free,
    /// Numbers too, since they are another thing's.
    Referring,
}

impl<'a> Scanner<'a> {
    /// Takes one word that changes no number, and gives what may follow it.
    pub fn remark(&mut self, prose: Prose) -> Option<Prose> {
        if self.take_any_word(&REFERRING) {
            return Some(Prose::Referring);
        }
        if self.attempt(Self::number_of_surfaces).is_some() {
            return Some(prose.at_least(Prose::Free));
        }
        self.skip_spaces();
        let is_mark = |it| matches!(it, '(' | ')' | '⟨' | '⟩' | 'Ⓐ'..='Ⓩ' | '*' | '↔' | '℄' | '&');
        if !self.take_while(is_mark).is_empty() {
            return Some(prose);
        }
        if prose == Prose::Referring {
            let word = self.take_while(|it| !matches!(it, ' ' | ';' | '|' | '±'));
            return Some(prose).filter(|_| !word.is_empty() && !is_among(BEARING, word));
        }
        // `in` is a preposition only before another word.
        if self.is_at_unit() {
            return None;
        }
        let word = self.word()?;
        let is_known = is_among(HARMLESS, word)
            || !word.is_ascii()
                && HARMLESS.split(' ').any(|it| !it.is_ascii() && word.starts_with(it));
        // A label such as `F81` has digits, but a Japanese word runs on into a size.
        let has_number = !word.is_ascii() && word.contains(char::is_numeric);
        let is_bearing =
            is_among(BEARING, word) || BEARING_JAPANESE.iter().any(|it| word.contains(it));
        ((is_known || prose == Prose::Free) && !is_bearing && !has_number).then_some(Prose::Free)
    }

    /// A word before the first number. It may be the size's name, as in `L=200`.
    pub fn leading_remark(&mut self) -> Option<()> {
        let name = |it: &mut Self| {
            it.skip_spaces();
            it.word().filter(|word| !is_among(BEARING, word) && it.take_any(&["=", ":"]))
        };
        if self.is_dimension && (self.attempt(name).is_some() || self.take_any(&["≈", "~"])) {
            return Some(());
        }
        let start = self.skip_spaces();
        // Only a declared dimension may begin with words that are not known.
        self.remark(if self.is_dimension { Prose::Free } else { Prose::Known })
            .filter(|&prose| prose != Prose::Referring)?;
        let word = &self.line[start..self.at];
        let is_doubtful = word.eq_ignore_ascii_case("in")
            || word.contains(|it: char| it.is_numeric() || matches!(it, '(' | ')'));
        (!is_doubtful).then_some(())
    }

    fn number_of_surfaces(&mut self) -> Option<()> {
        self.integer()?;
        self.take_times();
        self.take_any_word(&IN_ONE_ZONE).then_some(())
    }

    /// Letters and what is glued to them, as in `F1.2`, `A-A` and `O.D.`
    fn word(&mut self) -> Option<&'a str> {
        let (start, first) = (self.at, self.rest().chars().next()?);
        // Unicode counts the ringed letters and the stand-ins for ⌀ as letters too.
        let is_letter = |it: char| it.is_alphabetic() && !matches!(it, 'Ⓐ'..='Ⓩ');
        if !is_letter(first) {
            return None;
        }
        if first.is_ascii() {
            loop {
                self.take_while(|it| is_letter(it) || it.is_ascii_digit());
                let mut next = self.rest().chars();
                let is_joined = match (next.next(), next.next()) {
                    (Some('-' | '/' | '\'' | '.'), Some(next)) if is_letter(next) => true,
                    (Some('.'), Some(next)) => {
                        next.is_ascii_digit() && self.line[..self.at].ends_with(char::is_numeric)
                    }
                    _ => false,
                };
                if !is_joined {
                    break;
                }
                self.at += 1;
            }
        } else if let Some(known) = HARMLESS.split(' ').find(|it| self.rest().starts_with(it)) {
            // Japanese has no spaces, so a known word ends where it ends.
            self.at += known.len();
        } else {
            self.take_while(is_letter);
        }
        let word = &self.line[start..self.at];
        if !self.rest().chars().nth(1).is_some_and(|next| next.is_ascii_digit()) {
            self.at += usize::from(self.rest().starts_with('.'));
        }
        Some(word)
    }
}

impl Prose {
    fn at_least(self, other: Self) -> Self {
        if self < other { other } else { self }
    }
}

fn is_among(words: &str, word: &str) -> bool {
    let word = word.trim_end_matches(['.', ',', ')']);
    words.split(' ').any(|own| own.eq_ignore_ascii_case(word))
}
