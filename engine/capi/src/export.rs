//! Whole files, made in memory.

use std::ffi::c_char;

use callout_engine::{
    Diagnostic, Error, Inspection, InspectionRecord, Page, PaperSize, stl_warning, to_pdf, to_stl,
};

use crate::boundary::{
    CalloutStatus, Result, answer, borrow, chosen, create, free, row, slice, text,
};
use crate::diagnostic::{self, CalloutDiagnostics};
use crate::document::CalloutDocument;
use crate::scene::CalloutScene;
use crate::scene_options::CalloutSceneOptions;

/// The ballooned views of an inspection report, and then its list.
pub const CALLOUT_REPORT_PDF: u32 = 0;
/// Its workbook.
pub const CALLOUT_REPORT_XLSX: u32 = 1;
/// The same rows as text.
pub const CALLOUT_REPORT_CSV: u32 = 2;

/// The bytes of a file, and what was lost in making it.
pub struct CalloutFile {
    bytes: Vec<u8>,
    diagnostics: Vec<Diagnostic>,
}

type Encode = fn(&Inspection<'_>) -> std::result::Result<Vec<u8>, Error>;
const REPORTS: [(u32, Encode); 3] = [
    (CALLOUT_REPORT_PDF, |it| it.to_pdf()),
    (CALLOUT_REPORT_XLSX, |it| it.to_xlsx()),
    (CALLOUT_REPORT_CSV, |it| Ok(it.try_to_csv()?.into())),
];

fn pdf(pages: &[Page<'_>]) -> Result<CalloutFile> {
    Ok(CalloutFile {
        bytes: to_pdf(pages)?,
        diagnostics: pages.iter().flat_map(Page::diagnostics).collect(),
    })
}

/// Writes a scene as SVG, at its real size, through the view's own camera and in the present window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_to_svg(
    scene: *const CalloutScene,
    out: *mut *mut CalloutFile,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            let page = borrow(scene, "scene")?.page();
            Ok(CalloutFile { bytes: page.to_svg()?.into(), diagnostics: page.diagnostics() })
        })
    }
}

/// The same as PDF, with a page for each of `count` scenes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scenes_to_pdf(
    scenes: *const *const CalloutScene,
    count: usize,
    out: *mut *mut CalloutFile,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            let pages =
                slice(scenes, count, "scenes")?.iter().map(|&it| Ok(borrow(it, "scene")?.page()));
            pdf(&pages.collect::<Result<Vec<_>>>()?)
        })
    }
}

/// Writes a PDF to print: each of `count` views on `paper`, such as "A3", at a stated scale, above a
/// strip that names it and `file_name`. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_document_to_pdf(
    document: *const CalloutDocument,
    views: *const usize,
    count: usize,
    options: *const CalloutSceneOptions,
    paper: *const c_char,
    file_name: *const c_char,
    out: *mut *mut CalloutFile,
) -> CalloutStatus {
    let print = || {
        let (handle, views) =
            unsafe { (borrow(document, "document")?, slice(views, count, "views")?) };
        let (paper, name) = unsafe { (text(paper, "paper")?, text(file_name, "file_name")?) };
        let (paper, options) =
            (paper.parse::<PaperSize>()?, unsafe { CalloutSceneOptions::or_default(options) });
        let mut scenes = Vec::new();
        for &view in views {
            let view = row(handle.document.views(), view)?;
            let (scene, strip) =
                handle.walk(|it| (it.scene_with(view, &options), it.strip(view, name)))?;
            scenes.push((CalloutScene::new(scene, handle.limits), strip, &view.name));
        }
        let pages = scenes.iter().map(|(scene, strip, title)| {
            scene.page().with_title(title).on_paper(paper, strip.clone())
        });
        let mut file = pdf(&Vec::from_iter(pages))?;
        file.diagnostics.extend(scenes.iter().flat_map(|(it, ..)| it.scene.diagnostics()).cloned());
        Ok(file)
    };
    unsafe { create(out, print) }
}

/// Writes the bodies of a scene as binary STL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_scene_to_stl(
    scene: *const CalloutScene,
    out: *mut *mut CalloutFile,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            let scene = &borrow(scene, "scene")?.scene;
            Ok(CalloutFile {
                bytes: to_stl(scene)?,
                diagnostics: Vec::from_iter(stl_warning(scene)),
            })
        })
    }
}

/// Writes the product tree, the annotations and the saved views as binary glTF. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_document_to_glb(
    document: *const CalloutDocument,
    options: *const CalloutSceneOptions,
    out: *mut *mut CalloutFile,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            let options = CalloutSceneOptions::or_default(options);
            let glb = borrow(document, "document")?.walk(|it| it.to_glb(&options))??;
            Ok(CalloutFile { bytes: glb.bytes, diagnostics: glb.diagnostics })
        })
    }
}

/// Writes the inspection report, in a CALLOUT_REPORT format. It keeps the balloon numbers of `earlier`,
/// the bytes of a workbook or a CSV, unless that is NULL. Flagged rows are among the diagnostics.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_document_inspect(
    document: *const CalloutDocument,
    format: u32,
    earlier: *const u8,
    earlier_length: usize,
    out: *mut *mut CalloutFile,
) -> CalloutStatus {
    let inspect = || {
        let handle = unsafe { borrow(document, "document") }?;
        let (encode, report) =
            (chosen(&REPORTS, format, "a format of report")?, &handle.account()?.report);
        let earlier = match earlier.is_null() {
            true => None,
            false => {
                let bytes = unsafe { slice(earlier, earlier_length, "earlier") }?;
                Some(InspectionRecord::read_with(bytes, &handle.limits)?)
            }
        };
        handle.walk(|document| {
            let inspection =
                earlier.iter().fold(Inspection::new(document, report), Inspection::against);
            Ok(CalloutFile { bytes: encode(&inspection)?, diagnostics: inspection.diagnostics() })
        })?
    };
    unsafe { create(out, inspect) }
}

/// Gives a file's bytes. They do not end in a zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_file_bytes(
    file: *const CalloutFile,
    out: *mut *const u8,
) -> CalloutStatus {
    unsafe { answer(out, std::ptr::null(), || Ok(borrow(file, "file")?.bytes.as_ptr())) }
}

/// Counts them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_file_length(
    file: *const CalloutFile,
    out: *mut usize,
) -> CalloutStatus {
    unsafe { answer(out, 0, || Ok(borrow(file, "file")?.bytes.len())) }
}

/// Lists what was lost in making it, beside what the scenes that were given have lost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_file_diagnostics(
    file: *const CalloutFile,
    out: *mut *mut CalloutDiagnostics,
) -> CalloutStatus {
    unsafe {
        create(out, || {
            Ok(CalloutDiagnostics(diagnostic::table(&borrow(file, "file")?.diagnostics)))
        })
    }
}

/// Frees a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_file_free(file: *mut CalloutFile) {
    unsafe { free(file) }
}
