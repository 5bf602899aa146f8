#include "triangles.h"

#include <cstddef>
#include <stdexcept>

namespace {

const char* const vertex_shader = R"(#version 330 core
uniform mat4 to_clip;
layout(location = 0) in vec3 position;
layout(location = 1) in uint rgba;
out vec3 point;
flat out vec4 colour;
void main() {
    point = position;
    colour = vec4((uvec4(rgba) >> uvec4(24, 16, 8, 0)) & 255u) / 255.0;
    gl_Position = to_clip * vec4(position, 1.0);
    gl_Position.z = 2.0 * gl_Position.z - gl_Position.w;
})";

const char* const fragment_shader = R"(#version 330 core
uniform vec3 to_eye;
uniform bool is_lit;
in vec3 point;
flat in vec4 colour;
out vec4 result;
void main() {
    float facing = abs(dot(normalize(cross(dFdx(point), dFdy(point))), to_eye));
    result = vec4(colour.rgb * (is_lit ? 0.65 + 0.35 * facing : 1.0), colour.a);
})";

void attach(GLuint program, GLenum stage, const char* source) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

}  // namespace

Triangles::Triangles() : program_(glCreateProgram()) {
    attach(program_, GL_VERTEX_SHADER, vertex_shader);
    attach(program_, GL_FRAGMENT_SHADER, fragment_shader);
    glLinkProgram(program_);
    GLint linked = 0;
    glGetProgramiv(program_, GL_LINK_STATUS, &linked);
    if (!linked) throw std::runtime_error("the shaders do not link");

    GLuint array = 0, buffer = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex), nullptr);
    glVertexAttribIPointer(1, 1, GL_UNSIGNED_INT, sizeof(Vertex),
                           reinterpret_cast<void*>(offsetof(Vertex, rgba)));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
}

void Triangles::draw(const std::vector<Vertex>& vertices, const Camera& camera,
                     Surface surface) const {
    const Matrix matrix = camera.matrix();
    const std::vector<float> to_clip(matrix.begin(), matrix.end());
    const Vector eye = camera.to_eye();
    const bool is_solid = surface == Surface::solid;
    glUseProgram(program_);
    glUniformMatrix4fv(glGetUniformLocation(program_, "to_clip"), 1, GL_FALSE, to_clip.data());
    glUniform3f(glGetUniformLocation(program_, "to_eye"), eye[0], eye[1], eye[2]);
    glUniform1i(glGetUniformLocation(program_, "is_lit"), is_solid);

    glEnable(GL_DEPTH_TEST);
    glDepthMask(is_solid);
    // Solids are pushed back a little, so that ink which lies on a face is in front of it.
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(is_solid ? 2 : 0, is_solid ? 2 : 0);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glBufferData(GL_ARRAY_BUFFER, vertices.size() * sizeof(Vertex), vertices.data(), GL_STREAM_DRAW);
    glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices.size()));
    glDepthMask(GL_TRUE);
}
