//! The cases that time frames.

use std::collections::BTreeMap;
use std::path::Path;

use callout_engine::glam::{DQuat, DVec2};
use callout_engine::gpu::Detail;
use callout_engine::{Appearance, Backend, Camera, Code, Document, Rasteriser, Scene, Viewport};

use crate::notes::{Sheet, Style};
use crate::peer::{Peer, Setting};
use crate::screen::Screen;
use crate::timing::{Timing, in_turn, rounds, zoom};
use crate::{Outcome, Result, SIZE, Skipped};

/// The middle of the range of [`zoom`].
const MEDIAN_ZOOM: f64 = 0.85;

pub struct Frames {
    screen: Screen,
    /// The peer's best, by the number of notes.
    settings: BTreeMap<usize, Setting>,
}

impl Frames {
    pub fn new() -> Result<Self> {
        Ok(Self { screen: Screen::open()?, settings: BTreeMap::new() })
    }

    pub fn adapter(&self) -> String {
        format!("{} on {:?}", self.screen.adapter.name, self.screen.adapter.backend)
    }

    pub fn notes(&mut self, count: usize, detail: Detail) -> Result<Outcome> {
        let sheet = Sheet::plain(count);
        let (scene, peer) = (whole(sheet)?, Peer::new(sheet)?);
        let setting = self.settings.get(&count).copied().map_or_else(|| peer.best(), Ok)?;
        self.settings.insert(count, setting);
        let view = |round| sheet.whole(zoom(round), SIZE);
        let timings = in_turn(|| Ok([self.time(&scene, detail, view)?, peer.time(setting)?]))?;
        Ok(Outcome::against(setting.to_string(), timings))
    }

    pub fn styled(&mut self, count: usize, style: Style) -> Result<Outcome> {
        let sheet = Sheet { count, style };
        self.against_cpu(&whole(sheet)?, |round| sheet.whole(zoom(round), SIZE))
    }

    pub fn drawing(&mut self, file: &Path) -> Result<Outcome> {
        let document = Document::open(file)?;
        let scene = document.scene(document.default_view());
        let (camera, bounds) = (scene.camera(), scene.bounds());
        let fit = Viewport::fitting(camera, bounds, SIZE).pixels_per_mm();
        self.against_cpu(&scene, |round| {
            Viewport::centred(camera, bounds.centre(), fit * zoom(round), SIZE)
        })
    }

    /// The whole model, turned by 15 degrees each frame.
    pub fn turning(&mut self, file: &Path) -> Result<Outcome> {
        let document = Document::open(file)?;
        let scene = document.scene(document.views().last().ok_or("no views")?);
        let (start, extent) = (scene.camera(), scene.extent());
        let scale = f64::from(SIZE[1]) / extent.size().max_element();
        self.against_cpu(&scene, |round| {
            let turn = DQuat::from_axis_angle(start.up(), (15.0 * round as f64).to_radians());
            let camera = Camera::looking(extent.centre(), turn * start.direction(), start.up());
            Viewport::centred(camera, DVec2::ZERO, scale, SIZE)
        })
    }

    /// About 500 notes in view, against a sheet of no more than that.
    pub fn zoomed(&mut self, count: usize) -> Result<Outcome> {
        let (sheet, few) = (Sheet::plain(count), Sheet::plain(500));
        let (large, small) = (whole(sheet)?, whole(few)?);
        let part = |round| {
            let scale = few.whole(zoom(round) / MEDIAN_ZOOM, SIZE).pixels_per_mm();
            Viewport::centred(Camera::default(), sheet.size() / 2.0, scale, SIZE)
        };
        let all = |round| few.whole(zoom(round), SIZE);
        let timings = in_turn(|| {
            Ok([self.time(&large, Detail::Exact, part)?, self.time(&small, Detail::Exact, all)?])
        })?;
        Ok(Outcome::against("exact/500", timings))
    }

    /// Changing, removing and adding an item in view, and preparing the next frame.
    pub fn edits(&mut self, count: usize) -> Result<Outcome> {
        let mut time = |count| -> Result<Timing> {
            let mut scene = whole(Sheet::plain(count))?;
            let viewport = Viewport::centred(Camera::default(), DVec2::ZERO, 12.0, SIZE);
            let items = scene.items().map(|(id, item)| (id, item.clone()));
            let [(first, item), (mut second, _)] =
                items.take(2).collect::<Vec<_>>().try_into().map_err(|_| "too few items")?;
            rounds(|_| {
                scene.replace(first, item.clone());
                let removed = scene.remove(second).ok_or("no item")?;
                second = scene.add(removed);
                self.screen.prepare(&scene, &viewport, Detail::Exact).map(drop)
            })
        };
        Ok(Outcome::against("the same on 100 notes", in_turn(|| Ok([time(count)?, time(100)?]))?))
    }

    fn against_cpu(&mut self, scene: &Scene, view: impl Fn(usize) -> Viewport) -> Result<Outcome> {
        let (cpu, appearance) = (Rasteriser::new(Backend::Cpu)?, Appearance::default());
        let peer = |round| Ok(cpu.render(scene, &view(round), &appearance).map(drop)?);
        let timings = in_turn(|| Ok([self.time(scene, Detail::Exact, &view)?, rounds(peer)?]))?;
        Ok(Outcome::against("callout on vello_cpu", timings))
    }

    fn time(
        &mut self,
        scene: &Scene,
        detail: Detail,
        view: impl Fn(usize) -> Viewport,
    ) -> Result<Timing> {
        self.screen.start_afresh()?;
        rounds(|round| self.screen.show(scene, &view(round), detail))
    }
}

/// The scene of a sheet, once it is known that no note is missing from it.
fn whole(sheet: Sheet) -> Result<Scene> {
    let scene = sheet.scene()?;
    let missing = scene.diagnostics().iter().filter(|d| d.code == Code::MissingGlyph).count();
    if missing > 2500 {
        return Err(Skipped("no installed font has ideographs".into()).into());
    }
    let texts = scene.items().flat_map(|(_, item)| item.texts()).count();
    if texts != sheet.count || scene.items().count() < 3 * sheet.count {
        return Err(format!("notes are missing: {:?}", scene.diagnostics().first()).into());
    }
    Ok(scene)
}
