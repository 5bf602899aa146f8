//! Annotations that are made in code. Python notes the steps of one, and they are carried out here.

use std::sync::{Mutex, MutexGuard, PoisonError};

use callout_engine::glam::DVec3;
use callout_engine::{self as engine, Alignment, Error, InstanceId, Item, ItemBuilder, Marker};
use callout_engine::{Path, Preset, Rect, Stroke, Terminator, TextPath, TextStyle};
use pyo3::prelude::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::error::{Result, argument};
use crate::json;
use crate::options::{self, ReadingOptions};

type Point = [f64; 3];

/// A call of [`ItemBuilder`], with its arguments in order.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Step {
    Id(u64),
    Layer(String),
    Plane([Point; 3]),
    Colour(String),
    Stroke(f64, Vec<[f64; 2]>),
    Text(String, Point, Style),
    Curve(Vec<Segment>),
    Leader(Vec<Segment>, String, f64),
    Terminator(String, Point, Point, f64),
    Marker(String, Point, f64),
    Fill(Vec<Segment>),
    Mask(Vec<Segment>),
    Hatch(Vec<Segment>, f64, f64),
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Segment {
    MoveTo(Point),
    LineTo(Point),
    CubicTo([Point; 3]),
    Arc([Point; 3], f64, f64),
    Close,
}

#[derive(Deserialize)]
struct Style {
    height: f64,
    font: String,
    align: String,
    path: String,
    angle: f64,
    slant: f64,
    width_factor: f64,
}

#[pyclass(frozen, module = "callout._native")]
pub struct Draughter(Mutex<engine::Draughter>);

impl Draughter {
    fn lock(&self) -> MutexGuard<'_, engine::Draughter> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn item(&self, steps: &str) -> Result<Item> {
        let steps: Vec<Step> = parse(steps)?;
        Ok(steps.into_iter().try_fold(self.lock().item(), apply)?.finish()?)
    }
}

#[pymethods]
impl Draughter {
    #[new]
    fn new(reading: ReadingOptions) -> Result<Self> {
        let reading = reading.checked()?;
        let fonts = options::open_options(&reading)?.given_fonts().clone();
        let preset = reading.preset.unwrap_or(Preset::NEWEST);
        Ok(Self(Mutex::new(engine::Draughter::with_fonts(fonts).with_preset(preset))))
    }

    fn measure(&self, text: &str, style: &str) -> Result<(f64, f64, f64, f64)> {
        let Rect { min, max } = self.lock().measure(text, &text_style(parse(style)?)?)?;
        Ok((min.x, min.y, max.x, max.y))
    }

    fn diagnostics(&self) -> String {
        json(&self.lock().diagnostics())
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> std::result::Result<T, Error> {
    serde_json::from_str(text)
        .map_err(|cause| argument(format!("an argument cannot be used: {cause}")))
}

fn apply(item: ItemBuilder<'_>, step: Step) -> std::result::Result<ItemBuilder<'_>, Error> {
    let terminator = |name: &str| named(Terminator::ALL.iter().map(|&it| (it.name(), it)), name);
    Ok(match step {
        Step::Id(id) => item.id(InstanceId(id)),
        Step::Layer(name) => item.layer(&name),
        Step::Plane([origin, right, up]) => item.plane(origin.into(), right.into(), up.into()),
        Step::Colour(colour) => {
            item.colour(colour.parse().map_err(|cause| argument(format!("{cause}")))?)
        }
        Step::Stroke(width, dashes) => item.stroke(Stroke::solid(width).with_dashes(&dashes)),
        Step::Text(text, at, style) => item.text(&text, at.into(), &text_style(style)?),
        Step::Curve(segments) => item.curve(path(segments)),
        Step::Leader(segments, name, size) => item.leader(path(segments), terminator(&name)?, size),
        Step::Terminator(name, tip, direction, size) => {
            item.terminator(terminator(&name)?, tip.into(), direction.into(), size)
        }
        Step::Marker(name, at, size) => item.marker(
            named(Marker::ALL.iter().map(|&it| (it.name(), it)), &name)?,
            at.into(),
            size,
        ),
        Step::Fill(segments) => item.fill(path(segments)),
        Step::Mask(segments) => item.mask(path(segments)),
        Step::Hatch(segments, angle, spacing) => item.hatch(path(segments), angle, spacing),
    })
}

fn path(segments: Vec<Segment>) -> Path {
    let mut path = Path::new();
    for segment in segments {
        match segment {
            Segment::MoveTo(point) => path.move_to(point.into()),
            Segment::LineTo(point) => path.line_to(point.into()),
            Segment::CubicTo([a, b, end]) => path.cubic_to(a.into(), b.into(), end.into()),
            Segment::Arc(vectors, start, sweep) => {
                let [centre, u, v] = vectors.map(DVec3::from);
                path.arc(centre, u, v, start, sweep)
            }
            Segment::Close => path.close(),
        };
    }
    path
}

fn text_style(style: Style) -> std::result::Result<TextStyle, Error> {
    let alignments =
        [("start", Alignment::Start), ("centre", Alignment::Centre), ("end", Alignment::End)];
    let paths = [
        ("right", TextPath::Right),
        ("left", TextPath::Left),
        ("up", TextPath::Up),
        ("down", TextPath::Down),
    ];
    Ok((TextStyle::new(style.height).font(style.font).angle(style.angle))
        .slant(style.slant)
        .width_factor(style.width_factor)
        .alignment(named(alignments.into_iter(), &style.align)?)
        .path(named(paths.into_iter(), &style.path)?))
}

fn named<T>(
    all: impl Iterator<Item = (&'static str, T)> + Clone,
    name: &str,
) -> std::result::Result<T, Error> {
    all.clone().find(|(own, _)| *own == name).map(|(_, it)| it).ok_or_else(|| {
        argument(format!(
            "'{name}' is none of {}",
            Vec::from_iter(all.map(|(own, _)| own)).join(", ")
        ))
    })
}
