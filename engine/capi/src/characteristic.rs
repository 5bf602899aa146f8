use std::ffi::c_char;

use callout_engine::Characteristic;

use crate::boundary::{CalloutStatus, Table, answer, borrow, lend};
use crate::document::CalloutDocument;

/// One thing to inspect: a dimension, a tolerance, a datum or a note, whether or not it is drawn.
/// A number that the file does not give is NaN.
#[repr(C)]
pub struct CalloutCharacteristic {
    /// The dimension, tolerance or datum; else the annotation.
    pub id: u64,
    /// Its balloon, or 0 if it has none.
    pub number: u32,
    /// How many features it applies to.
    pub count: u32,
    /// "dimension", "tolerance", "datum", "datum-target" or "note".
    pub kind: *const c_char,
    /// Such as "diameter" or "position".
    pub type_name: *const c_char,
    /// Its line; empty where its words are strokes that were not read.
    pub text: *const c_char,
    /// "mm", "in" or "deg", for every number here; or empty.
    pub unit: *const c_char,
    /// The value that is aimed at.
    pub nominal: f64,
    /// The lower limit itself; for a geometric tolerance, 0.
    pub lower: f64,
    /// The upper limit itself; for a geometric tolerance, its zone.
    pub upper: f64,
    /// What the part's own faces measure, where that is plain.
    pub modelled: f64,
    /// A tolerance's datums in order of precedence, with | between them.
    pub datums: *const c_char,
    /// The annotations that present it.
    pub annotations: *const u64,
    /// How many they are.
    pub annotation_count: usize,
    /// The faces, edges and other geometry that it is about.
    pub geometry: *const u64,
    /// How many they are.
    pub geometry_count: usize,
    /// The component's own file that it is in; empty for the file that was opened.
    pub file: *const c_char,
    /// "entities", "text" or "strokes".
    pub source: *const c_char,
    /// Which requirement of its balloon it is, from 1; or 0 if it is the only one.
    pub item: u32,
    /// Whether it was read from strokes, and nothing in the file makes sure of its unit.
    pub is_unit_assumed: bool,
    /// The lower limit as it is drawn, where that is a rounding of the stored one.
    pub drawn_lower: f64,
    /// The upper limit, likewise.
    pub drawn_upper: f64,
}

pub(crate) fn table(characteristics: &[Characteristic]) -> Table<CalloutCharacteristic> {
    Table::new(characteristics, |it, strings| CalloutCharacteristic {
        id: it.id.0,
        number: it.number.unwrap_or(0),
        count: it.count,
        kind: strings.keep(it.kind.name()),
        type_name: strings.keep(it.type_name),
        text: strings.keep(&it.text),
        unit: strings.keep(it.unit.map_or("", |unit| unit.name())),
        nominal: it.nominal.unwrap_or(f64::NAN),
        lower: it.lower.unwrap_or(f64::NAN),
        upper: it.upper.unwrap_or(f64::NAN),
        modelled: it.modelled.unwrap_or(f64::NAN),
        datums: strings.keep(it.datums.join("|")),
        annotations: strings.keep_ids(&it.annotations),
        annotation_count: it.annotations.len(),
        geometry: strings.keep_ids(&it.geometry),
        geometry_count: it.geometry.len(),
        file: strings.keep_file(it.provenance.as_ref()),
        source: strings.keep(it.source.name()),
        item: it.item.unwrap_or(0),
        is_unit_assumed: it.is_unit_assumed,
        drawn_lower: it.drawn.and_then(|drawn| drawn.lower).unwrap_or(f64::NAN),
        drawn_upper: it.drawn.and_then(|drawn| drawn.upper).unwrap_or(f64::NAN),
    })
}

/// Counts the characteristics. The first call draws every view, as that for annotations does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_document_characteristic_count(
    document: *const CalloutDocument,
    out: *mut usize,
) -> CalloutStatus {
    unsafe {
        answer(out, 0, || Ok(borrow(document, "document")?.account()?.characteristics.rows.len()))
    }
}

/// Gives a characteristic. They are in reading order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_document_characteristic(
    document: *const CalloutDocument,
    index: usize,
    out: *mut *const CalloutCharacteristic,
) -> CalloutStatus {
    unsafe {
        lend(out, index, || Ok(&borrow(document, "document")?.account()?.characteristics.rows))
    }
}
