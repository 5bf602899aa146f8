use std::f64::consts::{PI, SQRT_2, TAU};

use callout_core::diagnostic::Code;

use super::*;
use crate::model::fixture::{Fixture, assert_near};

/// #11 to #14 are the points of a circle of radius 2 on the axes, anticlockwise from +x.
fn fixture(data: &str) -> Fixture {
    Fixture::new(&format!(
        "{data} #10=CIRCLE('',#904,2.);
         #11=CARTESIAN_POINT('',(2.,0.)); #12=CARTESIAN_POINT('',(0.,2.));
         #13=CARTESIAN_POINT('',(-2.,0.)); #14=CARTESIAN_POINT('',(0.,-2.));
         #15=CARTESIAN_POINT('',(2.,2.)); #16=LINE('',#900,#17); #17=VECTOR('',#901,3.);"
    ))
}

fn drawn(data: &str) -> Path {
    path(fixture(data).at(1), &CurveOptions::default()).unwrap()
}

fn fault(data: &str) -> Code {
    path(fixture(data).at(1), &CurveOptions::default()).unwrap_err().code
}

#[track_caller]
fn assert_runs(path: &Path, start: [f64; 2], end: [f64; 2], length: f64) {
    assert_near(path.segments().next().unwrap().end(), [start[0], start[1], 0.0]);
    assert_near(path.segments().last().unwrap().end(), [end[0], end[1], 0.0]);
    assert!((path.length() / length - 1.0).abs() < 5e-5, "{} is not {length}", path.length());
}

fn is_closed(path: &Path) -> bool {
    path.pen().is_none()
}

#[test]
fn a_line_is_trimmed_in_steps_of_its_vector() {
    let line = drawn("#1=TRIMMED_CURVE('',#16,(2.0),(PARAMETER_VALUE(-1.)),.F.,.PARAMETER.);");
    assert_runs(&line, [6.0, 0.0], [-3.0, 0.0], 9.0);
    assert_eq!(fault("#1=LINE('',#900,#17);"), Code::Geometry);
}

#[test]
fn points_win_over_parameters() {
    let arc = drawn("#1=TRIMMED_CURVE('',#10,(1.57,#11),(#12,0.),.T.,.PARAMETER.);");
    assert_runs(&arc, [2.0, 0.0], [0.0, 2.0], PI);
}

#[test]
fn an_arc_obeys_its_sense_and_the_angle_unit() {
    let file = fixture("#1=TRIMMED_CURVE('',#10,(0.),(90.),.F.,.PARAMETER.);");
    let units = Units { millimetres: 1.0, radians: 1f64.to_radians() };
    let mut options = CurveOptions { units, ..CurveOptions::default() };
    assert_runs(&path(file.at(1), &options).unwrap(), [2.0, 0.0], [0.0, 2.0], 3.0 * PI);
    options.anticlockwise_arcs = true;
    assert_runs(&path(file.at(1), &options).unwrap(), [2.0, 0.0], [0.0, 2.0], PI);
}

#[test]
fn equal_or_rounded_trims_make_a_whole_circle() {
    for trims in ["(#12),(#12)", "(0.),(6.28319)", "(0.),(6.283185307)"] {
        let circle = drawn(&format!("#1=TRIMMED_CURVE('',#10,{trims},.T.,.UNSPECIFIED.);"));
        assert!(is_closed(&circle) && (circle.length() - 2.0 * TAU).abs() < 1e-6, "{trims}");
    }
}

#[test]
fn the_other_conics_have_the_standards_parameters() {
    let trimmed = |conic: &str, to: &str| {
        drawn(&format!("#1=TRIMMED_CURVE('',#2,(0.),({to}),.T.,.UNSPECIFIED.); #2={conic};"))
    };
    assert_runs(&trimmed("ELLIPSE('',#904,2.,1.)", "#13"), [2.0, 0.0], [-2.0, 0.0], 4.844_224);
    let length = SQRT_2 + 1f64.asinh();
    assert_runs(&trimmed("PARABOLA('',#904,1.)", "1."), [0.0, 0.0], [1.0, 2.0], length);
    let end = [1f64.cosh(), 1f64.sinh()];
    assert_runs(&trimmed("HYPERBOLA('',#904,1.,1.)", "1."), [1.0, 0.0], end, 1.317_189);
}

