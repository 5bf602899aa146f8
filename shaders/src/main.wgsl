
// A pair of entry points for each bucket of gpu/bucket.rs. The mixed pair can draw any record.

// Whether the target blends in linear light, as sRGB and floating-point formats do.
override linear_target = false;

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) place: vec4f,
    @location(1) @interpolate(flat, either) colour: vec4f,
    @location(2) @interpolate(flat, either) figure: vec4f,
    // The kind of record is last.
    @location(3) @interpolate(flat, either) detail: vec4f,
}

// For the buckets that need no more than one vector.
struct SlimFragment {
    @builtin(position) position: vec4f,
    @location(0) place: vec4f,
    @location(1) @interpolate(flat, either) colour: vec4f,
}

fn mixed_corner(record: Record, corner: u32) -> Corner {
    let style = style_of(record);
    let kind = record.head.x & KIND;
    var made: Corner;
    if kind == ATLAS_QUAD {
        made = atlas_quad_corner(record, corner);
    } else if kind == LINE {
        made = line_corner(record, style, corner);
    } else if kind == PEN {
        made = pen_corner(record, corner);
    } else {
        made = fill_corner(record, style, corner);
    }
    return made;
}

fn mixed_coverage(place: vec4f, figure: vec4f, detail: vec4f, dx: vec2f, dy: vec2f) -> f32 {
    var coverage = fill_coverage(place);
    if detail.w == f32(ATLAS_QUAD) {
        coverage = atlas_quad_coverage(place.xy, figure, detail.xyz, dx, dy);
    } else if detail.w != f32(FILL) {
        coverage = line_coverage(place, figure, detail.xyz, dx, dy);
    }
    return coverage;
}

@vertex
fn vertex_mixed(@builtin(vertex_index) index: u32) -> Fragment {
    let record = record_of(index);
    return inked_corner(record, mixed_corner(record, index & 3u));
}

@fragment
fn fragment_mixed(in: Fragment) -> @location(0) vec4f {
    let at = in.place.xy;
    return blended(in.colour, mixed_coverage(in.place, in.figure, in.detail, dpdx(at), dpdy(at)));
}

@vertex
fn vertex_fill(@builtin(vertex_index) index: u32) -> SlimFragment {
    let record = record_of(index);
    let full = inked_corner(record, fill_corner(record, style_of(record), index & 3u));
    return SlimFragment(full.position, full.place, full.colour);
}

@fragment
fn fragment_fill(in: SlimFragment) -> @location(0) vec4f {
    return blended(in.colour, fill_coverage(in.place));
}

fn solid_corner(record: Record, corner: u32) -> Corner {
    return line_corner(record, Style(style_of(record).width, 0.0, 0.0, 1.0), corner);
}

// `place` ends with the chord's length in radii, and the radius in pixels.
fn solid_coverage(place: vec4f) -> f32 {
    return pen_coverage(length(trimmed(off_chord(place.xy, place.z), place.w)), place.w);
}

@vertex
fn vertex_solid(@builtin(vertex_index) index: u32) -> SlimFragment {
    let record = record_of(index);
    let full = inked_corner(record, solid_corner(record, index & 3u));
    return SlimFragment(full.position, vec4f(full.place.xy, full.figure.x, full.detail.y), full.colour);
}

@fragment
fn fragment_solid(in: SlimFragment) -> @location(0) vec4f {
    return blended(in.colour, solid_coverage(in.place));
}

@vertex
fn vertex_dashed(@builtin(vertex_index) index: u32) -> Fragment {
    let record = record_of(index);
    return inked_corner(record, line_corner(record, style_of(record), index & 3u));
}

@fragment
fn fragment_dashed(in: Fragment) -> @location(0) vec4f {
    let place = in.place;
    return blended(in.colour, line_coverage(place, in.figure, in.detail.xyz, dpdx(place.xy), dpdy(place.xy)));
}

@vertex
fn vertex_pen(@builtin(vertex_index) index: u32) -> SlimFragment {
    let record = record_of(index);
    let full = inked_corner(record, pen_corner(record, index & 3u));
    return SlimFragment(full.position, vec4f(full.place.xy, full.figure.x, 0.0), full.colour);
}

