use glam::{DVec3, dvec3};

use super::grid::Grid;
use super::*;
use crate::geometry::{Bounds, Segment};

const TYPES: [LetteringType; 2] = [LetteringType::A, LetteringType::B];

fn drawn(character: char, lettering: LetteringType) -> Letter {
    letter(character, lettering).unwrap_or_else(|| panic!("no letter {character:?}"))
}

fn ink(character: char, lettering: LetteringType) -> [DVec3; 2] {
    let bounds = drawn(character, lettering).figure.stroke.bounds();
    [bounds.min - lettering.pen() / 2.0, bounds.max + lettering.pen() / 2.0]
}

/// The centre lines as close-set points, centred in x.
fn trace(letter: &Letter) -> Vec<DVec3> {
    let bounds = letter.figure.stroke.bounds();
    let middle = DVec3::X * (bounds.min.x + bounds.max.x) / 2.0;
    let mut points = Vec::new();
    for contour in letter.figure.stroke.flatten(0.002) {
        for chord in contour.points.windows(2) {
            let steps = (chord[0].distance(chord[1]) / 0.02).ceil().max(1.0);
            points.extend(
                (0..=steps as usize).map(|i| chord[0].lerp(chord[1], i as f64 / steps) - middle),
            );
        }
    }
    points
}

/// How far the strokes of either letter stray from those of the other.
fn difference(a: &Letter, b: &Letter) -> f64 {
    let stray = |from: &[DVec3], to: &[DVec3]| {
        let nearest = |p: &DVec3| to.iter().map(|q| p.distance(*q)).fold(f64::MAX, f64::min);
        from.iter().map(nearest).fold(0.0, f64::max)
    };
    let (a, b) = (trace(a), trace(b));
    stray(&a, &b).max(stray(&b, &a))
}

fn assert_all_differ<'a>(figures: impl IntoIterator<Item = (&'a str, Figure)>) {
    let figures: Vec<_> = figures.into_iter().collect();
    for (i, (name, figure)) in figures.iter().enumerate() {
        assert_ne!(*figure, Figure::default(), "{name} is empty");
        for (other, earlier) in &figures[..i] {
            assert_ne!(figure, earlier, "{name} looks like {other}");
        }
    }
}

fn assert_bounds(bounds: Bounds, min: [f64; 2], max: [f64; 2]) {
    let near = |p: DVec3, [x, y]: [f64; 2]| p.abs_diff_eq(dvec3(x, y, 0.0), 1e-6);
    assert!(near(bounds.min, min) && near(bounds.max, max), "{bounds:?}");
}

#[test]
fn every_line_of_the_assets_makes_a_finite_shape() {
    for shape_table in [&*LETTERING, &*SHAPES] {
        for (name, lettering) in shape_table.names().flat_map(|name| TYPES.map(|t| (name, t))) {
            let sketch = shape_table.sketch(name).unwrap_or_else(|| panic!("cannot read {name:?}"));
            let Letter { figure, advance } = Letter::new(sketch, lettering).unwrap();
            assert!(figure.stroke.is_finite() && figure.fill.is_finite(), "{name:?}");
            assert!(advance > 0.0 && advance < 4.0, "{name:?} advances by {advance}");
        }
    }
}

#[test]
fn the_promised_characters_are_there() {
    let blocks =
        [' '..='~', '\u{a0}'..='\u{17f}', 'Ύ'..='Ρ', 'Σ'..='ώ', 'Ѐ'..='џ', 'Ⓐ'..='Ⓩ', 'Ș'..='ț'];
    let others = "ΆΈΉΊΌҐґẞ€–—‘’‚“”„…′″‰№−≤≥≠≈∞⌀∅⌴⌵⊔↧⌢□⌲⌳⏤⏥○⌭⌒⌓∠⟂⊥∥⌖◎⌯↗⌰⟨⟩↔▷";
    let wanted = blocks.into_iter().flatten().chain(others.chars());
    let missing: String = wanted.filter(|&c| letter(c, LetteringType::B).is_none()).collect();
    assert_eq!(missing, "");
    assert_eq!(letter('漢', LetteringType::B), None);
}

#[test]
fn ink_reaches_the_guide_lines_of_iso_3098() {
    for (lettering, small, descender) in
        [(LetteringType::A, 10.0 / 14.0, -4.0 / 14.0), (LetteringType::B, 0.7, -0.3)]
    {
        for (characters, bottom, top) in [
            ("0123456789ABCDEFGHIJKLMNOPRSTUVWXYZΓΔΘΛΞΠΣΦΨΩБЖЗИЛУЧШЫЭЮЯbdfhklßθ", 0.0, 1.0),
            ("acemnorsuvwxzαεπσωвгжзиклмнптчшъыьэюя", 0.0, small),
            ("gpqyγημρφχ", descender, small),
        ] {
            for character in characters.chars() {
                let [min, max] = ink(character, lettering);
                assert!((min.y - bottom).abs() < 2e-3, "{character} {lettering:?} from {}", min.y);
                assert!((max.y - top).abs() < 2e-3, "{character} {lettering:?} to {}", max.y);
            }
        }
    }
}

