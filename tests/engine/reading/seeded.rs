//! Random callouts in fonts that the reader has never seen: turned, mirrored and crossed by lines.

use callout_core::geometry::{Camera, Rect};
use callout_core::reading::Reader;
use glam::{DAffine3, DQuat, DVec2, DVec3, EulerRot, dvec2, dvec3};

use super::fonts::{self, Font};
use super::numbers;
use super::setter::Setter;
use crate::support::random::Random;

const CASES: u64 = 5400;

/// A number with up to `whole` digits before its point. `point` is how the drawing writes `0.`.
fn number(random: &mut Random, whole: u32, decimals: usize, point: &str) -> String {
    let (whole, fraction) =
        (random.below(10usize.pow(whole)), 1 + random.below(10usize.pow(decimals as u32) - 1));
    match (whole, decimals) {
        (_, 0) => whole.max(1).to_string(),
        (0, _) => format!("{point}{fraction:0decimals$}"),
        _ => format!("{whole}{}{fraction:0decimals$}", &point[point.len() - 1..]),
    }
}

/// Two numbers one over the other, about the middle of the line or standing on it.
fn stack(setter: &mut Setter<'_>, random: &mut Random, [upper, lower]: [&str; 2]) -> String {
    let (start, size) =
        (setter.at + dvec2(random.between(0.2, 0.7), 0.0), random.between(0.55, 1.0));
    let (pitch, mut end) = (size * random.between(1.25, 1.6), 0.0f64);
    let foot = if random.one_in(2) { 0.0 } else { 0.5 - (pitch + size) / 2.0 };
    for (text, height) in [(upper, foot + pitch), (lower, foot)] {
        let indent = if text == "0" { 0.8 * size } else { 0.0 };
        setter.at = start + dvec2(indent, height);
        setter.text(text, size);
        end = end.max(setter.at.x);
    }
    setter.at = dvec2(end, start.y);
    format!(" {upper} {lower}")
}

fn dimension(setter: &mut Setter<'_>, random: &mut Random, point: &str) -> String {
    let count =
        if random.one_in(4) { format!("{}X ", 2 + random.below(30)) } else { String::new() };
    let sign = *random.pick(&["", "", "", "⌀", "⌀", "R", "↧", "⌴ ⌀", "SR"]);
    let (whole, decimals) = (1 + random.below(3) as u32, random.below(4));
    let mut text = format!("{count}{sign}{}", number(random, whole, decimals, point));
    let decimals = 1 + random.below(3);
    let [first, second] = [(); 2].map(|()| number(random, 0, decimals, point));
    let kind = random.below(10);
    match kind {
        0 | 1 => text += &format!(" ±{first}"),
        2 => text += *random.pick(&[" H7", " g6", " G6", " h11", " MAX", " THRU", " MIN"]),
        3 if sign.is_empty() => text += &format!("° ±{first}°"),
        4 => text = format!("({text})"),
        5 if sign.is_empty() => text = format!("{count}M{}x{second}-6H", 3 + random.below(40)),
        6 => text = format!("{count}⌀"),
        _ => {}
    }
    setter.text(&text, 1.0);
    match kind {
        6 => {
            let whole = 1 + random.below(99);
            let limits = [first, second].map(|it| format!("{whole}{}", it.trim_start_matches('0')));
            text + &stack(setter, random, [&limits[0], &limits[1]])
        }
        7 | 8 => {
            let [plus, minus] = [format!("+{first}"), format!("-{second}")];
            let pair =
                *random.pick(&[[&plus[..], &minus], [&plus, "0"], ["0", &minus], [&minus, &minus]]);
            text + &stack(setter, random, pair)
        }
        9 if random.one_in(2) => {
            setter.rectangle(Rect::new(-0.4, -0.5, setter.at.x + 0.4, 1.5));
            format!("[{text}]")
        }
        _ => text,
    }
}

fn frame(setter: &mut Setter<'_>, random: &mut Random, point: &str) -> String {
    let decimals = 1 + random.below(3);
    let (sign, zone) = (*random.pick(&["", "⌀"]), number(random, 0, decimals, point));
    let zone = format!("{sign}{zone}{}", random.pick(&["", "", " Ⓜ"]));
    let mut cells = vec![random.pick(&["⌖", "⟂", "∥", "⏥", "○"]).to_string(), zone];
    for _ in 0..random.below(4) {
        cells.push(random.pick(&["A", "B", "C", "D", "E", "G", "S", "Z", "A-B"]).to_string());
    }
    let (margin, mut bars) = (random.between(0.2, 0.6), vec![0.0]);
    for cell in &cells {
        setter.at.x += margin;
        setter.text(cell, 1.0);
        setter.at.x += margin;
        bars.push(setter.at.x);
    }
    if random.one_in(2) {
        bars.windows(2)
            .for_each(|sides| setter.rectangle(Rect::new(sides[0], -0.5, sides[1], 1.5)));
    } else {
        setter.rectangle(Rect::new(0.0, -0.5, setter.at.x, 1.5));
        bars[1..cells.len()].iter().for_each(|&x| setter.line(&[dvec2(x, -0.5), dvec2(x, 1.5)]));
    }
    cells.join(" | ")
}

