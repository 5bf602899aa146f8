//! The report as a PDF: the ballooned views, and then the list.

use std::collections::BTreeSet;

use callout_core::draughter::{Draughter, TextStyle};
use callout_core::error::Error;
use callout_core::geometry::{Camera, Path, Rect};
use callout_core::pmi::layout::wrapped;
use callout_core::pmi::signs::tidy;
use callout_core::pmi::{Characteristic, Unit};
use callout_core::scene::{
    Appearance, Colour, Curve, Ink, Item, PartStyle, Primitive, Role, Scene, Stroke,
};
use callout_render::export::{Page, to_pdf};
use glam::{DVec2, DVec3, dvec2};

use super::Inspection;
use super::excerpt::Scenes;
use super::table::{requirement, title_of};
use crate::document::{SceneOptions, View, ViewKind};

/// A4 on its side. All lengths here are millimetres.
const PAPER: DVec2 = dvec2(297.0, 210.0);
/// The longer side of A3.
const MODEL_PAGE: f64 = 420.0;
const MARGIN: f64 = 10.0;
const TEXT: f64 = 2.2;
const LINE: f64 = 3.7;
const PADDING: f64 = 1.2;
/// A character of the lettering is seldom wider than this.
const ADVANCE: f64 = 0.74 * TEXT;
const LEAST_ROW: f64 = 11.0;
const TALLEST_PICTURE: f64 = 110.0;
const PICTURE_MARGIN: f64 = 0.8;
const MOST_LINES: usize = 42;

const COLUMNS: [(&str, f64); 11] = [
    ("No.", 10.0),
    ("Location", 28.0),
    ("Requirement", 58.0),
    ("As drawn", 52.0),
    ("Qty", 9.0),
    ("Nominal", 17.0),
    ("Lower", 17.0),
    ("Upper", 17.0),
    ("Unit", 10.0),
    ("Result", 17.0),
    ("Comments", 42.0),
];
const PICTURE: usize = 3;

