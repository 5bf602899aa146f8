//! Measures how often the comparison misses an edit, and how often it fires on none.
//!
//!     tests/run error_rates -- --ignored --nocapture

use std::collections::BTreeMap;

use callout_core::geometry::Path;
use callout_core::preset::Preset;
use callout_core::scene::FACING;
use callout_core::scene::{
    Appearance, Colour, Glyph, Ink, Item, Mark, PartStyle, Primitive, Role, Scene, Stroke, Symbol,
    Text, Viewport,
};
use callout_core::text::Fonts;
use callout_engine::glam::{DAffine3, DVec3};
use callout_engine::{Backend, Picture, Rasteriser, SceneOptions, ViewKind, wgpu};
use callout_render::regression::evidence::{Pair, Sign};

use crate::fixture::newest;
use crate::support;
use crate::support::random::Random;

/// Edits of each kind in each view. Few views have digits, so those get ten times as many.
const EDITS_PER_VIEW: usize = 8;
/// The most that is drawn around an edit, in pixels each way. Seeing less can only add misses.
const CROP: f64 = 1536.0;

type Edit = fn(&Item, &Scene, &mut Random) -> Option<Vec<Mark>>;

const EDITS: [(&str, Edit); 6] = [
    ("digit", change_digit),
    ("arrowhead or symbol", lose_symbol),
    ("mirror", flip_text),
    ("dash pattern", change_dashes),
    ("colour", change_colour),
    ("stroke of PMI lettering", lose_stroke),
];

fn digits(mark: &Mark) -> impl Iterator<Item = (usize, char, Glyph<'_>)> {
    let text = if let Primitive::Text(text) = &mark.primitive { Some(text) } else { None };
    let glyphs = text.into_iter().flat_map(|text| text.string().chars().zip(text.glyphs()));
    glyphs.enumerate().map(|(i, (c, glyph))| (i, c, glyph)).filter(|(_, c, _)| c.is_numeric())
}

/// Changes one of an item's marks, if there is one that `change` takes.
fn one_mark(
    item: &Item,
    random: &mut Random,
    change: impl Fn(&mut Mark, &mut Random) -> Option<()>,
) -> Option<Vec<Mark>> {
    let first = random.below(item.marks().len());
    let mut marks = item.marks().to_vec();
    let (head, tail) = marks.split_at_mut(first);
    tail.iter_mut().chain(head).find_map(|mark| change(mark, random))?;
    Some(marks)
}

/// One digit becomes another of the same font, and nothing else moves.
fn change_digit(item: &Item, scene: &Scene, random: &mut Random) -> Option<Vec<Mark>> {
    one_mark(item, random, |mark, random| {
        let (index, old, glyph) = random.pick_from(digits(mark))?;
        let all = scene.items().flat_map(|(_, item)| item.marks()).flat_map(digits);
        let others = all.filter(|(_, new, other)| {
            *new != old && other.shape.advance() == glyph.shape.advance()
        });
        let others: BTreeMap<_, _> = others.map(|(_, new, other)| (new, other)).collect();
        let shape = random.pick_from(others.into_values())?.shape.clone();
        let Primitive::Text(text) = &mut mark.primitive else { return None };
        *text = text.reshaped(|at, glyph| if at == index { &shape } else { glyph.shape }.clone());
        Some(())
    })
}

fn lose_symbol(item: &Item, _: &Scene, random: &mut Random) -> Option<Vec<Mark>> {
    let mut marks = item.marks().to_vec();
    let symbols = (0..marks.len()).filter(|&i| matches!(marks[i].primitive, Primitive::Symbol(_)));
    marks.remove(random.pick_from(symbols)?);
    Some(marks)
}

