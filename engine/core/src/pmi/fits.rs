//! The limits of ISO 286's tolerance classes. Sizes are in millimetres, and tolerances and
//! deviations in micrometres.

/// The upper ends of the main ranges of sizes.
const MAIN: [u16; 21] = [
    3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500,
    3150,
];
/// The upper ends of the finer ranges, for the letters that lie far from the nominal size.
const FINE: [u16; 41] = [
    3, 6, 10, 14, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315,
    355, 400, 450, 500, 560, 630, 710, 800, 900, 1000, 1120, 1250, 1400, 1600, 1800, 2000, 2240,
    2500, 2800, 3150,
];

/// In each table a row has one cell for each range, from the smallest. A dash, or the row's end,
/// means that the standard gives no value.
type Table = &'static [(&'static str, &'static str)];

/// The standard tolerances, by main range. From IT12 on, ITn is ten times IT(n − 5).
#[rustfmt::skip]
const GRADES: Table = &[
    ("01", "0.3 0.4 0.4 0.5 0.6 0.6 0.8 1 1.2 2 2.5 3 4"),
    ("0",  "0.5 0.6 0.6 0.8 1 1 1.2 1.5 2 3 4 5 6"),
    ("1",  "0.8 1 1 1.2 1.5 1.5 2 2.5 3.5 4.5 6 7 8 9 10 11 13 15 18 22 26"),
    ("2",  "1.2 1.5 1.5 2 2.5 2.5 3 4 5 7 8 9 10 11 13 15 18 21 25 30 36"),
    ("3",  "2 2.5 2.5 3 4 4 5 6 8 10 12 13 15 16 18 21 24 29 35 41 50"),
    ("4",  "3 4 4 5 6 7 8 10 12 14 16 18 20 22 25 28 33 39 46 55 68"),
    ("5",  "4 5 6 8 9 11 13 15 18 20 23 25 27 32 36 40 47 55 65 78 96"),
    ("6",  "6 8 9 11 13 16 19 22 25 29 32 36 40 44 50 56 66 78 92 110 135"),
    ("7",  "10 12 15 18 21 25 30 35 40 46 52 57 63 70 80 90 105 125 150 175 210"),
    ("8",  "14 18 22 27 33 39 46 54 63 72 81 89 97 110 125 140 165 195 230 280 330"),
    ("9",  "25 30 36 43 52 62 74 87 100 115 130 140 155 175 200 230 260 310 370 440 540"),
    ("10", "40 48 58 70 84 100 120 140 160 185 210 230 250 280 320 360 420 500 600 700 860"),
    ("11", "60 75 90 110 130 160 190 220 250 290 320 360 400 440 500 560 660 780 920 1100 1350"),
];

/// The fundamental deviations of shafts, by main range: how far the nearer limit lies from the
/// nominal size. It lies below that size for a to h, and above it from k on.
#[rustfmt::skip]
const BY_MAIN: Table = &[
    ("cd", "34 46 56 70 85 100"),
    ("d",  "20 30 40 50 65 80 100 120 145 170 190 210 230 260 290 320 350 390 430 480 520"),
    ("e",  "14 20 25 32 40 50 60 72 85 100 110 125 135 145 160 170 195 220 240 260 290"),
    ("ef", "10 14 18 23 28 35"),
    ("f",  "6 10 13 16 20 25 30 36 43 50 56 62 68 76 80 86 98 110 120 130 145"),
    ("fg", "4 6 8 10 12 15"),
    ("g",  "2 4 5 6 7 9 10 12 14 15 17 18 20 22 24 26 28 30 32 34 38"),
    ("h",  "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"),
    ("k",  "0 1 1 1 2 2 2 3 3 4 4 4 5 0 0 0 0 0 0 0 0"),
    ("m",  "2 4 6 7 8 9 11 13 15 17 20 21 23 26 30 34 40 48 58 68 76"),
    ("n",  "4 8 10 12 15 17 20 23 27 31 34 37 40 44 50 56 66 78 92 110 135"),
    ("p",  "6 12 15 18 22 26 32 37 43 50 56 62 68 78 88 100 120 140 170 195 240"),
];

