
// One chord of a curve, widened on the screen and cut by one dash of its pattern.
//
// b to c is the chord, with the length along the curve in the spare words. a and d are the points
// before and after it.

// Neighbours share a mitre, so that no pixel is painted twice. Past this cosine of a turn they
// overlap with round ends instead.
const SHARPEST_MITRE = -0.95;
// Inside a corner, the dash of one chord may lie over the gap of the other.
const SHARPEST_DASHED_MITRE = 0.5;

fn line_corner(record: Record, style: Style, corner: u32) -> Corner {
    let at_end = corner >= 2u;
    let side = f32(corner & 1u) * 2.0 - 1.0;
    let first = project(vector(record.b));
    let last = project(vector(record.c));
    let start = first.xy / first.w;
    let chord = last.xy / last.w - start;
    let span = length(chord);
    let along = direction(chord);

    let radius = max(line_width(style), 1e-3) / 2.0;
    let reach = radius + 0.5;
    let mm_per_pixel = (number(record.c.w) - number(record.b.w)) / max(span, 1e-6);
    let dashed = style.period > FINEST_PATTERN * mm_per_pixel && style.period > 0.0;

    let own = select(first, last, at_end);
    let point = own.xy / own.w;
    let outwards = select(-1.0, 1.0, at_end);
    let neighbour = project(vector(select(record.a, record.d, at_end)));
    let onward = (neighbour.xy / neighbour.w - point) * outwards;
    let turned = direction(onward);
    let cosine = dot(along, turned);
    let mitre = perp(along + turned) / max(1.0 + cosine, 0.01);
    // A mitre that cuts deeper than a chord is long would leave a notch in a wide curve.
    let cut = abs(dot(mitre, along)) * radius;
    let joined = (record.head.x & select(JOINS_BEFORE, JOINS_AFTER, at_end)) != 0u;
    let dotted = dashed && style.dash == 0.0;
    let sharpest = select(SHARPEST_MITRE, SHARPEST_DASHED_MITRE, dashed);
    let mitred = joined && !dotted && cosine > sharpest
        && cut <= min(span, length(onward)) + 0.5;
    let flat_end = dashed && !joined && !dotted;
    let cap = perp(along) * side + along * outwards * select(1.0, 0.5 / reach, flat_end);
    let offset = select(cap, mitre * side, mitred) * reach;

    let past = dot(offset, along);
    let distance = number(select(record.b.w, record.c.w, at_end)) + past * mm_per_pixel;
    let place = vec2f(select(0.0, span, at_end) + past, dot(offset, perp(along))) / radius;
    // With w = 1 the width is even on the screen; only the dashes recede in perspective.
    return Corner(
        vec4f(point + offset, own.z / own.w, 1.0),
        vector(select(record.b, record.c, at_end)),
        select(style.tone, 1.0, dashed),
        vec4f(place, vec2f(distance, 1.0) / own.w),
        vec4f(span / radius, select(0.0, style.period, dashed), style.dash, f32(record.head.x & (JOINS_BEFORE | JOINS_AFTER))),
        vec3f(max(mm_per_pixel, 1e-9), radius, 0.0),
    );
}

// The length of dash between the start of a curve and a distance along it.
fn inked(distance: f32, period: f32, dash: f32) -> f32 {
    let repeats = floor(distance / period);
    return repeats * dash + min(distance - repeats * period, dash);
}

// The way from the nearest point of a chord, never quite zero.
fn off_chord(place: vec2f, span: f32) -> vec2f {
    return vec2f(place.x - clamp(place.x, 0.0, span), abs(place.y) + 1e-6);
}

// A soft edge adds a twelfth of pi square pixels to a disc. Shortening the ends takes it back.
fn trimmed(away: vec2f, radius: f32) -> vec2f {
    return vec2f(away.x * (1.0 + 1.0 / (12.0 * max(radius * radius, 0.25))), away.y);
}

// At so many radii from the centre of a pen, whose radius is in pixels.
fn pen_coverage(radii: f32, radius: f32) -> f32 {
    return clamp((1.0 - radii) * radius + 0.5, 0.0, min(1.0, 2.0 * radius));
}

// `place.xy` is in radii from the start of the chord, and `dx` and `dy` are its derivatives.
fn line_coverage(place: vec4f, figure: vec4f, detail: vec3f, dx: vec2f, dy: vec2f) -> f32 {
    var away = off_chord(place.xy, figure.x);
    var dash_cover = 1.0;
    let period = figure.y;
    if period > 0.0 {
        let dash = figure.z;
        let pixel = detail.x;
        let radius = pixel * detail.y;
        // The length of curve behind and ahead, where it has a flat end that way.
        let ends = ((vec2u(u32(figure.w)) & vec2u(JOINS_BEFORE, JOINS_AFTER)) == vec2u(0u)) & vec2(dash > 0.0);
        let room = select(vec2f(pixel), vec2f(place.x, figure.x - place.x) * radius, ends);
        away.x = select(away.x, 0.0, any(room < vec2f(0.0)));
        // Round a join, the pattern stands still.
        let distance = place.z / place.w - away.x * radius;
        let phase = distance - round(distance / period) * period;
        if dash > 0.0 {
            let half = min(vec2f(pixel / 2.0), room);
            let ink = inked(phase + half.y, period, dash) - inked(phase - half.x, period, dash);
            dash_cover = max(ink, 0.0) / pixel;
        } else {
            // A dot belongs whole to the chord that its centre is on.
            away.x += phase / radius;
            let centre = place.x - away.x;
            dash_cover = f32(abs(centre - clamp(centre, 0.0, figure.x)) * detail.y < 0.05);
        }
    }
    let radii = length(trimmed(away, detail.y));
    let outwards = direction(vec2f(away.x, away.y * select(-1.0, 1.0, place.y >= 0.0)));
    let radius = 1.0 / max(length(vec2f(dot(outwards, dx), dot(outwards, dy))), TINY);
    return pen_coverage(radii, radius) * dash_cover;
}
