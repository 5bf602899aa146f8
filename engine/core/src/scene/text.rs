//! A line of text as glyphs. A sheet may have millions of them, so they are kept small.

use std::sync::Arc;

use glam::{Affine2, DAffine3, DMat3, Mat2, Vec2};

use super::Shape;
use crate::geometry::Rect;

/// One line of text.
#[derive(Clone, Debug)]
pub struct Text {
    /// Takes the xy plane, where the glyphs are set, into the scene. It may scale, shear or mirror.
    pub frame: DAffine3,
    /// Boxed, so that a text makes a mark no larger than a symbol does.
    run: Box<GlyphRun>,
}

#[derive(Clone, Debug)]
struct GlyphRun {
    string: Box<str>,
    /// The shape and the origin of each glyph.
    glyphs: Box<[(Arc<Shape>, Vec2)]>,
    axes: Axes,
}

/// The columns of each glyph's matrix. Not a `Mat2`, whose alignment would add padding.
#[derive(Clone, Debug)]
enum Axes {
    Shared([f32; 4]),
    Each(Box<[[f32; 4]]>),
}

/// One glyph of a [`Text`].
#[derive(Clone, Copy, Debug)]
pub struct Glyph<'a> {
    /// The glyph's shape. Its origin is on the baseline, at the left, and capitals are about one
    /// unit high.
    pub shape: &'a Arc<Shape>,
    /// From the shape's coordinates to the plane of the text.
    pub transform: Affine2,
}

impl Glyph<'_> {
    /// Takes the shape's xy plane into the scene, given the frame of its text.
    pub fn frame(&self, text: &DAffine3) -> DAffine3 {
        let Affine2 { matrix2, translation } = self.transform;
        let linear = DMat3::from_mat2(matrix2.as_dmat2());
        *text * DAffine3::from_mat3_translation(linear, translation.as_dvec2().extend(0.0))
    }
}

impl Text {
    /// Makes a text from the shape and the transform of each of its [`glyphs`](Self::glyphs).
    pub fn new(
        frame: DAffine3,
        string: &str,
        placed: impl ExactSizeIterator<Item = (Arc<Shape>, Affine2)>,
    ) -> Self {
        let (mut glyphs, mut first, mut each) =
            (Vec::with_capacity(placed.len()), None, Vec::new());
        for (shape, Affine2 { matrix2, translation }) in placed {
            let axes = matrix2.to_cols_array();
            let first = *first.get_or_insert(axes);
            if axes != first || !each.is_empty() {
                each.resize(glyphs.len(), first);
                each.push(axes);
            }
            glyphs.push((shape, translation));
        }
        let axes = match each.is_empty() {
            true => Axes::Shared(first.unwrap_or_default()),
            false => Axes::Each(each.into()),
        };
        let run = GlyphRun { string: string.into(), glyphs: glyphs.into(), axes };
        Self { frame, run: Box::new(run) }
    }

    pub fn string(&self) -> &str {
        &self.run.string
    }

    /// One glyph for each character of the string, spaces too, in its order. The first of a cluster
    /// has all the ink and all the advance.
    #[inline]
    pub fn glyphs(&self) -> impl ExactSizeIterator<Item = Glyph<'_>> + Clone {
        self.glyphs_from(0)
    }

    /// The glyphs from the character at index `first` on.
    #[inline]
    pub fn glyphs_from(&self, first: usize) -> impl ExactSizeIterator<Item = Glyph<'_>> + Clone {
        self.run.glyphs[first..].iter().enumerate().map(move |(index, (shape, origin))| {
            let axes = match &self.run.axes {
                Axes::Shared(axes) => axes,
                Axes::Each(each) => &each[first + index],
            };
            let transform = Affine2::from_mat2_translation(Mat2::from_cols_array(axes), *origin);
            Glyph { shape, transform }
        })
    }

    /// The same text with other shapes, each made from a glyph and its place in the string.
    pub fn reshaped(&self, shape: impl Fn(usize, Glyph<'_>) -> Arc<Shape>) -> Self {
        let glyphs = self.glyphs().enumerate().map(|(i, glyph)| (shape(i, glyph), glyph.transform));
        Self::new(self.frame, self.string(), glyphs)
    }

    /// The bounds of the ink in the plane of the text.
    pub fn ink_box(&self) -> Rect {
        let (mut min, mut max) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        for glyph in self.glyphs().filter(|glyph| !glyph.shape.bounds().is_empty()) {
            for corner in glyph.shape.bounds().corners() {
                let point = glyph.transform.transform_point2(corner.as_vec2());
                (min, max) = (min.min(point), max.max(point));
            }
        }
        Rect { min: min.as_dvec2(), max: max.as_dvec2() }
    }

    /// The height of the capitals in millimetres.
    pub fn height(&self) -> f64 {
        self.glyphs().next().map_or(0.0, |glyph| {
            let axes = glyph.frame(&self.frame).matrix3;
            axes.y_axis.reject_from(axes.x_axis).length()
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;
    use crate::geometry::Path;

    #[test]
    fn each_glyph_keeps_its_transform_wherever_one_differs() {
        let shape = Arc::new(Shape::stroked(Path::new(), 0.1));
        for sizes in [[1.0, 1.0, 1.0], [2.0, 1.0, 1.0], [1.0, 2.0, 1.0], [1.0, 1.0, 2.0]] {
            let transforms = [0, 1, 2].map(|i| {
                Affine2::from_scale_angle_translation(
                    Vec2::splat(sizes[i]),
                    0.3,
                    vec2(i as f32, 1.),
                )
            });
            let placed = transforms.iter().map(|&transform| (shape.clone(), transform));
            let text = Text::new(DAffine3::IDENTITY, "abc", placed);
            assert_eq!(Vec::from_iter(text.glyphs().map(|glyph| glyph.transform)), transforms);
            assert_eq!(matches!(text.run.axes, Axes::Shared(_)), sizes == [1.0; 3]);
        }
    }
}
