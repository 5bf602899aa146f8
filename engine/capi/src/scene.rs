use std::ffi::c_char;

use callout_engine::glam::{DMat4, dvec2};
use callout_engine::{
    Appearance, InstanceId, Limits, Page, Rect, Request, Scene, SceneOptions, Viewport,
};

use crate::boundary::{
    CalloutStatus, Failure, Result, Table, answer, borrow, borrow_mut, change, create, free, guard,
    lend, row, slice, text,
};
use crate::diagnostic::{self, CalloutDiagnostic};
use crate::document::CalloutDocument;
use crate::scene_options::CalloutSceneOptions;
use crate::{CALLOUT_NO_ID, colour, number};

/// The picture of one view, with how it is framed and painted.
pub struct CalloutScene {
    pub(crate) scene: Scene,
    pub(crate) appearance: Appearance,
    pub(crate) limits: Limits,
    framing: Framing,
    diagnostics: Table<CalloutDiagnostic>,
}

enum Framing {
    /// The scene's bounds, which follow its edits if it is of no view.
    Whole,
    Window(Rect),
    /// A request's window, which at the request's own size is drawn at exactly its scale.
    Requested {
        window: Rect,
        viewport: Box<Viewport>,
    },
    Host {
        view_projection: DMat4,
        pixels_per_mm: f64,
    },
}

/// A rectangle of a view, with y up.
#[repr(C)]
#[derive(Default)]
pub struct CalloutRect {
    /// The left side.
    pub x0: f64,
    /// The bottom.
    pub y0: f64,
    /// The right side.
    pub x1: f64,
    /// The top.
    pub y1: f64,
}

/// What is drawn at a pixel.
#[repr(C)]
pub struct CalloutPick {
    /// The annotation, or CALLOUT_NO_ID over bare paper and over the part.
    pub annotation: u64,
    /// The occurrence or the edge, or CALLOUT_NO_ID over bare paper.
    pub id: u64,
}

impl CalloutScene {
    pub(crate) fn new(scene: Scene, limits: Limits) -> Self {
        let (appearance, diagnostics) =
            (Appearance::on(scene.background()), diagnostic::table(scene.diagnostics()));
        Self { scene, appearance, limits, framing: Framing::Whole, diagnostics }
    }

    /// A page cannot take a host's camera, and then has the view's own.
    pub(crate) fn page(&self) -> Page<'_> {
        let page = Page::new(&self.scene, &self.appearance).with_limits(self.limits);
        match self.framing {
            Framing::Window(window) | Framing::Requested { window, .. } => page.with_window(window),
            _ => page,
        }
    }

    pub(crate) fn viewport(&self, size: [u32; 2]) -> Result<Viewport> {
        if size.contains(&0) {
            return Err(Failure::argument("a picture needs a width and a height"));
        }
        Ok(match self.framing {
            Framing::Whole => self.scene.viewport(size),
            Framing::Requested { ref viewport, .. } if viewport.size() == size => **viewport,
            Framing::Window(window) | Framing::Requested { window, .. } => {
                Viewport::fitting(self.scene.camera(), window, size)
            }
            Framing::Host { view_projection, pixels_per_mm } => {
                Viewport::from_matrix(view_projection, pixels_per_mm, size)
            }
        })
    }
}

/// Resolves a view. Without `part`, only its annotations are drawn and no solid is decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_new(
    document: *const CalloutDocument,
    view: usize,
    part: bool,
    out: *mut *mut CalloutScene,
) -> CalloutStatus {
    let options = CalloutSceneOptions(SceneOptions::new().part(part));
    unsafe { callout_scene_new_with(document, view, &options, out) }
}

/// Resolves a view as some options say. They may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_new_with(
    document: *const CalloutDocument,
    view: usize,
    options: *const CalloutSceneOptions,
    out: *mut *mut CalloutScene,
) -> CalloutStatus {
    let resolve = || {
        let handle = unsafe { borrow(document, "document") }?;
        let options = unsafe { CalloutSceneOptions::or_default(options) };
        let view = row(handle.document.views(), view)?;
        let scene = handle.walk(|document| document.scene_with(view, &options))?;
        Ok(CalloutScene::new(scene, handle.limits))
    };
    unsafe { create(out, resolve) }
}

