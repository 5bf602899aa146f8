
// A triangle of a filled area, or the fringe along one edge of it. The triangles shrink by half a
// pixel and the fringe fades out over the next whole one, so the edge is smooth and in its place.
//
// a to d are the corners, each with its outward mitre in the plane. The last two of a fringe are
// its outer ones. The head holds the area's mean thickness and the axes of the plane.

fn fill_corner(record: Record, style: Style, corner: u32) -> Corner {
    // With an early return, Direct3D's compiler FXC takes the result for uninitialised and fails.
    var made: Corner;
    if (record.head.x & BRIDGE) != 0u {
        made = bridge_corner(record, style, corner);
    } else {
        made = area_corner(record, style, corner);
    }
    return made;
}

fn area_corner(record: Record, style: Style, corner: u32) -> Corner {
    let odd = (corner & 1u) == 1u;
    let own = select(select(record.a, record.b, odd), select(record.c, record.d, odd), corner >= 2u);
    let position = project(vector(own));
    let plane = mat2x2f(slope(position, axis(record.head.z)), slope(position, axis(record.head.w)));

    let mitre = (vec2f(f32(own.w & 0xffffu), f32(own.w >> 16u)) - 32768.0) / 8192.0;
    let outwards = direction(mitre);
    let square = perp(direction(plane * perp(outwards)));
    let pixels_per_mm = dot(plane * outwards, square);

    // What is thinner than a pixel cannot shrink so far, and fades instead.
    // Seen nearly edge on, a stroke across the picture is wide but hardly has a length.
    let least_scale = abs(determinant(plane)) / max(max(length(plane[0]), length(plane[1])), TINY);
    let thickness = min(min(abs(pixels_per_mm), 1.5 * least_scale) * number(record.head.y), 1.0);
    let outer = (record.head.x & FRINGE) != 0u && corner >= 2u;
    let offset = square * sign(pixels_per_mm) * length(mitre) * select(-thickness, 1.0, outer) / 2.0;
    // The same step in the plane, for the depth there. Nearly edge on, it would be far too long.
    let is_open = least_scale > 0.1 * max(length(plane[0]), length(plane[1]));
    let steps = vec2f(dot(perp(offset), plane[1]), dot(perp(plane[0]), offset)) / select(1.0, determinant(plane), is_open);
    return Corner(
        position + vec4f(offset * position.w, 0.0, 0.0),
        vector(own) + (axis(record.head.z) * steps.x + axis(record.head.w) * steps.y) * f32(is_open),
        style.tone,
        vec4f(0.0, 0.0, select(2.0 * thickness / (thickness + 1.0), 0.0, outer), 1.0),
        vec4f(0.0),
        vec3f(0.0),
    );
}

// The strip between the chords a to b and c to d, which gpu/encoder/bridges.rs explains.
fn bridge_corner(record: Record, style: Style, corner: u32) -> Corner {
    let ends = mat4x4f(project(vector(record.a)), project(vector(record.b)), project(vector(record.c)), project(vector(record.d)));
    let a = ends[0].xy / ends[0].w;
    let across = perp(direction(ends[1].xy / ends[1].w - a));
    let gaps = abs(vec2f(dot(ends[2].xy / ends[2].w - a, across), dot(ends[3].xy / ends[3].w - a, across)));
    let bare = gaps - line_width(style);
    // Translucent lines are too dark already where they overlap.
    let is_needed = any(bare < vec2f(1.0)) && paint_texel(record, 0u).a == 1.0;
    let odd = (corner & 1u) == 1u;
    let own = vector(select(select(record.a, record.b, odd), select(record.c, record.d, odd), corner >= 2u));
    return Corner(
        select(ends[0], project(own), is_needed),
        own,
        1.0,
        vec4f(select(bare.x, bare.y, odd), 1.0, 0.0, 1.0),
        vec4f(0.0),
        vec3f(0.0),
    );
}

// `place` holds a bridge's pixels of bare paper, whether it is a bridge, and a fill's coverage.
fn fill_coverage(place: vec4f) -> f32 {
    // A bridge's opacity brings the middle up from the blend of the two edges to their sum. It is
    // worked out for each pixel, or lines that converge would be shaded along their whole length.
    let bare = saturate(place.x);
    let root = (1.0 - bare) / (1.0 + bare);
    return select(saturate(place.z), root * root, place.y > 0.5);
}

fn axis(word: u32) -> vec3f {
    return (vec3f((vec3u(word) >> vec3u(0u, 10u, 20u)) & vec3u(0x3ffu)) - 512.0) / 511.0;
}
