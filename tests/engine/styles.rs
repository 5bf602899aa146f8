//! Styles, layers, invisibility, mapping and paint order.

use callout_engine::{Appearance, Code, Colour, InstanceId, Limits, Status};

use crate::fixture::{Fixture, bounds, portable};

const RED: Option<Colour> = Some(Colour::rgb(255, 0, 0));

/// The curve #200, and occurrences of it: black (#201), red (#202) and with the null style (#203).
fn model(items: &str, more: &str) -> String {
    let occurrences = [(201, 20), (202, 22), (203, 29)].map(|(id, style)| {
        let used = format!("{items}{more}").contains(&format!("#{id}"));
        if used {
            format!("#{id}=ANNOTATION_CURVE_OCCURRENCE('',(#{style}),#200);")
        } else {
            String::new()
        }
    });
    format!(
        "#100=DRAUGHTING_MODEL('',({items}),#1);#200=POLYLINE('',(<0,0>,<10,5>));{}{more}",
        occurrences.concat()
    )
}

#[test]
fn items_are_painted_in_the_order_of_the_list() {
    assert_eq!(Fixture::new(&model("#202,#201", "")).order(), [202, 201]);
}

#[test]
fn a_callout_paints_fills_curves_symbols_then_text() {
    let fixture = Fixture::new(&model(
        "#101",
        "#101=DRAUGHTING_CALLOUT('',(#102,#104,#201,#108));
         #102=ANNOTATION_TEXT_OCCURRENCE('',(#24),#103);#103=TEXT_LITERAL('','A',@<0,0>,'baseline left',.RIGHT.,#15);
         #104=ANNOTATION_SYMBOL_OCCURRENCE('',(#26),#105);#105=DEFINED_SYMBOL('',#106,#107);
         #106=PRE_DEFINED_SYMBOL('filled dot');#107=SYMBOL_TARGET('',@<0,0>,1.,1.);
         #108=ANNOTATION_FILL_AREA_OCCURRENCE('',(#20),#33,<0,0>);",
    ));
    assert_eq!(fixture.order(), [108, 201, 104, 102]);
}

#[test]
fn every_kind_of_callout_is_one_annotation() {
    for kind in [
        "DRAUGHTING_ELEMENTS",
        "LEADER_DIRECTED_CALLOUT",
        "LEADER_DIRECTED_DIMENSION",
        "PROJECTION_DIRECTED_CALLOUT",
        "ORDINATE_DIMENSION",
        "DIMENSION_CURVE_DIRECTED_CALLOUT",
        "LINEAR_DIMENSION",
        "ANGULAR_DIMENSION",
        "CURVE_DIMENSION",
        "RADIUS_DIMENSION",
        "DIAMETER_DIMENSION",
        "DIMENSION_CALLOUT",
        "STRUCTURED_DIMENSION_CALLOUT",
        "DATUM_FEATURE_CALLOUT",
        "DATUM_TARGET_CALLOUT",
        "GEOMETRICAL_TOLERANCE_CALLOUT",
        "SURFACE_CONDITION_CALLOUT",
    ] {
        let fixture = Fixture::new(&model("#101", &format!("#101={kind}('',(#201,#202));")));
        let [annotation] = &fixture.document.report().annotations[..] else { panic!("{kind}") };
        assert_eq!(annotation.type_name, kind.to_lowercase());
        assert_eq!(annotation.occurrences[1].curve_type.as_deref(), Some("text leader"));
        assert_eq!(fixture.item(202).annotation(), Some(InstanceId(101)));
    }
}

#[test]
fn an_occurrence_that_two_callouts_share_is_drawn_and_listed_once() {
    let fixture = Fixture::new(&model(
        "#101,#102",
        "#101=STRUCTURED_DIMENSION_CALLOUT('',(#202));#102=LINEAR_DIMENSION('',(#201,#202));",
    ));
    assert_eq!(fixture.order(), [201, 202]);
    assert_eq!(fixture.document.report().views[0].annotations, [InstanceId(102)]);
}

