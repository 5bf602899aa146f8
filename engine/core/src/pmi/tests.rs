use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::signs::tidy;
use super::*;
use crate::id::InstanceId;
use crate::support::tools::{pipe, python};

/// The line, the nominal value and the limits that a dimension's words give.
fn read(words: &str) -> (String, [Option<f64>; 3]) {
    let statement = parse::statement(InstanceId(1), &tidy(words), Unit::Millimetre, true);
    let row = statement.characteristic(Unit::Millimetre, false);
    (row.text, [row.nominal, row.lower, row.upper])
}

#[test]
fn a_dimensions_words_give_its_limits() {
    for (words, line, numbers) in [
        ("4x Ø20± 0,1", "4X ⌀20 ±0.1", [20.0, 19.9, 20.1]),
        ("40 +0.1 -0.2", "40 +0.1/-0.2", [40.0, 39.8, 40.1]),
        ("40 0 -0.2", "40 0/-0.2", [40.0, 39.8, 40.0]),
        ("⌀20H7 THRU", "⌀20 H7 (+0.021/0) THRU", [20.0, 20.0, 20.021]),
        ("⌀20 H7 (+0.021/0)", "⌀20 H7 (+0.021/0)", [20.0, 20.0, 20.021]),
        ("60±0.5°", "60° ±0.5°", [60.0, 59.5, 60.5]),
        ("⌴⌀18 ±0.2 ↧5", "⌴⌀18 ±0.2 ↧5", [18.0, 17.8, 18.2]),
    ] {
        assert_eq!(read(words), (line.to_owned(), numbers.map(Some)), "{words}");
    }
    assert_eq!(read("35.2/34.8").1, [None, Some(34.8), Some(35.2)]);
    assert_eq!(read("R0.5 MAX").1, [Some(0.5), None, Some(0.5)]);
    assert_eq!(read("⌀20 H7/g6").1, [Some(20.0), None, None]);
}

#[test]
fn words_that_could_mean_two_things_give_no_number() {
    for words in ["1,200", "3/8", "1 1/2", "1:20", "12.5 m", "30°20'", "L"] {
        assert_eq!(read(words), (words.to_owned(), [None; 3]));
    }
}

#[test]
fn an_angle_from_rounded_radians_is_round_again() {
    let degrees = |radians: &str| Quantity::from_radians(radians.parse().unwrap()).to_string();
    let written = ["1.047198", "1.0472", "0.008727", "0.3926990817", "0.5"];
    assert_eq!(written.map(degrees), ["60°", "60°", "0.5°", "22.5°", "28.6479°"]);
}

#[test]
fn fits_agree_with_isofits() {
    let table = String::from_utf8(pipe(&mut python("iso_fits.py"), &[])).unwrap();
    let mut differing = Vec::new();
    for row in table.lines() {
        let (class, numbers) = row.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|it| it.parse().unwrap()).collect();
        let ours =
            [numbers[0] + 0.01, numbers[1]].map(|size| fits::deviations(class, size).unwrap());
        assert_eq!(ours[0], ours[1], "{row}");
        if ours[0] != [numbers[2] / 1000.0, numbers[3] / 1000.0] {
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
    for (class, size) in [("H7", 501.0), ("H7", 0.0), ("zc9", 20.0), ("H1", 20.0), ("6H", 12.0)] {
        assert_eq!(fits::deviations(class, size), None);
    }
}

#[test]
fn a_depth_counts_the_equal_round_floors_in_its_plane() {
    let floor = |x: f64, z: f64, radius: f64, corners: u32| {
        let origin = DVec3::new(x, 0.0, z);
        let rim =
            (0..=corners).map(|step| DVec2::from_angle(TAU * f64::from(step) / f64::from(corners)));
        let border = [rim.map(|it| origin + it.extend(0.0) * radius).collect()].into();
        let form = Form::Plane(feature::Axis { origin, direction: DVec3::Z });
        Feature { form, is_exact: true, is_face: true, border }
    };
    let count = |corners| {
        let mut depth = Statement::new(InstanceId(1), Requirement::Dimension(Dimension::default()));
        depth.ends[0].push(floor(0.0, 5.0, 4.0, corners));
        let floors = [
            (0.0, 5.0, 4.0),
            (20.0, 5.0, 4.0),
            (40.0, 5.0, 4.0),
            (60.0, 6.0, 4.0),
            (80.0, 5.0, 3.0),
        ];
        count::of_floors(&depth, &floors.map(|(x, z, radius)| floor(x, z, radius, corners)))
    };
    assert_eq!([48, 4].map(count), [3, 1]);
}
