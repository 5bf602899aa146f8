//! The part as triangles: meshing, colours, instances, limits and picking.

mod closed_surfaces;
mod colours;
mod corpus;
mod lemons;
mod limits;
pub mod measure;
mod properties;
mod sewing;
mod thin_walls;
mod wild;
pub mod writer;

use std::f64::consts::PI;
use std::sync::Arc;

use callout_engine::glam::{DVec2, DVec3, dvec2, dvec3};
use callout_engine::{
    Appearance, Camera, Code, Colour, Document, Error, FaceSurface, InstanceId, Limits,
    OpenOptions, PartStyle, Preset, Progress, Role, Scene, SceneOptions, Viewport,
};

use self::measure::measure;
use self::writer::{Seams, Surfaces, Writer, ball, list, polygon};
use crate::fixture::{Fixture, assert_near, newest, portable};

#[track_caller]
fn sound(writer: &Writer) -> Document {
    Fixture::new(&writer.data).document
}

#[track_caller]
fn meshed(document: &Document, options: SceneOptions) -> Scene {
    let scene = document.part_scene(&options).unwrap();
    assert_eq!(scene.diagnostics(), []);
    scene
}

fn codes(scene: &Scene) -> Vec<(Code, u64)> {
    scene.diagnostics().iter().filter_map(|it| Some((it.code, it.id?.0))).collect()
}

/// A cube of side 10 with a corner at the origin: its faces, its solid and its shape.
fn cube(writer: &mut Writer) -> (Vec<u64>, u64, u64) {
    let faces = writer.cuboid(DVec3::ZERO, DVec3::splat(10.0));
    let solid = writer.solid(&faces);
    (faces, solid, writer.product("cube", &[solid]))
}