@fragment
fn fragment_pen(in: SlimFragment) -> @location(0) vec4f {
    let figure = vec4f(in.place.z, 0.0, 0.0, 0.0);
    let coverage = line_coverage(in.place, figure, vec3f(0.0, ROUND, 0.0), dpdx(in.place.xy), dpdy(in.place.xy));
    return blended(in.colour, coverage);
}

@vertex
fn vertex_atlas_quad(@builtin(vertex_index) index: u32) -> Fragment {
    let record = record_of(index);
    return inked_corner(record, atlas_quad_corner(record, index & 3u));
}

@fragment
fn fragment_atlas_quad(in: Fragment) -> @location(0) vec4f {
    let at = in.place.xy;
    return blended(in.colour, atlas_quad_coverage(at, in.figure, in.detail.xyz, dpdx(at), dpdy(at)));
}

@vertex
fn vertex_tap(@builtin(vertex_index) index: u32) -> SlimFragment {
    let record = record_of(index);
    let full = inked_corner(record, atlas_quad_corner(record, index & 3u));
    return SlimFragment(full.position, vec4f(full.place.xy, full.detail.xz), full.colour);
}

@fragment
fn fragment_tap(in: SlimFragment) -> @location(0) vec4f {
    let channels = textureSampleLevel(atlas, bilinear, in.place.xy, i32(in.place.z + 0.5), 0.0);
    return blended(in.colour, mix(channels.x, channels.y, in.place.w));
}

fn record_of(vertex: u32) -> Record {
    let at = vec2u((vertex >> 2u) % ROW_LENGTH * 5u, (vertex >> 2u) / ROW_LENGTH);
    return Record(
        textureLoad(records, at, 0),
        textureLoad(records, at + vec2u(1u, 0u), 0),
        textureLoad(records, at + vec2u(2u, 0u), 0),
        textureLoad(records, at + vec2u(3u, 0u), 0),
        textureLoad(records, at + vec2u(4u, 0u), 0),
    );
}

fn paint_texel(record: Record, texel: u32) -> vec4f {
    let paint = record.head.x >> PAINT_SHIFT;
    return textureLoad(palette, vec2u(paint % ROW_LENGTH * 2u + texel, paint / ROW_LENGTH), 0);
}

fn style_of(record: Record) -> Style {
    let numbers = paint_texel(record, 1u);
    return Style(numbers.x, numbers.y, numbers.z, numbers.w);
}

fn inked_corner(record: Record, made: Corner) -> Fragment {
    let ink = select(paint_texel(record, 0u), view.highlight, view.highlight.a > 0.0);
    let colour = select(ink, view.paper, (record.head.x & PAPER) != 0u);
    return Fragment(
        vec4f(made.position.xy * view.pixels_to_clip, made.position.zw),
        made.place,
        vec4f(colour.rgb, colour.a * made.tone),
        made.figure,
        vec4f(made.detail, f32(record.head.x & KIND)),
    );
}

// Premultiplied.
fn blended(colour: vec4f, coverage: f32) -> vec4f {
    if linear_target {
        return in_linear_light(colour.rgb, colour.a * coverage);
    }
    return vec4f(colour.rgb, 1.0) * (colour.a * coverage);
}

// Blended in linear light, thin dark ink would look pale and thin light ink fat. So it takes the
// opacity that looks on the paper as `alpha` does in sRGB.
fn in_linear_light(colour: vec3f, alpha: f32) -> vec4f {
    let luma = vec3f(0.2126, 0.7152, 0.0722);
    let ink = dot(colour, luma);
    let paper = dot(view.paper.rgb, luma);
    let light = linear(vec3f(paper, mix(paper, ink, alpha), ink));
    let opacity = select((light.y - light.x) / (light.z - light.x), alpha, abs(ink - paper) < 0.01);
    return vec4f(linear(colour), 1.0) * opacity;
}

fn linear(srgb: vec3f) -> vec3f {
    return select(pow((srgb + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045));
}
