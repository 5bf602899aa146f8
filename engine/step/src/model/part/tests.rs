use std::f64::consts::{PI, TAU};

use callout_core::diagnostic::Code;
use callout_core::geometry::Bounds;
use callout_core::geometry::Camera;
use callout_core::id::InstanceId;
use callout_core::solid::Line;
use glam::{DAffine3, DVec3, dvec3};

use super::*;
use crate::model::fixture::{Fixture, assert_near};

/// Outlines end where they cross the chords of a border.
const OUTLINE_ERROR: f64 = 3e-3;

/// Writes topology, numbering it from #1000.
#[derive(Default)]
struct Writer {
    data: String,
    count: u64,
}

impl Writer {
    fn add(&mut self, instance: String) -> u64 {
        self.count += 1;
        self.data += &format!("#{}={instance};\n", 1000 + self.count);
        1000 + self.count
    }

    fn point(&mut self, [x, y, z]: [f64; 3]) -> u64 {
        self.add(format!("CARTESIAN_POINT('',({x:?},{y:?},{z:?}))"))
    }

    fn vertex(&mut self, at: [f64; 3]) -> u64 {
        let point = self.point(at);
        self.add(format!("VERTEX_POINT('',#{point})"))
    }

    /// An edge that runs anticlockwise about the z axis, at the height `z`.
    fn arc(&mut self, radius: f64, z: f64, [from, to]: [u64; 2]) -> u64 {
        let centre = self.point([0.0, 0.0, z]);
        let axes = self.add(format!("AXIS2_PLACEMENT_3D('',#{centre},$,$)"));
        let circle = self.add(format!("CIRCLE('',#{axes},{radius:?})"));
        self.add(format!("EDGE_CURVE('',#{from},#{to},#{circle},.T.)"))
    }

    fn ring(&mut self, radius: f64, z: f64) -> u64 {
        let vertex = self.vertex([radius, 0.0, z]);
        self.arc(radius, z, [vertex; 2])
    }

    fn line(&mut self, [from, to]: [u64; 2]) -> u64 {
        let vector = self.add("VECTOR('',#903,1.)".into());
        let line = self.add(format!("LINE('',#900,#{vector})"));
        self.add(format!("EDGE_CURVE('',#{from},#{to},#{line},.T.)"))
    }

    fn face(&mut self, surface: &str, loops: &[&[(u64, bool)]]) -> u64 {
        let mut bounds = Vec::new();
        for edges in loops {
            let mut oriented = Vec::new();
            for &(edge, forwards) in *edges {
                let sense = if forwards { 'T' } else { 'F' };
                oriented.push(self.add(format!("ORIENTED_EDGE('',*,*,#{edge},.{sense}.)")));
            }
            let ring = self.add(format!("EDGE_LOOP('',{})", list(&oriented)));
            bounds.push(self.add(format!("FACE_BOUND('',#{ring},.T.)")));
        }
        let surface = self.add(surface.into());
        self.add(format!("ADVANCED_FACE('',{},#{surface},.T.)", list(&bounds)))
    }

    /// The part of the shell #1.
    fn shell(&self, faces: &[u64]) -> Part {
        let (part, codes) = of_item(&format!("#1=OPEN_SHELL('',{}); {}", list(faces), self.data));
        assert_eq!(codes, []);
        part
    }
}

/// The lines of a part's wire picture.
pub(super) trait Wire {
    fn wire(&self) -> Vec<Line>;
    fn outlines(&self, camera: &Camera) -> Vec<Line>;
}

impl Wire for Part {
    fn wire(&self) -> Vec<Line> {
        self.edges().collect()
    }

    fn outlines(&self, camera: &Camera) -> Vec<Line> {
        self.placed.iter().flat_map(|placed| placed.outlines(camera)).collect()
    }
}

fn list(ids: &[u64]) -> String {
    format!("({})", ids.iter().map(|id| format!("#{id}")).collect::<Vec<_>>().join(","))
}

fn codes(diagnostics: &Diagnostics) -> Vec<Code> {
    diagnostics.as_slice().iter().map(|diagnostic| diagnostic.code).collect()
}

fn of_item(data: &str) -> (Part, Vec<Code>) {
    let (file, mut diagnostics) = (Fixture::new(data), Diagnostics::default());
    let part = read_item(file.at(1), Units::default(), &Limits::default(), &mut diagnostics);
    (part, codes(&diagnostics))
}

fn length(edges: &[Line]) -> f64 {
    edges.iter().map(|edge| edge.path.length()).sum()
}

fn bounds(edges: &[Line]) -> Bounds {
    edges.iter().fold(Bounds::EMPTY, |bounds, edge| bounds.union(edge.path.bounds()))
}

