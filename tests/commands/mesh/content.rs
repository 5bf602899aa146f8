//! What a reader of glTF shows: inks, edges, tubes, names, sheets and semantic PMI.

use std::collections::BTreeSet;

use super::*;

const BODIES: &str = include_str!("body-names.stp");
const LINES: u64 = 1;

impl Glb {
    fn inks(&self, name: &str) -> BTreeSet<&str> {
        let material = |it: &Value| &self.json["materials"][index(&it["material"])];
        self.primitives(name).iter().map(|it| material(it)["name"].as_str().unwrap()).collect()
    }

    fn length_of_edges(&self) -> f64 {
        self.corners("edges").chunks(2).map(|ends| ends[0].distance(ends[1])).sum()
    }
}

fn blocks_with(instances: &str) -> String {
    BLOCKS.replace("#70=", &format!("{instances}#70="))
}

#[test]
fn ink_that_would_vanish_is_corrected_for_the_background() {
    let white = NOTE.replace("'black'", "'white'");
    for (file, options, ink) in [
        (&*white, "", "#000000"),
        (&white, "--true-colour", "#ffffff"),
        (NOTE, "--background black", "#ffffff"),
    ] {
        assert_eq!(Glb::of(file, options).inks("hole"), [ink].into(), "{options}");
    }
}

#[test]
fn the_part_has_its_edges_and_its_places_share_them() {
    let blocks = Glb::of(BLOCKS, "");
    assert!((blocks.length_of_edges() - 2.0 * 4.0 * (10.0 + 20.0 + 30.0)).abs() < 1e-3);
    assert_eq!(list(&blocks.json["meshes"]).len(), 2);
    // What is left of each block is 10 by 20 by 12, with the borders of its cap.
    let cut = Glb::of(BLOCKS, "--section 0,0,12,0,0,1");
    assert!((cut.length_of_edges() - 2.0 * 4.0 * (10.0 + 20.0 + 12.0)).abs() < 1e-2);

    let bodies = Glb::of(BODIES, "--tolerance 0.001");
    let base = Bounds::around(bodies.corners("base")).size().element_sum();
    assert!((bodies.length_of_edges() - 4.0 * base - 4.0 * PI * (4.0 + 3.0)).abs() < 0.05);
}

#[test]
fn lines_become_tubes_of_their_own_width_on_request() {
    let [lines, tubes] = ["", "--lines-as-triangles"].map(|options| Glb::of(NOTE, options));
    let modes = |glb: &Glb| {
        let primitives = list(&glb.json["meshes"]).iter().flat_map(|it| list(&it["primitives"]));
        primitives.filter(|primitive| primitive["mode"] == LINES).count()
    };
    assert!(modes(&lines) > 0 && modes(&tubes) == 0);

    // The leader's pen is 0.25 wide. Its tube has 18 corners, and its arrowhead follows with 3.
    let file = NOTE.replace("(#17,#25,#34)", "(#25,#34)");
    let ends = Glb::of(&file, "").corners("hole");
    let tube = Glb::of(&file, "--lines-as-triangles").corners("hole");
    assert_eq!((ends.len(), tube.len()), (2 + 3, 18 + 3));
    let off = |corner: &DVec3| (corner - ends[0]).reject_from(ends[1] - ends[0]).length();
    // The mean width of a triangle is its perimeter over π.
    let radius = 0.25 * PI / 3.0 / 3_f64.sqrt();
    assert!(tube[..18].iter().all(|corner| (off(corner) - radius).abs() < 1e-4));

    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    let words = "mesh a.stp -o a.glb --lines-as-triangles --limit triangles=20 --strict";
    scratch.run(words, 1).says("triangles limit of 20");
}

