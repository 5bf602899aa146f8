//! The limits of ISO 286's tolerance classes, for sizes up to 500 mm. Tolerances and deviations are
//! in micrometres.

/// The upper ends of the ranges of sizes.
const SIZES: [u16; 13] = [3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500];
type Row = [i16; SIZES.len()];

/// The standard tolerances IT4 to IT11. From IT12 on, ITn is ten times IT(n − 5).
const GRADES: [Row; 8] = [
    [3, 4, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20],
    [4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27],
    [6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40],
    [10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63],
    [14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97],
    [25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155],
    [40, 48, 58, 70, 84, 100, 120, 140, 160, 185, 210, 230, 250],
    [60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400],
];

/// The fundamental deviations of shafts: how far the nearer limit lies from the nominal size. It
/// lies below that size for d to h, and above it for k to p.
const FUNDAMENTAL: [(&str, Row); 9] = [
    ("d", [20, 30, 40, 50, 65, 80, 100, 120, 145, 170, 190, 210, 230]),
    ("e", [14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135]),
    ("f", [6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68]),
    ("g", [2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20]),
    ("h", [0; 13]),
    ("k", [0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5]),
    ("m", [2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23]),
    ("n", [4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40]),
    ("p", [6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68]),
];

/// The fundamental deviations of shafts a and r, which need finer ranges of sizes than `SIZES`.
/// Each row is the upper end of a range in millimetres, the deviation of a, and that of r.
const FINER: [(u16, i16, i16); 23] = [
    (3, 270, 10),
    (6, 270, 15),
    (10, 280, 19),
    (18, 290, 23),
    (30, 300, 28),
    (40, 310, 34),
    (50, 320, 34),
    (65, 340, 41),
    (80, 360, 43),
    (100, 380, 51),
    (120, 410, 54),
    (140, 460, 63),
    (160, 520, 65),
    (180, 580, 68),
    (200, 660, 77),
    (225, 740, 80),
    (250, 820, 84),
    (280, 920, 94),
    (315, 1050, 98),
    (355, 1200, 108),
    (400, 1350, 114),
    (450, 1500, 126),
    (500, 1650, 132),
];

/// Classes j and J follow no rule. These rows say how far shafts reach below the nominal size: j5
/// and j6 share the first, and j7 has the second. `J_HOLES` says how far J6 to J8 reach above it.
const J_SHAFTS: [Row; 2] =
    [[2, 2, 2, 3, 4, 5, 7, 9, 11, 13, 16, 18, 20], [4, 4, 5, 6, 8, 10, 12, 15, 18, 21, 26, 28, 32]];
const J_HOLES: [Row; 3] = [
    [2, 5, 5, 6, 8, 10, 13, 16, 18, 22, 25, 29, 33],
    [4, 6, 8, 10, 12, 14, 18, 22, 26, 30, 36, 39, 43],
    [6, 10, 12, 15, 20, 24, 28, 34, 41, 47, 55, 60, 66],
];

/// The lower and upper deviation of a class such as `H7`, in millimetres.
pub(super) fn deviations(class: &str, millimetres: f64) -> Option<[f64; 2]> {
    let (letters, grade) = class.split_at(class.find(|c: char| c.is_ascii_digit())?);
    let grade = grade.parse::<usize>().ok().filter(|grade| (4..=13).contains(grade))?;
    let holds = |end: u16| millimetres > 0.0 && millimetres <= f64::from(end);
    let range = SIZES.into_iter().position(holds)?;
    let standard = |grade: usize| match grade {
        ..=11 => f64::from(GRADES[grade - 4][range]),
        _ => f64::from(GRADES[grade - 9][range]) * 10.0,
    };
    let fundamental = || {
        let (_, a, r) = FINER.into_iter().find(|row| holds(row.0))?;
        let micrometres = match letters.to_ascii_lowercase().as_str() {
            "a" => Some(a).filter(|_| millimetres > 1.0),
            "r" => Some(r),
            letter => FUNDAMENTAL.iter().find(|row| row.0 == letter).map(|row| row.1[range]),
        };
        micrometres.map(f64::from)
    };
    let width = standard(grade);
    // ISO 286's Δ moves a hole of a fine grade up, so that it fits an h shaft one grade finer as an
    // H hole would fit the shaft of its own letter: P7/h6 is like H7/p6.
    let delta = || if range == 0 { 0.0 } else { width - standard(grade - 1) };
    let lower = match (letters, grade) {
        ("js" | "JS" | "Js", _) => -width / 2.0,
        ("j", 5..=7) => -f64::from(J_SHAFTS[usize::from(grade == 7)][range]),
        ("J", 6..=8) => f64::from(J_HOLES[grade - 6][range]) - width,
        ("a" | "d" | "e" | "f" | "g" | "h", _) => -fundamental()? - width,
        ("A" | "D" | "E" | "F" | "G" | "H" | "m" | "n" | "p" | "r", _) | ("k", ..=7) => {
            fundamental()?
        }
        ("k", _) => 0.0,
        // The one exception that the standard makes.
        ("M", 6) if SIZES[range] == 315 => -9.0 - width,
        ("K" | "M" | "N", 5..=8) | ("P" | "R", 5..=7) => delta() - fundamental()? - width,
        ("P" | "R", 8..) => -fundamental()? - width,
        _ => return None,
    };
    Some([lower, lower + width].map(|micrometres| micrometres / 1000.0))
}