/// A leader or a dimension line, and perhaps other lines across the words.
fn lines(setter: &mut Setter<'_>, random: &mut Random) {
    let (end, kind, clear) = (setter.at.x, random.below(3), random.between(0.3, 1.0));
    let shoulder = dvec2(-clear - random.between(0.5, 3.0), 0.5);
    match random.below(3) {
        0 => {
            setter.line(&[dvec2(-clear, 0.5), shoulder]);
            setter.arrow(
                shoulder,
                shoulder + dvec2(-random.between(1.0, 6.0), random.between(-8.0, 8.0)),
                kind,
            );
        }
        level => {
            let (y, reach) = ([0.5, -0.7][level - 1], random.between(1.6, 6.0));
            let inner = if level == 1 { [-clear, end + clear] } else { [end / 2.0; 2] };
            for (from, x) in inner.into_iter().zip([-reach - clear, end + clear + reach]) {
                setter.arrow(dvec2(from, y), dvec2(x, y), kind);
                setter.line(&[dvec2(x, y + 0.6), dvec2(x, y - 6.0)]);
            }
        }
    }
    for _ in 0..random.below(3) {
        let through = dvec2(random.between(0.0, end), random.between(-0.2, 1.2));
        let slant = random.between(0.0, 3.2);
        let along =
            DVec2::from_angle(*random.pick(&[0.0, std::f64::consts::FRAC_PI_2, slant, slant]));
        setter.line(&[
            through - along * random.between(0.3, 6.0),
            through + along * random.between(0.3, 6.0),
        ]);
    }
}

/// What is drawn, and what is read of it.
fn case(seed: u64, font: &Font, reader: &mut Reader) -> (String, Option<String>) {
    let mut random = Random(seed);
    let mut setter = Setter::new(font, &mut random);
    let point = *random.pick(&["0.", "0.", ".", "0,"]);
    let drawn = if random.one_in(4) { frame } else { dimension }(&mut setter, &mut random, point);
    lines(&mut setter, &mut random);

    let [a, b, c, slant] = [(); 4].map(|()| random.between(0.0, 6.3));
    let plane = DAffine3::from_rotation_translation(
        DQuat::from_euler(EulerRot::XYZ, a, b, c),
        dvec3(a, b, c) * 100.0,
    );
    let turn = *random.pick(&[
        0.0,
        0.0,
        90f64.to_radians(),
        180f64.to_radians(),
        270f64.to_radians(),
        slant,
    ]);
    let scale = dvec3(*random.pick(&[1.0, 1.0, -1.0]), 1.0, 1.0) * random.between(0.1, 20.0);
    let place = plane * DAffine3::from_rotation_z(turn) * DAffine3::from_scale(scale);
    let marks = Vec::from_iter(setter.marks.into_iter().map(|mark| mark.transformed(&place)));
    let facing = Camera::looking(DVec3::ZERO, -plane.z_axis, plane.y_axis);
    let read = reader.read(&Vec::from_iter(&marks), Some(&facing).filter(|_| !random.one_in(4)));
    (drawn, read.map(|it| it.text()))
}

#[test]
fn no_number_is_read_wrongly_in_fonts_that_are_not_among_the_templates() {
    let (fonts, mut reader) = (fonts::all(), Reader::default());
    let (mut exact, mut wrong) = (vec![0; fonts.len()], Vec::new());
    for seed in 0..CASES {
        let index = seed as usize % fonts.len();
        let (drawn, read) = case(seed, &fonts[index], &mut reader);
        let Some(read) = read else { continue };
        exact[index] += u64::from(read.replace(' ', "") == drawn.replace(' ', ""));
        if numbers(&read) != numbers(&drawn) {
            wrong.push(format!("seed {seed}, {}: {drawn} is read as {read}", fonts[index].name));
        }
    }
    let total: u64 = exact.iter().sum();
    println!("{total} of {CASES} are exact; by font: {exact:?}");
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    // Refusing everything would pass the first half.
    assert!(total >= CASES * 2 / 3, "only {total} of {CASES} are exact");
}