/// A pin of radius 5 from z = 0 to 8: its foot, its side and its head.
fn pin(writer: &mut Writer) -> Vec<u64> {
    let profile = polygon(&[[0.0, 0.0], [5.0, 0.0], [5.0, 8.0], [0.0, 8.0]]);
    let faces = writer.revolved(&profile, Seams::None, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("pin", &[solid]);
    faces
}

#[test]
fn a_void_takes_its_volume_away_whichever_way_its_shell_faces() {
    for orientation in [".F.", ".T."] {
        let mut writer = Writer::default();
        let [outer, inner] = [(0.0, 10.0), (2.0, 6.0)].map(|(min, max)| {
            let faces = writer.cuboid(DVec3::splat(min), DVec3::splat(max));
            writer.shell(&faces)
        });
        let void = writer.add(format!("ORIENTED_CLOSED_SHELL('',*,#{inner},{orientation})"));
        let solid = writer.add(format!("BREP_WITH_VOIDS('',#{outer},(#{void}))"));
        writer.product("hollow", &[solid]);
        let found = measure(&meshed(&sound(&writer), SceneOptions::new()));
        assert_near([found.area, found.volume], [600.0 + 96.0, 1000.0 - 64.0], 1e-9);
        assert_eq!((found.triangles, found.open_sides), (24, 0));
    }
}

#[test]
fn a_face_that_is_written_inside_out_is_turned_to_agree_with_its_neighbours() {
    let mut writer = Writer::default();
    cube(&mut writer);
    writer.data = writer.data.replacen(",.T.)", ",.F.)", 2);
    let found = measure(&meshed(&sound(&writer), SceneOptions::new()));
    assert_near([found.volume, found.open_sides as f64], [1000.0, 0.0], 1e-9);
}

#[test]
fn a_seam_tells_which_cap_of_a_ball_is_meant_though_its_sense_is_wrong() {
    let mut writer = Writer::default();
    let mut dome = polygon(&[[0.0, 3.0], [4.0, 3.0], [0.0, 5.0]]);
    dome[1].sweep = 0.6f64.acos();
    let faces = writer.revolved(&dome, Seams::One, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("dome", &[solid]);
    let face = writer.data.lines().rfind(|line| line.contains("ADVANCED_FACE")).unwrap().to_owned();
    writer.data = writer.data.replace(&face, &face.replace(".T.", ".F."));
    let found = measure(&meshed(&sound(&writer), SceneOptions::new().tolerance(0.001)));
    assert_near([found.area / PI, found.volume / PI], [16.0 + 20.0, 52.0 / 3.0], 0.03);
}

#[test]
fn a_sliver_of_a_torus_is_not_taken_for_the_rest_of_it() {
    let mut writer = Writer::default();
    let top = dvec2(20.0, 0.0) + DVec2::from_angle(1e-5) * 5.0;
    let mut disc = polygon(&[[0.0, 0.0], [25.0, 0.0], top.into(), [0.0, top.y]]);
    disc[1].sweep = 1e-5;
    let faces = writer.revolved(&disc, Seams::None, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("foil", &[solid]);
    let found = measure(&meshed(&sound(&writer), SceneOptions::new()));
    assert!(found.bounds.size().z < 1e-3 && found.open_sides == 0, "{found:?}");
}

#[test]
fn a_thin_wall_and_a_small_ball_are_meshed_finely_enough_for_their_volumes() {
    let funnel = polygon(&[[99.0, 0.0], [100.0, 0.0], [61.0, 30.0], [60.0, 30.0], [74.0, 19.0]]);
    let mut errors = Vec::new();
    for (profile, far) in [(funnel, 0.0), (ball(1.0), 500.0)] {
        let mut writer = Writer::default();
        let faces = writer.revolved(&profile, Seams::Halves, Surfaces::Elementary);
        let solid = writer.solid(&faces);
        let line = writer.add(format!("POLYLINE('',(<0,0,0>,<{far},0,1>))"));
        writer.product("part", &[solid, line]);
        let found = measure(&meshed(&sound(&writer), SceneOptions::new()));
        errors.push(found.volume / properties::of_revolution(&profile)[1] - 1.0);
    }
    assert!(errors.iter().all(|error| error.abs() < 0.013), "{errors:?}");
}

#[test]
fn the_border_of_a_thread_keeps_to_its_own_turn() {
    // Three turns of a ramp 0.4 wide, whose pitch is far less than the distance between its knots.
    let mut writer = Writer::default();
    let corners = (0..=24).map(|i| {
        let around = DVec2::from_angle(f64::from(i) * PI / 4.0 + 0.03 * f64::from(i));
        [10.0, 10.4].map(|radius| (around * radius).extend(f64::from(i) * 0.05))
    });
    let corners: Vec<[DVec3; 2]> = corners.collect();
    let rows: Vec<_> = corners.iter().map(|row| list(row.map(|at| writer.point(at)))).collect();
    let ramp = writer.add(format!(
        "QUASI_UNIFORM_SURFACE('',1,1,({}),.UNSPECIFIED.,.F.,.F.,.F.)",
        rows.join(",")
    ));
    writer.product("thread", &[ramp]);
    let quad = |&[[a, b], [c, d]]: &[[DVec3; 2]; 2]| (d - a).cross(c - b).length() / 2.0;
    let area: f64 = corners.array_windows().map(quad).sum();
    let found = measure(&meshed(&sound(&writer), SceneOptions::new()));
    assert_near([found.area / area], [1.0], 0.01);
}

#[test]
fn surfaces_that_are_in_no_face_are_meshed_within_their_bounds() {
    let mut writer = Writer::default();
    writer.data += "#100=RECTANGULAR_TRIMMED_SURFACE('',#101,0.,90.,0.,20.,.T.,.T.);
        #101=CYLINDRICAL_SURFACE('',@<0,0,0>,10.);
        #102=CURVE_BOUNDED_SURFACE('',#103,(#104),.F.); #103=PLANE('',@<0,0,0>);
        #104=OUTER_BOUNDARY_CURVE('',(#105),.F.); #105=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#106);
        #106=POLYLINE('',(<0,0,0>,<6,0,0>,<0,4,0>,<0,0,0>));
        #107=GEOMETRIC_SET('',(#100,#102));";
    writer.product("sheets", &[107]);
    let scene = meshed(&sound(&writer), SceneOptions::new().tolerance(0.001));
    assert_near([measure(&scene).area], [100.0 * PI + 12.0], 0.02);
    let (_, body) = scene.bodies().next().unwrap();
    assert!(body.mesh().faces().iter().all(|face| face.solid().is_none()));
}

#[test]
fn a_face_that_cannot_be_meshed_is_reported_and_keeps_its_edges() {
    let mut writer = Writer::default();
    let faces = pin(&mut writer);
    // The side's surface is moved far from its edges.
    let surface = writer.data.lines().find(|line| line.contains("CYLINDRICAL")).unwrap().to_owned();
    writer.data = writer.data.replace(&surface, &surface.replace(",5.0", ",50.0"));
    let fixture = Fixture::with(&portable(), "", &writer.data);
    assert_eq!(codes(&fixture.scene), [(Code::Geometry, faces[1])]);
    let (_, body) = fixture.scene.bodies().next().unwrap();
    let kept: Vec<_> = body.mesh().faces().iter().map(|face| (face.id().0, face.solid())).collect();
    assert_eq!(kept, [(faces[0], None), (faces[2], None)]);
    assert_eq!(fixture.scene.items().filter(|(_, item)| item.role() == Role::Edge).count(), 2);
}

#[test]
fn a_component_past_the_limit_on_triangles_is_reported_and_drawn_as_wire() {
    let mut writer = Writer::default();
    let faces = writer.revolved(&ball(5.0), Seams::Halves, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("ball", &[solid]);
    let mut limits = Limits::default();
    limits.triangles = 100;
    let fixture = Fixture::with(&portable().limits(limits), "", &writer.data);
    assert_eq!(codes(&fixture.scene), [(Code::Limit, solid)]);
    assert_eq!(fixture.scene.bodies().len(), 0);
    assert!(fixture.scene.items().any(|(_, item)| item.role() == Role::Outline));
}

#[test]
fn instances_share_one_mesh_and_know_their_place_in_the_tree() {
    let mut writer = Writer::default();
    let (_, _, shape) = cube(&mut writer);
    let uses: Vec<u64> =
        (0..10).map(|i| writer.instance(shape, DVec3::X * f64::from(i * 20))).collect();
    writer.product("row", &uses);
    let document = sound(&writer);
    let scene = meshed(&document, SceneOptions::new());
    let (_, first) = scene.bodies().next().unwrap();
    assert!(scene.bodies().all(|(_, body)| Arc::ptr_eq(body.mesh(), first.mesh())));
    let found = measure(&scene);
    assert_near([found.volume, found.bounds.max.x], [10_000.0, 190.0], 1e-9);
    let names: Vec<&str> = first.path().iter().map(|component| &*component.name).collect();
    assert_eq!((names, first.path()[1].id), (vec!["row", "cube"], InstanceId(uses[0])));
    // Nor does another view mesh it again.
    let shaded = SceneOptions::new().part_style(PartStyle::Shaded);
    let view = document.scene_with(document.default_view(), &shaded);
    assert!(Arc::ptr_eq(view.bodies().next().unwrap().1.mesh(), first.mesh()));
}

/// A style assignment for one side or both.
fn paint(writer: &mut Writer, side: &str, [r, g, b]: [u8; 3], transparency: f64) -> u64 {
    let colour = writer.add(format!("COLOUR_RGB('',{r}.,{g}.,{b}.)"));
    let clear = writer.add(format!("SURFACE_STYLE_TRANSPARENT({transparency:?})"));
    let rendering = writer.add(format!(
        "SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#{colour},(#{clear}))"
    ));
    let style = writer.add(format!("SURFACE_SIDE_STYLE('',(#{rendering}))"));
    writer.add(format!("SURFACE_STYLE_USAGE(.{side}.,#{style})"))
}

fn assignment(writer: &mut Writer, usages: &[u64]) -> String {
    list([writer.add(format!("PRESENTATION_STYLE_ASSIGNMENT({})", list(usages.to_vec())))])
}

#[test]
fn faces_take_the_innermost_colour_with_its_sides_overrides_and_instances() {
    let mut writer = Writer::default();
    let (faces, solid, shape) = cube(&mut writer);
    let uses = [0.0, 20.0].map(|x| writer.instance(shape, DVec3::X * x));
    writer.product("pair", &uses);
    let [red, green, back, glass] = [
        ("BOTH", [1, 0, 0], 0.0),
        ("POSITIVE", [0, 1, 0], 0.0),
        ("NEGATIVE", [0, 0, 1], 0.0),
        ("BOTH", [1, 1, 0], 0.6),
    ]
    .map(|(side, colour, transparency)| paint(&mut writer, side, colour, transparency));
    let [red, two_sided, glass] =
        [&[red][..], &[green, back], &[glass]].map(|usages| assignment(&mut writer, usages));
    let whole = writer.add(format!("STYLED_ITEM('',{red},#{solid})"));
    writer.add(format!("OVER_RIDING_STYLED_ITEM('',{two_sided},#{},#{whole})", faces[1]));
    writer.add(format!(
        "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',{glass},#{},#{whole},(#{}))",
        faces[2], uses[1]
    ));
    let scene = meshed(&sound(&writer), SceneOptions::new());
    let sides = |body: usize, face: usize| {
        let style = &scene.bodies().nth(body).unwrap().1.styles()[face];
        [style.front, style.back]
    };
    let red = Colour::rgb(255, 0, 0);
    assert_eq!([sides(0, 0), sides(0, 2), sides(1, 0)], [[red; 2]; 3]);
    assert_eq!(sides(0, 1), [Colour::rgb(0, 255, 0), Colour::rgb(0, 0, 255)]);
    assert_eq!(sides(1, 2), [Colour { a: 102, ..Colour::rgb(255, 255, 0) }; 2]);
}

#[test]
fn a_wireframe_has_its_own_colours_only_in_a_shaded_picture() {
    let mut writer = Writer::default();
    writer.data += "#100=POLYLINE('',(<0,0,0>,<1,0,0>)); #101=POLYLINE('',(<0,1,0>,<1,1,1>));
        #102=GEOMETRIC_CURVE_SET('',(#100,#101)); #103=STYLED_ITEM('',(#22),#102);
        #104=OVER_RIDING_STYLED_ITEM('',(#20),#101,#103);";
    writer.product("wires", &[102]);
    let colours = |preset| {
        let fixture = Fixture::with(&portable().preset(preset), "", &writer.data);
        [100, 101].map(|id| fixture.item(id).colour().unwrap())
    };
    assert_eq!(colours(Preset::NEWEST), [Colour::rgb(255, 0, 0), Colour::BLACK]);
    assert_eq!(colours(Preset::V0_1), [Colour::rgb(140, 140, 140); 2]);
}

#[test]
fn an_invisible_solid_stays_invisible_unless_it_is_asked_for() {
    let mut writer = Writer::default();
    let solids = [0.0, 20.0].map(|x| {
        let faces = writer.cuboid(dvec3(x, 0.0, 0.0), dvec3(x + 10.0, 10.0, 10.0));
        writer.solid(&faces)
    });
    writer.product("two", &solids);
    let styled = writer.add(format!("STYLED_ITEM('',(#29),#{})", solids[1]));
    writer.add(format!("INVISIBILITY((#{styled}))"));
    let document = sound(&writer);
    let right = |options| measure(&meshed(&document, options)).bounds.max.x;
    assert_eq!([false, true].map(|all| right(SceneOptions::new().show_hidden(all))), [10.0, 30.0]);
}

#[test]
fn the_library_draws_wire_until_it_is_asked_for_more() {
    let mut writer = Writer::default();
    pin(&mut writer);
    let plain = Fixture::with(&OpenOptions::new(), "", &writer.data).scene;
    assert_eq!((plain.part_style(), plain.bodies().len()), (PartStyle::Wire, 0));
    let solid = Fixture::with(&portable(), "", &writer.data).scene;
    assert_eq!((solid.part_style(), solid.bodies().len()), (PartStyle::Shaded, 1));
}

#[test]
fn a_close_up_is_meshed_to_half_a_pixel() {
    let mut writer = Writer::default();
    pin(&mut writer);
    let document = sound(&writer);
    let diagonal = dvec3(10.0, 10.0, 8.0).length();
    for pixels in [500.0, 5000.0, 50_000.0] {
        let scene = meshed(&document, SceneOptions::new().part_pixels(pixels));
        let (_, body) = scene.bodies().next().unwrap();
        let chords = body.mesh().faces()[1].triangles().len() as f64 / 2.0;
        let half_angle = PI / chords;
        assert!(half_angle <= 0.125 && 5.0 * (1.0 - half_angle.cos()) * pixels / diagonal <= 0.5);
    }
}

#[test]
fn the_nearest_face_is_picked_and_hides_the_edges_behind_it() {
    let mut writer = Writer::default();
    let faces = pin(&mut writer);
    let scene = Fixture::with(&portable(), "", &writer.data).scene;
    let parallel = Camera::looking(DVec3::ZERO, dvec3(0.0, 2.0, -1.0), DVec3::Z);
    let mut appearance = Appearance::default();
    for camera in [parallel, parallel.with_eye_distance(60.0)] {
        let viewport = Viewport::fitting(camera, scene.frame(&camera), [800, 800]);
        let pixel = |x, y, z| viewport.project(dvec3(x, y, z)).unwrap();
        appearance.part = true;
        let side = scene.pick_face(&viewport, &appearance, pixel(3.0, -4.0, 2.0)).unwrap();
        assert_eq!(side.id, InstanceId(faces[1]));
        assert_near(side.point.to_array(), [3.0, -4.0, 2.0], 0.03);
        assert_near(side.normal.to_array(), [0.6, -0.8, 0.0], 0.01);
        let surface = scene.body(side.body).unwrap().surface(side.face);
        assert!(matches!(surface, Some(FaceSurface::Cylinder { radius: 5.0, .. })), "{surface:?}");
        let head = scene.pick_face(&viewport, &appearance, pixel(1.0, 1.0, 8.0)).unwrap();
        assert_eq!(head.id, InstanceId(faces[2]));
        assert_eq!(scene.pick_face(&viewport, &appearance, pixel(5.2, 0.0, 4.0)), None);

        let [near, far] = [-4.0, 4.0].map(|y| pixel(3.0, y, 0.0));
        assert!(scene.pick(&viewport, &appearance, near, 3.0).is_some());
        assert!(scene.snap(&viewport, &appearance, near, 3.0).is_some());
        assert_eq!(scene.pick(&viewport, &appearance, far, 3.0), None);
        assert_eq!(scene.snap(&viewport, &appearance, far, 3.0), None);
        appearance.part = false;
        assert_eq!(scene.pick_face(&viewport, &appearance, pixel(1.0, 1.0, 8.0)), None);
    }
}

#[test]
fn a_scene_is_whole_or_an_error() {
    let (mut writer, progress) = (Writer::default(), Progress::default());
    pin(&mut writer);
    let document = Fixture::with(&portable().progress(progress.clone()), "", &writer.data).document;
    let (view, shaded) =
        (document.default_view(), SceneOptions::new().part_style(PartStyle::Shaded));
    assert_eq!(document.try_scene(view, &shaded).unwrap().bodies().len(), 1);
    let other = newest().read(callout_samples::ALL[0].bytes).unwrap();
    assert!(matches!(document.try_scene(other.default_view(), &shaded), Err(Error::Argument(_))));
    // A made-up view of another document has the same number and name.
    let twin = sound(&writer);
    assert!(matches!(document.try_scene(twin.default_view(), &shaded), Err(Error::Argument(_))));
    progress.cancel();
    assert!(matches!(document.try_scene(view, &shaded), Err(Error::Cancelled)));
    assert!(matches!(document.part_scene(&shaded), Err(Error::Cancelled)));
}