/// The other fundamental deviations of shafts, by fine range.
#[rustfmt::skip]
const BY_FINE: Table = &[
    ("a",  "270 270 280 290 290 300 300 310 320 340 360 380 410 460 520 580 660 740 820 920 1050 \
            1200 1350 1500 1650"),
    ("b",  "140 140 150 150 150 160 160 170 180 190 200 220 240 260 280 310 340 380 420 480 540 \
            600 680 760 840"),
    ("c",  "60 70 80 95 95 110 110 120 130 140 150 170 180 200 210 230 240 260 280 300 330 \
            360 400 440 480"),
    ("r",  "10 15 19 23 23 28 28 34 34 41 43 51 54 63 65 68 77 80 84 94 98 \
            108 114 126 132 150 155 175 185 210 220 250 260 300 330 370 400 440 460 550 580"),
    ("s",  "14 19 23 28 28 35 35 43 43 53 59 71 79 92 100 108 122 130 140 158 170 \
            190 208 232 252 280 310 340 380 430 470 520 580 640 720 820 920 1000 1100 1250 1400"),
    ("t",  "- - - - - - 41 48 54 66 75 91 104 122 134 146 166 180 196 218 240 \
            268 294 330 360 400 450 500 560 620 680 780 840 960 1050 1200 1350 1500 1650 1900 2100"),
    ("u",  "18 23 28 33 33 41 48 60 70 87 102 124 144 170 190 210 236 258 284 315 350 \
            390 435 490 540 600 660 740 840 940 1050 1150 1300 1450 1600 1850 2000 2300 2500 2900 3200"),
    ("v",  "- - - - 39 47 55 68 81 102 120 146 172 202 228 252 284 310 340 385 425 \
            475 530 595 660"),
    ("x",  "20 28 34 40 45 54 64 80 97 122 146 178 210 248 280 310 350 385 425 475 525 \
            590 660 740 820"),
    ("y",  "- - - - - 63 75 94 114 144 174 214 254 300 340 380 425 470 520 580 650 \
            730 820 920 1000"),
    ("z",  "26 35 42 50 60 73 88 112 136 172 210 258 310 365 415 465 520 575 640 710 790 \
            900 1000 1100 1250"),
    ("za", "32 42 52 64 77 98 118 148 180 226 274 335 400 470 535 600 670 740 820 920 1000 \
            1150 1300 1450 1600"),
    ("zb", "40 50 67 90 108 136 160 200 242 300 360 445 525 620 700 780 880 960 1050 1200 1300 \
            1500 1650 1850 2100"),
    ("zc", "60 80 97 130 150 188 218 274 325 405 480 585 690 800 900 1000 1150 1250 1350 1550 1700 \
            1900 2100 2400 2600"),
];

/// Classes j and J follow no rule. By main range: how far a shaft reaches below the nominal size,
/// and a hole above it.
#[rustfmt::skip]
const J: Table = &[
    ("j5", "2 2 2 3 4 5 7 9 11 13 16 18 20"),
    ("j6", "2 2 2 3 4 5 7 9 11 13 16 18 20"),
    ("j7", "4 4 5 6 8 10 12 15 18 21 26 28 32"),
    ("j8", "6"),
    ("J6", "2 5 5 6 8 10 13 16 18 22 25 29 33"),
    ("J7", "4 6 8 10 12 14 18 22 26 30 36 39 43"),
    ("J8", "6 10 12 15 20 24 28 34 41 47 55 60 66"),
];

fn cell(table: Table, name: &str, ranges: &[u16], size: f64) -> Option<f64> {
    let range = ranges.iter().position(|&end| size > 0.0 && size <= f64::from(end))?;
    table.iter().find(|row| row.0 == name)?.1.split(' ').nth(range)?.parse().ok()
}

