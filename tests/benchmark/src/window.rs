//! The cases that time the window's canvas: all of a frame but the panels and its presentation.

#[path = "../../../viewer/src/window/canvas/mod.rs"]
#[allow(dead_code, reason = "no window shows its texture")]
mod canvas;

use std::path::Path;

use callout_engine::glam::{DQuat, DVec2};
use callout_engine::gpu::Detail;
use callout_engine::{Appearance, Camera, Document, PartStyle, SceneOptions, Viewport, wgpu};

use crate::frames::{Frames, whole};
use crate::notes::Sheet;
use crate::screen::Screen;
use crate::timing::{in_turn, rounds, zoom};
use crate::{Outcome, Result, SIZE, release};
use canvas::{Canvas, View};

fn open(Screen { device, queue, adapter, .. }: &Screen) -> Result<Canvas<()>> {
    Ok(Canvas::new(device, queue, adapter)?)
}

fn view(viewport: Viewport) -> View<()> {
    View { scene: (), viewport, appearance: Appearance::default() }
}

/// From a step of the zoom to a frame, which may be a moved picture, or else to the exact frame.
pub fn latency(frames: &mut Frames, count: usize, until_exact: bool) -> Result<Outcome> {
    let (sheet, other) = (Sheet::plain(count), Sheet::plain(if until_exact { count } else { 500 }));
    let (scene, other_scene) = (whole(sheet)?, whole(other)?);
    let timings = in_turn(|| {
        let mut canvas = open(&frames.screen)?;
        let ours = rounds(|round| {
            let view = view(sheet.whole(zoom(round), SIZE));
            while let Some(pause) = canvas.show(&scene, &view, round > 0)?.filter(|_| until_exact) {
                std::thread::sleep(pause);
            }
            Ok(frames.screen.device.poll(wgpu::PollType::wait_indefinitely()).map(drop)?)
        })?;
        Ok([
            ours,
            frames.time(&other_scene, Detail::Exact, |round| other.whole(zoom(round), SIZE))?,
        ])
    })?;
    Ok(Outcome::against(format!("exact/{}, for a latency", other.count), timings))
}

/// The whole model, shaded, and turned by 15 degrees each frame.
pub fn turning(frames: &Frames, file: &Path) -> Result<Outcome> {
    let document = Document::open(file)?;
    let options = SceneOptions::new().part_style(PartStyle::Shaded);
    let scene = document.scene_with(document.view("model")?, &options);
    let (start, extent) = (scene.camera(), scene.extent());
    let scale = f64::from(SIZE[1]) / extent.size().max_element();
    let [ours] = in_turn(|| {
        let mut canvas = open(&frames.screen)?;
        let timing = rounds(|round| {
            let turn = DQuat::from_axis_angle(start.up(), (15.0 * round as f64).to_radians());
            let camera = Camera::looking(extent.centre(), turn * start.direction(), start.up());
            let view = view(Viewport::centred(camera, DVec2::ZERO, scale, SIZE));
            Ok(canvas.show(&scene, &view, true).map(drop)?)
        });
        Ok([timing?])
    })?;
    let peer_ms = release::run("turning/nist_ctc_02")?.ms;
    Ok(Outcome { ours, peer: "callout 0.1 on wgpu, as wire".into(), peer_ms })
}
