
// A triangle of a filled area, or the fringe along one edge of it. The triangles shrink by half a
// pixel and the fringe fades out over the next whole one, so the edge is smooth and in its place.
//
// a to d are the corners, each with its outward mitre in the plane. The last two of a fringe are
// its outer ones. The head holds the area's mean thickness and the axes of the plane.

fn fill_corner(record: Record, style: Style, corner: u32) -> Corner {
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
    return Corner(
        position + vec4f(offset * position.w, 0.0, 0.0),
        vector(own),
        style.tone,
        vec4f(0.0, 0.0, select(2.0 * thickness / (thickness + 1.0), 0.0, outer), 1.0),
        vec4f(0.0),
        vec3f(0.0),
    );
}

fn axis(word: u32) -> vec3f {
    return (vec3f((vec3u(word) >> vec3u(0u, 10u, 20u)) & vec3u(0x3ffu)) - 512.0) / 511.0;
}