fn along(direction: DVec3) -> Camera {
    Camera::looking(DVec3::ZERO, direction, dvec3(0.0, 0.1, 1.0))
}

#[track_caller]
fn assert_outline(part: &Part, camera: Camera, expected: f64) {
    let found = length(&part.outlines(&camera));
    assert!((found - expected).abs() <= OUTLINE_ERROR * expected, "{found} is not {expected}");
}

const CYLINDER: &str = "CYLINDRICAL_SURFACE('',#904,5.)";

/// A tube 10 long as two halves that meet at ±x, and the half towards +y.
fn halves(writer: &mut Writer) -> [u64; 2] {
    let [a, b, c, d] = [[5.0, 0.0, 0.0], [-5.0, 0.0, 0.0], [5.0, 0.0, 10.0], [-5.0, 0.0, 10.0]]
        .map(|at| writer.vertex(at));
    let (right, left) = (writer.line([a, c]), writer.line([b, d]));
    [([a, b], [c, d], left, right), ([b, a], [d, c], right, left)].map(|(low, high, up, down)| {
        let (low, high) = (writer.arc(5.0, 0.0, low), writer.arc(5.0, 10.0, high));
        writer.face(CYLINDER, &[&[(low, true), (up, true), (high, false), (down, false)]])
    })
}

#[test]
fn the_halves_of_a_tube_show_no_seams_and_two_outlines_from_every_side() {
    let mut writer = Writer::default();
    let faces = halves(&mut writer);
    let tube = writer.shell(&faces);
    assert!((length(&tube.wire()) - 20.0 * PI).abs() < 1e-9);
    assert!([faces[0], 1].iter().all(|&id| tube.wire()[0].geometry.contains(&InstanceId(id))));
    for direction in [DVec3::X, DVec3::Y, DVec3::NEG_Y, dvec3(1.0, 2.0, 3.0)] {
        assert_outline(&tube, along(direction), 20.0);
    }
    assert!(tube.outlines(&along(DVec3::Z)).is_empty());
}

#[test]
fn half_a_tube_keeps_its_sides_and_has_one_outline() {
    let mut writer = Writer::default();
    let [face, _] = halves(&mut writer);
    let half = writer.shell(&[face]);
    assert_eq!(half.wire().len(), 4);
    let outlines = half.outlines(&along(DVec3::X));
    let found = bounds(&outlines);
    assert_eq!(outlines[0].id, InstanceId(face));
    assert_near(found.min.with_x(0.0), [0.0, 5.0, 0.0]);
    assert_near(found.max.with_x(0.0), [0.0, 5.0, 10.0]);
}

#[test]
fn a_window_breaks_the_outline() {
    let mut writer = Writer::default();
    let [a, b, c, d] = [[3.0, 4.0, 2.0], [-3.0, 4.0, 2.0], [3.0, 4.0, 5.0], [-3.0, 4.0, 5.0]]
        .map(|at| writer.vertex(at));
    let window = [
        (writer.line([a, c]), true),
        (writer.arc(5.0, 5.0, [c, d]), true),
        (writer.line([b, d]), false),
        (writer.arc(5.0, 2.0, [a, b]), false),
    ];
    let (low, high) = (writer.ring(5.0, 0.0), writer.ring(5.0, 10.0));
    let face = writer.face(CYLINDER, &[&[(low, true)], &[(high, false)], &window]);
    let tube = writer.shell(&[face]);
    assert_outline(&tube, along(DVec3::X), 17.0);
    assert_outline(&tube, along(DVec3::Y), 20.0);
}

#[test]
fn a_spline_that_is_a_cylinder_has_an_outline() {
    let mut writer = Writer::default();
    let rows = [[5.0, 0.0], [5.0, 5.0], [0.0, 5.0]]
        .map(|[x, y]| list(&[0.0, 10.0].map(|z| writer.point([x, y, z]))));
    let (quarter, _) = of_item(&format!(
        "#1=(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,({}),.UNSPECIFIED.,.F.,.F.,.F.)BEZIER_SURFACE()
             RATIONAL_B_SPLINE_SURFACE(((1.,1.),(0.70710678,0.70710678),(1.,1.)))SURFACE()); {}",
        rows.join(","),
        writer.data
    ));
    assert!((length(&quarter.wire()) - (20.0 + 5.0 * PI)).abs() < 1e-3);
    assert_outline(&quarter, along(dvec3(1.0, -1.0, 0.0)), 10.0);
    assert_outline(&quarter, along(dvec3(1.0, 1.0, 0.0)), 0.0);
}

