//! The 34 features as typed values. Angles become radians.

use std::borrow::Cow;

use glam::{DVec2, dvec2};

use super::codes::{ARROWS, MARKERS};
use super::records::Record;

/// A value, or why the record cannot be read.
type Result<T> = std::result::Result<T, String>;

/// A number that stands for an entry of a table. 0 is none.
pub(super) type Key = i64;

pub(super) enum Feature<'a> {
    /// A pre-defined colour or line type, whose code is fixed.
    Declaration,
    Colour([f64; 3]),
    LineType {
        name: &'a str,
        lengths: Vec<f64>,
    },
    Width(f64),
    Font(&'a str),
    Layer {
        name: &'a str,
        is_shown: bool,
    },
    Attributes {
        name: &'a str,
        number: &'a str,
        kind: &'a str,
        scale: &'a str,
    },
    Sheet {
        name: String,
        title: &'a str,
        size: DVec2,
    },
    Figure {
        name: &'a str,
        kind: Key,
    },
    Composite {
        pen: Pen,
        is_shown: bool,
    },
    Placement {
        name: &'a str,
        target: SymbolPlacement,
    },
    Drawn {
        layer: Key,
        drawing: Drawing<'a>,
    },
}

/// What lies on a layer.
pub(super) enum Drawing<'a> {
    Curve(Pen, Curve),
    Text(Key, Text<'a>),
    Symbol(Symbol<'a>),
    Callout(Box<Callout<'a>>),
    /// A fill, and the keys of the composite curves that bound it, the outer one first.
    Fill(Fill<'a>, Vec<Key>),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Pen {
    pub colour: Key,
    pub line_type: Key,
    pub width: Key,
}

pub(super) enum Curve {
    Line([DVec2; 2]),
    Polyline(Vec<DVec2>),
    Circle { centre: DVec2, radius: f64, trim: Option<Trim> },
    Ellipse { centre: DVec2, radii: DVec2, rotation: f64, trim: Option<Trim> },
    Spline { points: Vec<DVec2>, is_closed: bool },
    Clothoid { origin: DVec2, constant: f64, turns_right: bool, rotation: f64, lengths: [f64; 2] },
}

#[derive(Clone, Copy)]
pub(super) struct Trim {
    pub ends: [f64; 2],
    pub is_clockwise: bool,
}

pub(super) struct Text<'a> {
    pub font: Key,
    pub string: &'a str,
    pub anchor: DVec2,
    /// The width and height of the whole string.
    pub size: DVec2,
    pub spacing: f64,
    pub rotation: f64,
    pub slant: f64,
    /// The anchor's column and row in the box, from 0 at the bottom left to 2.
    pub base: [usize; 2],
    pub is_vertical: bool,
}

#[derive(Clone, Copy)]
pub(super) struct SymbolPlacement {
    pub origin: DVec2,
    pub direction: DVec2,
    pub scale: DVec2,
}

pub(super) struct Symbol<'a> {
    pub name: &'a str,
    pub is_marker: bool,
    pub colour: Key,
    pub target: SymbolPlacement,
}

/// A dimension, a label or a balloon.
pub(super) struct Callout<'a> {
    /// The Part 21 keyword of a dimension. `None` for a label or a balloon.
    pub dimension: Option<&'static str>,
    pub pen: Pen,
    pub curve: Curve,
    pub extensions: Vec<Option<[DVec2; 2]>>,
    pub balloon: Option<Curve>,
    pub arrows: Vec<Option<(&'static str, SymbolPlacement)>>,
    pub text: Option<Text<'a>>,
}

pub(super) enum Fill<'a> {
    Named(&'a str),
    Colour(Key),
    Hatching(Vec<Hatching>),
    Tiles { symbol: Symbol<'a>, repeats: [(f64, f64); 2] },
}

pub(super) struct Hatching {
    pub pen: Pen,
    pub start: DVec2,
    pub spacing: f64,
    pub angle: f64,
}

impl<'a> Feature<'a> {
    pub fn read(record: &'a Record<'_>) -> Result<Self> {
        let all = record.parameters.as_ref().map_err(|cause| cause.to_owned())?;
        let mut parameters = Parameters { all, taken: 0 };
        let feature = parameters.feature(record.keyword)?;
        match parameters.taken {
            taken if taken == all.len() => Ok(feature),
            taken => Err(format!("it has {} parameters, and should have {taken}", all.len())),
        }
    }
}

struct Parameters<'a> {
    all: &'a [Cow<'a, str>],
    taken: usize,
}

