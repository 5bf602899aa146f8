// Calls every function rightly and wrongly. It is compiled as C and as C++: contract NOTE.stp

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "callout.h"

#define OK(call) assert((call) == CALLOUT_STATUS_OK)
#define FAILS(call, status, words) \
    assert((call) == CALLOUT_STATUS_##status && strstr(callout_last_error(), words))

// Two pixels for a millimetre of the sheet, and a gap after each row.
enum { WIDTH = 200, HEIGHT = 100, STRIDE = WIDTH * 4 + 3 };
static uint8_t pixels[HEIGHT * STRIDE];
static uint8_t bytes[8192];

static CalloutDocument *read_note(const char *path) {
    FILE *file = fopen(path, "rb");
    size_t length = fread(bytes, 1, sizeof bytes, file);
    fclose(file);

    CalloutOptions *options;
    CalloutDocument *document;
    OK(callout_options_new(false, &options));
    FAILS(callout_options_set_encoding(options, "klingon"), ARGUMENT, "klingon");
    FAILS(callout_document_read(bytes, length, options, &document), ARGUMENT, "klingon");
    OK(callout_options_set_encoding(options, "windows-1252"));
    FAILS(callout_options_set_encoding(options, "\xff"), ARGUMENT, "UTF-8");
    FAILS(callout_options_set_symbols(options, "no such folder"), ARGUMENT, "no such folder");
    OK(callout_options_add_font(options, "ISO 3098", bytes, 10));

    FAILS(callout_document_open("no such file", NULL, &document), IO, "");
    FAILS(callout_document_open(NULL, NULL, &document), NULL, "path");
    FAILS(callout_document_open(path, NULL, NULL), NULL, "out");
    FAILS(callout_document_read((const uint8_t *)"%PDF-1.4", 8, NULL, &document), NOT_STEP, "PDF");
    FAILS(callout_document_read(bytes, SIZE_MAX, NULL, &document), ARGUMENT, "bytes");
    assert(document == NULL);
    OK(callout_document_read(bytes, length, options, &document));
    callout_options_free(options);
    return document;
}

static void lists(const CalloutDocument *document) {
    size_t count;
    const CalloutView *view;
    const CalloutAnnotation *annotation;
    const CalloutDiagnostic *problem;
    const char *json;
    FAILS(callout_document_view_count(NULL, &count), NULL, "document");
    FAILS(callout_document_view(document, 1, &view), ARGUMENT, "index 1");
    OK(callout_document_view(document, 0, &view));
    assert(view->id == 7 && !strcmp(view->kind, "sheet"));
    OK(callout_document_annotation(document, 0, &annotation));
    assert(annotation->id == 19 && annotation->drawn && !annotation->skipped);
    OK(callout_document_diagnostic_count(document, &count));
    assert(count > 0);
    OK(callout_document_diagnostic(document, 0, &problem));
    assert(!strcmp(problem->code, "font-damaged") && !strcmp(problem->severity, "warning"));
    OK(callout_document_json(document, &json));
    assert(strstr(json, "\"texts\":[\"DRILL 36\"]"));
}

static uint64_t picked(const CalloutScene *scene, double x, double y) {
    CalloutPick pick;
    OK(callout_scene_pick(scene, WIDTH, HEIGHT, x, y, 2, &pick));
    return pick.id;
}

static void frames(CalloutScene *scene) {
    CalloutRect bounds, left = {0, 0, 50, 25}, empty = {0, 0, 0, NAN};
    OK(callout_scene_bounds(scene, &bounds));
    assert(bounds.x0 == 0 && bounds.y0 == 0 && bounds.x1 == 100 && bounds.y1 == 50);
    assert(picked(scene, 70, 30) == 25 && picked(scene, 190, 5) == CALLOUT_NO_ID);

    FAILS(callout_scene_set_window(scene, empty), ARGUMENT, "window");
    OK(callout_scene_set_window(scene, left));
    assert(picked(scene, 100, 60) == 39);
    OK(callout_scene_show_layer(scene, "hidden", false));
    assert(picked(scene, 100, 60) == CALLOUT_NO_ID);
    OK(callout_scene_show_layer(scene, "hidden", true));

    double upside_down[16] = {0.02, 0, 0, 0, 0, -0.04, 0, 0, 0, 0, 0, 0, -1, 1, 0.5, 1};
    FAILS(callout_scene_set_camera(scene, upside_down, 0), ARGUMENT, "scale");
    OK(callout_scene_set_camera(scene, upside_down, 2));
    assert(picked(scene, 70, 70) == 25);
    OK(callout_scene_set_window(scene, bounds));
}

static void renders(CalloutScene *scene) {
    CalloutRenderer *renderer;
    FAILS(callout_renderer_new(9, &renderer), ARGUMENT, "backend");
    OK(callout_renderer_new(CALLOUT_BACKEND_CPU, &renderer));
    size_t length = sizeof pixels;
    FAILS(callout_render(renderer, scene, WIDTH, HEIGHT, pixels, STRIDE, length - 4), ARGUMENT, "fit");
    FAILS(callout_render(renderer, scene, WIDTH, HEIGHT, pixels, 4, length), ARGUMENT, "stride");
    FAILS(callout_render(renderer, scene, WIDTH, HEIGHT, pixels, SIZE_MAX, length), ARGUMENT, "fit");
    FAILS(callout_render(renderer, scene, 0, HEIGHT, pixels, STRIDE, length), ARGUMENT, "width");
    FAILS(callout_render(renderer, scene, WIDTH, HEIGHT, NULL, STRIDE, length), NULL, "pixels");
    FAILS(callout_render(NULL, scene, WIDTH, HEIGHT, pixels, STRIDE, length), NULL, "renderer");

    OK(callout_scene_set_background(scene, 0x102030ff));
    OK(callout_render(renderer, scene, WIDTH, HEIGHT, pixels, STRIDE, length - 3));
    assert(!memcmp(pixels + 2 * STRIDE - 7, "\x10\x20\x30\xff\0\0\0\x10", 8));
    callout_renderer_free(renderer);
}

static void tessellates(const CalloutScene *scene) {
    CalloutMeshes *meshes;
    size_t count;
    FAILS(callout_meshes_new(scene, NAN, &meshes), ARGUMENT, "scale");
    OK(callout_meshes_new(scene, 20, &meshes));
    OK(callout_meshes_count(meshes, &count));
    double arrow = 0;
    for (size_t i = 0; i < count; i++) {
        const CalloutMesh *mesh;
        OK(callout_meshes_get(meshes, i, &mesh));
        assert(mesh->rgba == (mesh->id == 39 ? 0xff0000ffu : 0x000000ffu));
        for (size_t k = 0; k < mesh->index_count && mesh->id == 34; k += 3) {
            const float *a = mesh->positions + 3 * mesh->indices[k];
            const float *b = mesh->positions + 3 * mesh->indices[k + 1];
            const float *c = mesh->positions + 3 * mesh->indices[k + 2];
            arrow += fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
        }
    }
    // 3 mm long and 1 mm wide.
    assert(fabs(arrow - 1.5) < 0.01);
    callout_meshes_free(meshes);
}

int main(int argc, char **argv) {
    assert(argc == 2 && !*callout_last_error() && *callout_version());
    CalloutDocument *document = read_note(argv[1]);
    lists(document);

    CalloutScene *scene;
    size_t count;
    const CalloutDiagnostic *problem;
    FAILS(callout_scene_new(document, 5, true, &scene), ARGUMENT, "index 5");
    OK(callout_scene_new(document, 0, true, &scene));
    callout_document_free(document);
    OK(callout_scene_diagnostic_count(scene, &count));
    FAILS(callout_scene_diagnostic(scene, count, &problem), ARGUMENT, "index");
    frames(scene);
    tessellates(scene);
    renders(scene);
    callout_scene_free(scene);
    callout_scene_free(NULL);
    return 0;
}
