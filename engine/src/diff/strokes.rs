//! Puts the difference between two pictures of one thing into words.
//!
//! Pieces are first matched where they lie. Those left over vote for an offset, with each piece of
//! the same form on the other side, and the commonest offset is a move. What still has no match is
//! a change of shape. Matched pieces are then compared by style.

use std::collections::{BTreeMap, HashMap};

use callout_core::scene::Ink;
use glam::DVec3;

use super::piece::{HATCH_ORIGIN, Kind, OF_WORDING, Piece, Setting, TOLERANCE, find};
use super::{Edit, EditKind};
use callout_core::hash::thousandths;

/// How many pieces of the same form on the other side each piece votes with.
const CANDIDATES: usize = 8;

pub(super) fn edits(old: &[Piece], new: &[Piece]) -> Vec<Edit> {
    let afresh = |offset| {
        let (mut found, mut taken) = (vec![None; old.len()], vec![false; new.len()]);
        find(old, new, offset, &mut found, &mut taken);
        (found, taken)
    };
    let mean =
        |pieces: &[Piece]| pieces.iter().map(Piece::centre).sum::<DVec3>() / pieces.len() as f64;
    let shift = mean(new) - mean(old);
    if old.len() == new.len() && shift.length() > TOLERANCE {
        let (found, _) = afresh(shift);
        if !found.contains(&None) {
            return [moved("", shift)].into_iter().chain(restyled(old, new, &found)).collect();
        }
    }

    let (mut found, mut taken) = afresh(DVec3::ZERO);
    let in_place = found.iter().flatten().count();
    let mut edits = Vec::new();
    if let Some(offset) = commonest_offset(old, new, &found, &taken) {
        let (mut then_found, mut then_taken) = (found.clone(), taken.clone());
        find(old, new, offset, &mut then_found, &mut then_taken);
        let shifted = (0..old.len()).filter(|&i| found[i] != then_found[i]);
        let has_text = shifted.clone().any(|i| old[i].kind == Kind::Text);
        // A few strokes of changed lettering will always land on others.
        if has_text || shifted.count() * 2 > old.len() - in_place {
            edits.push(moved(if in_place > 0 { " in part" } else { "" }, offset));
            (found, taken) = (then_found, then_taken);
        }
    }
    let lost = found.iter().filter(|found| found.is_none()).count();
    let gained = taken.iter().filter(|&&taken| !taken).count();
    if lost + gained > 0 {
        let description = format!("reshaped: {lost} of {} pieces gone, {gained} new", old.len());
        edits.push(Edit::new(EditKind::Reshaped, description));
    }
    // What changed shape may have changed style as well: pair the rest in order.
    for kind in [Kind::Curve, Kind::Text, Kind::Symbol, Kind::Area, Kind::Triangle] {
        let mut free: Vec<_> =
            (0..new.len()).filter(|&j| !taken[j] && new[j].kind == kind).collect();
        let left: Vec<_> =
            (0..old.len()).filter(|&i| found[i].is_none() && old[i].kind == kind).collect();
        let is_uniform = |pieces: &[Piece], of: &[usize]| {
            of.windows(2).all(|w| pieces[w[0]].style == pieces[w[1]].style)
        };
        if let Some(&i) = left.first().filter(|_| is_uniform(old, &left) && is_uniform(new, &free))
        {
            found[i] = free.pop();
        }
    }
    edits.extend(restyled(old, new, &found));
    edits
}

pub(super) fn moved(extent: &str, offset: DVec3) -> Edit {
    let round = |number: f64| thousandths(number) as f64 / 1e3;
    let [x, y, z] = offset.to_array().map(round);
    let depth = if z == 0.0 { String::new() } else { format!(", {z}") };
    let description = format!("moved{extent} by {} mm ({x}, {y}{depth})", round(offset.length()));
    Edit { offset_mm: Some([x, y, z]), ..Edit::new(EditKind::Moved, description) }
}

/// The offset that takes most of the pieces left over onto pieces of the same form.
fn commonest_offset(
    old: &[Piece],
    new: &[Piece],
    found: &[Option<usize>],
    taken: &[bool],
) -> Option<DVec3> {
    let mut forms: HashMap<u64, Vec<DVec3>> = HashMap::new();
    for (piece, _) in new.iter().zip(taken).filter(|(_, taken)| !**taken) {
        forms.entry(piece.place(piece.points[0])).or_default().push(piece.points[0]);
    }
    let mut votes: BTreeMap<[i64; 3], (usize, DVec3)> = BTreeMap::new();
    for (piece, _) in old.iter().zip(found).filter(|(_, found)| found.is_none()) {
        let alike = forms.get(&piece.place(piece.points[0])).into_iter().flatten();
        for offset in alike.take(CANDIDATES).map(|&start| start - piece.points[0]) {
            votes.entry(offset.to_array().map(thousandths)).or_insert((0, offset)).0 += 1;
        }
    }
    let best =
        votes.into_values().max_by_key(|&(count, offset)| (count, -thousandths(offset.length())));
    best.map(|(_, offset)| offset)
}

/// Edits for the first difference in each setting, and in the strings, among the matched pieces.
fn restyled(old: &[Piece], new: &[Piece], found: &[Option<usize>]) -> impl Iterator<Item = Edit> {
    let mut edits = BTreeMap::new();
    for (old, new) in
        old.iter().zip(found).filter_map(|(piece, found)| Some((piece, &new[(*found)?])))
    {
        if let Some(edit) = Edit::of_value(EditKind::Reworded, "text", old.string, new.string) {
            edits.entry("").or_insert(edit);
        }
        for &(name, _) in old.style.iter().chain(&new.style) {
            let [was, is] =
                [old, new].map(|piece| piece.style.iter().find(|s| s.0 == name).map(|s| &s.1));
            let follows = (old.string != new.string && OF_WORDING.contains(&name))
                || (name == HATCH_ORIGIN && !old.lands_on(new, DVec3::ZERO));
            if was != is && !follows {
                edits.entry(name).or_insert_with(|| {
                    let edit = Edit::of_value(EditKind::Restyled, name, &spelt(was), &spelt(is));
                    edit.unwrap_or_else(|| {
                        Edit::new(EditKind::Restyled, format!("restyled: another {name}"))
                    })
                });
            }
        }
    }
    edits.into_values()
}

fn spelt(setting: Option<&Setting>) -> String {
    match setting {
        None => "none".to_owned(),
        Some(Setting::Ink(Ink::Colour(colour) | Ink::Wash(colour))) => colour.to_string(),
        Some(Setting::Ink(Ink::Paper)) => "blanking".to_owned(),
        Some(Setting::Opaque(_)) => String::new(),
        Some(Setting::Numbers(numbers, unit)) => {
            let numbers: Vec<_> = numbers.iter().map(|&n| (n as f64 / 1e3).to_string()).collect();
            numbers.join(", ") + unit
        }
    }
}
