use super::*;
use crate::support::tools::{pipe, python};

fn micrometres(class: &str, size: f64) -> Option<[f64; 2]> {
    Some(Class::new(class)?.deviations(size)?.map(|it| (it * 1e5).round() / 100.0))
}

#[test]
fn fits_agree_with_isofits() {
    let table = String::from_utf8(pipe(&mut python("iso_fits.py"), &[])).unwrap();
    let mut differing = Vec::new();
    for row in table.lines() {
        let (class, numbers) = row.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|it| it.parse().unwrap()).collect();
        let ours = [numbers[0] + 0.01, numbers[1]].map(|size| micrometres(class, size).unwrap());
        assert_eq!(ours[0], ours[1], "{row}");
        if ours[0] != [numbers[2], numbers[3]] {
            // A difference must be a misprint in their table: the class is not as wide as H of its
            // grade there.
            let basic = format!("H{} {} {} 0.0 ", &class[1..], numbers[0], numbers[1]);
            let width = table.lines().find_map(|row| row.strip_prefix(&basic)).unwrap();
            assert_ne!(width.parse(), Ok(numbers[3] - numbers[2]), "{row}");
            differing.push(format!("{class} {}", numbers[1]));
        }
    }
    assert_eq!(table.lines().count(), 1480);
    assert_eq!(differing, ["E7 355", "E7 400", "K6 10", "f6 140", "f6 160", "f6 180"]);
}

#[test]
fn classes_beyond_isofits_have_the_standards_limits() {
    for (class, size, limits) in [
        ("c11", 40.0, [-280.0, -120.0]),
        ("s6", 25.0, [35.0, 48.0]),
        ("u6", 20.0, [41.0, 54.0]),
        ("N9", 8.0, [-36.0, 0.0]),
        ("N9", 3.0, [-29.0, -4.0]),
        ("P9", 8.0, [-51.0, -15.0]),
        ("C11", 25.0, [110.0, 240.0]),
        ("S7", 25.0, [-48.0, -27.0]),
        ("U7", 25.0, [-61.0, -40.0]),
        ("U8", 25.0, [-81.0, -48.0]),
        ("zc9", 20.0, [188.0, 240.0]),
        ("k8", 20.0, [0.0, 33.0]),
        ("h01", 20.0, [-0.6, 0.0]),
        ("js1", 2.0, [-0.4, 0.4]),
        ("H18", 20.0, [0.0, 3300.0]),
        ("H7", 3150.0, [0.0, 210.0]),
        ("K7", 600.0, [-70.0, 0.0]),
        ("M7", 600.0, [-96.0, -26.0]),
        ("N9", 600.0, [-219.0, -44.0]),
        ("P7", 1000.0, [-190.0, -100.0]),
    ] {
        assert_eq!(micrometres(class, size), Some(limits), "{size} {class}");
    }
    for (class, size) in [
        ("H7", 3151.0),
        ("H7", 0.0),
        ("H19", 20.0),
        ("H07", 20.0),
        ("6H", 12.0),
        ("w7", 12.0),
        ("Za7", 12.0),
        ("t6", 24.0),
        ("a11", 1.0),
        ("c11", 501.0),
        ("h14", 1.0),
        ("K9", 20.0),
        ("j9", 20.0),
    ] {
        assert_eq!(micrometres(class, size), None, "{size} {class}");
    }
}

/// The standard rounds what its formulae give, so this catches a cell that is misplaced or far off.
#[test]
fn the_tables_follow_the_formulae_that_they_were_derived_from() {
    let middles = |ranges: &'static [u16]| {
        ranges.windows(2).map(|ends| (f64::from(ends[0]) * f64::from(ends[1])).sqrt())
    };
    let mut compared = 0;
    let mut check = |name: &str, size: f64, ours: Option<f64>, formula: f64| {
        if let Some(ours) = ours {
            assert!((ours - formula).abs() <= 1.0 + 0.06 * formula, "{name} at {size}: {formula}");
            compared += 1;
        }
    };
    for size in middles(&MAIN) {
        let factor =
            if size > 500.0 { 0.004 * size + 2.1 } else { 0.45 * size.cbrt() + 0.001 * size };
        for (grade, multiple) in (5..).zip([7.0, 10.0, 16.0, 25.0, 40.0, 64.0, 100.0]) {
            check("IT", size, standard_tolerance(grade, size), multiple * factor);
        }
        for (name, multiple, power) in
            [("d", 16.0, 0.44), ("e", 11.0, 0.41), ("f", 5.5, 0.41), ("g", 2.5, 0.34)]
        {
            check(name, size, cell(BY_MAIN, name, &MAIN, size), multiple * size.powf(power));
        }
    }
    for size in middles(&FINE).filter(|&size| size > 50.0) {
        for (name, grade, multiple) in [
            ("s", 7, 0.4),
            ("t", 7, 0.63),
            ("u", 7, 1.0),
            ("v", 7, 1.25),
            ("x", 7, 1.6),
            ("y", 7, 2.0),
            ("z", 7, 2.5),
            ("za", 8, 3.15),
            ("zb", 9, 4.0),
            ("zc", 10, 5.0),
        ] {
            let formula = standard_tolerance(grade, size).unwrap() + multiple * size;
            check(name, size, cell(BY_FINE, name, &FINE, size), formula);
        }
        let is_small = size <= 120.0;
        let a = if is_small { 265.0 + 1.3 * size } else { 3.5 * size };
        let b = if size <= 160.0 { 140.0 + 0.85 * size } else { 1.8 * size };
        for (name, formula) in [("a", a), ("b", b), ("c", 95.0 + 0.8 * size)] {
            check(name, size, cell(BY_FINE, name, &FINE, size), formula);
        }
    }
    assert_eq!(compared, 20 * 11 + 32 * 3 + 16 * 10);
}
