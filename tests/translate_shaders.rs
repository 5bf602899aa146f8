//! Translates each entry point of each shader to HLSL and MSL, as wgpu does on Windows and macOS.
//!
//! The one argument is a folder for the results, which those systems' own compilers can then check.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use naga::back::pipeline_constants::process_overrides;
use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, front};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SHADERS: [(&str, &str); 2] =
    [("drawing", callout_shaders::DRAWING), ("faces", callout_shaders::FACES)];

fn main() -> Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("name a folder for the results")?);
    fs::create_dir_all(&folder)?;
    for (shader, source) in SHADERS {
        let module = front::wgsl::parse_str(source).map_err(|it| it.emit_to_string(source))?;
        // The renderer asks a device for no optional feature.
        let info =
            Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module)?;
        for entry in &module.entry_points {
            let only = Some((entry.stage, entry.name.as_str()));
            let (module, info) = process_overrides(&module, &info, only, &Default::default())?;
            let name = format!("{shader}.{}.{:?}", entry.name, entry.stage).to_lowercase();
            let texts = [("hlsl", to_hlsl(&module, &info)), ("metal", to_msl(&module, &info))];
            for (extension, text) in texts {
                let name = format!("{name}.{extension}");
                fs::write(folder.join(&name), text.map_err(|error| format!("{name}: {error}"))?)?;
            }
        }
        println!("{shader}: {} entry points in HLSL and MSL", module.entry_points.len());
    }
    Ok(())
}

/// For the oldest shader model of Direct3D 12.
fn to_hlsl(module: &Module, info: &ModuleInfo) -> Result<String> {
    let options = hlsl::Options { shader_model: hlsl::ShaderModel::V5_1, ..Default::default() };
    let mut text = String::new();
    let written =
        hlsl::Writer::new(&mut text, &options, &Default::default()).write(module, info, None)?;
    written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    Ok(text)
}

/// For macOS 10.13.
fn to_msl(module: &Module, info: &ModuleInfo) -> Result<String> {
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (text, written) = msl::write_string(module, info, &options, &Default::default())?;
    written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    Ok(text)
}
