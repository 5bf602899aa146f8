//! Nothing of the part vanishes without a word.

use std::collections::{BTreeMap, BTreeSet};

use callout_engine::{Code, InstanceId, Role, Scene, SceneOptions, Severity, ViewKind};

use crate::fixture::{Fixture, assert_near, newest};
use crate::support::instances::{self, keywords};
use crate::support::{CORPUS_FOLDERS, corpus_files};

/// The product #n00 has the definition #n02 and the shape representation #n10.
fn product(n: u32) -> String {
    format!(
        "#{n}00=PRODUCT('','','',()); #{n}01=PRODUCT_DEFINITION_FORMATION('','',#{n}00);
         #{n}02=PRODUCT_DEFINITION('','',#{n}01,$); #{n}03=PRODUCT_DEFINITION_SHAPE('','',#{n}02);
         #{n}04=SHAPE_DEFINITION_REPRESENTATION(#{n}03,#{n}10);"
    )
}

const WIRE: &str = "#120=POLYLINE('',(<0,0,0>,<10,0,0>,<0,10,10>));";
const MARK: &str = "#130=ANNOTATION_CURVE_OCCURRENCE('',(#20),#131);
    #131=POLYLINE('',(<12,0,0>,<20,0,0>,<20,3,0>)); #132=DRAUGHTING_MODEL('',(#130),#2);";

fn emptiness(scene: &Scene) -> Option<(Severity, &str)> {
    let found = scene.diagnostics().iter().find(|it| it.code == Code::EmptyPicture)?;
    Some((found.severity, found.message.split_once(": ")?.1))
}

#[test]
fn a_shape_that_is_tied_on_by_a_draughting_relationship_is_drawn() {
    let fixture = Fixture::new(&format!(
        "{} {WIRE} #110=SHAPE_REPRESENTATION('',(@<0,0,0>),#2); #111=SHAPE_REPRESENTATION('',(#120),#2);
         #112=MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP('','',#110,#111);",
        product(1)
    ));
    assert_eq!(fixture.item(120).role(), Role::Edge);
}

#[test]
fn a_shape_of_an_unknown_kind_is_drawn_as_far_as_it_can_be() {
    let fixture = Fixture::faulty(&format!(
        "{} {WIRE} {MARK} #110=PLANT_CSG_SHAPE_REPRESENTATION('',(#120,#121,#122,#123),#2);
         #121=BLOCK('',@<0,0,0>,4.,5.,6.); #122=SPHERE('',2.,<0,0,0>); #123=PIPE_BEND('',3.);",
        product(1)
    ));
    assert_eq!(fixture.order(), [120, 130]);
    assert_eq!(fixture.warnings(), [121, 122, 123].map(|id| (Code::Unsupported, id)));
    // 0.1 saw no part here and so made no plane view, which would now renumber the model.
    assert_eq!(fixture.document.view("1").unwrap().kind, ViewKind::Model);

    let fixture = Fixture::faulty(&format!("{} {WIRE} #110=PIPE_RUN('',(#120),#2);", product(1)));
    assert!(fixture.warnings().contains(&(Code::Unsupported, 110)));
}

#[test]
fn what_the_model_leaves_out_is_reported_by_its_id() {
    let fixture = Fixture::faulty(&format!(
        "{} {} {WIRE} #110=SHAPE_REPRESENTATION('',(#121),#2); #121=GEOMETRIC_SET('',(#120,#122));
         #122=CARTESIAN_POINT('',(1.,2.,3.));
         #210=SHAPE_REPRESENTATION('',(#220),#1); #220=POLYLINE('',(<0,0>,<1,1>));
         #300=CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(#301,@<0,0,0>),#2); #301=PLANE('',@<0,0,0>);
         #400=SHAPE_REPRESENTATION('',(#401,#403),#2);
         #401=MANIFOLD_SOLID_BREP('',#402); #402=CLOSED_SHELL('',());
         #403=MANIFOLD_SOLID_BREP('',#402); #404=STYLED_ITEM('',(#29),#403); #405=INVISIBILITY((#404));",
        product(1),
        product(2)
    ));
    assert_eq!(fixture.order(), [120]);
    assert_eq!(fixture.warnings(), [(Code::Unsupported, 401)]);
    let notes = fixture.remarks(Severity::Note);
    assert!(
        [122, 220, 301].iter().all(|&id| notes.contains(&(Code::Unsupported, id))),
        "{notes:?}"
    );
}