#[test]
fn upright_letters_stand_two_pen_widths_apart() {
    for (lettering, width) in [(LetteringType::A, 7.0), (LetteringType::B, 6.0)] {
        let ([min, max], pen) = (ink('H', lettering), lettering.pen());
        assert!((min.x - pen).abs() < 1e-9);
        assert!((max.x - min.x - width * pen).abs() < 1e-9);
        assert!((drawn('H', lettering).advance - max.x - pen).abs() < 1e-9);
    }
}

#[test]
fn neighbours_never_touch() {
    for lettering in TYPES {
        for character in ('!'..='~').chain('А'..='я').filter(|&c| c != 'j' && c != 'ј') {
            let ([min, max], advance) =
                (ink(character, lettering), drawn(character, lettering).advance);
            assert!(min.x > 0.0 && max.x < advance, "{character} {lettering:?} leaves its cell");
        }
    }
}

#[test]
fn look_alikes_differ_by_most_of_a_pen_width() {
    for lettering in TYPES {
        for pair in ["0O", "0D", "OD", "OQ", "1l", "1I", "lI", "I|", "17", "5S", "2Z", "8B", "Ø⌀"]
        {
            let letters: Vec<_> = pair.chars().map(|c| drawn(c, lettering)).collect();
            let apart = difference(&letters[0], &letters[1]) / lettering.pen();
            assert!(apart > 0.75, "{pair} {lettering:?} differ by {apart} pen widths");
        }
    }
}

#[test]
fn an_accent_stands_clear_above_its_letter() {
    let (plain, accented) = (drawn('E', LetteringType::B), drawn('É', LetteringType::B));
    assert_eq!(plain.advance, accented.advance);
    let accent = accented.figure.stroke.flatten(0.01).pop().unwrap();
    assert!(accent.points.iter().all(|point| point.y > 1.1));
}

#[test]
fn corners_become_tangent_circular_arcs_in_both_types() {
    for lettering in TYPES {
        let outline = drawn('O', lettering).figure.stroke;
        let arcs = outline.segments().filter(|segment| match segment {
            Segment::Arc(arc) => (arc.u.length() - arc.v.length()).abs() < 1e-12,
            _ => false,
        });
        assert_eq!(arcs.count(), 4);
        let tangents: Vec<_> = outline.segments().filter_map(|s| s.tangents()).collect();
        assert!(tangents.windows(2).all(|pair| pair[0][1].abs_diff_eq(pair[1][0], 1e-9)));
    }
}

#[test]
fn an_arc_passes_through_its_middle_point() {
    let stroke = |text| SHAPES.parse(text, Grid::Signs).unwrap().figure().stroke;
    assert_bounds(stroke("0,0 (1,1) 2,0").bounds(), [0.0, 0.0], [2.0, 1.0]);
    assert_bounds(stroke("1,0 (-1,0) 0,-1").bounds(), [-1.0, -1.0], [1.0, 1.0]);
}

#[test]
fn every_symbol_has_its_own_picture() {
    let conditions: Vec<String> = (0..1000).map(|number| format!("{number:03}")).collect();
    let names = SYMBOLS.into_iter().chain(conditions.iter().map(String::as_str));
    let figures: Vec<_> =
        names.filter_map(|name| Some((name, symbol(name, LetteringType::B)?.figure))).collect();
    assert_eq!(figures.len(), SYMBOLS.len() + 48);
    assert_all_differ(figures);
    assert_eq!(symbol("position", LetteringType::A), letter('⌖', LetteringType::A));
    assert_eq!(symbol("acute", LetteringType::A), None);
}

#[test]
fn every_terminator_and_marker_has_its_own_picture() {
    assert_all_differ(TERMINATORS.map(|name| (name, terminator(name).unwrap())));
    assert_all_differ(MARKERS.map(|name| (name, marker(name).unwrap())));
    assert_eq!(terminator("plus"), None);
}

#[test]
fn terminators_have_their_stated_sizes_and_inks() {
    for name in TERMINATORS {
        let Figure { blank, fill, stroke } = terminator(name).unwrap();
        assert_eq!(!blank.is_empty(), name.starts_with("blanked"), "{name}");
        assert_eq!(!fill.is_empty(), name.starts_with("filled"), "{name}");
        assert_eq!(stroke.is_empty(), name.starts_with("filled"), "{name}");
        let bounds = fill.bounds().union(stroke.bounds());
        match name.rsplit(' ').next() {
            Some("arrow") => assert_bounds(bounds, [-1.0, -1.0 / 6.0], [0.0, 1.0 / 6.0]),
            Some("triangle") => assert_bounds(bounds, [-0.866, -0.5], [0.0, 0.5]),
            _ => assert_bounds(bounds, [-0.5, -0.5], [0.5, 0.5]),
        }
    }
}

#[test]
fn markers_are_one_wide() {
    for name in MARKERS {
        let figure = marker(name).unwrap();
        let bounds = figure.fill.bounds().union(figure.stroke.bounds());
        assert!((bounds.min.x + 0.5).abs() < 1e-9 && (bounds.max.x - 0.5).abs() < 1e-9, "{name}");
    }
}