fn standard_tolerance(grade: i8, size: f64) -> Option<f64> {
    match grade {
        14.. if size <= 1.0 => None,
        12.. => Some(standard_tolerance(grade - 5, size)? * 10.0),
        _ => cell(GRADES, GRADES.get(usize::try_from(grade + 1).ok()?)?.0, &MAIN, size),
    }
}

/// A tolerance class such as `H7`. A hole's letters are capitals.
#[derive(Clone, Copy)]
pub(super) struct Class<'a> {
    name: &'a str,
    letters: &'a str,
    /// IT01 is −1.
    grade: i8,
}

impl<'a> Class<'a> {
    pub fn new(name: &'a str) -> Option<Self> {
        let (letters, grade) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        let grade = match grade {
            "01" => -1,
            _ => grade.parse().ok().filter(|it: &i8| *it <= 18 && it.to_string() == grade)?,
        };
        let small = letters.to_ascii_lowercase();
        let is_known = ["j", "js"].contains(&small.as_str())
            || BY_MAIN.iter().chain(BY_FINE).any(|row| row.0 == small);
        let is_of_one_case = [&small, &small.to_ascii_uppercase(), "Js"].contains(&letters);
        (is_known && is_of_one_case).then_some(Self { name, letters, grade })
    }

    pub fn letters(self) -> &'a str {
        self.letters
    }

    pub fn grade(self) -> i8 {
        self.grade
    }

    /// Its lower and upper deviation in millimetres, where the standard has them for this size.
    pub fn deviations(self, size: f64) -> Option<[f64; 2]> {
        let Self { name, letters, grade } = self;
        let (width, small) = (standard_tolerance(grade, size)?, letters.to_ascii_lowercase());
        let lower = match small.as_str() {
            "js" => -width / 2.0,
            "j" if letters == "j" => -cell(J, name, &MAIN, size)?,
            "j" => cell(J, name, &MAIN, size)? - width,
            "a" | "b" if size <= 1.0 => return None,
            small => {
                let fundamental =
                    cell(BY_MAIN, small, &MAIN, size).or(cell(BY_FINE, small, &FINE, size))?;
                match (letters == small, small < "j") {
                    (true, true) => -fundamental - width,
                    (true, false) if small == "k" && !(4..=7).contains(&grade) => 0.0,
                    (true, false) | (false, true) => fundamental,
                    (false, false) => self.upper_of_tight_hole(size, fundamental)? - width,
                }
            }
        };
        Some([lower, lower + width].map(|micrometres| micrometres / 1000.0))
    }

    /// The upper deviation of a hole from K to ZC, given that of the shaft with its letter.
    fn upper_of_tight_hole(self, size: f64, shaft: f64) -> Option<f64> {
        let is_fine = self.grade <= if ["K", "M", "N"].contains(&self.letters) { 8 } else { 7 };
        match self.letters {
            "N" if !is_fine && size <= 1.0 => None,
            "K" if !is_fine && size > 3.0 => None,
            _ if size <= 3.0 || size > 500.0 => Some(-shaft),
            "N" if !is_fine => Some(0.0),
            _ if !is_fine => Some(-shaft),
            // The one exception that the standard makes.
            "M" if self.grade == 6 && size > 250.0 && size <= 315.0 => Some(-9.0),
            _ if self.grade < 3 => None,
            // ISO 286's Δ moves a hole of a fine grade up, so that it fits an h shaft one grade finer
            // as an H hole would fit the shaft of its own letter: P7/h6 is like H7/p6.
            _ => {
                let [own, finer] = [0, 1].map(|step| standard_tolerance(self.grade - step, size));
                Some(own? - finer? - shaft)
            }
        }
    }
}

#[cfg(test)]
mod tests;
