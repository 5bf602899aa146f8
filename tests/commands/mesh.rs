//! `callout mesh`, read back with no help from the engine.

mod content;

use std::collections::HashMap;
use std::f64::consts::PI;

use callout_engine::Bounds;
use callout_engine::glam::{DAffine3, DQuat, DVec3, dvec3};
use serde_json::{Value, json};

use crate::scratch::{BLOCKS, NOTE, Scratch, sample};
use crate::support::tools;

type Triangle = [DVec3; 3];

fn vector(bytes: &[u8]) -> DVec3 {
    let numbers = bytes.as_chunks().0;
    [0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(numbers[axis]))).into()
}

/// Checks the count and the normals on the way.
fn stl(bytes: &[u8]) -> Vec<Triangle> {
    let count = u32::from_le_bytes(bytes[80..84].try_into().unwrap()) as usize;
    assert!(bytes.len() == 84 + 50 * count && !bytes.starts_with(b"solid"));
    let triangle = |record: &[u8]| {
        let [normal, a, b, c] = [0, 12, 24, 36].map(|at| vector(&record[at..]));
        assert!(normal.abs_diff_eq((b - a).cross(c - a).normalize(), 1e-4));
        [a, b, c]
    };
    bytes[84..].chunks(50).map(triangle).collect()
}

