//! Annotations that are made in code. The engine's builder borrows its draughter, which C cannot
//! promise, so an item only notes its steps until it is put in a scene.

use std::ffi::c_char;

use callout_engine::{
    Alignment, Draughter, InstanceId, Item, ItemBuilder, ItemId, Marker, Path, Stroke, Terminator,
    TextPath, TextStyle,
};

use crate::boundary::{
    CalloutStatus, Failure, Result, answer, borrow, borrow_mut, change, chosen, create, free,
    slice, text,
};
use crate::diagnostic::{self, CalloutDiagnostics};
use crate::options::CalloutOptions;
use crate::path::{CalloutPath, CalloutVector};
use crate::scene::{CalloutRect, CalloutScene};

/// A text starts at its point.
pub const CALLOUT_ALIGN_START: u32 = 0;
/// Its middle is there.
pub const CALLOUT_ALIGN_CENTRE: u32 = 1;
/// It ends there.
pub const CALLOUT_ALIGN_END: u32 = 2;

/// Each next character of a text goes to the right.
pub const CALLOUT_TEXT_RIGHT: u32 = 0;
/// To the left.
pub const CALLOUT_TEXT_LEFT: u32 = 1;
/// Up.
pub const CALLOUT_TEXT_UP: u32 = 2;
/// Down.
pub const CALLOUT_TEXT_DOWN: u32 = 3;

/// Sets the texts and symbols of items. Keep one for as long as you edit: its items share their glyphs.
pub struct CalloutDraughter(Draughter);

/// How a text is lettered.
pub struct CalloutTextStyle(TextStyle);

/// What one annotation draws, in order, each thing with the plane, colour and stroke set before it.
pub struct CalloutItem(Vec<Step>);

type Step = Box<dyn for<'a> Fn(ItemBuilder<'a>) -> ItemBuilder<'a> + Send + Sync>;

fn step(
    it: impl for<'a> Fn(ItemBuilder<'a>) -> ItemBuilder<'a> + Send + Sync + 'static,
) -> Result<Step> {
    Ok(Box::new(it))
}

unsafe fn add(item: *mut CalloutItem, step: impl FnOnce() -> Result<Step>) -> CalloutStatus {
    unsafe { change(item, "item", |item| step().map(|step| item.0.push(step))) }
}

unsafe fn copied(path: *const CalloutPath) -> Result<Path> {
    Ok(unsafe { borrow(path, "path") }?.0.clone())
}

unsafe fn named<T: Copy>(
    all: &[T],
    name_of: fn(T) -> &'static str,
    name: *const c_char,
) -> Result<T> {
    let name = unsafe { text(name, "name") }?;
    all.iter().copied().find(|&it| name_of(it) == name).ok_or_else(|| {
        let known: Vec<_> = all.iter().map(|&it| name_of(it)).collect();
        Failure::argument(format!("'{name}' is none of {}", known.join(", ")))
    })
}

unsafe fn finish(draughter: *mut CalloutDraughter, item: *const CalloutItem) -> Result<Item> {
    let (draughter, item) = unsafe { (borrow_mut(draughter, "draughter")?, borrow(item, "item")?) };
    Ok(item.0.iter().fold(draughter.0.item(), |builder, step| step(builder)).finish()?)
}

/// A highlight belongs to the item that was there, so it goes.
fn release(scene: &mut CalloutScene, key: usize) -> Result<ItemId> {
    let id = scene
        .scene
        .item_id(key)
        .ok_or_else(|| Failure::argument(format!("there is no item {key}")))?;
    scene.appearance.highlights.remove(&id);
    Ok(id)
}

/// Makes a draughter with the fonts and the preset of some options, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_draughter_new(
    options: *const CalloutOptions,
    out: *mut *mut CalloutDraughter,
) -> CalloutStatus {
    let make = || {
        let CalloutOptions { open, preset, .. } = unsafe { CalloutOptions::or_default(options) };
        Ok(CalloutDraughter(Draughter::with_fonts(open.given_fonts().clone()).with_preset(preset)))
    };
    unsafe { create(out, make) }
}

