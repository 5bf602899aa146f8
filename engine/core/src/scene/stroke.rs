use std::sync::Arc;

/// The width and dashes of a curve, in millimetres of paper.
///
/// A solid curve has round ends and joins. Dashes have flat ends and run on across corners, from
/// the start of each contour; a dash of length zero is a round dot. No picture draws a curve
/// thinner than a pixel.
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(alias = "LineStyle", alias = "Pen")]
pub struct Stroke {
    width: f64,
    dashes: Option<Arc<[f64]>>,
}

impl Stroke {
    /// A continuous line. A width that is not a positive number gives the thinnest line.
    pub fn solid(width: f64) -> Self {
        Self { width: if width.is_finite() { width.max(0.0) } else { 0.0 }, dashes: None }
    }

    /// This stroke with a repeating pattern of (dash, gap) lengths. A pattern with next to no gaps,
    /// or with a length that is negative or not finite, gives a solid stroke.
    pub fn with_dashes(mut self, pattern: &[[f64; 2]]) -> Self {
        let lengths = pattern.as_flattened();
        let sound = lengths.iter().all(|length| length.is_finite() && *length >= 0.0);
        let gaps: f64 = pattern.iter().map(|[_, gap]| gap).sum();
        // Some writers say "solid" as a dash of 1 and a gap of 0 or 0.0001.
        let broken = gaps > 1e-3 * lengths.iter().sum::<f64>();
        self.dashes = (sound && broken).then(|| lengths.into());
        self
    }

    /// The width; 0 means as thin as can be seen.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The lengths of the pattern: dash, gap, dash, gap and so on. Empty for a solid curve.
    pub fn dashes(&self) -> &[f64] {
        self.dashes.as_deref().unwrap_or_default()
    }

    /// The length after which the dashes repeat; 0 for a solid curve.
    #[doc(hidden)]
    pub fn period(&self) -> f64 {
        self.dashes().iter().sum()
    }

    /// The share of the curve's length that is inked, for dashes too fine to draw one by one.
    #[doc(hidden)]
    pub fn duty(&self) -> f64 {
        if self.dashes.is_none() {
            return 1.0;
        }
        let inked = |&dash: &f64| if dash == 0.0 { self.width } else { dash };
        (self.dashes().iter().step_by(2).map(inked).sum::<f64>() / self.period()).clamp(0.1, 1.0)
    }
}
