
// A sheet's scans, which shading/underlays.rs has resampled to the picture's own pixels.

@group(1) @binding(0) var scans: texture_2d<f32>;

@fragment
fn fragment_scans(in: Screen) -> @location(0) vec4f {
    let size = vec2f(textureDimensions(scans));
    return layer_colour(textureLoad(scans, vec2i(clamp(in.pixel + size / 2.0, vec2f(0.0), size - 0.5)), 0));
}
