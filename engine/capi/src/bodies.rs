//! The part of a scene: its triangles, and its faces at a pixel.

use std::collections::HashMap;
use std::ffi::c_char;
use std::sync::Arc;

use callout_engine::glam::{DMat4, dvec2};
use callout_engine::{Body, BodyMesh, FaceSurface, InstanceId};

use crate::boundary::{CalloutStatus, Failure, Table, answer, borrow, change, create, free, lend};
use crate::path::CalloutVector;
use crate::scene::CalloutScene;
use crate::{CALLOUT_NO_ID, colour, number, rgba};

/// The part of a scene as triangles, for a host's own renderer.
pub struct CalloutBodies {
    table: Table<CalloutBody>,
    _arrays: Vec<Arrays>,
    _faces: Vec<Faces>,
}

/// A component at one of its places.
#[repr(C)]
pub struct CalloutBody {
    /// Its product, or CALLOUT_NO_ID.
    pub product: u64,
    /// The name of that.
    pub name: *const c_char,
    /// From its own coordinates to the scene's, column by column.
    pub placement: [f64; 16],
    /// x, y and z of each vertex. The bodies of one component share this, the normals and the indices.
    pub positions: *const f64,
    /// The outward unit normal at each vertex.
    pub normals: *const f32,
    /// A third of the numbers in either.
    pub vertex_count: usize,
    /// Three for each triangle, anticlockwise as seen from outside.
    pub indices: *const u32,
    /// The numbers in `indices`.
    pub index_count: usize,
    /// The instance of each face.
    pub face_ids: *const u64,
    /// The colour of each, as 0xRRGGBBAA. An invisible one has alpha 0.
    pub face_rgba: *const u32,
    /// Where in `indices` each face starts, and then `index_count`.
    pub face_starts: *const usize,
    /// How many faces there are.
    pub face_count: usize,
}

/// The face at a pixel.
#[repr(C)]
#[derive(Default)]
pub struct CalloutFacePick {
    /// The face, or CALLOUT_NO_ID if there is none.
    pub id: u64,
    /// The index of its body.
    pub body: usize,
    /// Where it is hit.
    pub point: CalloutVector,
    /// Its outward normal there.
    pub normal: CalloutVector,
    /// The exact radius of a cylinder or a sphere; else 0.
    pub radius: f64,
}

/// One mesh, laid out as C expects.
struct Arrays {
    mesh: Arc<BodyMesh>,
    positions: Vec<[f64; 3]>,
    normals: Vec<[f32; 3]>,
}

struct Faces {
    ids: Vec<u64>,
    colours: Vec<u32>,
    starts: Vec<usize>,
}

impl CalloutBodies {
    fn new(bodies: &[&Body]) -> Self {
        let mut arrays = HashMap::new();
        for mesh in bodies.iter().map(|body| body.mesh()) {
            arrays.entry(Arc::as_ptr(mesh)).or_insert_with(|| Arrays {
                mesh: mesh.clone(),
                positions: mesh.positions().iter().map(|it| it.to_array()).collect(),
                normals: mesh.normals().iter().map(|it| it.to_array()).collect(),
            });
        }
        let faces = Vec::from_iter(bodies.iter().map(|body| {
            let (faces, triangles) = (body.mesh().faces(), body.mesh().triangles().len());
            let starts = faces.iter().map(|face| face.triangles().start).chain([triangles]);
            Faces {
                ids: faces.iter().map(|face| face.id().0).collect(),
                colours: body.styles().iter().map(|style| rgba(style.front)).collect(),
                starts: starts.map(|triangle| triangle * 3).collect(),
            }
        }));
        let table = Table::new(bodies.iter().zip(&faces), |(body, faces), strings| {
            let (shared, component) = (&arrays[&Arc::as_ptr(body.mesh())], body.path().last());
            CalloutBody {
                product: number(component.and_then(|it| it.product)),
                name: strings.keep(component.map_or("", |it| &it.name)),
                placement: DMat4::from(body.placement()).to_cols_array(),
                positions: shared.positions.as_ptr().cast(),
                normals: shared.normals.as_ptr().cast(),
                vertex_count: shared.positions.len(),
                indices: shared.mesh.triangles().as_ptr().cast(),
                index_count: shared.mesh.triangles().len() * 3,
                face_ids: faces.ids.as_ptr(),
                face_rgba: faces.colours.as_ptr(),
                face_starts: faces.starts.as_ptr(),
                face_count: faces.ids.len(),
            }
        });
        Self { table, _arrays: arrays.into_values().collect(), _faces: faces }
    }
}