#[test]
fn a_subfigure_scales_geometry_and_leaves_widths_alone() {
    let fixture = Fixture::new(&model(
        "#101",
        "#101=ANNOTATION_SUBFIGURE_OCCURRENCE('',(#29),#102);#102=ANNOTATION_SYMBOL('',#103,#105);
         #103=SYMBOL_REPRESENTATION_MAP(@<10,5>,#104);#104=DRAUGHTING_SUBFIGURE_REPRESENTATION('',(#202),#1);
         #105=SYMBOL_TARGET('',@<100,0>,0.5,0.5);",
    ));
    fixture.assert_bounds(202, [95.0, -2.5, 100.0, 0.0]);
    assert_eq!(
        (fixture.item(202).stroke().unwrap().width(), fixture.item(202).scale()),
        (0.5, 0.5)
    );
    assert_eq!(fixture.document.report().annotations.len(), 1);
    assert!((fixture.occurrence(202).curve_length_mm - 125f64.sqrt()).abs() < 1e-9);
}

#[test]
fn a_symbol_style_recolours_a_whole_symbol() {
    let fixture = Fixture::new(&model(
        "#101",
        "#101=ANNOTATION_SYMBOL_OCCURRENCE('',(#26),#102);#102=ANNOTATION_SYMBOL('',#103,#105);
         #103=SYMBOL_REPRESENTATION_MAP(@<0,0>,#104);#104=DRAUGHTING_SYMBOL_REPRESENTATION('',(#202),#1);
         #105=SYMBOL_TARGET('',@<0,0>[0,1],2.,1.);",
    ));
    fixture.assert_bounds(202, [-5.0, 0.0, 0.0, 20.0]);
    assert_eq!(
        (fixture.item(202).colour(), fixture.item(202).annotation()),
        (Some(Colour::BLACK), Some(InstanceId(101)))
    );
    assert_eq!(fixture.occurrence(101).status, Status::Drawn);
}

const TWO_COPIES: &str = "#101=MAPPED_ITEM('',#103,@<0,0>);#102=MAPPED_ITEM('',#103,@<0,50>);
    #103=REPRESENTATION_MAP(@<0,0>,#104);";

#[test]
fn the_inner_style_wins_and_the_outer_fills_in() {
    let more = format!(
        "{TWO_COPIES}#104=DRAUGHTING_MODEL('inner',(#201,#203),#1);#105=STYLED_ITEM('',(#22),#101);"
    );
    let fixture = Fixture::new(&model("#105", &more));
    assert_eq!(
        [fixture.item(201).colour(), fixture.item(203).colour()],
        [Some(Colour::BLACK), RED]
    );
}

#[test]
fn an_over_riding_style_wins_for_its_part_and_in_its_context() {
    let fixture = Fixture::new(&model(
        "#101,#104",
        "#101=ANNOTATION_CURVE_OCCURRENCE('',(#20),#102);#102=GEOMETRIC_CURVE_SET('',(#200,#103));
         #103=POLYLINE('',(<0,9>,<10,9>));#104=OVER_RIDING_STYLED_ITEM('',(#22),#103,#101);",
    ));
    assert_eq!(
        fixture.items(101).iter().map(|item| item.colour()).collect::<Vec<_>>(),
        [Some(Colour::BLACK), RED]
    );

    let more = format!(
        "{TWO_COPIES}#104=DRAUGHTING_MODEL('inner',(#201),#1);
         #105=CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(#22),#200,#201,(#102));"
    );
    let fixture = Fixture::new(&model("#101,#102,#105", &more));
    let copies: Vec<_> =
        fixture.items(201).iter().map(|item| (bounds(item)[1], item.colour())).collect();
    assert_eq!(copies, [(0.0, Some(Colour::BLACK)), (50.0, RED)]);
}

