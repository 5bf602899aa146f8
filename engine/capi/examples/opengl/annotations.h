// All that the host asks of callout.
#pragma once

#include <callout.h>

#include <memory>
#include <string>

#include "triangles.h"

class Annotations {
public:
    // Reads the default view of a file, without its part. Throws if it cannot.
    explicit Annotations(const char* path);

    // Call it whenever the camera has moved.
    void follow(const Camera& camera);

    // Selects what is at a pixel, counted from the top left corner, and says what that is.
    std::string select(const Camera& camera, double x, double y);

    // In paint order.
    const std::vector<Vertex>& vertices() const { return vertices_; }

private:
    template <typename T>
    using Handle = std::unique_ptr<T, void (*)(T*)>;

    Handle<CalloutDocument> document_{nullptr, callout_document_free};
    Handle<CalloutScene> scene_{nullptr, callout_scene_free};
    std::uint64_t selected_ = CALLOUT_NO_ID;
    std::vector<Vertex> vertices_;
};
