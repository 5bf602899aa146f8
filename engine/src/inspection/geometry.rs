//! What a stored report can tell of a change to a characteristic's faces.

use callout_core::geometry::Bounds;
use callout_core::pmi::{Characteristic, Feature};

use super::revision::{Entry, ROUNDING};
use crate::document::Document;

/// How many faces a phrase names. The rest are only counted.
const NAMED: usize = 6;
/// A feature's middle is that of chords, which stray from its edges by this share of its size.
const CHORD_ERROR: f64 = 1e-3;
/// A stored measurement may have been rounded by this share of it.
const MEASURING_ERROR: f64 = 1e-5;

/// A phrase, if the features measure otherwise or lie elsewhere. A report keeps no more of them.
pub(super) fn change(
    document: &Document,
    it: &Characteristic,
    [old, new]: [&Entry; 2],
) -> Option<String> {
    // Without features, the centre is that of the words.
    let features = document.specification().statements.get(&it.id)?.features();
    let size = |feature: &Feature| Bounds::around(feature.points()).size().length();
    let is_far = |&distance: &f64| {
        let largest = || features.clone().map(size).filter(|it| it.is_finite()).reduce(f64::max);
        distance > ROUNDING && largest().is_some_and(|it| distance > ROUNDING + CHORD_ERROR * it)
    };
    let places = old.place().zip(new.place()).filter(|_| !old.text.is_empty());
    let moved = places.map(|(was, is)| was.distance(is)).filter(is_far);
    let moved = moved.map(|distance| format!("moved by {} mm", (distance * 100.0).round() / 100.0));
    let measured = old.modelled.zip(new.modelled);
    let measured = measured.filter(|(was, is)| (was - is).abs() > MEASURING_ERROR * is.abs());
    let measured = measured.map(|(was, is)| format!("modelled {was} is now {is}"));
    let phrases = Vec::from_iter(measured.into_iter().chain(moved));
    if phrases.is_empty() {
        return None;
    }
    let mut names = Vec::from_iter(it.geometry.iter().take(NAMED).map(|&id| document.cite(id)));
    let more = it.geometry.len() - names.len();
    names.extend((more > 0).then(|| format!("{more} more")));
    let names =
        if names.is_empty() { String::new() } else { format!(": geometry {}", names.join(", ")) };
    Some(phrases.join(", ") + &names)
}
