
// The entry points for a scene with faces: those that lay the faces' image on the target, and those
// that draw records over it. The twin of shading/depth.rs, which explains the test.

// As faces.wgsl leaves them.
@group(2) @binding(0) var face_colours: texture_2d<f32>;
@group(2) @binding(1) var face_depths: texture_2d<u32>;
// Layers of the annotations alone: those in sight with the highlights, and those behind faces.
@group(2) @binding(2) var ink_in_sight: texture_2d<f32>;
@group(2) @binding(3) var hidden_ink: texture_2d<f32>;

// The twins of the constants in shading/halo.rs.
const FULL_HALO = 2.0;
const NO_HALO = 3.0;
const HALO_GAIN = 1.5;
// The twin of the constant in shading/depth.rs.
const REGAINED = 0.5;

// Pixels are measured from the centre of the picture, as by `View::to_pixels`.
fn texel_at(pixel: vec2f) -> vec2i {
    let size = vec2f(textureDimensions(face_depths));
    return vec2i(clamp(pixel + size / 2.0, vec2f(0.0), size - 0.5));
}

fn depths_at(pixel: vec2f) -> vec2f {
    return bitcast<vec2f>(textureLoad(face_depths, texel_at(pixel), 0).xy);
}

struct Screen {
    @builtin(position) position: vec4f,
    @location(0) pixel: vec2f,
}