#[test]
fn bodies_and_uses_have_their_names() {
    let glb = Glb::of(BODIES, "--strict");
    for (name, id, faces) in [("base", 117, 6), ("button", 152, 3), ("lamp", 187, 3)] {
        assert_eq!(glb.node(name)["extras"]["solid"], id);
        assert_eq!(list(&glb.primitives(name)[0]["extras"]["faces"]).len(), faces);
    }
    assert!((Bounds::around(glb.corners("lamp")).size().x - 6.0).abs() < 0.05);
    assert_eq!(list(&glb.node("knob")["children"]).len(), 3);
    assert!(Glb::of(&BODIES.replace("'lamp'", "'NONE'"), "").node("solid #187")["mesh"].is_u64());

    let uses = (BLOCKS.replace("('1','',''", "('1','left',''"))
        .replace("('2','','',#12,#22,$)", "('2','=>[0:1:1:2]','',#12,#22,'R7')");
    let glb = Glb::of(&uses, "");
    assert_spans(glb.corners("left"), dvec3(0.0, 0.0, -20.0), dvec3(10.0, 30.0, 0.0));
    assert_eq!(glb.node("R7")["extras"]["product_name"], "block");
}

#[test]
fn a_wireframe_beside_a_solid_is_kept() {
    let wire = "#71=GEOMETRIC_CURVE_SET('',(#72));#72=POLYLINE('',(#100,#9));";
    let glb = Glb::of(&blocks_with(wire).replace("(#7,#26)", "(#7,#26,#71)"), "");
    assert_spans(glb.corners("curves"), dvec3(0.0, 0.0, -100.0), dvec3(100.0, 0.0, 0.0));
}

#[test]
fn a_sheet_stands_beside_the_model_in_the_one_scene() {
    // The sheet's instances, with 900 before each id.
    let sheet = NOTE.split_once("DATA;").unwrap().1.split_once("ENDSEC").unwrap().0;
    let glb = Glb::of(&blocks_with(&sheet.replace('#', "#900")), "");
    assert_eq!(list(&glb.json["scenes"]).len(), 1);
    let [model, note] = ["block", "hole"].map(|name| Bounds::around(glb.corners(name)));
    let alone = Bounds::around(Glb::of(NOTE, "").corners("hole"));
    // The model ends at x = 100, and the gap is a tenth of the sheet's width of 100.
    assert!((model.max.x - 100.0).abs() < 1e-3 && (note.min.x - alone.min.x - 110.0).abs() < 1e-3);
}

#[test]
fn semantic_pmi_with_no_graphics_is_drawn_and_leads_to_each_face_once() {
    let file = blocks_with(
        "#71=SHAPE_ASPECT('','',#23,.T.);#72=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#71,#25,#120);
         #73=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.05),#4);#74=FLATNESS_TOLERANCE('','',#73,#71);",
    );
    let glb = Glb::of(&file, "--strict");
    let extras = &glb.node("⏥ | 0.05")["extras"];
    assert_eq!([&extras["id"], &extras["geometry"]], [&json!(74), &json!([120])]);
    assert!(glb.corners("⏥ | 0.05").len() > 50);
    let camera = glb.nodes().into_iter().find(|(node, _)| node["camera"].is_u64()).unwrap().0;
    assert_eq!(camera["extras"]["annotations"], json!([74]));
    assert!(Glb::of(&file, "--no-annotations").json["cameras"].is_null());
}

#[test]
fn a_face_that_two_features_of_an_annotation_share_is_listed_once() {
    let file = blocks_with(
        "#71=SHAPE_ASPECT('','',#23,.T.);#72=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#71,#25,#120);
         #73=SHAPE_ASPECT('','',#23,.T.);#74=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#73,#25,#120);
         #75=POLYLINE('',(#100,#9));#76=ANNOTATION_CURVE_OCCURRENCE('note',(),#75);
         #77=DRAUGHTING_MODEL('',(#76),#6);#78=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#71,#77,#76);
         #79=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#73,#77,#76);",
    );
    assert_eq!(Glb::of(&file, "").node("note")["extras"]["geometry"], json!([120]));
}
