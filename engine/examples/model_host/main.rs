//! A wgpu host that draws its own shaded solid, and a file's PMI in the same pass, as its camera
//! goes round: `model_host [FOLDER]` writes three pictures.

pub(crate) mod screen;
pub(crate) mod solid;

use std::fs::File;
use std::path::PathBuf;

use callout_engine::glam::dcamera::rh::{proj::directx, view};
use callout_engine::glam::{DMat4, DVec3, dvec3};
use callout_engine::gpu::{Detail, Renderer, Target};
use callout_engine::{Appearance, Colour, Document, Picture, Scene, SceneOptions, Viewport, wgpu};
use screen::{DEPTH, Screen};
use solid::Solid;

/// Whatever can go wrong.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).map(PathBuf::from).unwrap_or_default();
    for (number, picture) in (1..).zip(pictures()?) {
        let path = folder.join(format!("turn-{number}.png"));
        picture.write_png(File::create(&path)?, None)?;
        println!("wrote {}", path.display());
    }
    Ok(())
}

/// The model and its PMI from three sides.
pub fn pictures() -> Result<Vec<Picture>> {
    let screen = Screen::open([1200, 900], wgpu::TextureFormat::Rgba8UnormSrgb, 4)?;
    let (solid, scene) = (Solid::new(&screen), pmi()?);

    let mut renderer = Renderer::new(&screen.device, &screen.queue)?;
    // With the host's own depth test, its model hides the annotations behind it.
    let target = Target::new(screen.format)
        .with_samples(screen.samples)
        .with_depth(DEPTH, wgpu::CompareFunction::LessEqual);
    let appearance = Appearance::on(Colour::TRANSPARENT);

    let turns = [-0.5, 0.1, 0.7].into_iter().map(|turn| {
        let camera = camera(turn, screen.size);
        let viewport = Viewport::from_matrix(camera, 4.0, screen.size);
        let frame = renderer.prepare(&scene, &viewport, &appearance, &target, Detail::Exact)?;
        let pixels = screen.show(|pass| {
            solid.draw(&screen.queue, pass, camera);
            frame.draw(pass);
        })?;
        Ok(Picture::new(screen.size, pixels)?)
    });
    turns.collect()
}

/// The annotations of the sample housing. The host has the part, so the engine need not decode it.
pub fn pmi() -> Result<Scene> {
    let sample = callout_samples::ALL.iter().find(|sample| sample.name == "housing-pmi.stp");
    let document = Document::from_bytes(sample.ok_or("the sample is missing")?.bytes)?;
    Ok(document.scene_with(document.default_view(), &SceneOptions::new().part(false)))
}

/// From the model's millimetres to clip space, for an eye so many radians round from the front.
pub fn camera(turn: f64, [width, height]: [u32; 2]) -> DMat4 {
    let centre = dvec3(10.0, 0.0, 20.0);
    let eye = centre + dvec3(turn.sin(), -turn.cos(), 0.7) * 260.0;
    let projection = directx::perspective(0.6, f64::from(width) / f64::from(height), 50.0, 1000.0);
    projection * view::look_at_mat4(eye, centre, DVec3::Z)
}