#[test]
fn a_component_is_placed_by_its_origin_though_the_lists_exchange_the_placements() {
    let fixture = Fixture::new(&format!(
        "{} {} {WIRE} #110=SHAPE_REPRESENTATION('',(#120,#301),#2); #210=SHAPE_REPRESENTATION('',(#302),#2);
         #300=ITEM_DEFINED_TRANSFORMATION('','',#301,#302);
         #301=AXIS2_PLACEMENT_3D('',<100,0,0>,$,$); #302=AXIS2_PLACEMENT_3D('',<0,0,0>,$,$);
         #303=(REPRESENTATION_RELATIONSHIP('','',#210,#110)
               REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#300)SHAPE_REPRESENTATION_RELATIONSHIP());
         #304=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#202,#102,$); #305=PRODUCT_DEFINITION_SHAPE('','',#304);
         #306=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#303,#305);",
        product(1),
        product(2)
    ));
    assert_near(crate::fixture::bounds(fixture.item(120)), [100.0, 0.0, 110.0, 10.0], 1e-9);
}

#[test]
fn a_picture_with_no_ink_says_why() {
    let holding = |items: &str, rest: &str| {
        let shape = format!("#110=SHAPE_REPRESENTATION('',({items}),#2);");
        Fixture::faulty(&format!("{} {WIRE} {shape} {rest}", product(1)))
    };
    let warns = |fixture: Fixture, words: &str| {
        let (severity, cause) = emptiness(&fixture.scene).unwrap();
        assert!(severity == Severity::Warning && cause.contains(words), "{cause}");
        assert!(fixture.warnings().iter().any(|(code, _)| *code == Code::EmptyPicture));
    };
    warns(holding("@<0,0,0>", ""), "holds no shape");
    warns(holding("#121", "#121=BLOCK('',@<0,0,0>,4.,5.,6.);"), "could not be drawn");
    warns(holding("@<0,0,0>", &format!("{MARK} #140=INVISIBILITY((#130));")), "invisible");

    let Fixture { document, .. } =
        holding("#120", "#150=DRAWING_SHEET_REVISION('',(@<0,0>),#1,'');");
    let [sheet, model] = document.views() else { panic!("{:?}", document.views()) };
    assert_eq!(emptiness(&document.scene(model)), None);
    let without_part = document.scene_with(model, &SceneOptions::new().part(false));
    assert!(
        matches!(emptiness(&without_part), Some((Severity::Note, it)) if it.contains("options"))
    );
    let sheet = document.scene(sheet);
    assert!(matches!(emptiness(&sheet), Some((Severity::Note, it)) if it.contains("other views")));
}

#[test]
fn what_the_file_marks_invisible_is_drawn_when_asked_for() {
    let Fixture { document, scene } = Fixture::new(&format!(
        "{} {WIRE} {MARK} #110=SHAPE_REPRESENTATION('',(#120),#2); #140=INVISIBILITY((#130));",
        product(1)
    ));
    let all = document.scene_with(document.default_view(), &SceneOptions::new().show_hidden(true));
    let ids = |scene: &Scene| Vec::from_iter(scene.items().filter_map(|(_, item)| item.id()));
    assert_eq!(ids(&scene), [InstanceId(120)]);
    assert_eq!(ids(&all), [120, 130].map(InstanceId));
}

#[test]
fn construction_geometry_that_a_view_takes_for_its_own_is_reported() {
    let fixture = Fixture::new(&format!(
        "{} {WIRE} #110=SHAPE_REPRESENTATION('',(#120),#2); #200=POLYLINE('',(<0,0,0>,<0,0,9>));
         #201=CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(#200),#2); #202=STYLED_ITEM('',(#20),#200);
         #203=DRAUGHTING_MODEL('',(#202),#2); #204=SHAPE_REPRESENTATION('subset',(#200),#2);",
        product(1)
    ));
    assert_eq!(fixture.order(), [120]);
    assert!(fixture.remarks(Severity::Note).contains(&(Code::Unsupported, 200)));
    let without = fixture.document.report_with(&SceneOptions::new().part(false));
    assert!(without.diagnostics.iter().all(|it| it.code != Code::EmptyPicture));
}

fn references(instance: &str) -> Vec<u64> {
    let outside_strings = instance.split('\'').step_by(2);
    let after_signs = outside_strings.flat_map(|part| part.split('#').skip(1));
    after_signs
        .filter_map(|it| it.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok())
        .collect()
}