/// About its own middle, which is the least that a mirror can move it.
fn flip_text(item: &Item, _: &Scene, random: &mut Random) -> Option<Vec<Mark>> {
    one_mark(item, random, |mark, _| {
        let Primitive::Text(text) = &mut mark.primitive else { return None };
        let shift = DVec3::X * 2.0 * text.ink_box().centre().x;
        text.frame = text.frame
            * DAffine3::from_translation(shift)
            * DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0));
        (text.string().trim().chars().count() > 1).then_some(())
    })
}

/// A dashed curve becomes solid or gets dashes half as long again, and a solid one becomes dashed.
fn change_dashes(item: &Item, _: &Scene, random: &mut Random) -> Option<Vec<Mark>> {
    one_mark(item, random, |mark, random| {
        let Primitive::Curve(curve) = &mut mark.primitive else { return None };
        let (old, period) = (curve.stroke.dashes().as_chunks().0, curve.stroke.period());
        let pattern: Vec<[f64; 2]> = match old {
            [] => vec![[4.0, 1.5]],
            _ if random.below(2) == 0 => Vec::new(),
            _ => old.iter().map(|&[dash, gap]| [dash * 1.5, gap]).collect(),
        };
        curve.stroke = Stroke::solid(curve.stroke.width()).with_dashes(&pattern);
        (curve.path.length() > 2.0 * period.max(5.5)).then_some(())
    })
}

/// To another of the standard's colours, or grey.
fn change_colour(item: &Item, scene: &Scene, random: &mut Random) -> Option<Vec<Mark>> {
    let (appearance, old) = (Appearance::on(scene.background()), Ink::Colour(item.colour()?));
    let corner = |bits: u8| Colour::rgb(255 * (bits & 1), 255 * (bits >> 1 & 1), 255 * (bits >> 2));
    let inks = (0..8).map(corner).chain([Colour::rgb(128, 128, 128)]).map(Ink::Colour);
    let ink = random.pick_from(inks.filter(|&ink| appearance.ink(ink) != appearance.ink(old)))?;
    let recolour =
        |mark: &Mark| Mark { ink: if mark.ink == old { ink } else { mark.ink }, ..mark.clone() };
    Some(item.marks().iter().map(recolour).collect())
}

/// One of a curve's many strokes, no smaller than most, goes missing.
fn lose_stroke(item: &Item, _: &Scene, random: &mut Random) -> Option<Vec<Mark>> {
    one_mark(item, random, |mark, random| {
        let Primitive::Curve(curve) = &mut mark.primitive else { return None };
        let strokes = curve.path.flatten(1e-3).into_iter();
        let mut strokes: Vec<Path> = strokes.map(|line| Path::polyline(line.points)).collect();
        let count = Some(strokes.len()).filter(|&count| count >= 8)?;
        strokes.sort_by(|a, b| a.length().total_cmp(&b.length()));
        strokes.remove(count / 2 + random.below(count / 4));
        curve.path = Path::new();
        strokes.iter().for_each(|stroke| _ = curve.path.append(stroke));
        Some(())
    })
}

/// Whether the plane that an item lies in, if any, is within 45° of the picture's.
fn faces_camera(item: &Item, scene: &Scene) -> bool {
    let points: Vec<DVec3> = (item.marks().iter())
        .flat_map(|mark| match &mark.primitive {
            Primitive::Curve(curve) => {
                curve.path.flatten(0.1).into_iter().flat_map(|line| line.points).collect()
            }
            Primitive::Triangles(triangles) => triangles.points.clone(),
            Primitive::Text(Text { frame, .. }) | Primitive::Symbol(Symbol { frame, .. }) => {
                [DVec3::ZERO, DVec3::X, DVec3::Y].map(|point| frame.transform_point3(point)).into()
            }
            _ => Vec::new(),
        })
        .collect();
    let normals = points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]));
    let normal =
        normals.max_by(|a, b| a.length().total_cmp(&b.length())).and_then(DVec3::try_normalize);
    normal.is_none_or(|normal| normal.dot(scene.camera().direction()).abs() > FACING)
}

