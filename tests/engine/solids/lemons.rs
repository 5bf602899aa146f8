//! The two sheets of a torus that crosses its axis: the apple outside, and the lemon inside.

use std::f64::consts::PI;

use callout_engine::glam::DVec3;
use callout_engine::{Code, PartStyle, SceneOptions};

use super::measure::{Measures, measure};
use super::writer::{Writer, list};
use super::{codes, meshed, sound};
use crate::fixture::{Fixture, assert_near};

/// Of radii 6 and 10, so that its tips are at z = ±8.
const LEMON: &str = "DEGENERATE_TOROIDAL_SURFACE('',@<0,0,0>,6.,10.,.F.)";

fn radius(z: f64) -> f64 {
    (100.0 - z * z).sqrt() - 6.0
}

/// The volume of the lemon above a height, by slices.
fn volume_above(z: f64) -> f64 {
    let step = (8.0 - z) / 1000.0;
    (0..1000).map(|i| PI * radius(z + step * (f64::from(i) + 0.5)).powi(2) * step).sum()
}

fn measured(writer: &Writer) -> Measures {
    measure(&meshed(&sound(writer), SceneOptions::new().tolerance(0.002)))
}

/// The solid between a flat face at a height and the upper tip, which may be a vertex loop.
fn nose(surface: &str, z: f64, has_tip: bool) -> Writer {
    let mut writer = Writer::default();
    let (surface, axes) =
        (writer.add(surface.into()), writer.axes(DVec3::Z * z, DVec3::Z, DVec3::X));
    let circle = writer.add(format!("CIRCLE('',#{axes},{:?})", radius(z)));
    let vertex = writer.vertex(DVec3::new(radius(z), 0.0, z));
    let (rim, plane) = (writer.edge([vertex; 2], circle), writer.add(format!("PLANE('',#{axes})")));
    let faces = [(surface, true), (plane, false)].map(|it| writer.face(it, &[vec![(rim, it.1)]]));
    if has_tip {
        let tip = writer.vertex(DVec3::Z * 8.0);
        let ring = writer.add(format!("VERTEX_LOOP('',#{tip})"));
        let bound = writer.add(format!("FACE_BOUND('',#{ring},.T.)"));
        let start = format!("#{}=ADVANCED_FACE('',(", faces[0]);
        writer.data = writer.data.replace(&start, &format!("{start}#{bound},"));
    }
    let solid = writer.solid(&faces);
    writer.product("nose", &[solid]);
    writer
}

#[test]
fn select_outer_chooses_the_sheet_of_a_face_with_no_edges() {
    for (outer, width) in [(".F.", 8.0), (".T.", 32.0)] {
        let mut writer = Writer::default();
        let surface = writer.add(LEMON.replace(".F.", outer));
        let face = writer.face((surface, true), &[]);
        let solid = writer.solid(&[face]);
        writer.product("fruit", &[solid]);
        let found = measured(&writer);
        assert_near([found.bounds.size().x, found.open_sides as f64], [width, 0.0], 0.01);
    }
}

#[test]
fn a_lemon_faces_outwards_so_one_border_tells_which_end_is_meant() {
    for z in [-5.0, 0.0, 3.0] {
        let writer = nose(LEMON, z, false);
        let found = measured(&writer);
        assert_near([found.bounds.min.z, found.bounds.max.z], [z, 8.0], 1e-6);
        assert_near([found.volume / volume_above(z)], [1.0], 0.003);
        let document = sound(&writer);
        let wire = SceneOptions::new().part_style(PartStyle::Wire);
        let outline = document.scene_with(document.default_view(), &wire).extent();
        assert!(outline.min.z > z - 0.01 && outline.max.z > 6.0, "{outline:?}");
    }
}

#[test]
fn a_vertex_loop_tells_which_end_is_meant_where_the_file_does_not_name_the_sheet() {
    let found = measured(&nose("TOROIDAL_SURFACE('',@<0,0,0>,6.,10.)", 3.0, true));
    assert_near([found.volume / volume_above(3.0)], [1.0], 0.003);
}

#[test]
fn a_lemon_is_trimmed_by_the_parameters_of_the_standard() {
    let mut writer = Writer::default();
    let surface = writer.add(LEMON.into());
    let band =
        writer.add(format!("RECTANGULAR_TRIMMED_SURFACE('',#{surface},0.,90.,150.,180.,.T.,.T.)"));
    writer.product("band", &[band]);
    let bounds = measured(&writer).bounds;
    assert_near(bounds.min.to_array(), [-4.0, -4.0, 0.0], 0.01);
    assert_near(bounds.max.to_array(), [0.0, 0.0, 5.0], 0.01);
}

#[test]
fn a_rational_surface_needs_a_row_of_weights_for_each_row_of_points() {
    for (weights, is_sound) in
        [("(1.,2.)", false), ("(1.,2.),(1.,2.)", true), ("(1.,2.),(1.,2.),(1.,2.)", false)]
    {
        let mut writer = Writer::default();
        let [a, b] =
            [0.0, 1.0].map(|x| list([0.0, 1.0].map(|y| writer.point(DVec3::new(x, y, 0.0)))));
        let surface = writer.add(format!(
            "(BOUNDED_SURFACE()B_SPLINE_SURFACE(1,1,({a},{b}),.UNSPECIFIED.,.F.,.F.,.F.)
              GEOMETRIC_REPRESENTATION_ITEM()QUASI_UNIFORM_SURFACE()
              RATIONAL_B_SPLINE_SURFACE(({weights}))REPRESENTATION_ITEM('')SURFACE())"
        ));
        writer.product("sheet", &[surface]);
        let found = codes(&Fixture::faulty(&writer.data).scene);
        assert_eq!(found.contains(&(Code::Geometry, surface)), !is_sound, "{found:?}");
    }
}
