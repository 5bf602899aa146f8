// What all primitives share. Each is a quad, whose four vertices read one record from a texture.

// The twin of `View` in gpu/frame.rs.
struct View {
    // To homogeneous (x, y, depth, w), with x and y in pixels from the centre and y down.
    to_pixels: mat4x4f,
    paper: vec4f,
    // Replaces every ink but the paper's, unless it is transparent.
    highlight: vec4f,
    pixels_to_clip: vec2f,
    // Pixels for a millimetre of a curve's width; 0 when all are drawn thin.
    width_scale: f32,
    thinnest_line: f32,
    extra_width: f32,
    // Whether a sheet is seen undistorted.
    square_on: u32,
    // The rest is for a scene with faces. The shares of its opacity that ink keeps in sight, and
    // behind a face.
    opacities: vec2f,
    // From a point to its nearness, times w.
    to_nearness: vec4f,
    // From a pixel and a nearness to the host's depth.
    to_depth: vec4f,
    // In pixels.
    halo_width: f32,
    // Whether lines are tested against the faces' own planes too.
    is_close: u32,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var palette: texture_2d<f32>;
@group(0) @binding(2) var atlas: texture_2d_array<f32>;
@group(0) @binding(3) var bilinear: sampler;
@group(1) @binding(0) var records: texture_2d<u32>;

// The twins of the constants in gpu/record.rs and tessellate/weight.rs.
const ROW_LENGTH = 256u;
const KIND = 3u;
const LINE = 0u;
const PEN = 1u;
const ATLAS_QUAD = 2u;
const FILL = 3u;
const PAPER = 4u;
const JOINS_BEFORE = 8u;
const JOINS_AFTER = 16u;
const FRINGE = 32u;
const TINY_SHAPE = 128u;
const PREFILTERED = JOINS_BEFORE;
const BRIDGE = JOINS_BEFORE;
const PAINT_SHIFT = 8u;
const FINEST_PATTERN = 2.0;
const BOLDEST_PEN = 0.125;

const TINY = 1e-20;

// A head, and four vectors that each have a word to spare. Each primitive says what they mean.
struct Record {
    head: vec4u,
    a: vec4u,
    b: vec4u,
    c: vec4u,
    d: vec4u,
}

// The twin of `Paint` in gpu/palette.rs, less its ink.
struct Style {
    width: f32,
    period: f32,
    dash: f32,
    tone: f32,
}

// A vertex, as a primitive leaves it for its own fragment code.
struct Corner {
    // Homogeneous, as from `View::to_pixels`.
    position: vec4f,
    // What that is the picture of.
    point: vec3f,
    tone: f32,
    place: vec4f,
    // The same at all four corners.
    figure: vec4f,
    detail: vec3f,
}

fn vector(texel: vec4u) -> vec3f {
    return bitcast<vec3f>(texel.xyz);
}

fn number(word: u32) -> f32 {
    return bitcast<f32>(word);
}

fn project(point: vec3f) -> vec4f {
    return view.to_pixels * vec4f(point, 1.0);
}

// The pixels that a small step from a projected point crosses.
fn slope(at: vec4f, step: vec3f) -> vec2f {
    let moved = view.to_pixels * vec4f(step, 0.0);
    return (moved.xy - at.xy * (moved.w / at.w)) / at.w;
}

// In pixels.
fn line_width(style: Style) -> f32 {
    return max(style.width * view.width_scale, view.thinnest_line) + view.extra_width;
}

fn perp(v: vec2f) -> vec2f {
    return vec2f(-v.y, v.x);
}

fn direction(v: vec2f) -> vec2f {
    let square = dot(v, v);
    return select(vec2f(1.0, 0.0), v * inverseSqrt(square), square > TINY);
}

// The steps along two axes that each move a pixel clear of the other axis. Bounded when the
// plane is seen edge on.
fn clearance(x: vec2f, y: vec2f) -> vec2f {
    let lengths = vec2f(length(y), length(x));
    let longest = max(lengths.x, lengths.y);
    return lengths / max(abs(dot(perp(x), y)), 0.02 * longest * longest + TINY);
}

// The pen of a shape's stroke, in the shape's units, when one of them covers `unit` pixels.
fn shape_pen(pen: f32, unit: f32) -> f32 {
    return max(pen, min(view.thinnest_line / max(unit, TINY), BOLDEST_PEN));
}