#[derive(Debug, Default)]
struct Tally {
    tried: usize,
    wrong: usize,
}

struct Measurement {
    rasterisers: [Rasteriser; 3],
    preset: Preset,
    random: Random,
    tallies: BTreeMap<&'static str, Tally>,
    /// The strongest evidence in pictures of the same scene.
    closest: BTreeMap<Sign, f32>,
}

impl Measurement {
    fn new(preset: Preset) -> Self {
        let [vulkan, gl] = [wgpu::Backends::VULKAN, wgpu::Backends::GL].map(Rasteriser::on_gpu);
        let rasterisers = [Rasteriser::new(Backend::Cpu), vulkan, gl].map(Result::unwrap);
        Self {
            rasterisers,
            preset,
            random: Random(1),
            tallies: BTreeMap::new(),
            closest: BTreeMap::new(),
        }
    }

    fn file(&mut self, path: &std::path::Path) {
        let document =
            newest().preset(self.preset).fonts(Fonts::without_system_fonts()).open(path).unwrap();
        for view in document.views() {
            // Where there is a solid, only the views that shade it are measured.
            let is_shaded = document.part_style(view) == PartStyle::Shaded;
            if self.preset.solid_part && !is_shaded {
                continue;
            }
            let name = format!("{}-{}", path.file_stem().unwrap().display(), view.index);
            let mut scene = document.scene(view);
            if is_shaded && scene.bodies().len() == 0 {
                continue;
            }
            let scale = scene.legible_scale(&Appearance::default(), scene.bounds());
            if is_shaded {
                // As finely as `callout test` meshes it.
                let pixels = scene.bounds().size().max_element() * scale;
                scene = document.scene_with(view, &SceneOptions::new().part_pixels(pixels));
            }
            self.unchanged(&name, &scene, scale);
            // Every annotation is square on in one of these, and one failing view fails the test.
            // Of the shaded views the default one is edited, in what faces its camera.
            let is_square_on = matches!(view.kind, ViewKind::Sheet | ViewKind::Plane);
            if is_square_on
                || document.views().len() == 1
                || is_shaded && view == document.default_view()
            {
                EDITS.iter().for_each(|&edit| self.edited(&name, &mut scene, scale, edit));
            }
        }
    }

    fn draw(&self, renderer: usize, scene: &Scene, viewport: &Viewport) -> Picture {
        self.rasterisers[renderer]
            .render(scene, viewport, &Appearance::on(scene.background()))
            .unwrap()
    }

    fn unchanged(&mut self, name: &str, scene: &Scene, scale: f64) {
        let size = (scene.bounds().size() * scale).to_array().map(|side| side.round() as u32);
        let viewport = Viewport::centred(scene.camera(), scene.bounds().centre(), scale, size);
        let pictures = [0, 1, 2].map(|renderer| self.draw(renderer, scene, &viewport));
        for (picture, api) in pictures.iter().zip(["cpu", "vulkan", "gl"]) {
            support::likeness::keep(&format!("{name}-{api}"), picture);
        }
        for (a, b) in [(0, 1), (0, 2), (1, 2)] {
            let pair = Pair::new(&pictures[a], &pictures[b]);
            let mut strongest = (0.0, None);
            for block in pair.unequal_blocks() {
                for (sign, strength) in pair.evidence(block) {
                    let closest = self.closest.entry(sign).or_default();
                    *closest = closest.max(strength);
                    if strength > strongest.0 {
                        strongest = (strength, Some((sign, block)));
                    }
                }
            }
            self.count("no edit", strongest.0 > 1.0, || format!("{name}: {strongest:?}"));
        }
    }

