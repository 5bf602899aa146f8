
// All primitives go through one pipeline, so that a single draw keeps them in paint order.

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

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Fragment {
    let corner = index & 3u;
    let at = vec2u((index >> 2u) % ROW_LENGTH * 5u, (index >> 2u) / ROW_LENGTH);
    let record = Record(
        textureLoad(records, at, 0),
        textureLoad(records, at + vec2u(1u, 0u), 0),
        textureLoad(records, at + vec2u(2u, 0u), 0),
        textureLoad(records, at + vec2u(3u, 0u), 0),
        textureLoad(records, at + vec2u(4u, 0u), 0),
    );
    let paint = record.head.x >> PAINT_SHIFT;
    let entry = vec2u(paint % ROW_LENGTH * 2u, paint / ROW_LENGTH);
    let numbers = textureLoad(palette, entry + vec2u(1u, 0u), 0);
    let style = Style(numbers.x, numbers.y, numbers.z, numbers.w);

    let kind = record.head.x & KIND;
    var made: Corner;
    if kind == STAMP {
        made = stamp_corner(record, corner);
    } else if kind == LINE {
        made = line_corner(record, style, corner);
    } else if kind == PEN {
        made = pen_corner(record, corner);
    } else {
        made = fill_corner(record, corner);
        made.tone = style.tone;
    }

    let ink = select(textureLoad(palette, entry, 0), view.highlight, view.highlight.a > 0.0);
    let colour = select(ink, view.paper, (record.head.x & PAPER) != 0u);
    return Fragment(
        vec4f(made.position.xy * view.pixels_to_clip, made.position.zw),
        made.place,
        vec4f(colour.rgb, colour.a * made.tone),
        made.figure,
        vec4f(made.detail, f32(kind)),
    );
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let dx = dpdx(in.place.xy);
    let dy = dpdy(in.place.xy);
    var coverage = saturate(in.place.z);
    if in.detail.w == f32(STAMP) {
        coverage = stamp_coverage(in.place, in.figure, in.detail.xyz, dx, dy);
    } else if in.detail.w != f32(FILL) {
        coverage = line_coverage(in.place, in.figure, in.detail.xyz, dx, dy);
    }
    let alpha = coverage * in.colour.a;
    if linear_target {
        return in_linear_light(in.colour.rgb, alpha);
    }
    return vec4f(in.colour.rgb, 1.0) * alpha;
}

// Blended in linear light, thin dark ink would look pale and thin light ink fat. This is the
// opacity that looks on the paper as `alpha` does in sRGB, taking the curve for a square.
fn in_linear_light(colour: vec3f, alpha: f32) -> vec4f {
    let luma = vec3f(0.2126, 0.7152, 0.0722);
    let ink = dot(colour, luma) + 0.02;
    let paper = dot(view.paper.rgb, luma) + 0.02;
    let curved = pow((colour + 0.055) / 1.055, vec3f(2.4));
    let light = select(curved, colour / 12.92, colour <= vec3f(0.04045));
    return vec4f(light, 1.0) * (alpha * (2.0 * paper + (ink - paper) * alpha) / (paper + ink));
}
