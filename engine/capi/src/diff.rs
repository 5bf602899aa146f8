use std::ffi::{CString, c_char};

use callout_engine::{Change, Diff, Revision};

use crate::boundary::{CalloutStatus, Table, answer, borrow, c_string, create, free, lend, row};
use crate::document::CalloutDocument;
use crate::number;
use crate::scene::CalloutScene;
use crate::scene_options::CalloutSceneOptions;

/// What changed between two revisions of a file.
pub struct CalloutDiff {
    diff: Diff,
    changes: Table<CalloutChange>,
    json: CString,
}

/// One annotation, view, characteristic or part that is not as it was.
#[repr(C)]
pub struct CalloutChange {
    /// Its instance in the old file, or CALLOUT_NO_ID if it has none there.
    pub old_id: u64,
    /// The same in the new file.
    pub new_id: u64,
    /// The kinds of its edits, such as "moved" or "text", with a comma between them.
    pub kinds: *const c_char,
    /// The line that `callout diff` prints for it.
    pub description: *const c_char,
}

fn table(changes: &[Change]) -> Table<CalloutChange> {
    Table::new(changes, |change, strings| {
        let id = |revision: &Option<Revision>| number(revision.as_ref().and_then(|it| it.id));
        let mut kinds: Vec<_> = change.edits.iter().map(|edit| edit.kind.to_string()).collect();
        kinds.dedup();
        CalloutChange {
            old_id: id(&change.old),
            new_id: id(&change.new),
            kinds: strings.keep(kinds.join(",")),
            description: strings.keep(change.to_string()),
        }
    })
}

/// Compares two documents by meaning. Without `part`, only their annotations and views.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diff_new(
    before: *const CalloutDocument,
    after: *const CalloutDocument,
    part: bool,
    out: *mut *mut CalloutDiff,
) -> CalloutStatus {
    let compare = || {
        let (before, after) = unsafe { (borrow(before, "before")?, borrow(after, "after")?) };
        let (old, compare) = (&before.document, if part { Diff::new } else { Diff::without_part });
        let diff = after.walk(|new| compare(old, new))?;
        before.walk(|_| ())?;
        let json = c_string(&serde_json::to_string(&diff).expect("a diff is JSON"));
        Ok(CalloutDiff { changes: table(diff.changes()), json, diff })
    };
    unsafe { create(out, compare) }
}

/// Counts the changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diff_count(
    diff: *const CalloutDiff,
    out: *mut usize,
) -> CalloutStatus {
    unsafe { answer(out, 0, || Ok(borrow(diff, "diff")?.changes.rows.len())) }
}

/// Gives a change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diff_get(
    diff: *const CalloutDiff,
    index: usize,
    out: *mut *const CalloutChange,
) -> CalloutStatus {
    unsafe { lend(out, index, || Ok(&borrow(diff, "diff")?.changes.rows)) }
}

/// Gives all that `callout diff --json` prints, with the diagnostics of both files.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diff_json(
    diff: *const CalloutDiff,
    out: *mut *const c_char,
) -> CalloutStatus {
    unsafe { answer(out, std::ptr::null(), || Ok(borrow(diff, "diff")?.json.as_ptr())) }
}

/// Draws a view of the new document over the same view of the old one. They must be those that were
/// compared. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diff_overlay(
    diff: *const CalloutDiff,
    before: *const CalloutDocument,
    after: *const CalloutDocument,
    view: usize,
    options: *const CalloutSceneOptions,
    out: *mut *mut CalloutScene,
) -> CalloutStatus {
    let draw = || {
        let (before, after) = unsafe { (borrow(before, "before")?, borrow(after, "after")?) };
        let (diff, options) =
            unsafe { (&borrow(diff, "diff")?.diff, CalloutSceneOptions::or_default(options)) };
        let (old, view) = (&before.document, row(after.document.views(), view)?);
        let scene = after.walk(|new| diff.overlay(old, new, view, &options).scene)?;
        before.walk(|_| ()).map(|()| CalloutScene::new(scene, after.limits))
    };
    unsafe { create(out, draw) }
}

/// Frees a diff.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diff_free(diff: *mut CalloutDiff) {
    unsafe { free(diff) }
}
