//! What a picture covers, and in how many pixels.

use callout_engine::Rect;

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Size")]
pub struct Framing {
    /// Exactly so many pixels, with the view centred
    #[arg(long, value_name = "WxH", value_parser = size, conflicts_with = "dpi")]
    pub size: Option<[u32; 2]>,
    /// True scale, at so many pixels to the inch
    #[arg(long, value_name = "N", value_parser = positive)]
    pub dpi: Option<f64>,
    /// Draw this rectangle, in the view's millimetres with y up
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = region, allow_hyphen_values = true)]
    pub region: Option<Rect>,
}

fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |side: &str| side.trim().parse().ok().filter(|&pixels| pixels > 0);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some([side(w)?, side(h)?]));
    sides.ok_or("give a width and a height in pixels, such as 1920x1080")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_normal() && *number > 0.0);
    number.ok_or("give a number above zero")
}

/// Exactly so many finite numbers, with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    text.split(',').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

fn region(text: &str) -> Result<Rect, &'static str> {
    let Some([x0, y0, x1, y1]) = numbers(text) else {
        return Err("give two corners in millimetres, such as 0,0,210,148.5");
    };
    let region = Rect::new(x0, y0, x1, y1);
    let has_area = region.size().to_array().into_iter().all(f64::is_normal);
    has_area.then_some(region).ok_or("the region needs a width and a height")
}
