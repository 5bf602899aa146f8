//! The module that draws a first picture, and has WebGL.

#![cfg(target_arch = "wasm32")]

use callout_web::Engine;
use wasm_bindgen::prelude::*;

/// Takes the JSON that describes a source. The file itself is not read yet.
#[wasm_bindgen]
pub fn engine(source: &str) -> Result<Engine, String> {
    Engine::new::<false>(source)
}
