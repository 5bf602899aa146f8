//! Wild coordinates are refused where they are read, and large or distant parts are not.

use callout_engine::glam::{DAffine3, DVec3, dvec3};
use callout_engine::{Code, PartStyle, Preset, SceneOptions};

use super::measure::measure;
use super::writer::{Seams, Surfaces, Writer, ball, list, polygon};
use super::{codes, cube, meshed, pin, sound};
use crate::fixture::{Fixture, assert_near, portable};

/// The id and the text of the first instance of a type.
fn first(writer: &Writer, keyword: &str) -> (u64, String) {
    let line = writer.data.lines().find(|line| line.contains(&format!("={keyword}("))).unwrap();
    (line[1..line.find('=').unwrap()].parse().unwrap(), line.to_owned())
}

/// Asserts that every style warns of an instance, and draws only what is within 100 mm.
#[track_caller]
fn assert_refused(writer: &Writer, id: u64) {
    let document = Fixture::faulty(&writer.data).document;
    for style in [PartStyle::Wire, PartStyle::Shaded, PartStyle::Dashed] {
        let options = SceneOptions::new().part_style(style);
        let scene = document.scene_with(document.default_view(), &options);
        assert!(codes(&scene).contains(&(Code::Geometry, id)), "{:?}", scene.diagnostics());
        let size = scene.extent().size().length();
        assert!(size > 1.0 && size < 100.0, "{size}");
    }
}

#[test]
fn a_wild_vertex_or_control_point_costs_only_its_faces() {
    let mut writer = Writer::default();
    let faces = pin(&mut writer);
    let far = writer.point(dvec3(5.0, 1e300, 0.0));
    let edge = writer.data.lines().find(|line| line.contains("EDGE_CURVE")).unwrap();
    let rim = edge.split(',').nth(1).unwrap();
    let vertex = writer.data.lines().find(|line| line.starts_with(&format!("{rim}="))).unwrap();
    writer.data = writer.data.replace(vertex, &format!("{rim}=VERTEX_POINT('',#{far});"));
    let read = |writer: &Writer| Fixture::with(&portable(), "", &writer.data).scene;
    let scene = read(&writer);
    assert!(codes(&scene).contains(&(Code::Geometry, faces[1])), "{:?}", scene.diagnostics());
    assert!(measure(&scene).area < 80.0);

    // The spike is in one cell of many, so that only a close look finds it.
    let mut writer = Writer::default();
    let height = |x, y| if (x, y) == (5, 1) { 1e9 } else { 0.0 };
    let row = |x: i32| list((0..3).map(|y| writer.point(dvec3(x.into(), y.into(), height(x, y)))));
    let rows: Vec<_> = (0..41).map(row).collect();
    let spike = writer.add(format!(
        "QUASI_UNIFORM_SURFACE('',1,1,({}),.UNSPECIFIED.,.F.,.F.,.F.)",
        rows.join(",")
    ));
    writer.product("spike", &[spike]);
    assert_eq!(codes(&read(&writer)), [(Code::Geometry, spike)]);
}

#[test]
fn an_edge_whose_curve_is_far_from_its_vertices_is_refused_in_every_style() {
    for distance in [1e4, 1e9, 1e200] {
        let mut writer = Writer::default();
        pin(&mut writer);
        let far = writer.axes(DVec3::Z * distance, DVec3::Z, DVec3::X);
        let (_, circle) = first(&writer, "CIRCLE");
        let moved = circle.replace(circle.split(',').nth(1).unwrap(), &format!("#{far}"));
        writer.data = writer.data.replace(&circle, &moved);
        assert_refused(&writer, first(&writer, "EDGE_CURVE").0);
    }
}

#[test]
fn an_edge_with_a_wild_control_point_is_refused() {
    let mut writer = Writer::default();
    pin(&mut writer);
    let (id, circle) = first(&writer, "CIRCLE");
    let points = [[5.0, 0.0], [0.0, 5.0], [-1e7, 0.0], [0.0, -5.0], [5.0, 0.0]];
    let points = list(points.map(|[x, y]| writer.point(dvec3(x, y, 0.0))));
    let spike = format!("#{id}=QUASI_UNIFORM_CURVE('',2,{points},.UNSPECIFIED.,.T.,.F.);");
    writer.data = writer.data.replace(&circle, &spike);
    assert_refused(&writer, first(&writer, "EDGE_CURVE").0);
}

#[test]
fn a_wild_corner_costs_only_the_facets_that_meet_at_it() {
    let mut writer = Writer::default();
    let (faces, ..) = cube(&mut writer);
    writer.data =
        writer.data.replace(&format!("({0:.12},{0:.12},{0:.12})", 10.0), "(10.,10.,1.E9)");
    assert_refused(&writer, faces[1]);
    assert_near([measure(&Fixture::faulty(&writer.data).scene).area], [300.0], 1e-9);

    for far in ["1.E9", "1.E200"] {
        let mut writer = Writer::default();
        writer.data += &format!(
            "#100=COORDINATES_LIST('',4,((0.,0.,0.),(6.,0.,0.),(0.,4.,0.),(6.,4.,{far})));
             #101=TRIANGULATED_FACE('',#100,4,(),$,(),((1,2,3),(2,4,3)));"
        );
        writer.product("sheet", &[101]);
        assert_refused(&writer, 101);
        assert_near([measure(&Fixture::faulty(&writer.data).scene).area], [12.0], 1e-9);
    }
}

#[test]
fn a_ball_too_large_to_compute_with_is_refused() {
    let mut writer = Writer::default();
    let faces = writer.revolved(&ball(5.0), Seams::None, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("ball", &[solid]);
    let (id, sphere) = first(&writer, "SPHERICAL_SURFACE");
    let radius = sphere.rsplit(',').next().unwrap();
    writer.data = writer.data.replace(&sphere, &sphere.replace(radius, "1.E200);"));
    let scene = Fixture::with(&portable().preset(Preset::V0_1), "", &writer.data).scene;
    assert!(codes(&scene).contains(&(Code::Geometry, id)), "{:?}", scene.diagnostics());
}

#[test]
fn a_long_wire_a_wide_foil_and_a_distant_part_are_not_wild() {
    for (radius, length, east) in [(0.5, 2e5, 0.0), (5e3, 0.01, 0.0), (5.0, 8.0, 5.4e9)] {
        let mut writer = Writer::default();
        writer.frame = DAffine3::from_translation(DVec3::X * east);
        let profile = polygon(&[[0.0, 0.0], [radius, 0.0], [radius, length], [0.0, length]]);
        let faces = writer.revolved(&profile, Seams::None, Surfaces::Elementary);
        let solid = writer.solid(&faces);
        writer.product("rod", &[solid]);
        let found = measure(&meshed(&sound(&writer), SceneOptions::new()));
        assert_near([found.bounds.size().z, found.open_sides as f64], [length, 0.0], 1e-9);
    }
}