#[test]
fn a_style_by_context_holds_only_there() {
    let more = format!(
        "{TWO_COPIES}#104=DRAUGHTING_MODEL('inner',(#105),#1);#105=ANNOTATION_CURVE_OCCURRENCE('',(#106,#107),#200);
         #106=PRESENTATION_STYLE_BY_CONTEXT((#21),#101);#107=PRESENTATION_STYLE_BY_CONTEXT((#23),#102);"
    );
    let fixture = Fixture::new(&model("#101,#102", &more));
    assert_eq!(
        fixture.items(105).iter().map(|item| item.colour()).collect::<Vec<_>>(),
        [Some(Colour::BLACK), RED]
    );
}

#[test]
fn layers_pass_down_and_can_be_hidden_or_shown_alone() {
    let fixture = Fixture::new(&model(
        "#101,#202",
        "#101=DRAUGHTING_CALLOUT('',(#201));#102=PRESENTATION_LAYER_ASSIGNMENT('notes','',(#101));
         #103=PRESENTATION_LAYER_ASSIGNMENT('curves','',(#200));",
    ));
    assert_eq!(fixture.item(201).layers().collect::<Vec<_>>(), ["curves", "notes"]);
    assert_eq!(fixture.document.report().annotations[0].layers, ["curves", "notes"]);
    let (mut hiding, mut only) = (Appearance::default(), Appearance::default());
    hiding.hidden_layers.insert("notes".into());
    only.only_layers.insert("notes".into());
    assert_eq!([201, 202].map(|id| hiding.shows(fixture.item(id))), [false, true]);
    assert_eq!([201, 202].map(|id| only.shows(fixture.item(id))), [true, false]);
}

#[test]
fn invisibility_hides_occurrences_callouts_and_layers_with_a_reason() {
    for (invisible, reason) in
        [("#201", "marks it invisible"), ("#101", "marks it invisible"), ("#102", "layer")]
    {
        let more = format!(
            "#101=DRAUGHTING_CALLOUT('',(#201));#102=PRESENTATION_LAYER_ASSIGNMENT('a','',(#101));
             #103=INVISIBILITY(({invisible}));"
        );
        let fixture = Fixture::new(&model("#101,#202", &more));
        assert_eq!(fixture.order(), [202]);
        let hidden = fixture.occurrence(201);
        assert_eq!(hidden.status, Status::Hidden);
        assert!(hidden.reason.unwrap().contains(reason) && hidden.curve_length_mm > 11.0);
    }
}

#[test]
fn an_occurrence_that_nothing_lists_is_still_drawn() {
    assert_eq!(Fixture::new(&model("#201", "/* #202 */")).order(), [201, 202]);
}

#[test]
fn a_bad_instance_costs_only_itself_and_is_named() {
    for (item, code, at) in [
        ("POLYLINE('',(<0,0>,#999))", Code::Reference, 102),
        ("TEXT_LITERAL('','A',#200,'baseline left',.RIGHT.,#15)", Code::Attributes, 200),
        ("NEW_FANGLED_SQUIGGLE('')", Code::Unsupported, 102),
        ("POLYLINE('',(<0,0>,<1.E200,0>))", Code::Geometry, 101),
    ] {
        let fixture = Fixture::faulty(&model(
            "#101,#201",
            &format!("#101=ANNOTATION_OCCURRENCE('',(#20),#102);#102={item};"),
        ));
        assert_eq!((fixture.order(), fixture.warnings()), (vec![201], vec![(code, at)]));
        assert_eq!(fixture.occurrence(101).status, Status::Skipped);
        assert!(fixture.scene.diagnostics().iter().all(|diagnostic| diagnostic.line.is_some()));
    }
}

#[test]
fn a_model_that_maps_itself_is_drawn_once() {
    let fixture = Fixture::faulty(&model(
        "#201,#101",
        "#101=MAPPED_ITEM('',#102,@<0,50>);#102=REPRESENTATION_MAP(@<0,0>,#100);",
    ));
    assert_eq!((fixture.order(), fixture.warnings()), (vec![201], vec![(Code::Cycle, 100)]));
}