/// Gives the bodies of a scene. One whose part is wire has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_bodies_new(
    scene: *const CalloutScene,
    out: *mut *mut CalloutBodies,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            let bodies = borrow(scene, "scene")?.scene.bodies().map(|(_, body)| body);
            Ok(CalloutBodies::new(&Vec::from_iter(bodies)))
        })
    }
}

/// Counts the bodies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_bodies_count(
    bodies: *const CalloutBodies,
    out: *mut usize,
) -> CalloutStatus {
    unsafe { answer(out, 0, || Ok(borrow(bodies, "bodies")?.table.rows.len())) }
}

/// Gives a body.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_bodies_get(
    bodies: *const CalloutBodies,
    index: usize,
    out: *mut *const CalloutBody,
) -> CalloutStatus {
    unsafe { lend(out, index, || Ok(&borrow(bodies, "bodies")?.table.rows)) }
}

/// Frees bodies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_bodies_free(bodies: *mut CalloutBodies) {
    unsafe { free(bodies) }
}

/// Shows or hides a body with its edges, by its index. For a line style, turn exact lines off first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_show_body(
    scene: *mut CalloutScene,
    body: usize,
    shown: bool,
) -> CalloutStatus {
    unsafe {
        change(scene, "scene", |CalloutScene { scene, appearance, .. }| {
            let missing = || Failure::argument(format!("there is no body {body}"));
            let ((id, _), hidden) =
                (scene.bodies().nth(body).ok_or_else(missing)?, &mut appearance.hidden_bodies);
            _ = if shown { hidden.remove(&id) } else { hidden.insert(id) };
            Ok(())
        })
    }
}

/// Tints a face at each of its places, in 0xRRGGBBAA, whose alpha is how much of the face's own colour
/// it replaces. CALLOUT_NO_ID clears every tint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_tint_face(
    scene: *mut CalloutScene,
    id: u64,
    rgba: u32,
) -> CalloutStatus {
    unsafe {
        change(scene, "scene", |CalloutScene { scene, appearance, .. }| {
            if id == CALLOUT_NO_ID {
                appearance.tinted_faces.clear();
            }
            for (place, body) in scene.bodies() {
                let faces = body.mesh().faces().iter().enumerate();
                let named = faces.filter(|(_, face)| face.id() == InstanceId(id));
                appearance
                    .tinted_faces
                    .extend(named.map(|(face, _)| ((place, face), colour(rgba))));
            }
            Ok(())
        })
    }
}

/// Finds the face at a point of a picture of this size, measured from the top left corner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_pick_face(
    scene: *const CalloutScene,
    width: u32,
    height: u32,
    x: f64,
    y: f64,
    out: *mut CalloutFacePick,
) -> CalloutStatus {
    let none = || CalloutFacePick { id: CALLOUT_NO_ID, ..Default::default() };
    let pick = || {
        let handle @ CalloutScene { scene, appearance, .. } = unsafe { borrow(scene, "scene") }?;
        let hit = scene.pick_face(&handle.viewport([width, height])?, appearance, dvec2(x, y));
        Ok(hit.map_or_else(none, |hit| CalloutFacePick {
            id: hit.id.0,
            body: hit.body.index(),
            point: hit.point.into(),
            normal: hit.normal.into(),
            radius: match scene.body(hit.body).and_then(|body| body.surface(hit.face)) {
                Some(FaceSurface::Cylinder { radius, .. } | FaceSurface::Sphere { radius, .. }) => {
                    radius
                }
                _ => 0.0,
            },
        }))
    };
    unsafe { answer(out, none(), pick) }
}