#[test]
fn a_face_on_a_patch_of_a_sphere_stays_on_the_patch_whatever_its_sense() {
    for forwards in [true, false] {
        let mut writer = Writer::default();
        let rim = writer.ring(4.0, 3.0);
        let (from, to) = (writer.point([5.0, 0.0, 0.0]), writer.point([0.0, 0.0, 5.0]));
        let axes = writer.add("AXIS2_PLACEMENT_3D('',#900,#902,#901)".into());
        let circle = writer.add(format!("CIRCLE('',#{axes},5.)"));
        let arc =
            writer.add(format!("TRIMMED_CURVE('',#{circle},(#{from}),(#{to}),.F.,.CARTESIAN.)"));
        let axis = writer.add("AXIS1_PLACEMENT('',#900,#903)".into());
        let face = writer
            .face(&format!("SURFACE_OF_REVOLUTION('',#{arc},#{axis})"), &[&[(rim, forwards)]]);
        assert_outline(&writer.shell(&[face]), along(DVec3::Y), 10.0 * 0.6f64.acos());
    }
}

#[test]
fn a_cones_outline_runs_to_its_apex() {
    let mut writer = Writer::default();
    let base = writer.ring(3.0, 0.0);
    let cone = format!("CONICAL_SURFACE('',#904,3.,{:?})", 0.75f64.atan());
    let face = writer.face(&cone, &[&[(base, false)]]);
    let cone = writer.shell(&[face]);
    assert_outline(&cone, along(DVec3::Y), 10.0);
    assert_near(bounds(&cone.outlines(&along(DVec3::Y))).min.with_y(0.0), [-3.0, 0.0, -4.0]);
    assert!(cone.outlines(&along(dvec3(0.5, 0.0, 1.0))).is_empty());
}

#[test]
fn the_sense_of_its_border_tells_which_cap_of_a_sphere_is_meant() {
    for (forwards, sweep) in [(true, 2.0 * 0.6f64.acos()), (false, TAU - 2.0 * 0.6f64.acos())] {
        let mut writer = Writer::default();
        let rim = writer.ring(4.0, 3.0);
        let face = writer.face("SPHERICAL_SURFACE('',#904,5.)", &[&[(rim, forwards)]]);
        assert_outline(&writer.shell(&[face]), along(DVec3::Y), 5.0 * sweep);
    }
}

#[test]
fn in_perspective_a_ball_shows_a_smaller_circle() {
    let (ball, _) = of_item("#1=SPHERICAL_SURFACE('',#904,3.);");
    assert!(ball.wire().is_empty() && !ball.is_empty());
    assert_outline(&ball, along(DVec3::X).with_eye_distance(5.0), TAU * 2.4);
    assert_outline(&ball, along(DVec3::X).with_eye_distance(2.0), 0.0);
}

#[test]
fn a_ring_shows_its_equators_from_above_and_its_tube_from_the_side() {
    let (ring, _) = of_item("#1=TOROIDAL_SURFACE('',#904,10.,2.);");
    assert_outline(&ring, along(DVec3::Z), TAU * (12.0 + 8.0));
    let flat = DAffine3::from_scale(dvec3(0.0, 1.0, 1.0));
    let side = ring.outlines(&along(DVec3::X)).remove(0).path.transformed(&flat);
    assert!((side.length() / (4.0 * 20.0 + 2.0 * TAU * 2.0) - 1.0).abs() < OUTLINE_ERROR);
}

#[test]
fn a_fillets_outline_stays_between_its_edges() {
    let mut writer = Writer::default();
    let (low, high) = (writer.ring(12.0, 0.0), writer.ring(10.0, 2.0));
    let face = writer.face("TOROIDAL_SURFACE('',#904,10.,2.)", &[&[(low, true)], &[(high, false)]]);
    let found = bounds(&writer.shell(&[face]).outlines(&along(DVec3::Y)));
    assert!(found.min.z.abs() < 1e-2 && (found.max.z - 2.0).abs() < 1e-2, "{found:?}");
    assert!((found.size().x - 24.0).abs() < 1e-2, "{found:?}");
}

#[test]
fn a_border_that_falls_between_two_steps_still_ends_the_outline() {
    let (quarter, _) = of_item(&format!(
        "#1=RECTANGULAR_TRIMMED_SURFACE('',#2,{:?},{PI:?},-1.,1.,.T.,.T.);
         #2=TOROIDAL_SURFACE('',#904,10.,2.);",
        PI / 2.0
    ));
    assert_outline(&quarter, along(DVec3::Z), 6.0 * PI);
}