#[test]
fn a_clothoid_ends_where_the_fresnel_integrals_say() {
    let trimmed = |name: &str, to: f64| {
        drawn(&format!(
            "#1=TRIMMED_CURVE('',#2,(0.),({to:?}),.T.,.PARAMETER.); #2=CLOTHOID('{name}',#904,10.);"
        ))
    };
    let length = 10.0 * PI.sqrt();
    let [x, y] = [0.779_893_4 * length, 0.438_259_1 * length];
    assert_runs(&trimmed("", 1.0), [0.0, 0.0], [x, y], length);
    assert_runs(&trimmed("0", length), [0.0, 0.0], [x, y], length);
    assert_runs(&trimmed("1", length), [0.0, 0.0], [x, -y], length);
}

#[test]
fn a_closed_polyline_is_trimmed_across_its_join() {
    let trimmed = |trims: &str| {
        drawn(&format!(
            "#1=TRIMMED_CURVE('',#2,{trims},.UNSPECIFIED.); #2=POLYLINE('',(#11,#12,#13,#14,#11));"
        ))
    };
    let side = 2.0 * SQRT_2;
    assert_runs(&trimmed("(0.5),(#13),.T."), [1.0, 1.0], [-2.0, 0.0], 1.5 * side);
    assert_runs(&trimmed("(#14),(0.5),.T."), [0.0, -2.0], [1.0, 1.0], 1.5 * side);
    assert_runs(&trimmed("(#12),(#13),.F."), [0.0, 2.0], [-2.0, 0.0], 3.0 * side);
    assert_runs(&trimmed("(#14),(#11),.T."), [0.0, -2.0], [2.0, 0.0], side);
}

#[test]
fn a_composite_is_one_closed_contour_even_if_a_sense_is_wrong() {
    for sense in [".F.", ".T."] {
        let sector = drawn(&format!(
            "#1=COMPOSITE_CURVE('',(#2,#3,#4),.F.);
             #2=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#5); #5=POLYLINE('',(#900,#11));
             #3=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#6);
             #6=TRIMMED_CURVE('',#10,(#11),(#12),.T.,.CARTESIAN.);
             #4=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,{sense},#7); #7=POLYLINE('',(#900,#12));"
        ));
        assert!(is_closed(&sector) && sector.flatten(0.1).len() == 1);
        assert_runs(&sector, [0.0, 0.0], [0.0, 0.0], 4.0 + PI);
    }
}

#[test]
fn a_bezier_of_seven_points_is_two_cubics() {
    let curve =
        drawn("#1=BEZIER_CURVE('',3,(#11,#15,#12,#13,#14,#900,#15),.UNSPECIFIED.,.F.,.F.);");
    let [_, _, Segment::Cubic([a, b, c, d])] = curve.segments().collect::<Vec<_>>()[..] else {
        panic!("two cubics");
    };
    assert_near(a, [-2.0, 0.0, 0.0]);
    assert_near(b, [0.0, -2.0, 0.0]);
    assert_near(c, [0.0, 0.0, 0.0]);
    assert_near(d, [2.0, 2.0, 0.0]);
}

#[test]
fn implied_knots_follow_the_subtype() {
    let spline = |kind| drawn(&format!("#1={kind}('',2,(#11,#12,#13,#14),.UNSPECIFIED.,.F.,.F.);"));
    let ends = |path: Path| path.segments().map(|segment| segment.end()).collect::<Vec<_>>();
    let uniform = ends(spline("UNIFORM_CURVE"));
    assert_near(uniform[0], [1.0, 1.0, 0.0]);
    assert_near(uniform[2], [-1.0, -1.0, 0.0]);
    let clamped = ends(spline("QUASI_UNIFORM_CURVE"));
    assert_near(clamped[1], [-1.0, 1.0, 0.0]);
    assert_near(clamped[2], [0.0, -2.0, 0.0]);
}

