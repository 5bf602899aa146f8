//! How many features a pattern has, however large it is.

use callout_engine::glam::{DAffine3, DVec3, dvec3};

use super::report;
use crate::solids::writer::{Seams, Surfaces, Writer, ball, list, polygon};

/// The count of a diameter on some faces.
fn count(mut writer: Writer, faces: Vec<u64>) -> u32 {
    let shape = writer.product("pattern", &[]);
    let faces = list(faces);
    let data = format!(
        "{}#100=SHAPE_ASPECT('','',$,.T.);#101=DIMENSIONAL_SIZE(#100,'diameter');
         #102=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',#100,#{shape},{faces});",
        writer.data
    );
    report(&data).characteristics[0].count
}

/// The two halves of the wall of a pin of ⌀8 by 10, which stands on `foot` along `axis`.
fn pin(writer: &mut Writer, foot: DVec3, axis: DVec3) -> Vec<u64> {
    let (x, y) = axis.any_orthonormal_pair();
    writer.frame = DAffine3::from_cols(x, y, axis, foot);
    let profile = polygon(&[[0., 0.], [4., 0.], [4., 10.], [0., 10.]]);
    writer.revolved(&profile, Seams::Halves, Surfaces::Elementary)[2..4].to_vec()
}

#[test]
fn a_pattern_of_many_thousand_faces_is_counted_whole() {
    let mut writer = Writer::default();
    let feet = (0..2100).map(|at| dvec3(f64::from(at % 50), f64::from(at / 50), 0.0) * 20.0);
    let faces = feet.flat_map(|foot| pin(&mut writer, foot, DVec3::Z)).collect();
    assert_eq!(count(writer, faces), 2100);
}

#[test]
fn faces_on_one_axis_are_one_feature_only_where_they_touch() {
    for (second, axis, expected) in [
        (dvec3(0., 0., 10.), DVec3::Z, 1),
        (dvec3(0., 0., 20.), DVec3::NEG_Z, 1),
        (dvec3(0., 0., 11.), DVec3::Z, 2),
        (dvec3(0.1, 0., 10.), DVec3::Z, 2),
        (DVec3::ZERO, DVec3::X, 2),
    ] {
        let mut writer = Writer::default();
        let faces = [pin(&mut writer, DVec3::ZERO, DVec3::Z), pin(&mut writer, second, axis)];
        assert_eq!(count(writer, faces.concat()), expected, "{second} {axis}");
    }
}

#[test]
fn a_sphere_is_one_with_a_pin_whose_axis_it_is_on() {
    for (centre, expected) in [(dvec3(0., 0., 10.), 1), (dvec3(20., 0., 10.), 2)] {
        let mut writer = Writer::default();
        let mut faces = pin(&mut writer, DVec3::ZERO, DVec3::Z);
        writer.frame = DAffine3::from_translation(centre);
        faces.extend(writer.revolved(&ball(4.0), Seams::Halves, Surfaces::Elementary));
        assert_eq!(count(writer, faces), expected);
    }
}
