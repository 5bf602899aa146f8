//! What the package's JavaScript does for the engine.

use std::io::{self, ErrorKind};

use wasm_bindgen::prelude::*;

/// A file, with its index and what is made of it, must fit in 32-bit memory.
const LARGEST_FILE: usize = 1 << 30;

/// Some bytes that the host holds, by their place in its list.
pub type FileNumber = usize;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    pub fn size(file: FileNumber) -> f64;

    #[wasm_bindgen(catch, js_name = read)]
    fn bytes(file: FileNumber) -> Result<Vec<u8>, js_sys::Error>;

    /// Gives bytes that go with the answer.
    pub fn write(bytes: &[u8]);

    pub fn progress(fraction: f32);

    /// The instance is of no use after this.
    pub fn panicked(message: &str);

    /// A new canvas for WebGL, whose picture the host takes after each frame.
    pub fn canvas() -> web_sys::OffscreenCanvas;
}

pub fn read(file: FileNumber) -> io::Result<Vec<u8>> {
    read_within(file, LARGEST_FILE)
}

pub fn read_within(file: FileNumber, limit: usize) -> io::Result<Vec<u8>> {
    let (size, limit) = (size(file), limit.min(LARGEST_FILE));
    if size > limit as f64 {
        let cause = format!(
            "it has {size} bytes, and a browser has room for {limit}; the callout program opens \
             larger files"
        );
        return Err(io::Error::new(ErrorKind::FileTooLarge, cause));
    }
    bytes(file).map_err(|error| io::Error::other(String::from(error.message())))
}
