//! The lists that make up a glTF file, and its one buffer.

use std::collections::{BTreeMap, HashMap};

use callout_core::error::Error;
use callout_core::scene::Colour;
use glam::{DAffine3, DQuat, DVec3, Vec3};
use serde_json::{Value, json};

pub(super) const METRES_PER_MM: f64 = 1e-3;

// The numbers that glTF has from OpenGL.
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const UNLIT: &str = "KHR_materials_unlit";

/// What a primitive's indices join up, by glTF's numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    Lines = 1,
    Triangles = 4,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Material {
    /// For the faces of a solid, whose inside is never seen.
    Closed(Colour),
    Open(Colour),
    /// For annotations and curves, which are not lit.
    Ink(Colour),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub usize);

#[derive(Default)]
pub struct File {
    lists: BTreeMap<&'static str, Vec<Value>>,
    materials: HashMap<Material, usize>,
    buffer: Vec<u8>,
}

impl File {
    /// Adds a node that holds millimetres. `upright` turns what is up in it to +Y, and its origin
    /// lies at `shift`, in millimetres. The first names the scene.
    pub fn root(&mut self, name: &str, upright: DQuat, shift: DVec3) -> NodeId {
        let scale = DVec3::splat(METRES_PER_MM);
        let placement = DAffine3::from_scale_rotation_translation(scale, upright, shift * scale);
        if self.list("scenes").is_empty() {
            self.push("scenes", json!({ "name": name, "nodes": [] }));
        }
        self.node(None, name, &placement)
    }

    /// Adds a node. Without a parent, it lies at the top of the scene.
    pub fn node(&mut self, parent: Option<NodeId>, name: &str, placement: &DAffine3) -> NodeId {
        let mut node = json!({ "name": name });
        let (scale, rotation, translation) = placement.to_scale_rotation_translation();
        if translation != DVec3::ZERO {
            node["translation"] = json!(translation.to_array());
        }
        if rotation.is_finite() && rotation != DQuat::IDENTITY {
            node["rotation"] = json!(rotation.normalize().to_array().map(|n| n.clamp(-1.0, 1.0)));
        }
        if !scale.abs_diff_eq(DVec3::ONE, 1e-12) {
            node["scale"] = json!(scale.to_array());
        }
        let id = self.push("nodes", node);
        let siblings = match parent {
            Some(parent) => Some(self.field(parent, "children")),
            None => self.list("scenes").last_mut().map(|scene| &mut scene["nodes"]),
        };
        match siblings {
            Some(Value::Array(siblings)) => siblings.push(id.into()),
            Some(none) => *none = json!([id]),
            None => {}
        }
        NodeId(id)
    }

    pub(super) fn field(&mut self, node: NodeId, name: &str) -> &mut Value {
        &mut self.list("nodes")[node.0][name]
    }

    /// Adds a value to one of the file's lists, and gives its index there.
    pub(super) fn push(&mut self, list: &'static str, value: Value) -> usize {
        let list = self.list(list);
        list.push(value);
        list.len() - 1
    }

    fn list(&mut self, name: &'static str) -> &mut Vec<Value> {
        self.lists.entry(name).or_default()
    }

    /// Adds an accessor of positions or normals. `vectors` must not be empty.
    pub(super) fn vectors(&mut self, vectors: &[Vec3]) -> usize {
        let (min, max) = (vectors.iter())
            .fold((Vec3::MAX, Vec3::MIN), |(min, max), &vector| (min.min(vector), max.max(vector)));
        let words = vectors.iter().flat_map(Vec3::to_array).map(f32::to_bits);
        let view = self.view(words, ARRAY_BUFFER);
        let accessor = json!({
            "bufferView": view, "componentType": FLOAT, "type": "VEC3", "count": vectors.len(),
            "min": min.to_array(), "max": max.to_array(),
        });
        self.push("accessors", accessor)
    }

    pub(super) fn indices(&mut self, indices: &[u32]) -> usize {
        let view = self.view(indices.iter().copied(), ELEMENT_ARRAY_BUFFER);
        let accessor = json!({
            "bufferView": view, "componentType": UNSIGNED_INT, "type": "SCALAR",
            "count": indices.len(),
        });
        self.push("accessors", accessor)
    }

    fn view(&mut self, words: impl Iterator<Item = u32>, target: u32) -> usize {
        let start = self.buffer.len();
        self.buffer.extend(words.flat_map(u32::to_le_bytes));
        let length = self.buffer.len() - start;
        let view =
            json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target });
        self.push("bufferViews", view)
    }

    pub(super) fn material(&mut self, material: Material) -> usize {
        if let Some(&known) = self.materials.get(&material) {
            return known;
        }
        let (Material::Closed(colour) | Material::Open(colour) | Material::Ink(colour)) = material;
        let [r, g, b] = colour.linear();
        let mut value = json!({
            "name": Colour { a: u8::MAX, ..colour }.to_string(),
            "pbrMetallicRoughness": {
                "baseColorFactor": [r, g, b, f32::from(colour.a) / 255.0],
                "metallicFactor": 0,
                "roughnessFactor": 0.6,
            },
            "doubleSided": !matches!(material, Material::Closed(_)),
            "alphaMode": if colour.a == u8::MAX { "OPAQUE" } else { "BLEND" },
        });
        if let Material::Ink(_) = material {
            value["extensions"] = json!({ UNLIT: {} });
            *self.list("extensionsUsed") = vec![UNLIT.into()];
        }
        let place = self.push("materials", value);
        self.materials.insert(material, place);
        place
    }

    /// The GLB container: a header, a chunk of JSON, and a chunk for the buffer.
    pub fn finish(mut self) -> Result<Vec<u8>, Error> {
        let generator = concat!("callout ", env!("CARGO_PKG_VERSION"));
        let mut root = json!({ "asset": { "version": "2.0", "generator": generator }, "scene": 0 });
        if !self.buffer.is_empty() {
            self.push("buffers", json!({ "byteLength": self.buffer.len() }));
        }
        for (name, list) in self.lists.into_iter().filter(|(_, list)| !list.is_empty()) {
            root[name] = Value::Array(list);
        }
        let mut text = root.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');

        let chunks = [(b"JSON", text), (b"BIN\0", self.buffer)];
        let chunks = chunks.iter().filter(|(_, data)| !data.is_empty());
        let size = 12 + chunks.clone().map(|(_, data)| 8 + data.len()).sum::<usize>();
        let too_large = |_| Error::Argument("it passes the 4 GiB that binary glTF holds".into());
        let size = u32::try_from(size).map_err(too_large)?;
        let mut bytes = [*b"glTF", 2u32.to_le_bytes(), size.to_le_bytes()].concat();
        for (kind, data) in chunks {
            bytes.extend([(data.len() as u32).to_le_bytes(), **kind].as_flattened());
            bytes.extend(data);
        }
        Ok(bytes)
    }
}
