//! A wgpu host that draws its own shaded solid, and a file's PMI in the same pass, as its camera
//! goes round: `model_host [FOLDER]` writes three pictures. In a fourth, callout shades the part too.

pub(crate) mod screen;
pub(crate) mod solid;

use std::fs::File;
use std::path::PathBuf;

use callout_engine::glam::dcamera::rh::{proj::directx, view};
use callout_engine::glam::{DMat4, DVec3, dvec3};
use callout_engine::gpu::{Detail, Renderer, Target};
use callout_engine::{
    Appearance, Colour, Document, PartStyle, Picture, Scene, SceneOptions, Viewport, wgpu,
};
use screen::{DEPTH, Screen};
use solid::Solid;

/// Whatever can go wrong.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).map(PathBuf::from).unwrap_or_default();
    for (number, picture) in (1..).zip(pictures()?.into_iter().chain([shaded_beside_the_model()?]))
    {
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
    let target = target(&screen);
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

/// callout's own faces use the host's depth buffer, so each part hides some of the other.
pub fn shaded_beside_the_model() -> Result<Picture> {
    let screen = Screen::open([1200, 900], wgpu::TextureFormat::Rgba8UnormSrgb, 4)?;
    let (solid, document) = (Solid::new(&screen), housing()?);
    let options = SceneOptions::new().part_style(PartStyle::Shaded);
    let scene = document.scene_with(document.default_view(), &options);

    let camera = camera(0.4, screen.size);
    let aside = DMat4::from_translation(dvec3(42.0, 14.0, 4.0));
    let viewport = Viewport::from_matrix(camera * aside, 4.0, screen.size);
    let appearance = Appearance::on(Colour::TRANSPARENT);
    let mut renderer = Renderer::new(&screen.device, &screen.queue)?;
    let frame =
        renderer.prepare(&scene, &viewport, &appearance, &target(&screen), Detail::Exact)?;
    let pixels = screen.show(|pass| {
        solid.draw(&screen.queue, pass, camera);
        frame.draw(pass);
    })?;
    Ok(Picture::new(screen.size, pixels)?)
}

/// With the host's own depth test, its model hides what is behind it.
fn target(screen: &Screen) -> Target {
    Target::new(screen.format)
        .with_samples(screen.samples)
        .with_depth(DEPTH, wgpu::CompareFunction::LessEqual)
}

/// The sample that the host's model is a copy of.
pub fn housing() -> Result<Document> {
    let sample = callout_samples::ALL.iter().find(|sample| sample.name == "housing-pmi.stp");
    Ok(Document::from_bytes(sample.ok_or("the sample is missing")?.bytes)?)
}

/// The annotations of the sample housing. The host has the part, so the engine need not decode it.
pub fn pmi() -> Result<Scene> {
    let document = housing()?;
    Ok(document.scene_with(document.default_view(), &SceneOptions::new().part(false)))
}

/// From the model's millimetres to clip space, for an eye so many radians round from the front.
pub fn camera(turn: f64, [width, height]: [u32; 2]) -> DMat4 {
    let centre = dvec3(10.0, 0.0, 20.0);
    let eye = centre + dvec3(turn.sin(), -turn.cos(), 0.7) * 260.0;
    let projection = directx::perspective(0.6, f64::from(width) / f64::from(height), 50.0, 1000.0);
    projection * view::look_at_mat4(eye, centre, DVec3::Z)
}
