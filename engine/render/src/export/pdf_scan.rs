//! A scan in a PDF.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use callout_core::scan::{Pixels, Scan};
use krilla::geom::Size;
use krilla::image::{BitsPerComponent, CustomImage, Image, ImageColorspace};
use krilla::mask::{Mask, MaskType};
use krilla::surface::Surface;

/// Draws a scan over the unit square. A scan of ink alone becomes a mask, through which `fill`
/// paints that square.
pub(super) fn draw(
    surface: &mut Surface<'_>,
    scan: &Arc<Scan>,
    fill: impl FnOnce(&mut Surface<'_>),
) {
    let jpeg = scan.jpeg.clone().and_then(|file| Image::from_jpeg(file.into(), false).ok());
    let image = jpeg.or_else(|| Image::from_custom(Samples::of(scan), false).ok());
    let (Some(image), Some(size)) = (image, Size::from_wh(1.0, 1.0)) else { return };
    if !scan.is_ink() {
        return surface.draw_image(image, size);
    }
    let mut stream = surface.stream_builder();
    stream.surface().draw_image(image, size);
    let mask = Mask::new(stream.finish(), MaskType::Luminosity);
    surface.push_mask(mask);
    fill(surface);
    surface.pop();
}

#[derive(Clone)]
struct Samples {
    scan: Arc<Scan>,
    /// For a scan of ink, a byte for each pixel, since krilla cannot write 1-bit images.
    coverage: Option<Arc<Vec<u8>>>,
}

impl Samples {
    fn of(scan: &Arc<Scan>) -> Self {
        let [width, height] = scan.whole.size;
        let coverage = scan.is_ink().then(|| {
            let mut bytes = Vec::with_capacity(width * height);
            (0..height).for_each(|y| bytes.extend((0..width).map(|x| scan.whole.at(x, y)[0])));
            Arc::new(bytes)
        });
        Self { scan: scan.clone(), coverage }
    }
}

impl Hash for Samples {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.scan.checksum.hash(state);
    }
}

impl CustomImage for Samples {
    fn color_channel(&self) -> &[u8] {
        self.coverage.as_deref().map_or(self.scan.whole.bytes(), Vec::as_slice)
    }

    fn alpha_channel(&self) -> Option<&[u8]> {
        None
    }

    fn bits_per_component(&self) -> BitsPerComponent {
        BitsPerComponent::Eight
    }

    fn size(&self) -> (u32, u32) {
        self.scan.whole.size.map(|side| side as u32).into()
    }

    fn icc_profile(&self) -> Option<&[u8]> {
        None
    }

    fn color_space(&self) -> ImageColorspace {
        match self.scan.whole.pixels {
            Pixels::Rgb(_) => ImageColorspace::Rgb,
            _ => ImageColorspace::Luma,
        }
    }
}