const QUARTER: &str = "#2=(BOUNDED_CURVE()B_SPLINE_CURVE(2,(#11,#15,#12),.UNSPECIFIED.,.F.,.F.)
    B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,7.),.UNSPECIFIED.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()
    RATIONAL_B_SPLINE_CURVE((1.,0.70710678118655,1.))REPRESENTATION_ITEM(''));";

#[test]
fn a_rational_quadratic_trimmed_at_a_point_is_a_true_arc() {
    let arc = drawn(&format!(
        "#1=TRIMMED_CURVE('',#2,(#12),(#3),.F.,.CARTESIAN.); #3=CARTESIAN_POINT('',(1.6,1.2)); {QUARTER}"
    ));
    assert_runs(&arc, [0.0, 2.0], [1.6, 1.2], 2.0 * 0.6f64.acos());
    let Some(Segment::Arc(arc)) = arc.segments().last() else { panic!("an arc") };
    assert_near(arc.centre, [0.0; 3]);
}

#[test]
fn an_offset_lies_to_the_left() {
    let circle = drawn("#1=OFFSET_CURVE_2D('',#10,0.5,.F.);");
    assert_runs(&circle, [1.5, 0.0], [1.5, 0.0], 1.5 * TAU);
    let spline = drawn(&format!("#1=OFFSET_CURVE_3D('',#2,-1.,.F.,#903); {QUARTER}"));
    assert_runs(&spline, [3.0, 0.0], [0.0, 3.0], 1.5 * PI);
}

#[test]
fn a_replica_is_its_parent_transformed() {
    let replica = drawn(
        "#1=CURVE_REPLICA('',#10,#2);
         #2=CARTESIAN_TRANSFORMATION_OPERATOR_2D('','','',#902,$,#15,3.);",
    );
    assert_runs(&replica, [2.0, 8.0], [2.0, 8.0], 6.0 * TAU);
}

#[test]
fn a_slanted_pcurve_on_a_cylinder_is_a_helix() {
    let helix = drawn(
        "#1=PCURVE('',#2,#3); #2=CYLINDRICAL_SURFACE('',#904,5.);
         #3=DEFINITIONAL_REPRESENTATION('',(#4),$); #4=POLYLINE('',(#900,#15));",
    );
    assert_near(helix.pen().unwrap(), [5.0 * 2f64.cos(), 5.0 * 2f64.sin(), 2.0]);
    assert!((helix.length() - 104f64.sqrt()).abs() < 5e-4);
}

#[test]
fn bad_splines_say_what_is_wrong() {
    let spline = |degree: &str, knots: &str| {
        fault(&format!(
            "#1=B_SPLINE_CURVE_WITH_KNOTS('',{degree},(#11,#12,#13),.UNSPECIFIED.,.F.,.F.,{knots},.UNSPECIFIED.);"
        ))
    };
    assert_eq!(spline("1000000", "(3,3),(0.,1.)"), Code::Limit);
    assert_eq!(spline("2", "(3,4000000000),(0.,1.)"), Code::Geometry);
    assert_eq!(spline("2", "(3,3),(1.,0.)"), Code::Geometry);
    assert_eq!(spline("-1", "(3,3),(0.,1.)"), Code::Geometry);
}

#[test]
fn cycles_and_doubling_come_to_an_end() {
    assert_eq!(fault("#1=TRIMMED_CURVE('',#1,(0.),(1.),.T.,.PARAMETER.);"), Code::Cycle);
    let level = |i: u32| {
        let (curve, segment, next) = (100 + i, 200 + i, if i == 40 { 10 } else { 101 + i });
        format!(
            "#{curve}=COMPOSITE_CURVE('',(#{segment},#{segment}),.F.);
             #{segment}=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#{next});"
        )
    };
    let file = fixture(&(0..=40).map(level).collect::<String>());
    let mut limits = Limits::default();
    limits.items = 10_000;
    let options = CurveOptions { limits, ..CurveOptions::default() };
    assert_eq!(path(file.at(100), &options).unwrap_err().code, Code::Limit);
}
