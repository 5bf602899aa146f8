
// One chord of the stroke of a large shape. The pen is round in the shape's own plane, so it
// slants and narrows with the shape. Its fragments are those of a line.
//
// b to c is the chord, with the tangent of half the turn at each mitred end. a and d are one unit of
// the shape along it and across it. The head holds the pen and the chord's length, in those units.

// A radius in pixels at which ends need no trimming.
const ROUND = 100.0;

fn pen_corner(record: Record, corner: u32) -> Corner {
    let at_end = corner >= 2u;
    let middle = project((vector(record.b) + vector(record.c)) / 2.0);
    let along = slope(middle, vector(record.a));
    let across = slope(middle, vector(record.d));
    let area = abs(dot(perp(along), across));
    let radius = max(shape_pen(number(record.head.y), sqrt(area)), 1e-9) / 2.0;
    let span = number(record.head.z);

    // At least a pixel in any direction, so that neighbours agree on the corners that they share.
    let pixel = length(clearance(along, across));
    let reach = radius + pixel / 2.0;
    let signs = vec2f(f32(corner >> 1u), f32(corner & 1u)) * 2.0 - 1.0;
    let end = select(record.b, record.c, at_end);
    let mitred = (record.head.x & select(JOINS_BEFORE, JOINS_AFTER, at_end)) != 0u;
    // They agree only nearly, so they overlap by a hair rather than leave pinholes.
    let mitre = pixel / 128.0 - signs.y * number(end.w) * reach;
    let offset = signs * vec2f(select(reach, mitre, mitred), reach);
    let point = vector(end) + vector(record.a) * offset.x + vector(record.d) * offset.y;
    return Corner(
        project(point),
        point,
        1.0,
        vec4f((offset + vec2f(select(0.0, span, at_end), 0.0)) / radius, 0.0, 1.0),
        vec4f(span / radius, 0.0, 0.0, 0.0),
        vec3f(0.0, ROUND, 0.0),
    );
}