/// Gives the room that a text takes when it is placed at the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_draughter_measure(
    draughter: *mut CalloutDraughter,
    string: *const c_char,
    style: *const CalloutTextStyle,
    out: *mut CalloutRect,
) -> CalloutStatus {
    unsafe {
        answer(out, CalloutRect::default(), || {
            let (string, style) = (text(string, "string")?, &borrow(style, "style")?.0);
            let room = borrow_mut(draughter, "draughter")?.0.measure(string, style)?;
            Ok(CalloutRect { x0: room.min.x, y0: room.min.y, x1: room.max.x, y1: room.max.y })
        })
    }
}

/// Lists the substituted fonts and missing glyphs so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_draughter_diagnostics(
    draughter: *const CalloutDraughter,
    out: *mut *mut CalloutDiagnostics,
) -> CalloutStatus {
    let list = || Ok(diagnostic::table(unsafe { borrow(draughter, "draughter") }?.0.diagnostics()));
    unsafe { create(out, || list().map(CalloutDiagnostics)) }
}

/// Frees a draughter. Its items stay in their scenes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_draughter_free(draughter: *mut CalloutDraughter) {
    unsafe { free(draughter) }
}

/// Makes a style with capitals of this height. An empty `font` is the built-in ISO 3098 lettering.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_text_style_new(
    font: *const c_char,
    height: f64,
    out: *mut *mut CalloutTextStyle,
) -> CalloutStatus {
    unsafe {
        create(out, || Ok(CalloutTextStyle(TextStyle::new(height).font(text(font, "font")?))))
    }
}

/// Sets a CALLOUT_ALIGN and a CALLOUT_TEXT value, and the radians by which the whole text turns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_text_style_set_layout(
    style: *mut CalloutTextStyle,
    alignment: u32,
    path: u32,
    angle: f64,
) -> CalloutStatus {
    let set = |style: &mut CalloutTextStyle| {
        let alignments = [
            (CALLOUT_ALIGN_START, Alignment::Start),
            (CALLOUT_ALIGN_CENTRE, Alignment::Centre),
            (CALLOUT_ALIGN_END, Alignment::End),
        ];
        let paths = [
            (CALLOUT_TEXT_RIGHT, TextPath::Right),
            (CALLOUT_TEXT_LEFT, TextPath::Left),
            (CALLOUT_TEXT_UP, TextPath::Up),
            (CALLOUT_TEXT_DOWN, TextPath::Down),
        ];
        style.0 = (style.0.clone().angle(angle))
            .alignment(chosen(&alignments, alignment, "an alignment")?)
            .path(chosen(&paths, path, "a text path")?);
        Ok(())
    };
    unsafe { change(style, "style", set) }
}

/// Sets the radians by which the letters lean right, and their width as a multiple of the font's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_text_style_set_letters(
    style: *mut CalloutTextStyle,
    slant: f64,
    width_factor: f64,
) -> CalloutStatus {
    unsafe {
        change(style, "style", |style| {
            style.0 = style.0.clone().slant(slant).width_factor(width_factor);
            Ok(())
        })
    }
}

/// Frees a style.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_text_style_free(style: *mut CalloutTextStyle) {
    unsafe { free(style) }
}

/// Makes an item, on the xy plane, black, with a solid stroke of 0.25. Picks and meshes give back `id`.
/// Paths, styles and strings are copied into it. A number that cannot be used fails in callout_scene_add.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_new(id: u64, out: *mut *mut CalloutItem) -> CalloutStatus {
    unsafe { create(out, || Ok(CalloutItem(vec![step(move |it| it.id(InstanceId(id)))?]))) }
}

/// Puts the whole item on a layer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_layer(
    item: *mut CalloutItem,
    layer: *const c_char,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let layer = text(layer, "layer")?.to_owned();
            step(move |it| it.layer(&layer))
        })
    }
}

/// Draws on the plane through `origin` whose x axis is `right`, with its y axis towards `up`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_plane(
    item: *mut CalloutItem,
    origin: CalloutVector,
    right: CalloutVector,
    up: CalloutVector,
) -> CalloutStatus {
    unsafe { add(item, || step(move |it| it.plane(origin.into(), right.into(), up.into()))) }
}

/// Draws in 0xRRGGBBAA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_colour(item: *mut CalloutItem, rgba: u32) -> CalloutStatus {
    unsafe { add(item, || step(move |it| it.colour(crate::colour(rgba)))) }
}