impl Inspection<'_> {
    /// Each view that has a balloon, and then the list. Every characteristic has one balloon.
    pub fn to_pdf(&self) -> Result<Vec<u8>, Error> {
        self.limit_rows(self.characteristics.len())?;
        let views: BTreeSet<usize> = self.characteristics.iter().filter_map(|it| it.view).collect();
        let views = self.document.views().iter().filter(|view| views.contains(&view.index));
        // A sheet keeps its own size, and a model of any size is put on A3.
        let sides: Vec<_> = views
            .clone()
            .map(|view| (view.kind != ViewKind::Sheet).then_some(MODEL_PAGE))
            .collect();
        let mut pages = views.map(|view| self.ballooned(view)).collect::<Result<Vec<_>, _>>()?;
        let list = self.list()?.into_iter().zip(1..);
        pages.extend(
            list.map(|(scene, number)| (scene, format!("List of characteristics, {number}"))),
        );

        let (count, mut draughter) = (pages.len(), self.document.draughter());
        for ((scene, title), number) in pages.iter_mut().zip(1..) {
            let part = tidy(&format!(
                "{} {}",
                self.part_number,
                if self.part_name == self.part_number { "" } else { &self.part_name }
            ));
            let heading = [part.as_str(), title, &format!("page {number} of {count}")];
            let heading: Vec<_> = heading.into_iter().filter(|words| !words.is_empty()).collect();
            head(scene, &heading.join("  -  "), &mut draughter)?;
        }
        let appearance = Appearance::default();
        let pages = pages.iter().zip(sides.into_iter().chain(std::iter::repeat(None)));
        let pages = pages.map(|((scene, title), side)| {
            let mut page = Page::new(scene, &appearance).with_title(title);
            page.side = side;
            page
        });
        to_pdf(&pages.collect::<Vec<_>>())
    }

    fn ballooned(&self, view: &View) -> Result<(Scene, String), Error> {
        // Lines print better than shading, and leave room for balloons.
        let is_shaded = self.document.part_style(view) == PartStyle::Shaded;
        let options = SceneOptions::new();
        let options = if is_shaded { options.part_style(PartStyle::HiddenLine) } else { options };
        let mut scene = self.document.try_scene(view, &options)?;
        let own = self.characteristics.iter().filter(|it| it.view == Some(view.index));
        let (camera, mut window) = (scene.camera(), scene.bounds());
        for balloon in self.balloons_of(own, view, &scene) {
            window = window.union(camera.seen(&balloon));
            scene.add(balloon);
        }
        // The page has the paper's shape, and room for a heading.
        let paper =
            if window.size().y > 1.2 * window.size().x { dvec2(PAPER.y, PAPER.x) } else { PAPER };
        let margin = if view.kind == ViewKind::Sheet {
            dvec2(4.0, 2.2 * MARGIN)
        } else {
            DVec2::splat(2.4 * MARGIN)
        };
        let half = paper * (window.size() / (paper - margin)).max_element() / 2.0;
        scene.bounds = Some(Rect { min: window.centre() - half, max: window.centre() + half });
        if view.kind != ViewKind::Sheet {
            scale_pens(&mut scene);
        }
        Ok((scene, title_of(view)))
    }

    fn list(&self) -> Result<Vec<Scene>, Error> {
        let mut list = List { draughter: self.document.draughter(), pages: Vec::new(), top: 0.0 };
        let mut scenes = Scenes::new(self.document);
        list.begin_page()?;
        for it in &self.characteristics {
            let excerpt = self.view_of(it).and_then(|view| scenes.excerpt(view, it));
            let height = excerpt.as_ref().map_or(0.0, |it| it.height_for(COLUMNS[PICTURE].1));
            let least = LEAST_ROW.max(height.min(TALLEST_PICTURE) + 2.0 * PICTURE_MARGIN);
            let room = list.row(self.cells(it, &mut scenes), least, self.is_flagged(it))?;
            let excerpt = excerpt.and_then(|excerpt| excerpt.fitted(room));
            excerpt.into_iter().for_each(|excerpt| list.add(in_black(excerpt)));
        }
        for entry in &self.removed {
            let mut cells: [String; COLUMNS.len()] = Default::default();
            (cells[0], cells[2], cells[10]) = (
                entry.number.to_string(),
                entry.wording().into(),
                if self.retired.contains(&entry.number) {
                    "Removed; its number is retired"
                } else {
                    "Removed"
                }
                .into(),
            );
            list.row(cells, 0.0, false)?;
        }
        for faces in &self.changed_faces {
            let mut cells: [String; COLUMNS.len()] = Default::default();
            (cells[2], cells[10]) = (faces.clone(), "A change to the part".into());
            list.row(cells, 0.0, false)?;
        }
        Ok(list.pages)
    }

    fn cells(&self, it: &Characteristic, scenes: &mut Scenes<'_>) -> [String; COLUMNS.len()] {
        let number = |number: Option<f64>| number.map(|it| it.to_string()).unwrap_or_default();
        let comments = [self.change(it), self.comments(it)].into_iter().filter(|it| !it.is_empty());
        [
            number(it.number.map(f64::from))
                + &it.item.map(|item| format!(" ({item})")).unwrap_or_default(),
            self.location(it, scenes),
            requirement(it).to_owned(),
            String::new(),
            it.count.to_string(),
            number(it.nominal),
            number(it.lower),
            number(it.upper),
            it.unit.map_or("", Unit::name).to_owned(),
            String::new(),
            comments.collect::<Vec<_>>().join(". "),
        ]
    }
}

/// Writes a line across the top of a page, whatever its size.
fn head(scene: &mut Scene, heading: &str, draughter: &mut Draughter) -> Result<(), Error> {
    let (window, camera) = (scene.bounds(), scene.camera());
    let scale = window.size().max_element() / PAPER.x;
    let room = window.size().x - 2.0 * MARGIN * scale;
    let height =
        (3.0 * scale).min(room / draughter.measure(heading, &TextStyle::new(1.0))?.size().x);
    let at = dvec2(window.min.x + MARGIN * scale, window.max.y - 0.8 * MARGIN * scale);
    let item = draughter.item().plane(camera.origin(), camera.right(), camera.up());
    scene.add(item.text(heading, at.extend(0.0), &TextStyle::new(height.max(1e-6))).finish()?);
    Ok(())
}

