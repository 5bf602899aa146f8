use callout_engine::{Camera, Look, Mesh};

use crate::boundary::{CalloutStatus, Result, answer, borrow, create, free, lend};
use crate::path::CalloutVector;
use crate::scene::CalloutScene;
use crate::{number, rgba};

/// A scene as triangles, for a host's own renderer.
pub struct CalloutMeshes {
    rows: Vec<CalloutMesh>,
    _arrays: Vec<Mesh>,
}

/// Triangles of one item in one colour. They may wind either way, so do not cull back faces.
#[repr(C)]
pub struct CalloutMesh {
    /// The occurrence or the edge, or CALLOUT_NO_ID.
    pub id: u64,
    /// The annotation, or CALLOUT_NO_ID for the part.
    pub annotation: u64,
    /// 0xRRGGBBAA.
    pub rgba: u32,
    /// The point from which positions are measured, so that floats hold them.
    pub origin: [f64; 3],
    /// x, y and z of each vertex.
    pub positions: *const f32,
    /// A third of the numbers in `positions`.
    pub vertex_count: usize,
    /// Three for each triangle.
    pub indices: *const u32,
    /// The numbers in `indices`.
    pub index_count: usize,
}

impl CalloutMeshes {
    fn new(handle: &CalloutScene, camera: Option<Camera>, pixels_per_mm: f64) -> Result<Self> {
        let CalloutScene { scene, appearance, .. } = handle;
        let arrays =
            scene.meshes_facing(camera.unwrap_or(scene.camera()), appearance, pixels_per_mm)?;
        let rows = arrays.iter().map(|mesh| CalloutMesh {
            id: number(mesh.id),
            annotation: number(scene.item(mesh.item).and_then(|item| item.annotation())),
            rgba: rgba(mesh.colour),
            origin: mesh.origin.to_array(),
            positions: mesh.positions.as_ptr().cast(),
            vertex_count: mesh.positions.len(),
            indices: mesh.indices.as_ptr(),
            index_count: mesh.indices.len(),
        });
        Ok(Self { rows: rows.collect(), _arrays: arrays })
    }
}

/// Tessellates what a scene shows, to be smooth where a millimetre covers `pixels_per_mm`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_meshes_new(
    scene: *const CalloutScene,
    pixels_per_mm: f64,
    out: *mut *mut CalloutMeshes,
) -> CalloutStatus {
    unsafe { create(out, || CalloutMeshes::new(borrow(scene, "scene")?, None, pixels_per_mm)) }
}

/// The same for a host that turns the model: curves are ribbons that face an eye in this direction,
/// and not the view's own camera.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_meshes_new_facing(
    scene: *const CalloutScene,
    to_eye: CalloutVector,
    pixels_per_mm: f64,
    out: *mut *mut CalloutMeshes,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            let camera = Look::new(to_eye.into())?.camera();
            CalloutMeshes::new(borrow(scene, "scene")?, Some(camera), pixels_per_mm)
        })
    }
}

/// Counts the meshes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_meshes_count(
    meshes: *const CalloutMeshes,
    out: *mut usize,
) -> CalloutStatus {
    unsafe { answer(out, 0, || Ok(borrow(meshes, "meshes")?.rows.len())) }
}

/// Gives a mesh. They are in paint order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_meshes_get(
    meshes: *const CalloutMeshes,
    index: usize,
    out: *mut *const CalloutMesh,
) -> CalloutStatus {
    unsafe { lend(out, index, || Ok(&borrow(meshes, "meshes")?.rows)) }
}

/// Frees meshes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_meshes_free(meshes: *mut CalloutMeshes) {
    unsafe { free(meshes) }
}