/// Resolves a view as the program would, framed and painted, with the part as fine as the picture
/// needs. `request` is a JSON object of the options of `callout render`, such as
/// {"dpi": 300, "look": "top"}, or NULL for the defaults. `width` and `height` get the size in
/// pixels to give callout_render. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_new_for(
    document: *const CalloutDocument,
    view: usize,
    request: *const c_char,
    width: *mut u32,
    height: *mut u32,
    out: *mut *mut CalloutScene,
) -> CalloutStatus {
    let mut size = [0; 2];
    let resolve = || {
        let handle = unsafe { borrow(document, "document") }?;
        let json = if request.is_null() { "{}" } else { unsafe { text(request, "request") }? };
        let request: Request = serde_json::from_str(json)
            .map_err(|error| Failure::argument(format!("the request cannot be used: {error}")))?;
        let view = row(handle.document.views(), view)?;
        let scene = handle.walk(|document| document.scene_for(view, &request))??;
        let (appearance, window) = (request.appearance(&scene), request.window(&scene));
        let viewport = Box::new(request.viewport(&scene));
        size = viewport.size();
        let framing = Framing::Requested { window, viewport };
        Ok(CalloutScene { appearance, framing, ..CalloutScene::new(scene, handle.limits) })
    };
    let status = unsafe { create(out, resolve) };
    for (side, pixels) in [width, height].into_iter().zip(size).filter(|(it, _)| !it.is_null()) {
        unsafe { side.write(pixels) };
    }
    status
}

/// Makes a scene of the whole product's bodies and nothing else: the quick way to its triangles.
/// `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_new_part(
    document: *const CalloutDocument,
    options: *const CalloutSceneOptions,
    out: *mut *mut CalloutScene,
) -> CalloutStatus {
    let resolve = || {
        let handle = unsafe { borrow(document, "document") }?;
        let options = unsafe { CalloutSceneOptions::or_default(options) };
        let scene = handle.walk(|document| document.part_scene(&options))??;
        Ok(CalloutScene::new(scene, handle.limits))
    };
    unsafe { create(out, resolve) }
}

/// Makes a scene with nothing in it, for annotations that are made in code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_new_empty(out: *mut *mut CalloutScene) -> CalloutStatus {
    unsafe { create(out, || Ok(CalloutScene::new(Scene::default(), Limits::default()))) }
}

/// Gives the sheet, or else the content with a margin. At first, pictures show all of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_bounds(
    scene: *const CalloutScene,
    out: *mut CalloutRect,
) -> CalloutStatus {
    let bounds = || {
        let Rect { min, max } = unsafe { borrow(scene, "scene") }?.scene.bounds();
        Ok(CalloutRect { x0: min.x, y0: min.y, x1: max.x, y1: max.y })
    };
    unsafe { answer(out, CalloutRect::default(), bounds) }
}

/// Shows this rectangle, centred and undistorted, through the view's own camera.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_set_window(
    scene: *mut CalloutScene,
    window: CalloutRect,
) -> CalloutStatus {
    guard(|| {
        let CalloutRect { x0, y0, x1, y1 } = window;
        if ![x1 - x0, y1 - y0].iter().all(|side| side.is_normal() && *side > 0.0) {
            return Err(Failure::argument("a window needs a width and a height"));
        }
        unsafe { borrow_mut(scene, "scene") }?.framing = Framing::Window(Rect::new(x0, y0, x1, y1));
        Ok(())
    })
}

/// Looks through the host's camera: 16 numbers, column by column, that take millimetres to clip
/// space with depth from 0 to 1. `pixels_per_mm` sets how wide lines are drawn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_set_camera(
    scene: *mut CalloutScene,
    view_projection: *const f64,
    pixels_per_mm: f64,
) -> CalloutStatus {
    guard(|| {
        let columns = unsafe { slice(view_projection, 16, "view_projection") }?;
        let view_projection = DMat4::from_cols_slice(columns);
        if !(view_projection.is_finite() && pixels_per_mm.is_normal() && pixels_per_mm > 0.0) {
            return Err(Failure::argument("a camera needs a finite matrix and a positive scale"));
        }
        let scene = unsafe { borrow_mut(scene, "scene") }?;
        scene.framing = Framing::Host { view_projection, pixels_per_mm };
        Ok(())
    })
}

