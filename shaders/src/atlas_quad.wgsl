
// A small shape, from a pyramid of its coverage in the atlas. Red is the shape as it is, and green
// with its stroke drawn by the boldest pen.
//
// One bilinear tap of a level as coarse as the pixels would blur. So four taps of a level about
// three times as fine make up the pixel's box. In a soft cell that box is made beforehand, three
// texels wide, and one tap will do. Since it must then fit the pixel closely, such a cell has two
// more pyramids, between the levels of the first.
//
// a is the corner of the first texel, with the texels to a unit of the shape; b and c are one texel
// along and up. The head holds the pyramid's place in the atlas, its size, and the pen.

// The twin of `PAGE_SIDE` in gpu/atlas.rs.
const PAGE_SIDE = 1024.0;
// The twin of `BETWEEN` in gpu/coverage.rs.
const BETWEEN = vec2f(51.0, 41.0) / 64.0;
// In pixels.
const COARSEST_TEXEL = 0.42;
const COARSEST_SOFT_TEXEL = 0.33;
// A tiny shape cannot be read anyway.
const COARSEST_TINY_TEXEL = 1.1;

fn atlas_quad_corner(record: Record, corner: u32) -> Corner {
    let origin = vector(record.a);
    let size = vec2f(f32(record.head.z & 0xffffu), f32(record.head.z >> 16u));
    let middle = project(origin + (vector(record.b) * size.x + vector(record.c) * size.y) / 2.0);
    let along = slope(middle, vector(record.b));
    let up = slope(middle, vector(record.c));
    let mean = sqrt(abs(dot(perp(along), up)));
    let texel = max(mean, 0.7 * max(length(along), length(up))) + TINY;

    // The twin of `Grid::level_start` in gpu/coverage.rs.
    let tiny = (record.head.x & TINY_SHAPE) != 0u;
    let soft = (record.head.x & PREFILTERED) != 0u;
    let one_tap = tiny || (soft && view.square_on != 0u);
    let coarsest_soft = COARSEST_SOFT_TEXEL * select(0.6, 1.0, one_tap);
    let coarsest = select(select(COARSEST_TEXEL, coarsest_soft, soft), COARSEST_TINY_TEXEL, tiny);
    let octaves = clamp(log2(coarsest / texel), 0.0, f32(record.b.w));
    let level = floor(octaves);
    let past = vec2(soft) & (vec2f(octaves - level) >= -log2(BETWEEN));
    let share = select(select(1.0, BETWEEN.x, past.x), BETWEEN.y, past.y);
    let base = ceil(size * share);
    let halving = 1.0 / f32(1u << u32(level));
    let shrink = halving * share;
    let growth = f32(soft);
    let cell = vec2f(f32(record.head.y & 0x3ffu), f32((record.head.y >> 10u) & 0x3ffu));
    let column = floor(2.0 * base.x * (1.0 - halving)) + 2.0 * (1.0 + growth) * level;
    let row = dot(vec2f(past), vec2f(size.y, ceil(size.y * BETWEEN.x)) + 3.0);
    let first = cell + vec2f(column, row) + 1.0 + growth;
    let extent = ceil(base * halving);

    // Where even the finest level is coarse, it needs less help to blur.
    let blur = texel / shrink * (1.0 + 0.6 * growth);
    let spread = select(0.25, 0.0, one_tap) * saturate((0.62 - blur) / (0.62 - COARSEST_TEXEL));
    let margin = clearance(along, up) * spread * 1.25 + (0.5 + growth) / shrink;
    let at = select(-margin, extent / shrink + margin, vec2(corner >= 2u, (corner & 1u) == 1u));

    let pen = number(record.head.w);
    let boldness = (shape_pen(pen, mean * number(record.a.w)) - pen) / max(BOLDEST_PEN - pen, 1e-6);
    let point = origin + vector(record.b) * at.x + vector(record.c) * at.y;
    return Corner(
        project(point),
        point,
        1.0,
        vec4f((first + at * shrink) / PAGE_SIDE, 0.0, 1.0),
        vec4f(first - 0.5 - growth, first + extent + 0.5 + growth) / PAGE_SIDE,
        vec3f(f32(record.head.y >> 20u), spread, boldness),
    );
}

fn atlas_quad_coverage(at: vec2f, figure: vec4f, detail: vec3f, dx: vec2f, dy: vec2f) -> f32 {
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
