//! Items taken apart into contours, triangles, symbols and lines of text.

use callout_core::geometry::{Path, Segment};
use callout_core::scene::{Area, Hatch, Ink, Item, Mark, Primitive, Stroke, Text};
use callout_core::sorting::Sorting;
use glam::{DAffine3, DMat3, DVec3};

use callout_core::hash::{hash, hash_set, thousandths};

/// Points nearer than this many millimetres are the same point.
pub(super) const TOLERANCE: f64 = 1e-3;
/// A unit vector along which a drawing's points seldom tie.
pub(super) const SORT_AXIS: DVec3 = DVec3::new(0.726_517_4, 0.548_431_8, 0.413_998_9);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Curve,
    Text,
    Symbol,
    Area,
    Triangle,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Setting {
    Ink(Ink),
    /// Numbers in thousandths, and their unit.
    Numbers(Vec<i64>, &'static str),
    /// A hash of a setting that can be compared, but not put into words.
    Opaque(u64),
}

/// The settings of a text that also change when only its characters do.
pub(super) const OF_WORDING: [&str; 2] = ["font", "letter width, slant or spacing"];
pub(super) const HATCH_ORIGIN: &str = "hatch origin";

pub(super) struct Piece<'a> {
    pub kind: Kind,
    /// The points that fix the piece. For text and symbols: the anchor, and a millimetre along each
    /// axis.
    pub points: Vec<DVec3>,
    pub string: &'a str,
    pub style: Vec<(&'static str, Setting)>,
}

impl Piece<'_> {
    pub fn centre(&self) -> DVec3 {
        self.points.iter().sum::<DVec3>() / self.points.len() as f64
    }

    /// A hash of the piece's geometry, relative to a point.
    pub fn place(&self, from: DVec3) -> u64 {
        let points = self.points.iter().map(|&point| (point - from).to_array().map(thousandths));
        hash((self.kind, points.collect::<Vec<_>>()))
    }

    pub fn fingerprint(&self) -> u64 {
        hash((self.place(DVec3::ZERO), self.string, &self.style))
    }

    /// Whether an offset takes this piece onto the other. Unless it is dashed, it may run either
    /// way.
    pub fn lands_on(&self, other: &Self, offset: DVec3) -> bool {
        let near = |(a, b): (&DVec3, &DVec3)| (*a + offset).distance(*b) <= TOLERANCE;
        let (own, others) = (self.points.iter(), other.points.iter());
        let is_dashed = self.style.iter().any(|(name, _)| name.ends_with("dashes"));
        self.kind == other.kind
            && own.len() == others.len()
            && (own.clone().zip(others.clone()).all(near)
                || (!is_dashed && own.zip(others.rev()).all(near)))
    }
}

pub(super) fn of_items<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<Piece<'a>> {
    let of_item = |item: &'a Item| {
        let scan = item.underlay().map(|it| ("scan", Setting::Opaque(it.scan.checksum)));
        item.marks().iter().flat_map(of_mark).map(move |mut piece| {
            piece.style.extend(scan.clone());
            piece
        })
    };
    items.into_iter().flat_map(of_item).collect()
}

/// The pieces of a mark: one for each contour or triangle, in their order.
pub(super) fn of_mark(mark: &Mark) -> Vec<Piece<'_>> {
    let mut style = vec![("colour", Setting::Ink(mark.ink))];
    let mut string = "";
    let outline = |area: &Area| contours(&area.boundary.clone().transformed(&area.frame));
    let (kind, lists) = match &mark.primitive {
        Primitive::Curve(curve) => {
            style.extend(pen(&curve.stroke, ["line width", "dashes"]));
            (Kind::Curve, contours(&curve.path))
        }
        Primitive::Text(text) => {
            string = text.string().trim();
            style.extend(lettering(text));
            (Kind::Text, vec![anchor(&text.frame)])
        }
        Primitive::Symbol(symbol) => {
            let sides = [symbol.frame.x_axis.length(), symbol.frame.y_axis.length()];
            style.push(("symbol", Setting::Opaque(symbol.shape.key())));
            style.push(("symbol size", numbers(&sides, " mm")));
            (Kind::Symbol, vec![anchor(&symbol.frame)])
        }
        Primitive::Fill(area) => (Kind::Area, outline(area)),
        Primitive::Hatch(hatch) => {
            style.extend(hatching(hatch));
            (Kind::Area, outline(&hatch.area))
        }
        Primitive::Triangles(mesh) => {
            let corners = |triangle: &[u32; 3]| {
                let mut corners =
                    triangle.map(|i| mesh.points.get(i as usize).copied().unwrap_or_default());
                corners.order_by(|a, b| a.dot(SORT_AXIS).total_cmp(&b.dot(SORT_AXIS)));
                corners.to_vec()
            };
            (Kind::Triangle, mesh.indices.iter().map(corners).collect())
        }
    };
    lists.into_iter().map(|points| Piece { kind, points, string, style: style.clone() }).collect()
}