/// Draws with this width. `dashes` has `pair_count` pairs of a dash and a gap, and may be NULL for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_stroke(
    item: *mut CalloutItem,
    width: f64,
    dashes: *const f64,
    pair_count: usize,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let pairs =
                if pair_count == 0 { &[] } else { slice(dashes.cast(), pair_count, "dashes")? };
            let stroke = Stroke::solid(width).with_dashes(pairs);
            step(move |it| it.stroke(stroke.clone()))
        })
    }
}

/// Adds a text whose first baseline passes through `at`. Line breaks begin new lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_text(
    item: *mut CalloutItem,
    string: *const c_char,
    at: CalloutVector,
    style: *const CalloutTextStyle,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let (string, style) =
                (text(string, "string")?.to_owned(), borrow(style, "style")?.0.clone());
            step(move |it| it.text(&string, at.into(), &style))
        })
    }
}

/// Adds a curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_curve(
    item: *mut CalloutItem,
    path: *const CalloutPath,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let path = copied(path)?;
            step(move |it| it.curve(path.clone()))
        })
    }
}

/// Adds a curve that ends in a terminator of this length, such as "filled arrow" or "slash".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_leader(
    item: *mut CalloutItem,
    path: *const CalloutPath,
    terminator: *const c_char,
    size: f64,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let (path, kind) =
                (copied(path)?, named(Terminator::ALL, Terminator::name, terminator)?);
            step(move |it| it.leader(path.clone(), kind, size))
        })
    }
}

/// Adds a terminator alone, for a curve that arrives at `tip` along `direction`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_terminator(
    item: *mut CalloutItem,
    name: *const c_char,
    tip: CalloutVector,
    direction: CalloutVector,
    size: f64,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let kind = named(Terminator::ALL, Terminator::name, name)?;
            step(move |it| it.terminator(kind, tip.into(), direction.into(), size))
        })
    }
}

/// Adds a marker of this width, such as "plus" or "dot".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_marker(
    item: *mut CalloutItem,
    name: *const c_char,
    at: CalloutVector,
    size: f64,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let kind = named(Marker::ALL, Marker::name, name)?;
            step(move |it| it.marker(kind, at.into(), size))
        })
    }
}

/// Fills a boundary. A contour inside another is a hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_fill(
    item: *mut CalloutItem,
    path: *const CalloutPath,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let path = copied(path)?;
            step(move |it| it.fill(path.clone()))
        })
    }
}

/// Fills a boundary in the colour of the paper, to hide what lies beneath.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_mask(
    item: *mut CalloutItem,
    path: *const CalloutPath,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let path = copied(path)?;
            step(move |it| it.mask(path.clone()))
        })
    }
}

/// Fills a boundary with lines, `angle` radians from the x axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_hatch(
    item: *mut CalloutItem,
    path: *const CalloutPath,
    angle: f64,
    spacing: f64,
) -> CalloutStatus {
    unsafe {
        add(item, || {
            let path = copied(path)?;
            step(move |it| it.hatch(path.clone(), angle, spacing))
        })
    }
}

/// Frees an item. What was put in a scene stays there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_item_free(item: *mut CalloutItem) {
    unsafe { free(item) }
}

/// Draws an item over the others, and gives the key by which it can be replaced or removed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_add(
    scene: *mut CalloutScene,
    draughter: *mut CalloutDraughter,
    item: *const CalloutItem,
    out: *mut usize,
) -> CalloutStatus {
    unsafe {
        answer(out, usize::MAX, || {
            Ok(borrow_mut(scene, "scene")?.scene.add(finish(draughter, item)?).index())
        })
    }
}

/// Draws an item in the place of an earlier one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_replace(
    scene: *mut CalloutScene,
    key: usize,
    draughter: *mut CalloutDraughter,
    item: *const CalloutItem,
) -> CalloutStatus {
    unsafe {
        change(scene, "scene", |scene| {
            let (item, id) = (finish(draughter, item)?, release(scene, key)?);
            scene.scene.replace(id, item);
            Ok(())
        })
    }
}

/// Takes an item out. The keys of the others stay as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_remove(
    scene: *mut CalloutScene,
    key: usize,
) -> CalloutStatus {
    unsafe {
        change(scene, "scene", |scene| release(scene, key).map(|id| _ = scene.scene.remove(id)))
    }
}