/// Models `depth` deep, each with `copies` of the next.
fn nested(depth: u64, copies: u64) -> String {
    let mut more = format!("#{}=DRAUGHTING_MODEL('',(#202),#1);", 1000 + depth * 100);
    for level in (0..depth).map(|level| 1000 + level * 100) {
        let items: Vec<_> = (0..copies).map(|copy| format!("#{}", level + 2 + copy)).collect();
        more += &format!("#{level}=DRAUGHTING_MODEL('',({}),#1);", items.join(","));
        more += &format!("#{}=REPRESENTATION_MAP(@<0,0>,#{});", level + 1, level + 100);
        more.extend(
            items
                .iter()
                .enumerate()
                .map(|(i, item)| format!("{item}=MAPPED_ITEM('',#{},@<{i},1>);", level + 1)),
        );
    }
    model(
        "#101,#201",
        &format!("#101=MAPPED_ITEM('',#102,@<0,0>);#102=REPRESENTATION_MAP(@<0,0>,#1000);{more}"),
    )
}

#[test]
fn ten_copies_of_ten_copies_are_refused_before_they_are_made() {
    let fixture = Fixture::faulty(&nested(14, 10));
    assert_eq!((fixture.order(), fixture.warnings()), (vec![201], vec![(Code::Limit, 101)]));
    assert_eq!(fixture.occurrence(202).status, Status::Skipped);
}

#[test]
fn the_depth_of_mapping_has_an_adjustable_limit() {
    assert_eq!(Fixture::new(&nested(40, 1)).order(), [202, 201]);
    let mut limits = Limits::default();
    limits.mapping_depth = 8;
    let options = portable().limits(limits);
    let fixture = Fixture::with(&options, "", &nested(9, 1));
    assert_eq!(fixture.order(), [201]);
    assert!(fixture.scene.diagnostics()[0].message.contains("mapping-depth limit of 8"));
    assert_eq!(Fixture::with(&options, "", &nested(7, 1)).order(), [202, 201]);
}

#[test]
fn an_unlisted_over_riding_occurrence_restyles_some_strokes_of_its_annotation() {
    let with = |strokes: &str| {
        Fixture::new(&format!(
            "#100=DRAUGHTING_MODEL('',(#101),#2);#101=DRAUGHTING_CALLOUT('note',(#102));
             #102=TESSELLATED_ANNOTATION_OCCURRENCE('',(#20),#103);
             #103=(REPOSITIONED_TESSELLATED_ITEM(@<100,0,0>)REPRESENTATION_ITEM('')
                   TESSELLATED_GEOMETRIC_SET((#105,#106))TESSELLATED_ITEM());
             #104=COORDINATES_LIST('',3,((0.,0.,0.),(8.,0.,0.),(8.,3.,0.)));
             #105=TESSELLATED_CURVE_SET('',#104,((2,3)));#106=TESSELLATED_CURVE_SET('',#104,((1,2)));
             #107=(OVER_RIDING_STYLED_ITEM(#102)REPRESENTATION_ITEM('')STYLED_ITEM((#22),#108)
                   TESSELLATED_ANNOTATION_OCCURRENCE());
             #108=TESSELLATED_GEOMETRIC_SET('',({strokes}));#109=TESSELLATED_CURVE_SET('',#104,((1,3)));"
        ))
    };
    let inks = |fixture: &Fixture| -> Vec<_> {
        let [note] = &fixture.document.report().annotations[..] else { panic!("not one note") };
        let statuses: Vec<_> = note.occurrences.iter().map(|it| (it.id.0, it.status)).collect();
        assert_eq!(statuses, [(102, Status::Drawn), (107, Status::Drawn)]);
        let items = fixture.scene.items();
        items.map(|(_, item)| (bounds(item)[0].round(), item.colour())).collect()
    };
    assert_eq!(inks(&with("#106")), [(108.0, Some(Colour::BLACK)), (100.0, RED)]);
    // Strokes that the note lacks are not lost either.
    assert_eq!(inks(&with("#109")), [(100.0, Some(Colour::BLACK)), (0.0, RED)]);
}