#[test]
fn a_dome_on_a_lemon_is_the_small_side_whatever_its_sense() {
    for forwards in [true, false] {
        let mut writer = Writer::default();
        let rim = writer.ring(1.0, 12.0);
        let face = writer.face("TOROIDAL_SURFACE('',#904,4.,13.)", &[&[(rim, forwards)]]);
        let found = bounds(&writer.shell(&[face]).outlines(&along(DVec3::Y)));
        assert!((found.min.z - 12.0).abs() < 1e-2, "{found:?}");
        assert!((found.max.z - 153f64.sqrt()).abs() < 0.02, "{found:?}");
    }
}

#[test]
fn a_bad_edge_costs_only_itself_and_its_faces_outline() {
    let mut writer = Writer::default();
    let low = writer.ring(5.0, 0.0);
    let face = writer.face(CYLINDER, &[&[(low, true)], &[(77, false)]]);
    let (part, codes) = of_item(&format!("#1=OPEN_SHELL('',(#{face},#1)); {}", writer.data));
    assert_eq!((part.wire().len(), codes), (1, vec![Code::Reference, Code::Cycle]));
    assert!(part.outlines(&along(DVec3::X)).is_empty());
}

#[test]
fn facets_in_one_plane_show_no_edge_between_them() {
    let mut writer = Writer::default();
    let [a, b, c, d, e] = [[0., 0., 0.], [3., 0., 0.], [3., 4., 0.], [0., 4., 0.], [0., 0., -4.]]
        .map(|at| writer.point(at));
    let faces = [[a, b, c], [a, c, d], [b, a, e]].map(|corners| {
        let ring = writer.add(format!("POLY_LOOP('',{})", list(&corners)));
        let bound = writer.add(format!("FACE_OUTER_BOUND('',#{ring},.T.)"));
        writer.add(format!("FACE('',(#{bound}))"))
    });
    assert_eq!(length(&writer.shell(&faces).wire()), 14.0 + 9.0);
}

/// A roof of two gentle slopes, 6 long and 10 wide in plan, as one tessellated face.
const ROOF: &str = "#2=COMPLEX_TRIANGULATED_FACE('',#3,6,(),$,(),((1,2,3,4,5,6)),());
    #3=COORDINATES_LIST('',6,((0.,0.,0.),(0.,6.,0.),(5.,0.,1.),(5.,6.,1.),(10.,0.,0.),(10.,6.,0.)));";

#[test]
fn a_gentle_bend_in_a_mesh_shows_only_as_an_outline() {
    let (roof, _) = of_item(&format!("#1=TESSELLATED_SHELL('',(#2),$); {ROOF}"));
    assert!((length(&roof.wire()) - (12.0 + 4.0 * 26f64.sqrt())).abs() < 1e-9);
    assert_outline(&roof, along(DVec3::X), 6.0);
    assert_outline(&roof, along(DVec3::Z), 0.0);
}

/// The product #n has the definition #n1 and the representation #n0, in millimetres (#5) or
/// inches (#6). #7 is a line from the origin to x = 1, and #8 a placement at x = 100, turned to y.
fn products(shapes: &[(u64, &str, u64)], rest: &str) -> Fixture {
    let product = |&(n, items, context): &(u64, &str, u64)| {
        format!(
            "#{n}=PRODUCT('','','',()); #{n}2=PRODUCT_DEFINITION_FORMATION('','',#{n});
             #{n}1=PRODUCT_DEFINITION('','',#{n}2,$); #{n}3=PRODUCT_DEFINITION_SHAPE('','',#{n}1);
             #{n}0=SHAPE_REPRESENTATION('',({items}),#{context});
             #{n}4=SHAPE_DEFINITION_REPRESENTATION(#{n}3,#{n}0);"
        )
    };
    Fixture::new(&format!(
        "{} {rest}
         #5=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#51))REPRESENTATION_CONTEXT('',''));
         #6=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#61))REPRESENTATION_CONTEXT('',''));
         #51=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
         #61=(CONVERSION_BASED_UNIT('inch',#62)LENGTH_UNIT()NAMED_UNIT($));
         #62=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#51);
         #7=POLYLINE('',(#900,#71)); #71=CARTESIAN_POINT('',(1.,0.,0.));
         #8=AXIS2_PLACEMENT_3D('',#81,#903,#902); #81=CARTESIAN_POINT('',(100.,0.,0.));",
        shapes.iter().map(product).collect::<String>()
    ))
}

fn shown(file: &Fixture, representation: u64, hidden: u64) -> (Part, Vec<Code>) {
    let (assembly, mut diagnostics) = (Assembly::new(&file.0), Diagnostics::default());
    let mut limits = Limits::default();
    limits.items = 10_000;
    let part =
        assembly.part(file.at(representation), &limits, &|id| id.0 == hidden, &mut diagnostics);
    (part, codes(&diagnostics))
}

