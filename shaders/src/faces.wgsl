// The faces of bodies, drawn off screen: their lit colours, and the depth behind which ink is
// hidden. The twin of shading/rasteriser.rs, whose neighbours explain both.

// The twins of the constants in shading/light.rs and shading/rasteriser.rs.
const KEY_DIRECTION = vec3f(-0.25, 0.45, 0.857);
const AMBIENT = 0.52;
const KEY = 0.34;
const HEADLIGHT = 0.16;
const SHEEN = 0.16;
const SLOPE_REACH = 0.6;
const ROUNDING = 4e-6;
const DECAL_PIXELS = 0.0625;
const DECAL_COSINE = 0.2;

// In nearness for each pixel. A steeper triangle is edge on: it covers a sample only because its
// corners were snapped, and a driver may extrapolate its depth to anywhere.
const STEEPEST = 2.0;

// The twins of those in gpu/faces/.
const ROW_LENGTH = 2048u;
const MIRRORED = 1u;
const LIT = 2u;

// Which sides are drawn, as bits: opaque ones, translucent backs and translucent fronts.
override sides = 1u;

// The front and back colour of each placed face.
@group(0) @binding(0) var colours: texture_2d<u32>;

struct Vertex {
    // The slack of its face is last.
    @location(0) point: vec4f,
    @location(1) normal: vec3f,
    // Its face, and 1 if that is a decal.
    @location(2) words: vec2u,
}

struct Body {
    // The columns of a matrix to clip space, whose z is nearness.
    @location(3) x: vec4f,
    @location(4) y: vec4f,
    @location(5) z: vec4f,
    @location(6) origin: vec4f,
    @location(7) to_depth: vec4f,
    // The columns of a rotation into the eye's axes, and `Projection::rates` across their ends.
    @location(8) eye_x: vec4f,
    @location(9) eye_y: vec4f,
    @location(10) eye_z: vec4f,
    // Its first face among the colours, and its flags.
    @location(11) words: vec2u,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) normal: vec3f,
    // Nearness, the viewport's own depth and w. GL would round the position's too coarsely.
    @location(1) depths: vec3f,
    // Front, back and flags.
    @location(2) @interpolate(flat, either) words: vec3u,
    // Times the slack.
    @location(3) @interpolate(flat, either) rates: vec3f,
}

// What is added to the nearness of a decal, times w.
fn lift(clip: vec4f, normal: vec3f, slack: f32, rates: vec3f) -> f32 {
    let distance = (slack + DECAL_PIXELS * clip.w / rates.z) / max(abs(normal.z), DECAL_COSINE);
    return distance * (rates.x + rates.y * clip.z / max(clip.w, clip.z)) + ROUNDING * clip.z;
}

@vertex
fn vertex(own: Vertex, body: Body) -> Fragment {
    let point = vec4f(own.point.xyz, 1.0);
    let clip = mat4x4f(body.x, body.y, body.z, body.origin) * point;
    let face = body.words.x + own.words.x;
    let normal = mat3x3f(body.eye_x.xyz, body.eye_y.xyz, body.eye_z.xyz) * own.normal;
    let rates = vec3f(body.eye_x.w, body.eye_y.w, body.eye_z.w);
    let lifted = clip.z + select(0.0, lift(abs(clip), normal, own.point.w, rates), own.words.y != 0u);
    return Fragment(
        vec4f(clip.xy, lifted, clip.w),
        normal,
        vec3f(clip.z, dot(body.to_depth, point), clip.w),
        vec3u(textureLoad(colours, vec2u(face % ROW_LENGTH, face / ROW_LENGTH), 0).xy, body.words.y),
        rates * own.point.w,
    );
}

fn is_front(in: Fragment, anticlockwise: bool) -> bool {
    return anticlockwise != ((in.words.z & MIRRORED) != 0u);
}

// Transparent if this side is not among those being drawn, or the viewport clips it.
fn side_colour(in: Fragment, front: bool) -> vec4f {
    let word = select(in.words.y, in.words.x, front);
    let side = select(select(2u, 4u, front), 1u, word >> 24u == 255u);
    let drawn = (side & sides) != 0u && in.depths.y >= 0.0 && in.depths.y <= in.depths.z;
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) * (f32(drawn) / 255.0);
}

@fragment
fn fragment_colour(in: Fragment, @builtin(front_facing) anticlockwise: bool) -> @location(0) vec4f {
    let front = is_front(in, anticlockwise);
    let colour = side_colour(in, front);
    let slope = fwidth(in.depths.x / in.depths.z);
    if colour.a == 0.0 || !(slope < STEEPEST) {
        discard;
    }
    let normal = in.normal * select(-1.0, 1.0, front) * inverseSqrt(dot(in.normal, in.normal) + 1e-20);
    let key = max(dot(normal, KEY_DIRECTION), 0.0);
    let diffuse = colour.rgb * (AMBIENT + KEY * key + HEADLIGHT * max(normal.z, 0.0));
    let lit = saturate(diffuse + (1.0 - colour.rgb) * (SHEEN * key * key * key));
    return vec4f(select(colour.rgb, lit, (in.words.z & LIT) != 0u), 1.0) * colour.a;
}

// The nearness below which ink is hidden, the face's own, and its slope, as bits: WebGL 2 cannot
// draw floats.
@fragment
fn fragment_depth(in: Fragment, @builtin(front_facing) anticlockwise: bool) -> @location(0) vec4u {
    let nearness = in.depths.x / in.depths.z;
    let gradient = vec2f(dpdx(nearness), dpdy(nearness));
    let slope = abs(gradient);
    if side_colour(in, is_front(in, anticlockwise)).a == 0.0 || !(slope.x + slope.y < STEEPEST) {
        discard;
    }
    let slack = length(vec2f(in.rates.x + in.rates.y * nearness, in.rates.z * length(slope)));
    let bias = slack / in.depths.z + SLOPE_REACH * (slope.x + slope.y);
    return bitcast<vec4u>(vec4f(max(nearness * (1.0 - ROUNDING) - bias, 0.0), nearness, gradient));
}
