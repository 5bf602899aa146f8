// The host's whole renderer: coloured triangles, tested against its depth buffer.
#pragma once

#include <epoxy/gl.h>

#include <cstdint>
#include <vector>

#include "camera.h"

struct Vertex {
    float position[3];
    // 0xRRGGBBAA.
    std::uint32_t rgba;
};

enum class Surface {
    // Lit, and written to the depth buffer.
    solid,
    // Flat, hidden by solids, and otherwise in paint order.
    ink,
};

class Triangles {
public:
    // Needs a current context, which frees its objects.
    Triangles();
    void draw(const std::vector<Vertex>& vertices, const Camera& camera, Surface surface) const;

private:
    GLuint program_ = 0;
};