/// The shape items of the products' representations and of those tied to them, from the text alone.
fn shape_items(instances: &BTreeMap<u64, String>) -> BTreeSet<u64> {
    let has = |id: &u64, test: &dyn Fn(&str) -> bool| {
        instances.get(id).is_some_and(|text| keywords(text).into_iter().any(test))
    };
    let links = |test: &'static dyn Fn(&str) -> bool| {
        instances.iter().filter(move |(id, _)| has(id, test)).map(|(_, text)| references(text))
    };
    let is_shape = |id: &u64| {
        has(id, &|it| {
            it.ends_with("SHAPE_REPRESENTATION") || it.starts_with("CONSTRUCTIVE_GEOMETRY")
        }) && !has(id, &|it| it == "DRAUGHTING_MODEL")
    };
    let is_of_product = |shape: &u64| {
        has(shape, &|it| it == "PRODUCT_DEFINITION_SHAPE")
            && references(&instances[shape]).iter().any(|owner| {
                has(owner, &|it| {
                    it.starts_with("PRODUCT_DEFINITION") || it.ends_with("_DEFINITION")
                })
            })
    };
    let owned = links(&|it| it == "SHAPE_DEFINITION_REPRESENTATION");
    let mut shapes: BTreeSet<u64> =
        owned.filter(|ends| is_of_product(&ends[0])).map(|ends| ends[1]).filter(is_shape).collect();
    let ties: Vec<_> = links(&|it| it.ends_with("_RELATIONSHIP")).collect();
    let ties: Vec<_> =
        ties.iter().filter_map(|it| it.get(..2)).filter(|it| it.iter().all(is_shape)).collect();
    while let Some(tie) = ties.iter().find(|it| shapes.contains(&it[0]) != shapes.contains(&it[1]))
    {
        shapes.extend(*tie);
    }
    let no_shape = |keyword: &str| {
        let words = ["PLACEMENT", "DIRECTION", "MAPPED_ITEM", "CONTEXT", "STYLED", "ANNOTATION"];
        let more =
            ["CALLOUT", "TEXT", "CAMERA", "MEASURE", "OPERATOR", "EXTENT", "PATH_AREA", "USAGE"];
        words.iter().chain(&more).any(|word| keyword.contains(word))
            || keyword == "COORDINATES_LIST"
    };
    let items = shapes.iter().flat_map(|shape| references(&instances[shape]));
    let is_set = |id: &u64| has(id, &|it| it.starts_with("GEOMETRIC_") && it.ends_with("SET"));
    let items =
        items.flat_map(|id| if is_set(&id) { references(&instances[&id]) } else { vec![id] });
    items.filter(|id| instances.contains_key(id) && !has(id, &no_shape)).collect()
}

#[test]
fn every_shape_item_of_every_file_is_drawn_hidden_or_reported() {
    let mut counts = [0; 3];
    for path in corpus_files(CORPUS_FOLDERS) {
        let instances = instances::read(&path);
        let document = newest().open(&path).unwrap();
        let model = document.views().iter().rfind(|view| view.kind == ViewKind::Model);
        let [shown, all] = [false, true].map(|show_hidden| {
            let options = SceneOptions::new().show_hidden(show_hidden);
            document.scene_with(model.unwrap_or(document.default_view()), &options)
        });
        let drawn = |scene: &Scene| -> BTreeSet<InstanceId> {
            let items = scene.items().map(|(_, item)| item);
            let mut ids = BTreeSet::from_iter(
                items.flat_map(|item| item.geometry().iter().copied().chain(item.id())),
            );
            for (_, body) in scene.bodies() {
                ids.extend(body.geometry());
                for face in body.mesh().faces().iter().filter(|it| !it.triangles().is_empty()) {
                    ids.extend(face.geometry().iter().copied().chain(face.solid()));
                    ids.insert(face.id());
                }
            }
            ids
        };
        let reported =
            |scene: &Scene| BTreeSet::from_iter(scene.diagnostics().iter().filter_map(|it| it.id));
        let hidden = &drawn(&all) | &reported(&all);
        let fates = [drawn(&shown), reported(&shown), hidden];
        let mut lost = shape_items(&instances);
        lost.retain(|&id| {
            let fate = fates.iter().position(|fate| fate.contains(&InstanceId(id)));
            fate.inspect(|&fate| counts[fate] += 1).is_none()
        });
        let lost: Vec<_> = lost.iter().map(|id| (id, keywords(&instances[id])[0])).collect();
        assert_eq!(lost, [], "{}", path.display());
    }
    println!("drawn, reported and hidden: {counts:?}");
    assert!(counts == [0; 3] || counts.iter().all(|&count| count > 100));
}
