use callout_engine::Path;
use callout_engine::glam::DVec3;

use crate::boundary::{CalloutStatus, change, create, free};

/// A point or a direction.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct CalloutVector {
    /// Along x.
    pub x: f64,
    /// Along y.
    pub y: f64,
    /// Along z.
    pub z: f64,
}

impl From<CalloutVector> for DVec3 {
    fn from(CalloutVector { x, y, z }: CalloutVector) -> Self {
        Self { x, y, z }
    }
}

impl From<DVec3> for CalloutVector {
    fn from(DVec3 { x, y, z }: DVec3) -> Self {
        Self { x, y, z }
    }
}

/// Contours of lines, arcs and cubic curves, for an item.
pub struct CalloutPath(pub(crate) Path);

unsafe fn extend(path: *mut CalloutPath, by: impl FnOnce(&mut Path) -> &mut Path) -> CalloutStatus {
    unsafe {
        change(path, "path", |path| {
            by(&mut path.0);
            Ok(())
        })
    }
}

/// Makes an empty path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_new(out: *mut *mut CalloutPath) -> CalloutStatus {
    unsafe { create(out, || Ok(CalloutPath(Path::new()))) }
}

/// Begins a contour.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_move_to(
    path: *mut CalloutPath,
    point: CalloutVector,
) -> CalloutStatus {
    unsafe { extend(path, |it| it.move_to(point.into())) }
}

/// Adds a line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_line_to(
    path: *mut CalloutPath,
    point: CalloutVector,
) -> CalloutStatus {
    unsafe { extend(path, |it| it.line_to(point.into())) }
}

/// Adds a cubic Bezier curve, by its two control points and its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_cubic_to(
    path: *mut CalloutPath,
    first: CalloutVector,
    second: CalloutVector,
    end: CalloutVector,
) -> CalloutStatus {
    unsafe { extend(path, |it| it.cubic_to(first.into(), second.into(), end.into())) }
}

/// Adds the points centre + u cos t + v sin t, for t from `start` through `sweep` radians. An open
/// contour is joined to them by a line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_arc(
    path: *mut CalloutPath,
    centre: CalloutVector,
    u: CalloutVector,
    v: CalloutVector,
    start: f64,
    sweep: f64,
) -> CalloutStatus {
    unsafe { extend(path, |it| it.arc(centre.into(), u.into(), v.into(), start, sweep)) }
}

/// Closes the contour with a line to its first point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_close(path: *mut CalloutPath) -> CalloutStatus {
    unsafe { extend(path, Path::close) }
}

/// Frees a path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_path_free(path: *mut CalloutPath) {
    unsafe { free(path) }
}