#[test]
fn a_component_is_placed_whichever_way_round_its_relationship_is_written() {
    for (ends, items) in
        [("#200,#100", "#904,#8"), ("#100,#200", "#8,#904"), ("#200,#100", "#8,#904")]
    {
        let file = products(
            &[(10, "#8", 5), (20, "#904", 6)],
            &format!(
                "#30=SHAPE_REPRESENTATION('',(#7),#6);
                 #31=SHAPE_REPRESENTATION_RELATIONSHIP('','',#30,#200);
                 #32=(REPRESENTATION_RELATIONSHIP('','',{ends})
                      REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#33)
                      SHAPE_REPRESENTATION_RELATIONSHIP());
                 #33=ITEM_DEFINED_TRANSFORMATION('','',{items});
                 #34=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#32,#35);
                 #35=PRODUCT_DEFINITION_SHAPE('','',#36);
                 #36=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#101,#201,$);"
            ),
        );
        let assembly = Assembly::new(&file.0);
        assert_eq!(assembly.roots(), [InstanceId(100)]);
        let [frame] = assembly.placements(InstanceId(30))[..] else { panic!("one placement") };
        assert_near(frame.transform_point3(DVec3::X), [100.0, 1.0, 0.0]);

        let [edge] = &shown(&file, 100, 0).0.wire()[..] else { panic!("one edge") };
        assert_near(edge.path.pen().unwrap(), [100.0, 25.4, 0.0]);
        assert!([10, 20, 30, 36].iter().all(|&id| edge.geometry.contains(&InstanceId(id))));
        assert_near(bounds(&shown(&file, 200, 0).0.wire()).max, [25.4, 0.0, 0.0]);
        assert!(shown(&file, 100, 36).0.is_empty() && shown(&file, 100, 7).0.is_empty());
    }
}

#[test]
fn an_edge_is_shown_once_for_each_mapping() {
    let file = products(
        &[(10, "#31,#32", 6), (20, "#7,#7", 5)],
        "#30=REPRESENTATION_MAP(#904,#200); #31=MAPPED_ITEM('',#30,#904); #32=MAPPED_ITEM('',#30,#8);",
    );
    let (part, codes) = shown(&file, 100, 0);
    assert_eq!((part.wire().len(), codes), (2, vec![]));
    assert_near(part.wire()[1].path.pen().unwrap(), [2540.0, 1.0, 0.0]);
}

#[test]
fn an_assembly_that_holds_itself_is_shown_once() {
    let file = products(
        &[(10, "#7,#31", 5)],
        "#30=REPRESENTATION_MAP(#904,#100); #31=MAPPED_ITEM('',#30,#8);",
    );
    assert_eq!(Assembly::new(&file.0).roots(), [InstanceId(100)]);
    let (part, codes) = shown(&file, 100, 0);
    assert_eq!((part.wire().len(), codes), (1, vec![Code::Cycle]));
}

#[test]
fn an_assembly_that_doubles_at_each_level_meets_the_limit() {
    let level = |i: u64| {
        let (map, next) = (2000 + i * 10, 2013 + i * 10);
        format!(
            "#{map}=REPRESENTATION_MAP(#904,#{next});
             #{}=MAPPED_ITEM('',#{map},#8); #{}=MAPPED_ITEM('',#{map},#904);
             #{}=SHAPE_REPRESENTATION('',(#{0},#{1}),#5);",
            map + 1,
            map + 2,
            map + 3
        )
    };
    let levels: String = (0..40).map(level).collect();
    let file = products(&[], &format!("{levels} #2403=SHAPE_REPRESENTATION('',(#7),#5);"));
    let (part, codes) = shown(&file, 2003, 0);
    assert!(part.wire().len() < 10_000 && codes == [Code::Limit]);
}

#[test]
fn a_tessellated_copy_is_not_drawn_but_lends_its_names() {
    for link in ["$", "#9"] {
        let file = products(
            &[(10, "#1,#9", 5)],
            &format!(
                "#1=TESSELLATED_SHELL('',(#2),{link}); {ROOF} #9=POLYLINE('',(#900,#91));
                 #91=CARTESIAN_POINT('',(10.,6.,0.));"
            ),
        );
        let [edge] = &shown(&file, 100, 0).0.wire()[..] else { panic!("one edge") };
        assert!(edge.id.0 == 9 && edge.geometry.contains(&InstanceId(1)));
        assert_eq!(shown(&file, 100, 9).0.wire()[0].id, InstanceId(2));
    }
}
