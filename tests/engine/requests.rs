//! A request: its serialised form, and the policy for size and fineness that it carries.

use callout_engine::{
    Code, Colour, Document, Error, Look, PartStyle, Preset, Rect, Request, Scene,
};
use serde_json::{Value, json};

use crate::fixture::{assert_near, portable};

/// A pin of 16 by 40.
const PIN: &str = include_str!("../release/0.2/inputs/plain/pin.stp");
/// A sheet of 100 by 20 mm with one line in an outline font, whose letters kern.
const LABEL: &str = include_str!("../release/0.2/inputs/plain/label.stp");

fn request(json: Value) -> Request {
    serde_json::from_value(json).unwrap()
}

fn scene(document: &Document, request: &Request) -> Scene {
    document
        .scene_for(
            document
                .views()
                .iter()
                .rfind(|it| it.name == "model")
                .unwrap_or(document.default_view()),
            request,
        )
        .unwrap()
}

#[test]
fn a_request_comes_back_from_json_as_it_was() {
    assert_eq!(request(json!({})), Request::new());
    let full = request(json!({
        "part": "hidden-line", "look": [1, -2, 0.1], "section": [0, 0, 5, 0, 0, 2],
        "annotations": false, "show_hidden": true, "literal_text": true, "dpi": 150,
        "region": [10, 20, 0, 0], "background": "#102030", "monochrome": true, "thin_lines": true,
        "hide_layers": ["a"], "only_layers": ["b", "c"],
    }));
    assert_eq!((full.part, full.part_style), (true, Some(PartStyle::HiddenLine)));
    assert_eq!(full.section.unwrap().normal().z, 1.0);
    assert_eq!(full.region, Some(Rect::new(0.0, 0.0, 10.0, 20.0)));
    assert_eq!(full.background, Some(Colour::rgb(16, 32, 48)));
    let bare =
        request(json!({"part": false, "look": "top", "size": [8, 6], "background": "transparent"}));
    assert_eq!((bare.part, bare.look, bare.size), (false, Some(Look::TOP), Some([8, 6])));
    for own in [full, bare] {
        let text = serde_json::to_string(&own).unwrap();
        assert_eq!(serde_json::from_str::<Request>(&text).unwrap(), own);
    }
}

#[test]
fn a_request_that_gives_no_picture_is_refused_with_its_cause() {
    for (json, cause) in [
        (json!({"colour": "red"}), "unknown field `colour`"),
        (json!({"part": "solid"}), "part must be shaded"),
        (json!({"look": [0, 0, 0]}), "a direction needs a length"),
        (json!({"size": [0, 5]}), "size needs"),
        (json!({"dpi": -1}), "dpi must be"),
        (json!({"region": [0, 0, 0, 5]}), "region needs"),
        (json!({"size": [5, 5], "dpi": 5}), "size cannot be used with dpi"),
        (json!({"part": false, "annotations": false}), "cannot both"),
    ] {
        let error = serde_json::from_value::<Request>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let (document, mut typed) = (portable().read(LABEL).unwrap(), Request::new());
    typed.dpi = Some(f64::NAN);
    assert!(matches!(document.scene_for(document.default_view(), &typed), Err(Error::Argument(_))));
}

#[test]
fn the_size_is_the_programs() {
    let document = portable().read(LABEL).unwrap();
    for (json, size) in [
        (json!({}), [1920, 384]),
        (json!({"dpi": 254}), [1000, 200]),
        (json!({"dpi": 254, "region": [0, 0, 10, 20]}), [100, 200]),
        (json!({"size": [33, 77]}), [33, 77]),
    ] {
        let request = request(json);
        assert_eq!(request.viewport(&scene(&document, &request)).size(), size);
    }
}

#[test]
fn the_part_is_meshed_to_about_a_pixel_however_far_it_is_enlarged() {
    let document = portable().read(PIN).unwrap();
    for json in [json!({}), json!({"size": [9000, 9000]}), json!({"region": [7, 0, 9, 1]})] {
        let request = request(json);
        let scene = scene(&document, &request);
        let mesh = scene.bodies().next().unwrap().1.mesh();
        // The middle of a chord of the pin's wall lies inside the true radius of 8.
        let on_wall = |at: &u32| mesh.normals()[*at as usize].z.abs() < 0.5;
        let gaps = mesh.triangles().iter().filter(|it| it.iter().all(on_wall)).map(|corners| {
            let [a, b, c] = corners.map(|at| mesh.positions()[at as usize].truncate());
            let middles = [a.midpoint(b), b.midpoint(c), c.midpoint(a)];
            middles.map(|middle| 8.0 - middle.length()).into_iter().fold(0.0, f64::max)
        });
        let pixels = gaps.fold(0.0, f64::max) * request.viewport(&scene).pixels_per_mm();
        assert!(pixels > 0.0 && pixels <= 1.5, "{request:?}: {pixels}");
    }
}

#[test]
fn a_scene_says_what_its_request_asks_in_vain() {
    let document = portable().read(LABEL).unwrap();
    let vain = request(json!({"look": "top", "hide_layers": ["x"], "region": [0, 50, 9, 59]}));
    let codes = Vec::from_iter(scene(&document, &vain).diagnostics().iter().map(|it| it.code));
    assert_eq!(codes, [Code::Layer, Code::Blank, Code::Look]);
}

#[test]
fn wire_keeps_its_kerning_from_preset_0_3_on_and_gltf_under_every_preset_that_kerns() {
    let end_of_line = |preset, json| {
        let document = portable().preset(preset).read(LABEL).unwrap();
        scene(&document, &request(json)).items().next().unwrap().1.bounds().max.x
    };
    let [kerned, unkerned] = [Preset::V0_3, Preset::V0_1].map(|it| end_of_line(it, json!({})));
    assert!(unkerned - kerned > 2.0);
    let wire = [Preset::V0_3, Preset::V0_2].map(|it| end_of_line(it, json!({"part": "wire"})));
    assert_eq!(wire, [kerned, unkerned]);

    let end_in_gltf = |preset| {
        let document = portable().preset(preset).read(LABEL).unwrap();
        let glb = document.to_glb(&Request::new().scene_options()).unwrap().bytes;
        let length = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
        let json: Value = serde_json::from_slice(&glb[20..20 + length]).unwrap();
        let mut accessors = json["accessors"].as_array().unwrap().iter();
        let positions = accessors.find(|it| it["max"].is_array()).unwrap();
        let side = |end: &str| positions[end][0].as_f64().unwrap();
        side("max") - side("min")
    };
    let [first, second, third] = [Preset::V0_1, Preset::V0_2, Preset::V0_3].map(end_in_gltf);
    assert_near([second / first, third / first], [(kerned - 5.0) / (unkerned - 5.0); 2], 0.005);
}
