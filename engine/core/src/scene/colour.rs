use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// An sRGB colour with straight alpha. It parses from `white`, `black`, `transparent` or `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias = "Color", alias = "Rgba")]
pub struct Colour {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Opacity.
    pub a: u8,
}

impl Colour {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No paper. Ink is chosen as for white.
    pub const TRANSPARENT: Self = Self { a: 0, ..Self::WHITE };

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, a: 255 }
    }

    /// Red, green and blue in linear light, from 0 to 1.
    #[doc(hidden)]
    pub fn linear(self) -> [f32; 3] {
        [self.r, self.g, self.b].map(|channel| match f32::from(channel) / 255.0 {
            c if c <= 0.04045 => c / 12.92,
            c => ((c + 0.055) / 1.055).powf(2.4),
        })
    }

    /// Relative luminance, from 0 for black to 1 for white.
    #[doc(hidden)]
    pub fn luminance(self) -> f32 {
        let [r, g, b] = self.linear();
        0.2126 * r + 0.7152 * g + 0.0722 * b
    }

    /// The WCAG contrast ratio, from 1 to 21.
    pub(crate) fn contrast(self, other: Self) -> f32 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    /// A share `t` of the way to `other`, with this colour's opacity.
    #[doc(hidden)]
    pub fn towards(self, other: Self, t: f32) -> Self {
        let mix = |a: u8, b: u8| (f32::from(a) + (f32::from(b) - f32::from(a)) * t).round() as u8;
        Self { r: mix(self.r, other.r), g: mix(self.g, other.g), b: mix(self.b, other.b), ..self }
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let hex = |digits: &str| {
            let sound = digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit());
            let [_, r, g, b] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
            sound.then_some(Self::rgb(r, g, b))
        };
        match text.to_ascii_lowercase().as_str() {
            "white" => Ok(Self::WHITE),
            "black" => Ok(Self::BLACK),
            "transparent" => Ok(Self::TRANSPARENT),
            other => other.strip_prefix('#').and_then(hex).ok_or_else(|| {
                Error::Argument(format!("{text:?} is not white, black, transparent or #rrggbb"))
            }),
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.a {
            0 => f.write_str("transparent"),
            _ => write!(f, "#{:02x}{:02x}{:02x}", self.r, self.g, self.b),
        }
    }
}