/// Sets the paper, as 0xRRGGBBAA. Ink that would vanish on it is darkened or lightened.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_set_background(
    scene: *mut CalloutScene,
    rgba: u32,
) -> CalloutStatus {
    guard(|| {
        unsafe { borrow_mut(scene, "scene") }?.appearance.background = colour(rgba);
        Ok(())
    })
}

/// Paints in black or white only, or in the file's colours even where they cannot be seen; and every
/// curve as thin as can be seen. At first all three are off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_set_ink(
    scene: *mut CalloutScene,
    monochrome: bool,
    true_colour: bool,
    thin_lines: bool,
) -> CalloutStatus {
    unsafe {
        change(scene, "scene", |CalloutScene { appearance: it, .. }| {
            (it.monochrome, it.true_colour, it.thin_lines) = (monochrome, true_colour, thin_lines);
            Ok(())
        })
    }
}

/// Turns each text of a 3D view that the present camera would show upside down or from behind,
/// within its own box. Call it when the camera has moved, and then make meshes afresh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_turn_texts(
    scene: *mut CalloutScene,
    width: u32,
    height: u32,
) -> CalloutStatus {
    unsafe {
        change(scene, "scene", |handle| {
            let viewport = handle.viewport([width, height])?;
            handle.scene.turn_texts(&viewport);
            Ok(())
        })
    }
}

/// Shows or hides a layer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_show_layer(
    scene: *mut CalloutScene,
    layer: *const c_char,
    shown: bool,
) -> CalloutStatus {
    guard(|| {
        let (scene, layer) = unsafe { (borrow_mut(scene, "scene")?, text(layer, "layer")?) };
        let hidden = &mut scene.appearance.hidden_layers;
        _ = if shown { hidden.remove(layer) } else { hidden.insert(layer.to_owned()) };
        Ok(())
    })
}

/// Highlights an annotation, an occurrence, or the edges of a face, in 0xRRGGBBAA.
/// CALLOUT_NO_ID clears every highlight.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_highlight(
    scene: *mut CalloutScene,
    id: u64,
    rgba: u32,
) -> CalloutStatus {
    guard(|| {
        let CalloutScene { scene, appearance, .. } = unsafe { borrow_mut(scene, "scene") }?;
        if id == CALLOUT_NO_ID {
            appearance.highlights.clear();
        }
        let id = InstanceId(id);
        let lit = scene.items().filter(|(_, item)| {
            [item.annotation(), item.id()].contains(&Some(id)) || item.geometry().contains(&id)
        });
        appearance.highlights.extend(lit.map(|(item, _)| (item, colour(rgba))));
        Ok(())
    })
}

/// Finds what is drawn within `radius` pixels of a point of a picture of this size. The point is
/// measured from the top left corner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_pick(
    scene: *const CalloutScene,
    width: u32,
    height: u32,
    x: f64,
    y: f64,
    radius: f64,
    out: *mut CalloutPick,
) -> CalloutStatus {
    let pick = || {
        let handle = unsafe { borrow(scene, "scene") }?;
        let viewport = handle.viewport([width, height])?;
        let found = handle.scene.pick(&viewport, &handle.appearance, dvec2(x, y), radius);
        let item = found.and_then(|item| handle.scene.item(item));
        Ok(CalloutPick {
            annotation: number(item.and_then(|item| item.annotation())),
            id: number(item.and_then(|item| item.id())),
        })
    };
    unsafe { answer(out, CalloutPick { annotation: CALLOUT_NO_ID, id: CALLOUT_NO_ID }, pick) }
}

/// Counts what was lost, stood in for or guessed in this view.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_diagnostic_count(
    scene: *const CalloutScene,
    out: *mut usize,
) -> CalloutStatus {
    unsafe { answer(out, 0, || Ok(borrow(scene, "scene")?.diagnostics.rows.len())) }
}

/// Gives one of those problems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_diagnostic(
    scene: *const CalloutScene,
    index: usize,
    out: *mut *const CalloutDiagnostic,
) -> CalloutStatus {
    unsafe { lend(out, index, || Ok(&borrow(scene, "scene")?.diagnostics.rows)) }
}

/// Frees a scene.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_free(scene: *mut CalloutScene) {
    unsafe { free(scene) }
}
