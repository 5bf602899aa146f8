#include "annotations.h"

#include <iostream>
#include <stdexcept>

namespace {

const std::uint32_t selection_colour = 0xff7800ff;

void check(CalloutStatus status) {
    if (status != CALLOUT_STATUS_OK) throw std::runtime_error(callout_last_error());
}

// Calls a function whose last parameter is its result.
template <typename T, typename Function, typename... Arguments>
T result(Function function, Arguments... arguments) {
    T value{};
    check(function(arguments..., &value));
    return value;
}

}  // namespace

Annotations::Annotations(const char* path) {
    const Handle<CalloutOptions> options(result<CalloutOptions*>(callout_options_new, true),
                                         callout_options_free);
    check(callout_options_set_preset(options.get(), CALLOUT_PRESET_0_3));
    document_.reset(result<CalloutDocument*>(callout_document_open, path, options.get()));
    const auto view = result<size_t>(callout_document_default_view, document_.get());
    scene_.reset(result<CalloutScene*>(callout_scene_new, document_.get(), view, false));
    // With no paper, a text's blanking does not paint over the solid.
    check(callout_scene_set_background(scene_.get(), 0));

    const auto problems = result<size_t>(callout_scene_diagnostic_count, scene_.get());
    for (size_t i = 0; i < problems; i++) {
        const auto found = result<const CalloutDiagnostic*>(callout_scene_diagnostic, scene_.get(), i);
        std::cerr << path << ':' << found->line << ": " << found->severity << ' ' << found->code << '\n';
    }
}

void Annotations::follow(const Camera& camera) {
    check(callout_scene_set_camera(scene_.get(), camera.matrix().data(), camera.pixels_per_mm()));
    check(callout_scene_turn_texts(scene_.get(), camera.width, camera.height));
    const Vector eye = camera.to_eye();
    const Handle<CalloutMeshes> meshes(
        result<CalloutMeshes*>(callout_meshes_new_facing, scene_.get(),
                               CalloutVector{eye[0], eye[1], eye[2]}, camera.pixels_per_mm()),
        callout_meshes_free);

    vertices_.clear();
    const auto count = result<size_t>(callout_meshes_count, meshes.get());
    for (size_t i = 0; i < count; i++) {
        const auto mesh = result<const CalloutMesh*>(callout_meshes_get, meshes.get(), i);
        const bool is_ink = (mesh->rgba & 0xff) != 0;
        const bool is_selected = is_ink && selected_ != CALLOUT_NO_ID && mesh->annotation == selected_;
        for (size_t corner = 0; corner < mesh->index_count; corner++) {
            Vertex vertex{{}, is_selected ? selection_colour : mesh->rgba};
            const float* position = mesh->positions + 3 * mesh->indices[corner];
            for (int axis = 0; axis < 3; axis++) {
                vertex.position[axis] = static_cast<float>(mesh->origin[axis] + position[axis]);
            }
            vertices_.push_back(vertex);
        }
    }
}

std::string Annotations::select(const Camera& camera, double x, double y) {
    follow(camera);
    selected_ = result<CalloutPick>(callout_scene_pick, scene_.get(), camera.width, camera.height,
                                    x, y, 5.0).annotation;
    const auto count = result<size_t>(callout_document_annotation_count, document_.get());
    for (size_t i = 0; i < count; i++) {
        const auto it = result<const CalloutAnnotation*>(callout_document_annotation, document_.get(), i);
        if (it->id == selected_) return '#' + std::to_string(it->id) + ' ' + (*it->meaning ? it->meaning : it->text);
    }
    return "nothing";
}
