//! Terminators, markers, curve fonts and other symbols.

use callout_engine::{Code, Colour, Status};

use crate::fixture::{Fixture, assert_near, bounds, file, portable};

const TERMINATORS: [&str; 14] = [
    "filled arrow",
    "unfilled arrow",
    "blanked arrow",
    "open arrow",
    "filled triangle",
    "unfilled triangle",
    "blanked triangle",
    "filled box",
    "blanked box",
    "filled dot",
    "blanked dot",
    "dimension origin",
    "slash",
    "integral symbol",
];

/// A curve #102 from (0, 0) to (30, 0), with the terminator #104 of size 6 at `target`.
fn ended(curve: &str, definition: &str, target: &str) -> String {
    let terminator = match curve {
        "DIMENSION_CURVE" => "DIMENSION_CURVE_TERMINATOR('',(#26),#105,#102,.TARGET.)",
        "LEADER_CURVE" => "LEADER_TERMINATOR('',(#26),#105,#102)",
        _ => "TERMINATOR_SYMBOL('',(#26),#105,#102)",
    };
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=DRAUGHTING_CALLOUT('',(#104,#102));
         #102={curve}('',(#20),#103);#103=POLYLINE('',(<0,0>,<30,0>));#104={terminator};
         #105=DEFINED_SYMBOL('',#106,#107);#106={definition};#107=SYMBOL_TARGET('',{target},6.,6.);"
    )
}

fn named(name: &str) -> String {
    format!("PRE_DEFINED_TERMINATOR_SYMBOL('{name}')")
}

/// A curve #101 along x from 0 to 30, in the style #104.
fn styled(style: &str) -> String {
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_CURVE_OCCURRENCE('',(#103),#102);
         #102=POLYLINE('',(<0,0>,<30,0>));#103=PRESENTATION_STYLE_ASSIGNMENT((#104));#104={style};"
    )
}

fn with_font(font: &str) -> String {
    styled(&format!("CURVE_STYLE('',#105,POSITIVE_LENGTH_MEASURE(0.2),#11);#105={font}"))
}

/// A point #101 at (10, 20) with a marker 4 wide.
fn marked(marker: &str, more: &str) -> String {
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_POINT_OCCURRENCE('',(#103),<10,20>);
         #103=PRESENTATION_STYLE_ASSIGNMENT((#104));#104=POINT_STYLE('',{marker},POSITIVE_LENGTH_MEASURE(4.),#12);{more}"
    )
}

/// A shape #201 that is 2 long and 1 wide, with its tip at the origin.
const BARBS: &str =
    "#200=REPRESENTATION_MAP(@<0,0>,#201);#201=SHAPE_REPRESENTATION('barbs',(#202),#1);
    #202=POLYLINE('',(<-2,0.5>,<0,0>,<-2,-0.5>));";

#[test]
fn the_fourteen_terminators_are_fourteen_pictures() {
    let picture = |name| {
        Fixture::new(&ended("LEADER_CURVE", &named(name), "@<30,0>")).ink([20.0, -5.0, 35.0, 5.0])
    };
    let pictures: std::collections::HashSet<_> =
        TERMINATORS.map(|name| picture(name).picture.pixels().to_vec()).into();
    assert_eq!(pictures.len(), 14);
}

#[test]
fn terminators_have_their_sizes_and_origins() {
    for (name, expected) in [
        ("filled arrow", [24.0, -1.0, 30.0, 1.0]),
        ("filled triangle", [24.804, -3.0, 30.0, 3.0]),
        ("filled box", [27.0, -3.0, 33.0, 3.0]),
        ("filled dot", [27.0, -3.0, 33.0, 3.0]),
        // Outlines take the curve's width of 0.2.
        ("slash", [26.9, -3.1, 33.1, 3.1]),
    ] {
        Fixture::new(&ended("LEADER_CURVE", &named(name), "@<30,0>")).assert_bounds(104, expected);
    }
}

#[test]
fn blanked_terminators_hide_the_curve_and_unfilled_ones_do_not() {
    let shows_curve = |name| {
        Fixture::new(&ended("LEADER_CURVE", &named(name), "@<30,0>"))
            .ink([20.0, -5.0, 35.0, 5.0])
            .at(28.0, 0.0)
    };
    for name in ["blanked arrow", "blanked triangle", "blanked box", "blanked dot"] {
        assert!(!shows_curve(name), "{name}");
    }
    for name in ["unfilled arrow", "unfilled triangle", "dimension origin"] {
        assert!(shows_curve(name), "{name}");
    }
}

#[test]
fn at_an_end_a_terminator_points_out_of_its_curve() {
    let arrow = |curve, target| Fixture::new(&ended(curve, &named("filled arrow"), target));
    arrow("LEADER_CURVE", "@<0,0>[0,1]").assert_bounds(104, [0.0, -1.0, 6.0, 1.0]);
    arrow("LEADER_CURVE", "@<30,0>[-1,0]").assert_bounds(104, [24.0, -1.0, 30.0, 1.0]);
    arrow("DIMENSION_CURVE", "@<30,0>[0,1]").assert_bounds(104, [24.0, -1.0, 30.0, 1.0]);
    // An axis back along a dimension puts the arrow outside. Off the ends, the axis holds.
    arrow("DIMENSION_CURVE", "@<30,0>[-1,0]").assert_bounds(104, [30.0, -1.0, 36.0, 1.0]);
    arrow("PROJECTION_CURVE", "@<15,0>[0,1]").assert_bounds(104, [14.0, -6.0, 16.0, 0.0]);
}

#[test]
fn a_user_defined_terminator_is_scaled_and_turned_like_a_named_one() {
    let definition = "USER_DEFINED_TERMINATOR_SYMBOL('',#200,@<0,0>,'barbs')";
    let fixture = Fixture::new(&(ended("LEADER_CURVE", definition, "@<0,0>") + BARBS));
    fixture.assert_bounds(104, [0.0, -3.0, 12.0, 3.0]);
    assert_eq!(fixture.item(104).stroke().unwrap().width(), 0.2);
}

#[test]
fn the_seven_markers_are_the_same_by_type_and_by_name() {
    let mut pictures = std::collections::HashSet::new();
    for name in ["asterisk", "circle", "dot", "plus", "square", "triangle", "x"] {
        let kind = if name == "circle" { "RING".to_owned() } else { name.to_uppercase() };
        let by_type = Fixture::new(&marked(&format!("MARKER_TYPE(.{kind}.)"), ""));
        let by_name = Fixture::new(&marked(
            "#105",
            &format!("#105=PRE_DEFINED_POINT_MARKER_SYMBOL('{name}');"),
        ));
        let [left, _, right, _] = bounds(by_type.item(101));
        assert_near([left, right], [8.0, 12.0], 0.13);
        let [a, b] =
            [by_type, by_name].map(|f| f.ink([7.0, 17.0, 13.0, 23.0]).picture.pixels().to_vec());
        assert!(a == b, "{name}");
        pictures.insert(a);
    }
    assert_eq!(pictures.len(), 7);
    Fixture::new(&marked("#105", "#105=PRE_DEFINED_MARKER('DOT');"))
        .assert_bounds(101, [8.0, 18.0, 12.0, 22.0]);
}

#[test]
fn a_user_defined_marker_has_its_longer_side_scaled_to_the_size() {
    let fixture = Fixture::new(&marked(
        "#105",
        &format!("#105=USER_DEFINED_MARKER('',#200,@<0,0>,'barbs');{BARBS}"),
    ));
    fixture.assert_bounds(101, [6.0, 19.0, 10.0, 21.0]);
    assert_eq!(fixture.item(101).colour(), Some(Colour::rgb(255, 0, 0)));
}

#[test]
fn named_signs_are_centred_on_their_target() {
    for definition in [
        "PRE_DEFINED_DIMENSION_SYMBOL('counterbore')",
        "PRE_DEFINED_GEOMETRICAL_TOLERANCE_SYMBOL('position')",
        "PRE_DEFINED_SURFACE_CONDITION_SYMBOL('100')",
    ] {
        let fixture = Fixture::new(&format!(
            "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_SYMBOL_OCCURRENCE('',(#26),#102);
             #102=DEFINED_SYMBOL('',#103,#104);#103={definition};#104=SYMBOL_TARGET('',@<10,20>,5.,5.);"
        ));
        assert_near(fixture.item(101).bounds().centre().to_array(), [10.0, 20.0, 0.0], 0.01);
        assert!((3.0..15.0).contains(&fixture.item(101).bounds().size().x), "{definition}");
    }
}

#[test]
fn a_vector_style_ends_its_curve_in_either_order_of_attributes() {
    for (style, length) in [
        ("VECTOR_STYLE('',#14,POSITIVE_LENGTH_MEASURE(0.5),#12,'filled arrow')", 5.0),
        ("VECTOR_STYLE('filled arrow','',#14,POSITIVE_LENGTH_MEASURE(0.5),#12)", 5.0),
        (
            "(CURVE_STYLE('',#14,POSITIVE_LENGTH_MEASURE(0.1),#12)PRE_DEFINED_ITEM('filled arrow')
          PRE_DEFINED_SYMBOL()PRE_DEFINED_TERMINATOR_SYMBOL()VECTOR_STYLE())",
            2.5,
        ),
    ] {
        let fixture = Fixture::new(&styled(style));
        fixture.assert_bounds(101, [0.0, -length / 6.0, 30.0, length / 6.0]);
        assert_eq!(
            fixture.ink([20.0, -2.0, 32.0, 2.0]).colour(30.1 - length, length / 9.0),
            [255, 0, 0]
        );
    }
}

#[test]
fn curve_fonts_give_their_dashes() {
    let cases: [(&str, &[f64]); 9] = [
        ("DRAUGHTING_PRE_DEFINED_CURVE_FONT('dashed')", &[4.0, 1.5]),
        ("DRAUGHTING_PRE_DEFINED_CURVE_FONT('chain')", &[7.0, 1.0, 1.0, 1.0]),
        ("DRAUGHTING_PRE_DEFINED_CURVE_FONT('chain double dash')", &[7.0, 1.0, 1.0, 1.0, 1.0, 1.0]),
        ("DRAUGHTING_PRE_DEFINED_CURVE_FONT('DOTTED')", &[1.0, 1.0]),
        (
            "DRAUGHTING_PRE_DEFINED_CURVE_FONT('long dashed double-dotted')",
            &[12.0, 1.5, 0.25, 1.5, 0.25, 1.5],
        ),
        ("CURVE_STYLE_FONT('',(#106));#106=CURVE_STYLE_FONT_PATTERN(3.,2.)", &[3.0, 2.0]),
        ("CURVE_STYLE_FONT('',(#106));#106=CURVE_STYLE_FONT_PATTERN(1.,0.0001)", &[]),
        (
            "CURVE_STYLE_FONT_AND_SCALING('',#106,2.);#106=DRAUGHTING_PRE_DEFINED_CURVE_FONT('dashed')",
            &[8.0, 3.0],
        ),
        ("EXTERNALLY_DEFINED_CURVE_FONT(IDENTIFIER('dashed'),#17)", &[4.0, 1.5]),
    ];
    for (font, dashes) in cases {
        assert_eq!(
            Fixture::new(&with_font(font)).item(101).stroke().unwrap().dashes(),
            dashes,
            "{font}"
        );
    }
}

#[test]
fn a_user_defined_curve_font_repeats_its_shape_once_in_each_period() {
    let font = format!(
        "USER_DEFINED_CURVE_FONT('',(#106),'',#200,@<9,0>);{BARBS}#106=CURVE_STYLE_FONT_PATTERN(6.,4.)"
    );
    let ink = Fixture::new(&with_font(&font)).ink([-1.0, -2.0, 42.0, 2.0]);
    ink.assert(
        &[[3.0, 0.0], [7.2, 0.45], [17.2, 0.45], [27.2, 0.45]],
        &[[6.5, 0.0], [12.0, 0.45], [37.2, 0.45]],
    );
}

#[test]
fn external_items_come_from_the_symbol_folder_else_a_stand_in_and_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let library = format!(
        "{BARBS}{}",
        with_font("CURVE_STYLE_FONT('',(#106));#106=CURVE_STYLE_FONT_PATTERN(9.,1.)")
    );
    std::fs::write(
        folder.path().join("lib.STP"),
        file("", &library.replace("MODEL(''", "MODEL('long'")),
    )
    .unwrap();
    let options = portable().symbols(&[folder.path()]).unwrap();

    let terminator = ended(
        "LEADER_CURVE",
        "EXTERNALLY_DEFINED_TERMINATOR_SYMBOL(IDENTIFIER('Barbs'),#17)",
        "@<30,0>",
    );
    let symbol =
        ended("LEADER_CURVE", "EXTERNALLY_DEFINED_SYMBOL(IDENTIFIER('barbs'),#17)", "@<30,0>");
    let marker = marked("#106", "#106=EXTERNALLY_DEFINED_MARKER(IDENTIFIER('barbs'),#17,'');");
    for (data, id, expected) in [
        (&terminator, 104, [18.0, -3.0, 30.0, 3.0]),
        (&symbol, 104, [18.0, -3.0, 30.0, 3.0]),
        (&marker, 101, [6.0, 19.0, 10.0, 21.0]),
    ] {
        Fixture::with(&options, "", data).assert_bounds(id, expected);
        let without = Fixture::faulty(data);
        assert_eq!(without.warnings(), [(Code::MissingSymbol, 106)]);
        assert_eq!(without.occurrence(id).status, Status::Drawn);
    }

    let font = with_font("EXTERNALLY_DEFINED_CURVE_FONT(IDENTIFIER('long'),#17)");
    assert_eq!(Fixture::with(&options, "", &font).item(101).stroke().unwrap().dashes(), [9.0, 1.0]);
    assert_eq!(Fixture::faulty(&font).warnings(), [(Code::MissingSymbol, 105)]);
}

#[test]
fn an_external_name_never_opens_a_path() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("barbs.stp");
    std::fs::write(&path, file("", BARBS)).unwrap();
    let name = path.display().to_string().replace('\\', "/");
    let definition = format!("EXTERNALLY_DEFINED_SYMBOL(IDENTIFIER('{name}'),#17)");
    assert_eq!(
        Fixture::faulty(&ended("LEADER_CURVE", &definition, "@<30,0>")).warnings(),
        [(Code::MissingSymbol, 106)]
    );
}
