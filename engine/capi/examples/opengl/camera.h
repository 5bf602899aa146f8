// The host's own camera, which turns about the model's z axis in parallel projection.
#pragma once

#include <array>
#include <cmath>

using Vector = std::array<double, 3>;
// Column by column.
using Matrix = std::array<double, 16>;

struct Camera {
    double yaw = 0.5, pitch = 0.5;
    Vector centre{0, 0, 35};
    // The millimetres that the height of the picture covers.
    double span = 190;
    int width = 1000, height = 750;

    Vector to_eye() const {
        return {std::sin(yaw) * std::cos(pitch), -std::cos(yaw) * std::cos(pitch), std::sin(pitch)};
    }

    double pixels_per_mm() const { return height / span; }

    // From millimetres to clip space, with depth from 0 to 1 as callout wants it. The vertex shader
    // stretches that to OpenGL's range.
    Matrix matrix() const {
        const Vector eye = to_eye(), right{std::cos(yaw), std::sin(yaw), 0};
        const Vector up{-right[1] * eye[2], right[0] * eye[2], std::cos(pitch)};
        const Vector rows[] = {right, up, eye};
        const double scales[] = {2 * pixels_per_mm() / width, 2 / span, -0.25 / span};
        Matrix matrix{};
        matrix[14] = 0.5;
        matrix[15] = 1;
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                matrix[4 * column + row] = rows[row][column] * scales[row];
                matrix[12 + row] -= matrix[4 * column + row] * centre[column];
            }
        }
        return matrix;
    }
};
