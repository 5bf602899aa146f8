use callout_engine::{Look, PartStyle, SceneOptions, Section};

use crate::boundary::{CalloutStatus, Result, change, chosen, create, free};
use crate::path::CalloutVector;

/// Every edge. Before CALLOUT_PRESET_0_3 it gives the whole picture of callout 0.1.
pub const CALLOUT_PART_WIRE: u32 = 0;
/// Faces, and the edges that they leave visible.
pub const CALLOUT_PART_SHADED: u32 = 1;
/// Visible edges and silhouettes.
pub const CALLOUT_PART_HIDDEN_LINE: u32 = 2;
/// Visible edges and silhouettes, and the hidden ones dashed.
pub const CALLOUT_PART_DASHED: u32 = 3;

const STYLES: [(u32, PartStyle); 4] = [
    (CALLOUT_PART_WIRE, PartStyle::Wire),
    (CALLOUT_PART_SHADED, PartStyle::Shaded),
    (CALLOUT_PART_HIDDEN_LINE, PartStyle::HiddenLine),
    (CALLOUT_PART_DASHED, PartStyle::Dashed),
];

/// What goes into a scene.
pub struct CalloutSceneOptions(pub(crate) SceneOptions);

impl CalloutSceneOptions {
    /// The defaults for NULL.
    pub(crate) unsafe fn or_default(options: *const Self) -> SceneOptions {
        unsafe { options.as_ref() }.map(|options| options.0).unwrap_or_default()
    }
}

unsafe fn set(
    options: *mut CalloutSceneOptions,
    with: impl FnOnce(SceneOptions) -> Result<SceneOptions>,
) -> CalloutStatus {
    unsafe { change(options, "options", |options| with(options.0).map(|new| options.0 = new)) }
}

/// Makes options: with the annotations and the part, in the view's own style and through its camera.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_new(
    out: *mut *mut CalloutSceneOptions,
) -> CalloutStatus {
    unsafe { create(out, || Ok(CalloutSceneOptions(SceneOptions::new()))) }
}

/// Whether to include the part. Without it no solid is decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_part(
    options: *mut CalloutSceneOptions,
    part: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.part(part))) }
}

/// Whether to include the annotations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_annotations(
    options: *mut CalloutSceneOptions,
    annotations: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.annotations(annotations))) }
}

/// Whether to include what the file marks invisible.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_show_hidden(
    options: *mut CalloutSceneOptions,
    show_hidden: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.show_hidden(show_hidden))) }
}

/// Draws the part in one of the CALLOUT_PART styles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_part_style(
    options: *mut CalloutSceneOptions,
    style: u32,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.part_style(chosen(&STYLES, style, "a style of the part")?))) }
}

/// How far the part's triangles may lie from its faces. 0 gives the default, 0.1% of its diagonal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_tolerance(
    options: *mut CalloutSceneOptions,
    millimetres: f64,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.tolerance(millimetres))) }
}

/// Cuts the part at a point, and removes the side that the normal points to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_section(
    options: *mut CalloutSceneOptions,
    point: CalloutVector,
    normal: CalloutVector,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.section(Section::new(point.into(), normal.into())?))) }
}

/// Sees a 3D view from this direction, in parallel projection. Up is +Z, or +Y when looking along Z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_look(
    options: *mut CalloutSceneOptions,
    to_eye: CalloutVector,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.camera(Look::new(to_eye.into())?.camera()))) }
}

/// Whether hidden lines are worked out as vectors, for the scene's own camera, as they are at first.
/// Otherwise callout_render hides them by depth, which is right from any side.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_exact_lines(
    options: *mut CalloutSceneOptions,
    exact_lines: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.exact_lines(exact_lines))) }
}

/// Whether texts are turned so that the scene's camera can read them. At first the preset says.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_readable_text(
    options: *mut CalloutSceneOptions,
    readable_text: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.readable_text(readable_text))) }
}

/// The background that glTF will be seen on, at first white. Ink that would vanish on it is corrected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_gltf_background(
    options: *mut CalloutSceneOptions,
    rgba: u32,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.gltf_background(crate::colour(rgba)))) }
}

/// Whether glTF keeps the file's inks even where they would vanish. At first it does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_gltf_true_colour(
    options: *mut CalloutSceneOptions,
    true_colour: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.gltf_true_colour(true_colour))) }
}

/// Whether glTF has the edges of the part's faces, as it does at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_gltf_edges(
    options: *mut CalloutSceneOptions,
    edges: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.gltf_edges(edges))) }
}

/// Whether glTF has lettering, leaders, frames and wireframes as triangles. At first they are lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_set_gltf_lines_as_triangles(
    options: *mut CalloutSceneOptions,
    lines_as_triangles: bool,
) -> CalloutStatus {
    unsafe { set(options, |it| Ok(it.gltf_lines_as_triangles(lines_as_triangles))) }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_options_free(options: *mut CalloutSceneOptions) {
    unsafe { free(options) }
}