impl<'a> Parameters<'a> {
    fn feature(&mut self, keyword: &str) -> Result<Feature<'a>> {
        Ok(match keyword {
            "pre_defined_colour" | "pre_defined_font" => {
                self.string().map(|_| Feature::Declaration)?
            }
            "user_defined_colour" => Feature::Colour(self.numbers()?),
            "user_defined_font" => {
                Feature::LineType { name: self.string()?, lengths: self.counted_list()? }
            }
            "width" => Feature::Width(self.number()?),
            "text_font" => Feature::Font(self.string()?),
            "layer" => Feature::Layer { name: self.string()?, is_shown: self.flag()? },
            "drawing_attribute" => {
                let words: Vec<&str> = (0..12).map(|_| self.string()).collect::<Result<_>>()?;
                let [name, number, kind, scale] = [3, 4, 5, 6].map(|at| words[at]);
                Feature::Attributes { name, number, kind, scale }
            }
            "drawing_sheet" => self.sheet()?,
            "sfig_org" => Feature::Figure { name: self.string()?, kind: self.key()? },
            "composite_curve_org" | "composite_curve" => {
                Feature::Composite { pen: self.pen()?, is_shown: self.flag()? }
            }
            "sfig_locate" => {
                let (_layer, name, origin) = (self.key()?, self.string()?, self.point()?);
                let (direction, scale) = (self.direction()?, self.point()?);
                Feature::Placement { name, target: SymbolPlacement { origin, direction, scale } }
            }
            _ => Feature::Drawn { layer: self.key()?, drawing: self.drawing(keyword)? },
        })
    }

    fn sheet(&mut self) -> Result<Feature<'a>> {
        const A_SIDES: [f64; 6] = [1189.0, 841.0, 594.0, 420.0, 297.0, 210.0];
        let (title, size, is_landscape, stated) =
            (self.string()?, self.key()?, self.flag()?, self.point()?);
        let sides = usize::try_from(size).ok().and_then(|size| A_SIDES.get(size..size + 2));
        let (name, size) = match sides {
            Some(&[long, short]) if is_landscape => {
                (format!("A{size}_horizontal"), dvec2(long, short))
            }
            Some(&[long, short]) => (format!("A{size}_vertical"), dvec2(short, long)),
            _ => ("FREE".to_owned(), stated),
        };
        Ok(Feature::Sheet { name, title, size })
    }

    fn drawing(&mut self, keyword: &str) -> Result<Drawing<'a>> {
        Ok(match keyword {
            "line" | "polyline" | "circle" | "arc" | "ellipse" | "ellipse_arc" | "spline"
            | "clothoid" => Drawing::Curve(self.pen()?, self.curve(keyword)?),
            "text_string" => Drawing::Text(self.key()?, self.text()?),
            "point_marker" => {
                let (colour, origin, name) = (self.key()?, self.point()?, self.name(&MARKERS)?);
                let name = name.ok_or("it has no kind of marker")?;
                Drawing::Symbol(Symbol {
                    name,
                    is_marker: true,
                    colour,
                    target: self.target(origin)?,
                })
            }
            "externally_defined_symbol" | "symbol_externally_defined" => {
                let (has_colour, colour, name, origin) =
                    (self.flag()?, self.key()?, self.string()?, self.point()?);
                let colour = if has_colour { colour } else { 0 };
                Drawing::Symbol(Symbol {
                    name,
                    is_marker: false,
                    colour,
                    target: self.target(origin)?,
                })
            }
            "linear_dim" => self.dimension("LINEAR_DIMENSION", false, 2, 2)?,
            "angular_dim" => self.dimension("ANGULAR_DIMENSION", true, 2, 2)?,
            "curve_dim" => self.dimension("CURVE_DIMENSION", true, 2, 2)?,
            "radius_dim" => self.dimension("RADIUS_DIMENSION", false, 0, 1)?,
            "diameter_dim" => self.dimension("DIAMETER_DIMENSION", false, 0, 2)?,
            "label" => self.leader(false)?,
            "balloon" => self.leader(true)?,
            _ => Drawing::Fill(self.fill(keyword)?, self.boundaries()?),
        })
    }

    fn curve(&mut self, keyword: &str) -> Result<Curve> {
        Ok(match keyword {
            "line" => Curve::Line([self.point()?, self.point()?]),
            "polyline" => Curve::Polyline(self.points()?),
            "circle" | "arc" => {
                let (centre, radius) = (self.point()?, self.number()?);
                let is_clockwise = (keyword == "arc").then(|| self.flag()).transpose()?;
                Curve::Circle { centre, radius, trim: self.trim(is_clockwise)? }
            }
            "ellipse" | "ellipse_arc" => {
                let (centre, radii) = (self.point()?, self.point()?);
                let is_clockwise = (keyword == "ellipse_arc").then(|| self.flag()).transpose()?;
                let rotation = self.angle()?;
                Curve::Ellipse { centre, radii, rotation, trim: self.trim(is_clockwise)? }
            }
            "spline" => Curve::Spline { is_closed: !self.flag()?, points: self.points()? },
            _ => Curve::Clothoid {
                origin: self.point()?,
                constant: self.number()?,
                turns_right: self.flag()?,
                rotation: self.angle()?,
                lengths: self.numbers()?,
            },
        })
    }

    fn trim(&mut self, is_clockwise: Option<bool>) -> Result<Option<Trim>> {
        let trim = |is_clockwise| Ok(Trim { ends: [self.angle()?, self.angle()?], is_clockwise });
        is_clockwise.map(trim).transpose()
    }

    fn text(&mut self) -> Result<Text<'a>> {
        let (font, string, anchor) = (self.key()?, self.string()?, self.point()?);
        let [height, width, spacing] = self.numbers()?;
        let (rotation, slant, base) = (self.angle()?, self.angle()?, self.key()?);
        if !(1..=9).contains(&base) {
            return Err(self.wrong("a base point from 1 to 9"));
        }
        let (size, base) =
            (dvec2(width, height), [(base - 1) % 3, (base - 1) / 3].map(|n| n as usize));
        let is_vertical = self.key()? == 2;
        Ok(Text { font, string, anchor, size, spacing, rotation, slant, base, is_vertical })
    }

    fn dimension(
        &mut self,
        entity: &'static str,
        is_arc: bool,
        extensions: usize,
        arrows: usize,
    ) -> Result<Drawing<'a>> {
        let pen = self.pen()?;
        let curve = match is_arc {
            true => Curve::Circle {
                centre: self.point()?,
                radius: self.number()?,
                trim: self.trim(Some(false))?,
            },
            false => self.curve("line")?,
        };
        let extension = |this: &mut Self| {
            let _measured = this.point()?;
            Ok([this.point()?, this.point()?])
        };
        let extensions =
            (0..extensions).map(|_| self.optional(6, extension)).collect::<Result<_>>()?;
        let arrows = (0..arrows).map(|end| self.arrow(&curve, end)).collect::<Result<_>>()?;
        let (dimension, text) = (Some(entity), self.optional(11, Self::text)?);
        let callout = Callout { dimension, pen, curve, extensions, balloon: None, arrows, text };
        Ok(Drawing::Callout(Box::new(callout)))
    }

    fn arrow(
        &mut self,
        curve: &Curve,
        end: usize,
    ) -> Result<Option<(&'static str, SymbolPlacement)>> {
        let (name, sense, origin, scale) =
            (self.name(&ARROWS)?, self.key()?, self.point()?, self.number()?);
        let (forward, from_middle) = match *curve {
            Curve::Circle { centre, trim: Some(Trim { ends: [from, to], .. }), .. } => {
                let middle = from + (to - from).rem_euclid(std::f64::consts::TAU) / 2.0;
                ((origin - centre).perp(), DVec2::from_angle(middle).perp_dot(origin - centre))
            }
            Curve::Line([from, to]) => (to - from, (origin - from.midpoint(to)).dot(to - from)),
            _ => (DVec2::X, 0.0),
        };
        let is_past_middle = if from_middle == 0.0 { end > 0 } else { from_middle > 0.0 };
        let direction = if is_past_middle == (sense == 1) { forward } else { -forward };
        let (direction, scale) = (direction.normalize_or(DVec2::X), DVec2::splat(scale));
        Ok(name
            .filter(|_| sense != 0)
            .map(|name| (name, SymbolPlacement { origin, direction, scale })))
    }

    fn leader(&mut self, is_balloon: bool) -> Result<Drawing<'a>> {
        let (pen, points) = (self.pen()?, self.points()?);
        let balloon = is_balloon.then(|| self.curve("circle")).transpose()?;
        let (name, scale) = (self.name(&ARROWS)?, DVec2::splat(self.number()?));
        let origin = points[0];
        let direction = points.iter().find_map(|&next| (next - origin).try_normalize());
        let target = SymbolPlacement { origin, direction: direction.unwrap_or(DVec2::X), scale };
        Ok(Drawing::Callout(Box::new(Callout {
            dimension: None,
            pen,
            curve: Curve::Polyline(points),
            extensions: Vec::new(),
            balloon,
            arrows: vec![name.map(|name| (name, target))],
            text: self.optional(11, Self::text)?,
        })))
    }

    fn fill(&mut self, keyword: &str) -> Result<Fill<'a>> {
        Ok(match keyword {
            "externally_defined_hatch" => Fill::Named(self.string()?),
            "fill_area_style_colour" => Fill::Colour(self.key()?),
            "fill_area_style_hatching" => {
                Fill::Hatching((0..self.key()?).map(|_| self.hatching()).collect::<Result<_>>()?)
            }
            "fill_area_style_tiles" | "fill_area_style_tiles_hatching" => {
                let (name, colour, origin) = (self.string()?, self.key()?, self.point()?);
                let repeats = [(self.number()?, self.angle()?), (self.number()?, self.angle()?)];
                let target =
                    SymbolPlacement { origin, scale: self.point()?, direction: self.direction()? };
                Fill::Tiles { symbol: Symbol { name, is_marker: false, colour, target }, repeats }
            }
            _ => return Err("SXF 3.1 has no such feature".to_owned()),
        })
    }

    fn hatching(&mut self) -> Result<Hatching> {
        let [colour, line_type, width, x, y, spacing, angle] = self.list()?[..] else {
            return Err(self.wrong("a list of 7 numbers"));
        };
        let pen = Pen { colour: colour as Key, line_type: line_type as Key, width: width as Key };
        Ok(Hatching { pen, start: dvec2(x, y), spacing, angle: angle.to_radians() })
    }

    fn boundaries(&mut self) -> Result<Vec<Key>> {
        let (outer, holes) = (self.key()?, self.counted_list()?);
        Ok([outer].into_iter().chain(holes.into_iter().map(|hole| hole as Key)).collect())
    }

    /// Reads a flag, and then a value if it is set. If not, skips the value's `count` parameters.
    fn optional<T>(
        &mut self,
        count: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.flag()? {
            true => read(self).map(Some),
            false => (0..count).try_for_each(|_| self.string().map(drop)).map(|()| None),
        }
    }

    fn pen(&mut self) -> Result<Pen> {
        Ok(Pen { colour: self.key()?, line_type: self.key()?, width: self.key()? })
    }

    fn target(&mut self, origin: DVec2) -> Result<SymbolPlacement> {
        Ok(SymbolPlacement {
            origin,
            direction: self.direction()?,
            scale: DVec2::splat(self.number()?),
        })
    }

    /// Reads a code, counted from 1, and gives its name in `names`. `None` for 0 or less.
    fn name(&mut self, names: &[&'static str]) -> Result<Option<&'static str>> {
        match self.key()? {
            ..=0 => Ok(None),
            code => match names.get(code as usize - 1) {
                Some(name) => Ok(Some(name)),
                None => Err(self.wrong(&format!("a kind from 1 to {}", names.len()))),
            },
        }
    }

    /// Reads points, which are written as a count, a list of x and a list of y.
    fn points(&mut self) -> Result<Vec<DVec2>> {
        let (xs, ys) = (self.counted_list()?, self.list()?);
        if xs.len() != ys.len() || xs.is_empty() {
            return Err(self.wrong(&format!("a list of {} numbers", xs.len().max(2))));
        }
        Ok(xs.into_iter().zip(ys).map(DVec2::from).collect())
    }

    fn counted_list(&mut self) -> Result<Vec<f64>> {
        let (count, list) = (self.key()?, self.list()?);
        let is_whole = usize::try_from(count) == Ok(list.len());
        is_whole.then_some(list).ok_or_else(|| self.wrong(&format!("a list of {count} numbers")))
    }

    fn list(&mut self) -> Result<Vec<f64>> {
        let inside = self.string()?.trim().strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        let numbers = inside.and_then(|inside| match inside.trim() {
            "" => Some(Vec::new()),
            inside => inside.split(',').map(finite).collect(),
        });
        numbers.ok_or_else(|| self.wrong("a list of numbers"))
    }

    fn point(&mut self) -> Result<DVec2> {
        self.numbers().map(DVec2::from)
    }

    fn direction(&mut self) -> Result<DVec2> {
        self.angle().map(DVec2::from_angle)
    }

    fn angle(&mut self) -> Result<f64> {
        self.number().map(f64::to_radians)
    }

    fn numbers<const N: usize>(&mut self) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = self.number()?;
        }
        Ok(numbers)
    }

    fn number(&mut self) -> Result<f64> {
        finite(self.string()?).ok_or_else(|| self.wrong("a number"))
    }

    fn flag(&mut self) -> Result<bool> {
        Ok(self.key()? != 0)
    }

    fn key(&mut self) -> Result<Key> {
        self.string()?
            .trim()
            .parse::<i32>()
            .map(Key::from)
            .map_err(|_| self.wrong("a whole number"))
    }

    fn string(&mut self) -> Result<&'a str> {
        let next = self.all.get(self.taken);
        self.taken += 1;
        next.map(|it| &**it).ok_or_else(|| format!("it ends after {} parameters", self.all.len()))
    }

    fn wrong(&self, wanted: &str) -> String {
        format!("parameter {} is not {wanted}", self.taken)
    }
}

/// Parses a number below 1e100 in size, so that sums and products of such numbers stay finite.
fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.abs() < 1e100)
}
