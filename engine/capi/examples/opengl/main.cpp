// A CAD front-end in small: its own solid, camera and depth buffer, with callout's annotations.
// Drag to turn, scroll to zoom, and click to pick. The solid is that of samples/housing-pmi.stp.
//
//     opengl_host FILE
//     opengl_host FILE OUT.pam YAW PITCH X Y    one picture, its matrix, and the pick at a pixel

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <stdexcept>

#include "annotations.h"
// After the loader of OpenGL's functions.
#include <GLFW/glfw3.h>

namespace {

// Rings from the foot of the bore, round the outside, to its top. None of it is callout's.
std::vector<Vertex> housing() {
    struct Ring {
        double radius, z;
        bool is_square;
    };
    const Ring rings[] = {{16, 0, false},  {40, 0, true},   {40, 12, true},  {29, 12, false},
                          {25, 20, false}, {25, 44, false}, {16, 44, false}, {16, 0, false}};
    const int sides = 96;
    const auto corner = [&](const Ring& ring, int side) {
        const double angle = 2 * std::acos(-1.0) * side / sides, x = std::cos(angle), y = std::sin(angle);
        const double radius = ring.radius / (ring.is_square ? std::max(std::abs(x), std::abs(y)) : 1);
        return Vertex{{float(radius * x), float(radius * y), float(ring.z)}, 0xd2d2d2ff};
    };
    std::vector<Vertex> vertices;
    for (size_t i = 1; i < std::size(rings); i++) {
        for (int side = 0; side < sides; side++) {
            const Vertex a = corner(rings[i - 1], side), b = corner(rings[i - 1], side + 1);
            const Vertex c = corner(rings[i], side + 1), d = corner(rings[i], side);
            vertices.insert(vertices.end(), {a, b, c, a, c, d});
        }
    }
    return vertices;
}

struct Host {
    Annotations annotations;
    Triangles triangles{};
    std::vector<Vertex> solid = housing();
    Camera camera{};

    void draw() {
        annotations.follow(camera);
        glViewport(0, 0, camera.width, camera.height);
        glClearColor(1, 1, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        triangles.draw(solid, camera, Surface::solid);
        triangles.draw(annotations.vertices(), camera, Surface::ink);
    }
};

// A hidden window owns no pixels, so a picture is drawn into buffers of its own.
GLuint framebuffer(const Camera& camera, int samples) {
    GLuint frame = 0;
    glGenFramebuffers(1, &frame);
    glBindFramebuffer(GL_FRAMEBUFFER, frame);
    const GLenum layers[][2] = {{GL_RGBA8, GL_COLOR_ATTACHMENT0}, {GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT}};
    for (const auto& [format, attachment] : layers) {
        GLuint buffer = 0;
        glGenRenderbuffers(1, &buffer);
        glBindRenderbuffer(GL_RENDERBUFFER, buffer);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, camera.width, camera.height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
    }
    return frame;
}

void save(Host& host, const char* path) {
    const int width = host.camera.width, height = host.camera.height;
    const GLuint resolved = framebuffer(host.camera, 0);
    framebuffer(host.camera, 4);
    host.draw();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    std::vector<char> pixels(4 * width * height);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());

    std::ofstream file(path, std::ios::binary);
    file << "P7\nWIDTH " << width << "\nHEIGHT " << height
         << "\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n";
    for (int row = height - 1; row >= 0; row--) file.write(&pixels[4 * width * row], 4 * width);
    if (!file.flush()) throw std::runtime_error("the picture cannot be written");
}

void interact(Host& host, GLFWwindow* window) {
    Camera& camera = host.camera;
    glfwSetWindowUserPointer(window, &camera);
    glfwSetScrollCallback(window, [](GLFWwindow* own, double, double steps) {
        static_cast<Camera*>(glfwGetWindowUserPointer(own))->span *= std::pow(0.9, steps);
    });
    glfwSetInputMode(window, GLFW_STICKY_MOUSE_BUTTONS, GLFW_TRUE);
    double last_x = 0, last_y = 0, travel = 0;
    for (bool was_down = false; !glfwWindowShouldClose(window);) {
        int points = 0;
        double x = 0, y = 0;
        glfwGetFramebufferSize(window, &camera.width, &camera.height);
        glfwGetWindowSize(window, &points, nullptr);
        glfwGetCursorPos(window, &x, &y);
        const bool is_down = glfwGetMouseButton(window, GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS;
        if (is_down && was_down) {
            camera.yaw -= (x - last_x) / 150;
            camera.pitch = std::clamp(camera.pitch + (y - last_y) / 150, -1.57, 1.57);
            travel += std::hypot(x - last_x, y - last_y);
        } else if (is_down) {
            travel = 0;
        } else if (was_down && travel < 3) {
            const double density = double(camera.width) / points;
            glfwSetWindowTitle(window, host.annotations.select(camera, x * density, y * density).c_str());
        }
        was_down = is_down;
        last_x = x;
        last_y = y;
        if (camera.width > 0 && camera.height > 0) host.draw();
        glfwSwapBuffers(window);
        is_down ? glfwWaitEventsTimeout(0.02) : glfwWaitEvents();
    }
}

}  // namespace

int main(int count, char** words) try {
    if (count != 2 && count != 7) throw std::runtime_error("give FILE, or FILE OUT.pam YAW PITCH X Y");
    if (!glfwInit()) throw std::runtime_error("there is no display");
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_SAMPLES, 4);
    glfwWindowHint(GLFW_VISIBLE, count == 2);
    GLFWwindow* window = glfwCreateWindow(Camera{}.width, Camera{}.height, "OpenGL host", nullptr, nullptr);
    if (!window) throw std::runtime_error("there is no OpenGL 3.3");
    glfwMakeContextCurrent(window);

    Host host{Annotations(words[1])};
    if (count == 2) {
        interact(host, window);
    } else {
        host.camera.yaw = std::stod(words[3]);
        host.camera.pitch = std::stod(words[4]);
        save(host, words[2]);
        for (const double number : host.camera.matrix()) std::cout << std::setprecision(17) << number << ' ';
        std::cout << '\n' << host.annotations.select(host.camera, std::stod(words[5]), std::stod(words[6])) << '\n';
    }
    glfwTerminate();
} catch (const std::exception& error) {
    std::cerr << "opengl_host: " << error.what() << '\n';
    return 2;
}