/// Pens and dashes are sizes on paper, so they must follow a model to the scale of its page.
fn scale_pens(scene: &mut Scene) {
    let scale = MODEL_PAGE / scene.bounds().size().max_element();
    let annotations = scene.items().filter(|(_, item)| item.role() == Role::Annotation);
    for (id, mut item) in annotations.map(|(id, item)| (id, item.clone())).collect::<Vec<_>>() {
        item.rework(|mut mark| {
            if let Primitive::Curve(Curve { stroke, .. }) = &mut mark.primitive {
                let dashes: Vec<_> = stroke
                    .dashes()
                    .chunks_exact(2)
                    .map(|it| [it[0] * scale, it[1] * scale])
                    .collect();
                *stroke =
                    Stroke::solid((stroke.width() * scale).clamp(0.2, 0.4)).with_dashes(&dashes);
            }
            Some(mark)
        });
        scene.replace(id, item);
    }
}

fn in_black(mut item: Item) -> Item {
    item.rework(|mut mark| {
        mark.ink = if mark.ink == Ink::Paper { Ink::Paper } else { Ink::Colour(Colour::BLACK) };
        Some(mark)
    });
    item
}

struct List {
    draughter: Draughter,
    pages: Vec<Scene>,
    /// Of the next row.
    top: f64,
}

impl List {
    fn add(&mut self, item: Item) {
        if let Some(page) = self.pages.last_mut() {
            page.add(item);
        }
    }

    fn begin_page(&mut self) -> Result<(), Error> {
        let mut page = Scene::default();
        (page.camera, page.bounds) =
            (Camera::default(), Some(Rect { min: DVec2::ZERO, max: PAPER }));
        self.pages.push(page);
        self.top = PAPER.y - 1.2 * MARGIN;
        self.row(COLUMNS.map(|column| column.0.to_owned()), 0.0, false).map(drop)
    }

    /// Gives the room that it has for a picture.
    fn row(
        &mut self,
        cells: [String; COLUMNS.len()],
        least: f64,
        is_flagged: bool,
    ) -> Result<Rect, Error> {
        let cells = cells.iter().zip(COLUMNS).enumerate().map(|(place, (text, (_, width)))| {
            // A number is never broken: it is set narrower instead.
            let is_number = place == 0 || (4..8).contains(&place);
            let mut lines = wrapped(
                text,
                if is_number { usize::MAX } else { ((width - 2.0 * PADDING) / ADVANCE) as usize },
            );
            if lines.len() > MOST_LINES {
                lines.splice(MOST_LINES - 1.., ["(the rest is in the view)".to_owned()]);
            }
            lines
        });
        let cells: Vec<Vec<String>> = cells.collect();
        let height = (cells.iter().map(Vec::len).max().unwrap_or(0) as f64 * LINE + 2.0 * PADDING)
            .max(least);
        if self.top - height < MARGIN {
            self.begin_page()?;
        }
        let (top, mut left, mut room) = (self.top, MARGIN, Rect::EMPTY);
        let (mut rules, mut texts) = (Path::new(), Vec::new());
        for (place, (lines, (_, width))) in cells.iter().zip(COLUMNS).enumerate() {
            let cell = Rect::new(left, top - height, left + width, top);
            rules.append(&Path::polygon(cell.corners().map(|corner| corner.extend(0.0))));
            room = if place == PICTURE { cell.inflated(-PICTURE_MARGIN) } else { room };
            let first = top - (height - lines.len() as f64 * LINE) / 2.0 - (LINE + TEXT) / 2.0;
            for (row, line) in lines.iter().enumerate() {
                let own = self.draughter.measure(line, &TextStyle::new(TEXT))?.size().x;
                let style = TextStyle::new(TEXT)
                    .width_factor(((width - 2.0 * PADDING) / own).clamp(0.1, 1.0));
                texts.push((
                    line,
                    DVec3::new(left + PADDING, first - row as f64 * LINE, 0.0),
                    style,
                ));
            }
            left += width;
        }
        let item = self.draughter.item().stroke(Stroke::solid(0.13)).curve(rules);
        let item = item.colour(if is_flagged { Colour::rgb(180, 0, 0) } else { Colour::BLACK });
        let item = texts
            .iter()
            .fold(item, |item, (line, at, style)| item.text(line, *at, style))
            .finish()?;
        self.add(item);
        self.top -= height;
        Ok(room)
    }
}
