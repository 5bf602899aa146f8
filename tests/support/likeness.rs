//! Whether two renderers' pictures have their ink in the same places, and as heavy.

use callout_engine::{Colour, Picture};

/// Ink is compared in squares of this many pixels, which overlap by half.
const PATCH: usize = 8;
/// The most by which a square's mean may differ, out of 255.
const LOCAL_TOLERANCE: f64 = 26.0;
/// The most by which all the ink may differ, as a share.
const WEIGHT_TOLERANCE: f64 = 0.04;

/// Writes a picture into the folder that `CALLOUT_PICTURES` names, if any, to be looked at.
pub fn keep(name: &str, picture: &Picture) {
    if let Some(folder) = std::env::var_os("CALLOUT_PICTURES") {
        let file = std::fs::File::create(std::path::Path::new(&folder).join(format!("{name}.png")));
        picture.write_png(std::io::BufWriter::new(file.unwrap()), None).unwrap();
    }
}

pub fn assert_alike(name: &str, expected: &Picture, actual: &Picture, paper: Colour) {
    assert_eq!(expected.size(), actual.size());
    let [width, height] = expected.size().map(|side| side as usize);
    let [expected, actual] = [expected, actual].map(|picture| ink(picture, paper));

    let total =
        |ink: &[[i32; 4]]| ink.as_flattened().iter().map(|c| f64::from(c.abs())).sum::<f64>();
    assert!(total(&expected) > 0.0, "{name} is blank");
    let weight = total(&actual) / total(&expected);

    let mut worst = (0.0, 0, 0);
    for top in (0..height).step_by(PATCH / 2) {
        for left in (0..width).step_by(PATCH / 2) {
            let mut sums = [0; 4];
            for y in top..height.min(top + PATCH) {
                for i in y * width + left..y * width + width.min(left + PATCH) {
                    (0..4).for_each(|channel| {
                        sums[channel] += actual[i][channel] - expected[i][channel]
                    });
                }
            }
            let most = sums.map(i32::abs).into_iter().max().unwrap();
            let mean = f64::from(most) / (PATCH * PATCH) as f64;
            if mean > worst.0 {
                worst = (mean, left, top);
            }
        }
    }
    let (mean, x, y) = worst;
    let report = format!("{name}: {weight:.3} times the ink; differs by {mean:.1} at {x}, {y}");
    println!("{report}");
    assert!((weight - 1.0).abs() <= WEIGHT_TOLERANCE && mean <= LOCAL_TOLERANCE, "{report}");
}

/// How far each premultiplied channel is from the paper's.
fn ink(picture: &Picture, paper: Colour) -> Vec<[i32; 4]> {
    let premultiplied = |pixel: [u8; 4]| {
        let [r, g, b, a] = pixel.map(i32::from);
        [r * a / 255, g * a / 255, b * a / 255, a]
    };
    let paper = premultiplied([paper.r, paper.g, paper.b, paper.a]);
    let pixels = picture.pixels().as_chunks().0.iter().map(|&pixel| premultiplied(pixel));
    pixels.map(|pixel| std::array::from_fn(|channel| pixel[channel] - paper[channel])).collect()
}
