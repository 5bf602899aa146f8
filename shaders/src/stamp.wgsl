
// A small shape, from a pyramid of its coverage in the atlas. Red is the shape as it is, and green
// with its stroke drawn by the boldest pen.
//
// One bilinear tap of a level as coarse as the pixels would blur. So four taps of a level about
// three times as fine make up the pixel's box.
//
// a is the corner of the first texel, with the texels to a unit of the shape; b and c are one texel
// along and up. The head holds the pyramid's place in the atlas, its size, and the pen.

// The twin of `PAGE_SIDE` in gpu/atlas.rs.
const PAGE_SIDE = 1024.0;
// In pixels.
const COARSEST_TEXEL = 0.42;
// A speck cannot be read anyway, and takes one tap.
const COARSEST_SPECK_TEXEL = 1.1;

fn stamp_corner(record: Record, corner: u32) -> Corner {
    let origin = vector(record.a);
    let size = vec2f(f32(record.head.z & 0xffffu), f32(record.head.z >> 16u));
    let middle = project(origin + (vector(record.b) * size.x + vector(record.c) * size.y) / 2.0);
    let along = slope(middle, vector(record.b));
    let up = slope(middle, vector(record.c));
    let mean = sqrt(abs(dot(perp(along), up)));
    let texel = max(mean, 0.7 * max(length(along), length(up))) + TINY;

    // The twin of `Grid::level_start` in gpu/coverage.rs.
    let speck = (record.head.x & SPECK) != 0u;
    let coarsest = select(COARSEST_TEXEL, COARSEST_SPECK_TEXEL, speck);
    let level = clamp(floor(log2(coarsest / texel)), 0.0, f32(record.b.w));
    let shrink = 1.0 / f32(1u << u32(level));
    let cell = vec2f(f32(record.head.y & 0x3ffu), f32((record.head.y >> 10u) & 0x3ffu));
    let first = cell + vec2f(floor(2.0 * size.x * (1.0 - shrink)) + 2.0 * level + 1.0, 1.0);
    let extent = ceil(size * shrink);

    // Where even the finest level is coarse, it needs less help to blur.
    let spread = select(0.25, 0.0, speck) * saturate((0.62 - texel / shrink) / (0.62 - COARSEST_TEXEL));
    let margin = clearance(along, up) * spread * 1.25 + 0.5 / shrink;
    let at = select(-margin, extent / shrink + margin, vec2(corner >= 2u, (corner & 1u) == 1u));

    let pen = number(record.head.w);
    let boldness = (shape_pen(pen, mean * number(record.a.w)) - pen) / max(BOLDEST_PEN - pen, 1e-6);
    return Corner(
        project(origin + vector(record.b) * at.x + vector(record.c) * at.y),
        1.0,
        vec4f((first + at * shrink) / PAGE_SIDE, 0.0, 1.0),
        vec4f(first - 0.5, first + extent + 0.5) / PAGE_SIDE,
        vec3f(f32(record.head.y >> 20u), spread, boldness),
    );
}

fn stamp_coverage(at: vec2f, figure: vec4f, detail: vec3f, dx: vec2f, dy: vec2f) -> f32 {
    let page = i32(detail.x);
    let rising = (dx + dy) * detail.y;
    let falling = (dx - dy) * detail.y;
    let sum = tap(at + rising, figure, page) + tap(at - rising, figure, page)
        + tap(at + falling, figure, page) + tap(at - falling, figure, page);
    return mix(sum.x, sum.y, detail.z) / 4.0;
}

// Kept to the level and its empty border.
fn tap(at: vec2f, bounds: vec4f, page: i32) -> vec2f {
    return textureSampleLevel(atlas, bilinear, clamp(at, bounds.xy, bounds.zw), page, 0.0).xy;
}
