use std::fmt;
use std::str::FromStr;

use callout_core::error::Error;
use callout_core::geometry::Camera;
use glam::DVec3;

/// A direction to see a model from, which points from the part to the eye.
///
/// It parses from three numbers such as `1,-1,0.5`, or from one of the [names](Self::NAMED).
///
/// ```
/// use callout_engine::{Look, SceneOptions, glam::DVec3};
///
/// let look: Look = "right".parse()?;
/// assert_eq!((look.camera().direction(), look.camera().up()), (DVec3::NEG_X, DVec3::Z));
/// let options = SceneOptions::new().camera(look.camera());
/// # Ok::<(), callout_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look(DVec3);

impl Look {
    /// From -Y.
    pub const FRONT: Self = Self(DVec3::NEG_Y);
    /// From +Y.
    pub const BACK: Self = Self(DVec3::Y);
    /// From -X.
    pub const LEFT: Self = Self(DVec3::NEG_X);
    /// From +X.
    pub const RIGHT: Self = Self(DVec3::X);
    /// From +Z.
    pub const TOP: Self = Self(DVec3::Z);
    /// From -Z.
    pub const BOTTOM: Self = Self(DVec3::NEG_Z);
    /// From the front, the right and the top equally.
    pub const ISO: Self = Self(DVec3::new(1.0, -1.0, 1.0));

    /// The standard views.
    pub const NAMED: &'static [(&'static str, Self)] = &[
        ("front", Self::FRONT),
        ("back", Self::BACK),
        ("left", Self::LEFT),
        ("right", Self::RIGHT),
        ("top", Self::TOP),
        ("bottom", Self::BOTTOM),
        ("iso", Self::ISO),
    ];

    /// Fails for a direction of length zero, or one that is not finite.
    pub fn new(to_eye: DVec3) -> Result<Self, Error> {
        match to_eye.is_finite() && to_eye.abs().max_element().is_normal() {
            true => Ok(Self(to_eye)),
            false => Err(Error::Argument("a direction needs a length, as 1,-1,1 has".to_owned())),
        }
    }

    /// A parallel projection. Up is +Z, or +Y when looking along Z.
    pub fn camera(self) -> Camera {
        // Scaled first, so that squaring it cannot overflow.
        let to_eye = self.0 / self.0.abs().max_element();
        let up = if to_eye.truncate().length() < 1e-9 { DVec3::Y } else { DVec3::Z };
        Camera::looking(DVec3::ZERO, -to_eye, up)
    }
}

impl FromStr for Look {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let named = Self::NAMED.iter().find(|(name, _)| text.trim().eq_ignore_ascii_case(name));
        let numbers: Option<Vec<f64>> = text.split(',').map(|n| n.trim().parse().ok()).collect();
        match (named, numbers.as_deref()) {
            (Some(&(_, look)), _) => Ok(look),
            (_, Some(&[x, y, z])) => Self::new(DVec3::new(x, y, z)),
            _ => {
                let names: Vec<_> = Self::NAMED.iter().map(|(name, _)| *name).collect();
                let names = names.join(", ");
                Err(Error::Argument(format!("give a direction as X,Y,Z, or one of {names}")))
            }
        }
    }
}

impl fmt::Display for Look {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, look)| look == self) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{},{},{}", self.0.x, self.0.y, self.0.z),
        }
    }
}
