@group(0) @binding(0) var<uniform> camera: mat4x4f;

struct Corner {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
}

@vertex
fn vertex(@location(0) point: vec3f) -> Corner {
    return Corner(camera * vec4f(point, 1.0), point);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(corner.point), dpdx(corner.point)));
    let light = 0.6 + 0.4 * dot(normal, normalize(vec3f(-0.5, -0.4, 0.8)));
    return vec4f(vec3f(0.72, 0.62, 0.42) * light, 1.0);
}
