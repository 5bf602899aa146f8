//! The cases that time frames.

use std::collections::BTreeMap;
use std::path::Path;

use callout_engine::glam::{DVec2, dvec3};
use callout_engine::gpu::Detail;
use callout_engine::{
    Appearance, Backend, Camera, Code, Document, Draughter, Rasteriser, Scene, Viewport,
};

use crate::notes::{Sheet, Style};
use crate::peer::{Peer, Setting};
use crate::screen::Screen;
use crate::timing::{Timing, in_turn, rounds, zoom};
use crate::{Outcome, Result, SIZE, Skipped, release};

/// The middle of the range of [`zoom`].
const MEDIAN_ZOOM: f64 = 0.85;

pub struct Frames {
    pub screen: Screen,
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

    /// On wgpu with this detail, or with none on the CPU.
    pub fn notes(&mut self, count: usize, detail: Option<Detail>) -> Result<Outcome> {
        let sheet = Sheet::plain(count);
        let (scene, peer) = (whole(sheet)?, Peer::new(sheet)?);
        let setting = self.settings.get(&count).copied().map_or_else(|| peer.best(), Ok)?;
        self.settings.insert(count, setting);
        let view = |round| sheet.whole(zoom(round), SIZE);
        let timings = in_turn(|| Ok([self.on_either(&scene, detail, view)?, peer.time(setting)?]))?;
        Ok(Outcome::against(setting.to_string(), timings))
    }

    /// Exact frames on wgpu, with the speed that callout 0.1 has against the same peer.
    pub fn beside_release(&mut self, count: usize) -> Result<Outcome> {
        let mut outcome = self.notes(count, Some(Detail::Exact))?;
        if release::program().is_ok() {
            let row = release::run(&format!("exact/{count}"))?;
            outcome.peer += &format!("; callout 0.1 has {:.2}x", row.peer_ms / row.ms);
        }
        Ok(outcome)
    }

    pub fn styled(&mut self, case: &str, style: Style) -> Result<Outcome> {
        let sheet = Sheet { count: 500, style };
        let view = |round| sheet.whole(zoom(round), SIZE);
        self.against_release(case, &whole(sheet)?, Some(Detail::Exact), view)
    }

    pub fn inks(&mut self, count: usize) -> Result<Outcome> {
        let sheet = Sheet { count, style: Style::TwoInks };
        let (two, one) = (whole(sheet)?, whole(Sheet::plain(count))?);
        let mut time =
            |scene| self.time(scene, Detail::Exact, |round| sheet.whole(zoom(round), SIZE));
        Ok(Outcome::against(format!("exact/{count}"), in_turn(|| Ok([time(&two)?, time(&one)?]))?))
    }

    pub fn drawing(&mut self, file: &Path, detail: Option<Detail>) -> Result<Outcome> {
        let document = Document::open(file)?;
        let scene = document.scene(document.default_view());
        self.against_release("exact/D0LS004Z", &scene, detail, zooming(&scene))
    }

    /// One fill whose corners are random. Each frame is the first of a scene, as when a file is opened.
    pub fn tangle(&mut self, corners: usize) -> Result<Outcome> {
        let mut seed = 1u32;
        let mut random = || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            f64::from(seed >> 8) / f64::from(1 << 24)
        };
        let corners = (0..corners).map(|_| dvec3(160.0 * random(), 90.0 * random(), 0.0));
        let mut scene = Scene::default();
        scene.add(Draughter::new().item().fill(callout_engine::Path::polygon(corners)).finish()?);
        let view = zooming(&scene);
        let timings = in_turn(|| {
            let gpu = rounds(|round| self.screen.show(&scene.clone(), &view(round), Detail::Exact));
            Ok([gpu?, self.on_either(&scene, None, &view)?])
        })?;
        Ok(Outcome::against("callout on the CPU", timings))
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

    /// Callout 0.1 has the same case, with its own CPU renderer as the peer.
    fn against_release(
        &mut self,
        case: &str,
        scene: &Scene,
        detail: Option<Detail>,
        view: impl Fn(usize) -> Viewport,
    ) -> Result<Outcome> {
        let [ours] = in_turn(|| Ok([self.on_either(scene, detail, &view)?]))?;
        let peer_ms = release::run(case)?.peer_ms;
        Ok(Outcome { ours, peer: "callout 0.1 on the CPU".into(), peer_ms })
    }

    fn on_either(
        &mut self,
        scene: &Scene,
        detail: Option<Detail>,
        view: impl Fn(usize) -> Viewport,
    ) -> Result<Timing> {
        if let Some(detail) = detail {
            return self.time(scene, detail, view);
        }
        let (cpu, appearance) = (Rasteriser::new(Backend::Cpu)?, Appearance::default());
        rounds(|round| Ok(cpu.render(scene, &view(round), &appearance).map(drop)?))
    }

    pub fn time(
        &mut self,
        scene: &Scene,
        detail: Detail,
        view: impl Fn(usize) -> Viewport,
    ) -> Result<Timing> {
        self.screen.start_afresh()?;
        rounds(|round| self.screen.show(scene, &view(round), detail))
    }
}

/// The whole scene, at the zoom of each round.
fn zooming(scene: &Scene) -> impl Fn(usize) -> Viewport + use<> {
    let (camera, bounds) = (scene.camera(), scene.bounds());
    let fit = Viewport::fitting(camera, bounds, SIZE).pixels_per_mm();
    move |round| Viewport::centred(camera, bounds.centre(), fit * zoom(round), SIZE)
}

/// The scene of a sheet, once it is known that no note is missing from it.
pub fn whole(sheet: Sheet) -> Result<Scene> {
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