    fn edited(
        &mut self,
        name: &str,
        scene: &mut Scene,
        scale: f64,
        (kind, edit): (&'static str, Edit),
    ) {
        let annotations = scene.items().filter(|(_, item)| item.role() == Role::Annotation);
        let mut ids: Vec<_> = annotations.map(|(id, _)| id).collect();
        let mut made = 0;
        let wanted = EDITS_PER_VIEW * if kind == "digit" { 10 } else { 1 };
        while made < wanted && !ids.is_empty() {
            let id = ids.swap_remove(self.random.below(ids.len()));
            let item = scene.item(id).unwrap().clone();
            let Some(marks) = edit(&item, scene, &mut self.random) else { continue };
            let seen = scene.camera().seen(&item);
            if !scene.bounds().contains(seen.centre())
                || self.preset.solid_part && !faces_camera(&item, scene)
            {
                continue;
            }
            made += 1;
            let size = (seen.size() * scale + 48.0).to_array().map(|side| side.min(CROP) as u32);
            let jitter = self.random.below(1000) as f64 / 125.0 / scale;
            let viewport = Viewport::centred(scene.camera(), seen.centre() + jitter, scale, size);
            let (first, second) = (self.random.below(3), self.random.below(3));
            let [before, unedited] =
                [first, second].map(|renderer| self.draw(renderer, scene, &viewport));
            scene.replace(id, Item::new(marks));
            let after = self.draw(second, scene, &viewport);
            scene.replace(id, item.clone());
            // An edit beneath other ink is in no picture, for any comparison to find.
            if after == unedited {
                self.count("(hidden edits)", false, String::new);
            } else {
                let is_missed = after.changes_from(&before).is_empty();
                self.count(kind, is_missed, || format!("{name}: {:?}", item.id()));
            }
        }
    }

    fn count(&mut self, kind: &'static str, is_wrong: bool, place: impl Fn() -> String) {
        let tally = self.tallies.entry(kind).or_default();
        tally.tried += 1;
        tally.wrong += usize::from(is_wrong);
        if is_wrong {
            println!("wrong about {kind} in {}", place());
        }
    }
}

#[test]
fn the_bracket_has_every_edit_caught_and_no_false_alarm() {
    let mut measurement = Measurement::new(Preset::V0_1);
    measurement.file(&support::root().join("samples/bracket.stp"));
    for kind in ["no edit", "digit", "arrowhead or symbol", "mirror", "dash pattern", "colour"] {
        assert_eq!(measurement.tallies[kind].wrong, 0, "{kind}");
    }
}

#[test]
fn the_shaded_housing_has_every_edit_caught_and_no_false_alarm() {
    let mut measurement = Measurement::new(Preset::NEWEST);
    measurement.file(&support::root().join("samples/housing-pmi.stp"));
    for kind in ["no edit", "colour"] {
        assert_eq!(measurement.tallies[kind].wrong, 0, "{kind}");
    }
}

fn measure_everything(preset: Preset) -> BTreeMap<&'static str, Tally> {
    let mut measurement = Measurement::new(preset);
    let samples = callout_core::folder::files(&support::root().join("samples"), &["stp"]).unwrap();
    for file in samples.into_iter().chain(support::corpus_files(support::CORPUS_FOLDERS)) {
        measurement.file(&file);
    }
    for (kind, Tally { tried, wrong }) in &measurement.tallies {
        println!("{kind:<24} {wrong:>4} wrong of {tried}");
    }
    println!("strongest evidence with no edit, where 1 fires: {:.2?}", measurement.closest);
    measurement.tallies
}

// No worse than docs/regression.md says, which names the views with false alarms.
#[test]
#[ignore = "draws every view of the corpus three times"]
fn error_rates_in_wire() {
    let tallies = measure_everything(Preset::V0_1);
    assert!(tallies["no edit"].wrong <= 2 && tallies["digit"].wrong == 0);
}

#[test]
#[ignore = "draws every shaded view of the corpus three times"]
fn error_rates_shaded() {
    let tallies = measure_everything(Preset::NEWEST);
    assert!(tallies["no edit"].wrong <= 2 && tallies["digit"].wrong == 0);
}
