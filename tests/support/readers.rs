//! Reads our SVG and PDF with other people's programs: librsvg, poppler, PDFium and pdf.js.

use std::process::Command;

use super::likeness::{assert_alike, keep};
use super::tools;
use callout_engine::{
    Appearance, Backend, Camera, Page, Picture, Rasteriser, Rect, Scene, Viewport, to_pdf,
};

/// Poppler snaps level lines to whole pixels and fattens edges, so it draws this much larger.
const OVERSAMPLING: usize = 6;

/// The standard output of a program that must succeed without a word of complaint.
pub fn pipe(program: &str, arguments: &str, input: &[u8]) -> Vec<u8> {
    tools::pipe(Command::new(program).args(arguments.split(' ')), input)
}

pub fn svg_picture(svg: &str, [width, height]: [u32; 2]) -> Picture {
    let png = pipe("rsvg-convert", &format!("-w {width} -h {height}"), svg.as_bytes());
    Picture::read_png(&png).unwrap()
}

/// The first page, on white.
pub fn pdf_picture(pdf: &[u8], size: [u32; 2]) -> Picture {
    let [width, height] = size.map(|side| side as usize * OVERSAMPLING);
    let ppm = pipe("pdftoppm", &format!("-l 1 -scale-to-x {width} -scale-to-y {height} -"), pdf);
    let header = format!("P6\n{width} {height}\n255\n");
    let samples = ppm.strip_prefix(header.as_bytes()).expect("a picture of the size asked for");
    shrunk::<3>(samples, size)
}

/// The means of squares of pixels, each of so many channels.
fn shrunk<const CHANNELS: usize>(samples: &[u8], size: [u32; 2]) -> Picture {
    let mut pixels = Vec::new();
    for band in samples.as_chunks::<CHANNELS>().0.chunks(size[0] as usize * OVERSAMPLING.pow(2)) {
        let mut sums = vec![[0; 3]; size[0] as usize];
        for row in band.as_chunks::<OVERSAMPLING>().0.chunks(sums.len()) {
            for (sum, run) in sums.iter_mut().zip(row) {
                run.iter().for_each(|pixel| (0..3).for_each(|i| sum[i] += usize::from(pixel[i])));
            }
        }
        let means = sums.into_iter().map(|sum| sum.map(|sum| (sum / OVERSAMPLING.pow(2)) as u8));
        pixels.extend(means.flat_map(|[r, g, b]| [r, g, b, 255]));
    }
    Picture::new(size, pixels).unwrap()
}

/// In the order written.
pub fn pdf_text(pdf: &[u8]) -> String {
    String::from_utf8(pipe("pdftotext", "-raw - -", pdf)).unwrap()
}

/// The name of each common reader, and the text that it copies.
pub fn pdf_texts(pdf: &[u8]) -> [(&'static str, String); 3] {
    let text = |mut command| String::from_utf8(tools::pipe(&mut command, pdf)).unwrap();
    [
        ("poppler", pdf_text(pdf)),
        ("PDFium", text(tools::python("pdfium_text.py"))),
        ("pdf.js", text(tools::node("pdfjs_text.cjs"))),
    ]
}

/// Holds both formats to the CPU's picture of a window, which must be a whole number of pixels.
///
/// The soft edges of lines that lie on one another add up, unless they are oversampled as the PDF
/// is. So for real drawings its reference is `oversampled` too, which would undo a specimen's tints.
pub fn assert_both_match(
    name: &str,
    scene: &Scene,
    look: &Appearance,
    camera: Camera,
    window: Rect,
    pixels_per_mm: f64,
    oversampled: bool,
) {
    let size = (window.size() * pixels_per_mm).round().to_array().map(|side| side as u32);
    let draw = |factor: usize| {
        let mut same_pens = look.clone();
        same_pens.thinnest_line = 0.13 * pixels_per_mm * factor as f64;
        let viewport = Viewport::fitting(camera, window, size.map(|side| side * factor as u32));
        Rasteriser::new(Backend::Cpu).unwrap().render(scene, &viewport, &same_pens).unwrap()
    };
    let png = draw(1);
    keep(&format!("{name}-png"), &png);

    let page = Page::new(scene, look).with_camera(camera).with_window(window);
    let svg = svg_picture(&page.to_svg().unwrap(), size);
    let pdf = pdf_picture(&to_pdf(&[page]).unwrap(), size);
    keep(&format!("{name}-svg"), &svg);
    keep(&format!("{name}-pdf"), &pdf);
    assert_alike(&format!("{name}-svg"), &png, &svg, look.background);
    // pdftoppm has no transparent paper.
    if look.background.a > 0 {
        let png = if oversampled { shrunk::<4>(draw(OVERSAMPLING).pixels(), size) } else { png };
        assert_alike(&format!("{name}-pdf"), &png, &pdf, look.background);
    }
}