/// Enough points of each contour to tell it from any other.
fn contours(path: &Path) -> Vec<Vec<DVec3>> {
    let mut contours: Vec<Vec<DVec3>> = Vec::new();
    for segment in path.segments() {
        match (segment, contours.last_mut()) {
            (Segment::Move(_), _) | (_, None) => contours.push(vec![segment.end()]),
            (Segment::Cubic([_, rest @ ..]), Some(points)) => points.extend(rest),
            (Segment::Arc(arc), Some(points)) => {
                points.extend([0.25, 0.5, 0.75, 1.0].map(|share| arc.at(arc.sweep * share)));
            }
            (Segment::Line([from, to]) | Segment::Close([from, to]), Some(points)) => {
                points.extend((from.distance(to) > TOLERANCE / 10.0).then_some(to));
            }
            (other, Some(points)) => points.extend([0.5, 1.0].map(|share| other.at(share))),
        }
    }
    contours
}

fn anchor(frame: &DAffine3) -> Vec<DVec3> {
    let axes = [DVec3::ZERO, frame.x_axis, frame.y_axis];
    axes.map(|axis| frame.translation + axis.normalize_or_zero()).to_vec()
}

fn numbers(values: &[f64], unit: &'static str) -> Setting {
    Setting::Numbers(values.iter().copied().map(thousandths).collect(), unit)
}

fn pen(
    stroke: &Stroke,
    [width, dashes]: [&'static str; 2],
) -> impl Iterator<Item = (&'static str, Setting)> {
    let dashes = (!stroke.dashes().is_empty()).then(|| (dashes, numbers(stroke.dashes(), " mm")));
    [(width, numbers(&[stroke.width()], " mm"))].into_iter().chain(dashes)
}

fn lettering(text: &Text) -> [(&'static str, Setting); 3] {
    let width = text.frame.x_axis.length() / text.frame.y_axis.length();
    let places = text.glyphs().map(|g| g.transform.to_cols_array().map(|n| thousandths(n.into())));
    [
        ("text height", numbers(&[text.frame.y_axis.length()], " mm")),
        (OF_WORDING[0], Setting::Opaque(hash_set(text.glyphs().map(|glyph| glyph.shape.key())))),
        (OF_WORDING[1], Setting::Opaque(hash((hash_set(places), thousandths(width))))),
    ]
}

fn hatching(hatch: &Hatch) -> impl Iterator<Item = (&'static str, Setting)> {
    let DAffine3 { matrix3: axes, .. } = hatch.area.frame;
    let along = axes * hatch.direction.extend(0.0);
    let origin = hatch.area.frame.transform_point3(hatch.origin.extend(0.0));
    let direction = match axes == DMat3::IDENTITY {
        true => numbers(&[(hatch.direction.to_angle().to_degrees() + 1e-6).rem_euclid(180.0)], "°"),
        false => numbers(&along.to_array(), ""),
    };
    let settings = [
        ("hatch spacing", numbers(&[hatch.spacing()], " mm")),
        ("hatch direction", direction),
        ("hatch stagger", numbers(&[hatch.step.dot(hatch.direction)], " mm")),
        (HATCH_ORIGIN, numbers(&origin.to_array(), " mm")),
    ];
    settings.into_iter().chain(pen(&hatch.stroke, ["hatch width", "hatch dashes"]))
}

/// Fills in `found`: for each old piece, the new one that an offset takes it onto. `taken` marks
/// the new ones in use.
pub(super) fn find(
    old: &[Piece],
    new: &[Piece],
    offset: DVec3,
    found: &mut [Option<usize>],
    taken: &mut [bool],
) {
    let mut order: Vec<(f64, usize)> =
        new.iter().map(|piece| piece.centre().dot(SORT_AXIS)).zip(0..).collect();
    order.order_by(|a, b| a.0.total_cmp(&b.0));
    // Pieces may lie on each other, so those that match in string and style too are paired first.
    for is_strict in [true, false] {
        order.retain(|&(_, j)| !taken[j]);
        for (piece, found) in old.iter().zip(&mut *found).filter(|(_, found)| found.is_none()) {
            let key = (piece.centre() + offset).dot(SORT_AXIS);
            let near = order[order.partition_point(|entry| entry.0 < key - TOLERANCE)..].iter();
            *found = near.take_while(|entry| entry.0 <= key + TOLERANCE).map(|entry| entry.1).find(
                |&j| {
                    !taken[j]
                        && (!is_strict
                            || (piece.string, &piece.style) == (new[j].string, &new[j].style))
                        && piece.lands_on(&new[j], offset)
                },
            );
            found.iter().for_each(|&j| taken[j] = true);
        }
    }
}