/// The volume of triangles that must be watertight.
#[track_caller]
fn volume(triangles: &[Triangle]) -> f64 {
    let mut uses = HashMap::<_, i32>::new();
    for corners in triangles {
        let [a, b, c] = corners.map(|corner| (corner + 0.0).to_array().map(f64::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *uses.entry((from.min(to), from.max(to))).or_default() +=
                if from < to { 1 } else { -1 };
        }
    }
    assert!(uses.values().all(|&balance| balance == 0), "it is not watertight");
    triangles.iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum()
}

/// A flange with four holes, a cone and a spigot, less the bore.
fn housing_volume() -> f64 {
    let flange = (80.0 * 80.0 - (4.0 - PI) * 100.0 - 4.0 * PI * 4.5 * 4.5) * 12.0;
    let cone = PI * 8.0 / 3.0 * (29.0 * 29.0 + 29.0 * 25.0 + 25.0 * 25.0);
    flange + cone + PI * 25.0 * 25.0 * 24.0 - PI * 16.0 * 16.0 * 44.0
}

/// A file that Khronos's validator has passed.
struct Glb {
    json: Value,
    buffer: Vec<u8>,
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Glb {
    #[track_caller]
    fn of(file: &str, options: &str) -> Self {
        let scratch = Scratch::with(&[("a.stp", file)]);
        scratch.run(&format!("mesh a.stp -o a.glb {options}"), 0);
        let bytes = scratch.read("a.glb");
        let issues = tools::pipe(&mut tools::node("gltf_validate.cjs"), &bytes);
        assert_eq!(String::from_utf8_lossy(&issues), "");
        let length = u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
        let json = serde_json::from_slice(&bytes[20..20 + length]).unwrap();
        Self { json, buffer: bytes.get(28 + length..).unwrap_or_default().to_vec() }
    }

    /// The nodes of the default scene, each with its place in glTF's own space.
    fn nodes(&self) -> Vec<(&Value, DAffine3)> {
        let tops = list(&self.json["scenes"][0]["nodes"]).iter();
        let mut pending: Vec<_> = tops.map(|top| (top, DAffine3::IDENTITY)).collect();
        let mut nodes = Vec::new();
        while let Some((place, parent)) = pending.pop() {
            let node = &self.json["nodes"][index(place)];
            let read = |name: &str| serde_json::from_value::<Vec<f64>>(node[name].clone()).ok();
            let own = DAffine3::from_scale_rotation_translation(
                read("scale").map_or(DVec3::ONE, |it| DVec3::from_slice(&it)),
                read("rotation").map_or(DQuat::IDENTITY, |it| DQuat::from_slice(&it)),
                read("translation").map_or(DVec3::ZERO, |it| DVec3::from_slice(&it)),
            );
            pending.extend(list(&node["children"]).iter().map(|child| (child, parent * own)));
            nodes.push((node, parent * own));
        }
        nodes
    }

    fn node(&self, name: &str) -> &Value {
        let found = self.nodes().into_iter().find(|(node, _)| node["name"] == name);
        found.unwrap_or_else(|| panic!("there is no node {name}")).0
    }

    fn primitives(&self, name: &str) -> &[Value] {
        list(&self.json["meshes"][index(&self.node(name)["mesh"])]["primitives"])
    }

    fn data(&self, accessor: &Value) -> &[u8] {
        let view = &self.json["accessors"][index(accessor)]["bufferView"];
        let view = &self.json["bufferViews"][index(view)];
        &self.buffer[index(&view["byteOffset"])..][..index(&view["byteLength"])]
    }

    /// The corners of the lines and triangles of the nodes with a name, in millimetres.
    fn corners(&self, name: &str) -> Vec<DVec3> {
        let mut corners = Vec::new();
        for (node, place) in self.nodes().into_iter().filter(|(node, _)| node["name"] == name) {
            for primitive in list(&self.json["meshes"][index(&node["mesh"])]["primitives"]) {
                let positions = self.data(&primitive["attributes"]["POSITION"]);
                let indices = self.data(&primitive["indices"]).as_chunks().0.iter();
                let own =
                    indices.map(|&at| vector(&positions[12 * u32::from_le_bytes(at) as usize..]));
                corners.extend(own.map(|corner| place.transform_point3(corner) * 1e3));
            }
        }
        corners
    }
}

#[track_caller]
fn assert_spans(points: impl IntoIterator<Item = DVec3>, min: DVec3, max: DVec3) {
    let bounds = Bounds::around(points);
    assert!(bounds.min.abs_diff_eq(min, 1e-3) && bounds.max.abs_diff_eq(max, 1e-3), "{bounds:?}");
}

#[test]
fn stl_is_watertight_and_as_fine_as_asked() {
    let scratch = Scratch::with(&[("a.stp", sample("housing-pmi.stp"))]);
    let error = |options: &str| {
        let run = scratch.run(&format!("mesh a.stp -o - --format stl {options}"), 0);
        assert_eq!(run.stderr, "");
        (volume(&stl(&run.bytes)) / housing_volume() - 1.0).abs()
    };
    assert!(error("") < 5e-3 && error("--tolerance 0.002") < 1e-4);
}

#[test]
fn stl_has_each_component_at_each_of_its_places() {
    let scratch = Scratch::with(&[("a.stp", BLOCKS)]);
    scratch.run("mesh a.stp -o out/a.STL --strict", 0);
    let triangles = stl(&scratch.read("out/a.STL"));
    assert_eq!((triangles.len(), volume(&triangles).round()), (24, 12000.0));
    assert_spans(triangles.into_flattened(), DVec3::ZERO, dvec3(100.0, 20.0, 30.0));
}

#[test]
fn the_two_halves_of_a_section_are_closed_and_make_the_whole() {
    let scratch = Scratch::with(&[("a.stp", sample("housing-pmi.stp"))]);
    let meshed = |options: &str| {
        stl(&scratch.run(&format!("mesh a.stp -o - --format stl {options}"), 0).bytes)
    };
    let [left, right] =
        ["-3,0,0,1,0,0", "-3,0,0,-2,0,0"].map(|it| meshed(&format!("--section {it}")));
    assert!((volume(&left) + volume(&right) - volume(&meshed(""))).abs() < 0.1);
    assert_spans(left.into_flattened(), dvec3(-40.0, -40.0, 0.0), dvec3(-3.0, 40.0, 44.0));
    scratch.run("mesh a.stp -o a.stl --section 0,0,0,0,0,0", 2);
    scratch.run("mesh a.stp -o a.stl --section 0,0,1", 2).says("a point and a normal");
}

#[test]
fn what_the_file_hides_is_meshed_only_on_request() {
    let hidden = BLOCKS.replace("#70=", "#71=INVISIBILITY((#60));#70=");
    let scratch = Scratch::with(&[("a.stp", &hidden)]);
    let count = |words: &str| stl(&scratch.run(words, 0).bytes).len();
    assert_eq!(count("mesh a.stp -o - --format stl"), 20);
    assert_eq!(count("mesh a.stp -o - --format stl --show-hidden"), 24);
}

#[test]
fn what_cannot_be_meshed_is_said() {
    let scratch = Scratch::with(&[("note.stp", NOTE), ("a.stp", BLOCKS), ("b.stl", BLOCKS)]);
    scratch.run("mesh note.stp -o note.stl --strict", 1).says("there are no faces");
    scratch
        .run("mesh a.stp -o a.stl --limit triangles=15 --strict", 1)
        .says("triangles limit of 15");
    for (words, cause) in [
        ("a.stp -o a.obj", "a .stl or .glb file"),
        ("a.stp -o a.glb --format stl", "does not fit"),
        ("a.stp -o a.glb --tolerance -1", "above zero"),
        ("b.stl -o b.stl", "this is an input"),
    ] {
        scratch.run(&format!("mesh {words}"), 2).says(cause);
    }
    assert_eq!(scratch.text("b.stl"), BLOCKS);
}

#[test]
fn gltf_has_the_product_tree_and_shares_a_coloured_mesh() {
    let glb = Glb::of(BLOCKS, "--strict --no-edges");
    let names = Vec::from_iter(glb.nodes().iter().map(|(node, _)| node["name"].as_str().unwrap()));
    assert_eq!(names, ["model", "pair", "block", "block"]);
    // The model's z is glTF's y, and its y is glTF's -z.
    assert_spans(glb.corners("block"), dvec3(0.0, 0.0, -20.0), dvec3(100.0, 30.0, 0.0));

    let [mesh] = list(&glb.json["meshes"]) else { panic!("the places do not share a mesh") };
    let colour = |primitive: &Value| {
        let material = &glb.json["materials"][index(&primitive["material"])];
        material["pbrMetallicRoughness"]["baseColorFactor"].clone()
    };
    let [top, rest] = list(&mesh["primitives"]) else { panic!("there are two colours") };
    assert_eq!([colour(top), colour(rest)], [json!([0., 0., 1., 1.]), json!([1., 0., 0., 1.])]);
    assert_eq!(top["extras"]["faces"], json!([[120, 2]]));
}

#[test]
fn gltf_has_named_annotations_that_lead_to_faces_and_saved_views_as_cameras() {
    let glb = Glb::of(sample("housing-pmi.stp"), "--strict");
    let scratch = Scratch::with(&[("a.stp", sample("housing-pmi.stp"))]);
    let info: Value = serde_json::from_str(&scratch.run("info a.stp --json", 0).stdout).unwrap();
    let nodes = glb.nodes();
    let faces = list(&glb.primitives("housing")[0]["extras"]["faces"]);
    for annotation in list(&info["annotations"]) {
        let (node, _) = nodes.iter().find(|it| it.0["extras"]["id"] == annotation["id"]).unwrap();
        assert!(node["name"] == annotation["name"] && node["mesh"].is_u64(), "{node}");
        if annotation["meaning"] == "⌀32 H7 (+0.025/0)" {
            assert!(faces.iter().any(|face| face[0] == node["extras"]["geometry"][0]));
        }
    }
    assert_spans(glb.corners("axis"), dvec3(0.0, -6.0, 0.0), dvec3(0.0, 50.0, 0.0));

    for (name, direction) in [("2 Front", DVec3::NEG_Z), ("3 Top", DVec3::NEG_Y)] {
        let (node, pose) = nodes.iter().find(|(node, _)| node["name"] == name).unwrap();
        assert!(pose.transform_vector3(DVec3::NEG_Z).abs_diff_eq(direction, 1e-9), "{name}");
        let lens = &glb.json["cameras"][index(&node["camera"])]["orthographic"];
        let [x, y, near, far] =
            ["xmag", "ymag", "znear", "zfar"].map(|it| lens[it].as_f64().unwrap());
        let first = &glb.json["nodes"][index(&node["extras"]["nodes"][0])];
        assert_eq!(first["extras"]["id"], node["extras"]["annotations"][0]);
        for corner in glb.corners("housing") {
            let seen = pose.inverse().transform_point3(corner / 1e3);
            assert!(seen.x.abs() < x && seen.y.abs() < y && (near..far).contains(&-seen.z));
        }
    }
    let bare = Glb::of(sample("housing-pmi.stp"), "--no-annotations --no-edges");
    assert_eq!((list(&bare.json["meshes"]).len(), list(&bare.json["cameras"]).len()), (1, 3));
}

#[test]
fn gltf_has_a_sheet_and_is_valid_with_nothing_in_it() {
    let glb = Glb::of(NOTE, "");
    assert_eq!(glb.json["scenes"][0]["name"], "Front");
    assert!(glb.nodes().iter().any(|(node, _)| node["extras"]["text"] == "DRILL 36"));
    assert!(Glb::of(NOTE, "--no-annotations").buffer.is_empty());
    assert!(list(&Glb::of(sample("specimen.stp"), "").json["meshes"]).len() > 50);
}
