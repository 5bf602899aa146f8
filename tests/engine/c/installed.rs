//! The library as it is installed under a prefix, and the OpenGL host that is built against it.

use std::path::{Path, PathBuf};
use std::process::Command;

use callout_engine::glam::{DMat4, dvec3};
use callout_engine::{
    Appearance, Backend, OpenOptions, Picture, Preset, Rasteriser, SceneOptions, Viewport,
};

use super::{capi, compile, libraries, run};
use crate::support::likeness::keep;
use crate::support::root;

const SIZE: [u32; 2] = [1000, 750];

/// It is moved afterwards, so that no absolute path can serve.
fn install(folder: &Path) -> PathBuf {
    let mut command = Command::new("cmake");
    command.arg(format!("-DPREFIX={}", folder.join("first").display()));
    command.arg(format!("-DLIBRARIES={}", libraries().display()));
    run(command.arg("-P").arg(capi("install.cmake")));
    std::fs::rename(folder.join("first"), folder.join("prefix")).unwrap();
    folder.join("prefix")
}

fn build(source: &Path, folder: &Path, prefix: &Path) -> PathBuf {
    let (mut command, build) = (Command::new("cmake"), folder.join("build"));
    command.arg(format!("-DCMAKE_PREFIX_PATH={}", prefix.display()));
    command.arg("-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror -pedantic");
    run(command.arg("-S").arg(source).arg("-B").arg(&build));
    run(Command::new("cmake").arg("--build").arg(&build));
    build
}

#[test]
fn pkg_config_and_the_static_target_find_the_installed_library() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, example) = (folder.path(), capi("examples/draw.c"));
    let prefix = install(folder);
    let mut command = Command::new("pkg-config");
    let flags = run(command
        .env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig"))
        .args(["--cflags", "--libs", "callout"]));
    let shared =
        compile("cc -std=c99", &example, folder, &Vec::from_iter(flags.split_whitespace()));

    let project = format!(
        "cmake_minimum_required(VERSION 3.19)\nproject(draw C)\nfind_package(callout 0.1 REQUIRED)\n\
         add_executable(draw {})\ntarget_link_libraries(draw PRIVATE callout::static)\n",
        example.display()
    );
    std::fs::write(folder.join("CMakeLists.txt"), project).unwrap();
    let whole = build(folder, folder, &prefix).join("draw");
    for (program, search) in [(shared, prefix.join("lib")), (whole, PathBuf::new())] {
        let mut command = Command::new(program);
        command.arg(root().join("tests/commands/note.stp")).arg(folder.join("out.pam"));
        assert!(run(command.env("LD_LIBRARY_PATH", search)).contains("picked #19"));
    }
}

/// The host's solid and its paper are pale greys, and ink is dark or has a colour.
fn ink(picture: &Picture) -> Vec<bool> {
    let is_ink = |&[r, g, b, _]: &[u8; 4]| r.max(g).max(b) - r.min(g).min(b) > 24 || r < 120;
    picture.pixels().as_chunks().0.iter().map(is_ink).collect()
}

/// The share of the chosen pixels that have ink within a pixel.
fn near_ink(chosen: impl Iterator<Item = usize>, ink: &[bool]) -> f64 {
    let width = SIZE[0] as isize;
    let around = [-width - 1, -width, -width + 1, -1, 0, 1, width - 1, width, width + 1];
    let is_near =
        |at: usize| around.iter().any(|&step| ink.get(at.wrapping_add_signed(step)) == Some(&true));
    let found: Vec<bool> = chosen.map(is_near).collect();
    assert!(found.len() > 200);
    found.iter().filter(|&&it| it).count() as f64 / found.len() as f64
}

#[test]
fn the_opengl_host_draws_our_annotations_behind_its_own_solid_and_picks_them() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, sample) = (folder.path(), root().join("samples/housing-pmi.stp"));
    let host = build(&capi("examples/opengl"), folder, &install(folder)).join("opengl_host");
    let document = OpenOptions::new().preset(Preset::V0_3).open(&sample).unwrap();
    let mut scene = document.scene_with(document.default_view(), &SceneOptions::new().part(false));
    let draw = |[yaw, pitch, x, y]: [f64; 4]| {
        let mut command = Command::new("xvfb-run");
        command
            .arg("-a")
            .args([&host, &sample, &folder.join("out.pam")])
            .env_remove("LD_LIBRARY_PATH");
        let printed = run(command.args([yaw, pitch, x, y].map(|it| it.to_string())));
        let (matrix, picked) = printed.split_once('\n').unwrap();
        let matrix: Vec<f64> = matrix.split_whitespace().map(|it| it.parse().unwrap()).collect();
        let file = std::fs::read(folder.join("out.pam")).unwrap();
        let pixels = file[file.len() - (SIZE[0] * SIZE[1] * 4) as usize..].to_vec();
        let viewport = Viewport::from_matrix(DMat4::from_cols_slice(&matrix), 750.0 / 190.0, SIZE);
        (Picture::new(SIZE, pixels).unwrap(), viewport, picked.to_owned())
    };

    for (name, yaw, pitch) in [("front", 0.5, 0.5), ("behind", 2.7, 0.4)] {
        let (theirs, viewport, picked) = draw([yaw, pitch, 3.0, 3.0]);
        keep(&format!("opengl-{name}"), &theirs);
        assert_eq!(picked, "nothing\n");
        scene.turn_texts(&viewport);
        let ours = Rasteriser::new(Backend::Cpu).unwrap().render(
            &scene,
            &viewport,
            &Appearance::default(),
        );
        let (ours, their_ink) = (ink(&ours.unwrap()), ink(&theirs));
        let is_solid = |at: &usize| !their_ink[*at] && theirs.pixels()[at * 4] < 212;
        let inked = |ink: &[bool]| Vec::from_iter((0..ink.len()).filter(|&at| ink[at])).into_iter();
        assert!(near_ink(inked(&their_ink), &ours) > 0.99, "{name}: ink that we do not draw");
        assert!(
            near_ink(inked(&ours).filter(|at| !is_solid(at)), &their_ink) > 0.99,
            "{name}: ink is lost"
        );
        // The centre line, where the wall of the boss is in front of it.
        let axis =
            (50..250).map(|tenths| viewport.project(dvec3(0.0, 0.0, f64::from(tenths) / 10.0)));
        let axis = Vec::from_iter(
            axis.flatten().map(|at| at.y as usize * SIZE[0] as usize + at.x as usize),
        );
        let count = |ink: &[bool]| axis.iter().filter(|&&at| ink[at - 1] || ink[at]).count();
        assert!(count(&ours) > 100 && count(&their_ink) == 0, "{name}: nothing is hidden");

        // On an extension line of the boss's diameter.
        let at = viewport.project(dvec3(-25.0, 0.0, 72.0)).unwrap();
        assert!(draw([yaw, pitch, at.x, at.y]).2.contains("⌀50 g6"), "{name}");
    }
}