struct FaceFragment {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

@vertex
fn vertex_faces(@builtin(vertex_index) index: u32) -> Screen {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
    return Screen(vec4f(corner, 0.5, 1.0), corner / view.pixels_to_clip);
}

// From a premultiplied colour in sRGB.
fn layer_colour(colour: vec4f) -> vec4f {
    return blended(vec4f(colour.rgb / max(colour.a, TINY), 1.0), colour.a);
}

fn face_colour(pixel: vec2f) -> vec4f {
    return layer_colour(textureLoad(face_colours, texel_at(pixel), 0));
}

fn hosts_depth(pixel: vec2f, nearness: f32) -> f32 {
    return saturate(dot(view.to_depth, vec4f(pixel, nearness, 1.0)));
}

@fragment
fn fragment_faces(in: Screen) -> @location(0) vec4f {
    return face_colour(in.pixel);
}

// Tested against the host's depth buffer.
@fragment
fn fragment_faces_tested(in: Screen) -> FaceFragment {
    var nearness = depths_at(in.pixel).y;
    // On a silhouette, a face may cover some of a pixel but not its centre.
    if nearness == 0.0 {
        nearness = max(
            max(depths_at(in.pixel + vec2f(1.0, 0.0)).y, depths_at(in.pixel - vec2f(1.0, 0.0)).y),
            max(depths_at(in.pixel + vec2f(0.0, 1.0)).y, depths_at(in.pixel - vec2f(0.0, 1.0)).y),
        );
    }
    return FaceFragment(face_colour(in.pixel), hosts_depth(in.pixel, nearness));
}

// Writes the opaque faces into the host's depth buffer.
@fragment
fn fragment_faces_written(in: Screen) -> FaceFragment {
    let limit = depths_at(in.pixel).x;
    if limit == 0.0 {
        discard;
    }
    return FaceFragment(vec4f(0.0), hosts_depth(in.pixel, limit));
}

// A `Fragment`, and where it is.
struct TestedFragment {
    @builtin(position) position: vec4f,
    @location(0) place: vec4f,
    @location(1) @interpolate(flat, either) colour: vec4f,
    @location(2) @interpolate(flat, either) figure: vec4f,
    @location(3) @interpolate(flat, either) detail: vec4f,
    // Homogeneous (pixel x, pixel y, nearness, w).
    @location(4) point: vec4f,
    // The pixel and nearness of each end of a line.
    @location(5) @interpolate(flat, either) start: vec3f,
    @location(6) @interpolate(flat, either) end: vec3f,
}

fn with_nearness(point: vec3f) -> vec3f {
    let at = project(point);
    return vec3f(at.xy, dot(view.to_nearness, vec4f(point, 1.0))) / at.w;
}

fn tested_corner(record: Record, made: Corner) -> TestedFragment {
    let full = inked_corner(record, made);
    return TestedFragment(
        full.position,
        full.place,
        full.colour,
        full.figure,
        full.detail,
        vec4f(made.position.xy, dot(view.to_nearness, vec4f(made.point, 1.0)), made.position.w),
        with_nearness(vector(record.b)),
        with_nearness(vector(record.c)),
    );
}

// The limits at a pixel: for any ink in it, and on the plane of its face for a line at `point`.
fn limits_at(pixel: vec2f, point: vec2f) -> vec2f {
    let texel = texel_at(pixel);
    let depths = bitcast<vec4f>(textureLoad(face_depths, texel, 0));
    let centre = vec2f(texel) + 0.5 - vec2f(textureDimensions(face_depths)) / 2.0;
    let offset = clamp(point - centre, vec2f(-1.0), vec2f(1.0));
    let on_plane = depths.x + REGAINED * (abs(depths.z) + abs(depths.w)) + dot(depths.zw, offset);
    return vec2f(depths.x, select(0.0, on_plane, depths.x > 0.0 && view.is_close != 0u));
}

fn is_line_hidden(in: TestedFragment) -> bool {
    // A chord that is seen nearly end on is a dot, which its middle decides.
    let is_dot = in.figure.x * in.detail.y < 0.5;
    let centre = mix(in.start, in.end, select(saturate(in.place.x / max(in.figure.x, TINY)), 0.5, is_dot));
    let at = centre.xy;
    let limits = min(
        min(limits_at(at - 0.5, at), limits_at(at + 0.5, at)),
        min(limits_at(at + vec2f(0.5, -0.5), at), limits_at(at + vec2f(-0.5, 0.5), at)),
    );
    return max(centre.z, 0.0) < max(limits.x, limits.y);
}

fn is_point_hidden(in: TestedFragment) -> bool {
    let point = in.point.xyz / in.point.w;
    return max(point.z, 0.0) < depths_at(point.xy).x;
}

fn opacity(hidden: bool) -> f32 {
    return select(view.opacities.x, view.opacities.y, hidden);
}

fn luminance(colour: vec3f) -> f32 {
    return dot(linear(colour), vec3f(0.2126, 0.7152, 0.0722));
}

fn contrast(a: f32, b: f32) -> f32 {
    return (max(a, b) + 0.05) / (min(a, b) + 0.05);
}

fn tested_coverage(in: TestedFragment, dx: vec2f, dy: vec2f) -> f32 {
    var hidden: bool;
    if in.detail.w == f32(LINE) {
        hidden = is_line_hidden(in);
    } else {
        hidden = is_point_hidden(in);
    }
    let coverage = mixed_coverage(in.place, in.figure, in.detail, dx, dy);
    return coverage * opacity(hidden);
}

@vertex
fn vertex_mixed_tested(@builtin(vertex_index) index: u32) -> TestedFragment {
    let record = record_of(index);
    return tested_corner(record, mixed_corner(record, index & 3u));
}

@fragment
fn fragment_mixed_tested(in: TestedFragment) -> @location(0) vec4f {
    return blended(in.colour, tested_coverage(in, dpdx(in.place.xy), dpdy(in.place.xy)));
}

@vertex
fn vertex_solid_tested(@builtin(vertex_index) index: u32) -> TestedFragment {
    let record = record_of(index);
    return tested_corner(record, solid_corner(record, index & 3u));
}

@fragment
fn fragment_solid_tested(in: TestedFragment) -> @location(0) vec4f {
    let coverage = solid_coverage(vec4f(in.place.xy, in.figure.x, in.detail.y));
    return blended(in.colour, coverage * opacity(is_line_hidden(in)));
}

@vertex
fn vertex_fill_tested(@builtin(vertex_index) index: u32) -> TestedFragment {
    let record = record_of(index);
    return tested_corner(record, fill_corner(record, style_of(record), index & 3u));
}

@fragment
fn fragment_fill_tested(in: TestedFragment) -> @location(0) vec4f {
    return blended(in.colour, fill_coverage(in.place) * opacity(is_point_hidden(in)));
}

fn faint_ink(pixel: vec2f) -> vec4f {
    return textureLoad(hidden_ink, texel_at(pixel), 0) * view.opacities.y;
}

fn all_ink(pixel: vec2f) -> vec4f {
    let in_sight = textureLoad(ink_in_sight, texel_at(pixel), 0);
    return in_sight + faint_ink(pixel) * (1.0 - in_sight.a);
}

// What the ink at one pixel asks of those around it. The twin of shading/halo.rs.
fn halo_from(pixel: vec2f) -> f32 {
    let ink = all_ink(pixel);
    if ink.a == 0.0 {
        return 0.0;
    }
    let face = textureLoad(face_colours, texel_at(pixel), 0);
    let own = luminance(ink.rgb / ink.a);
    let wanted = min(NO_HALO, contrast(own, luminance(view.paper.rgb)));
    let present = contrast(own, luminance(face.rgb + view.paper.rgb * (1.0 - face.a)));
    return saturate((wanted - present) / (NO_HALO - FULL_HALO)) * min(HALO_GAIN * ink.a, 1.0) * f32(face.a > 0.0);
}

// The hidden annotations over the halos. There are halos only if the layer in sight has an opacity.
fn underlay(pixel: vec2f) -> vec4f {
    var halo = 0.0;
    if view.opacities.x > 0.0 && textureLoad(face_colours, texel_at(pixel), 0).a > 0.0 {
        for (var i = 0; i < 9; i++) {
            halo = max(halo, halo_from(pixel + vec2f(vec2i(i % 3, i / 3) - 1) * view.halo_width));
        }
        let inked = all_ink(pixel).a;
        halo = max(halo - inked, 0.0) / max(1.0 - inked, TINY);
    }
    let faint = layer_colour(faint_ink(pixel));
    return faint + blended(view.paper, halo) * (1.0 - faint.a);
}

@fragment
fn fragment_underlay(in: Screen) -> @location(0) vec4f {
    return underlay(in.pixel);
}

// It lies on the faces, and is hidden with them.
@fragment
fn fragment_underlay_tested(in: Screen) -> FaceFragment {
    return FaceFragment(underlay(in.pixel), hosts_depth(in.pixel, depths_at(in.pixel).y));
}
