// Every field and constant that callout 0.2 added, and what each of its settings changes.
//
//     values INPUTS_FOLDER REPORT.xlsx HOUSING.stp
//
// The pin and the gauge are cylinders of 16 by 40: the wall #38, the underside #43, the top #48.

#include <callout.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                       \
    do {                                                                                       \
        if (!(condition)) {                                                                    \
            fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, callout_last_error()); \
            exit(1);                                                                           \
        }                                                                                      \
    } while (0)
#define OK(call) CHECK((call) == CALLOUT_STATUS_OK)
#define SAME(a, b) CHECK(!strcmp(a, b))
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-6)
#define SIDE 200

static const char *inputs;
static CalloutOptions *options;
static CalloutRenderer *renderer;
static uint8_t loaded[1 << 18], pixels[SIDE][SIDE][4];

static CalloutVector vector(double x, double y, double z) {
    CalloutVector made;
    made.x = x, made.y = y, made.z = z;
    return made;
}

static const char *input(const char *name) {
    static char path[4096];
    snprintf(path, sizeof path, "%s/%s", inputs, name);
    return path;
}

static size_t load(const char *path) {
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t length = fread(loaded, 1, sizeof loaded - 1, file);
    fclose(file);
    loaded[length] = 0;
    return length;
}

static CalloutDocument *open_input(const char *name) {
    CalloutDocument *document;
    OK(callout_document_open(input(name), options, &document));
    return document;
}

// Whether a file has some bytes. It is freed.
static bool holds(CalloutFile *file, const char *wanted) {
    const uint8_t *bytes;
    size_t length, at = 0, size = strlen(wanted);
    OK(callout_file_bytes(file, &bytes));
    OK(callout_file_length(file, &length));
    while (at + size <= length && memcmp(bytes + at, wanted, size)) at++;
    callout_file_free(file);
    return at + size <= length;
}

// The sum of the darkness of a scene's pixels, where a black one counts 1. The scene is freed.
static double ink(CalloutScene *scene) {
    double sum = 0;
    OK(callout_render(renderer, scene, SIDE, SIDE, &pixels[0][0][0], SIDE * 4, sizeof pixels));
    callout_scene_free(scene);
    for (int at = 0; at < SIDE * SIDE; at++) sum += 1 - pixels[at / SIDE][at % SIDE][1] / 255.0;
    return sum;
}

// The mean height of the vertices of an annotation, or NaN if it is not drawn.
static double mean_y(const CalloutScene *scene, uint64_t annotation) {
    CalloutMeshes *meshes;
    const CalloutMesh *mesh;
    size_t count, vertices = 0;
    double sum = 0;
    OK(callout_meshes_new(scene, 10, &meshes));
    OK(callout_meshes_count(meshes, &count));
    for (size_t i = 0; i < count; i++) {
        OK(callout_meshes_get(meshes, i, &mesh));
        if (mesh->annotation != annotation) continue;
        for (size_t at = 0; at < mesh->vertex_count; at++, vertices++)
            sum += mesh->origin[1] + mesh->positions[3 * at + 1];
    }
    callout_meshes_free(meshes);
    return vertices ? sum / vertices : NAN;
}

static void constants(void) {
    const uint32_t numbers[][4] = {
        {CALLOUT_PART_WIRE, CALLOUT_PART_SHADED, CALLOUT_PART_HIDDEN_LINE, CALLOUT_PART_DASHED},
        {CALLOUT_TEXT_RIGHT, CALLOUT_TEXT_LEFT, CALLOUT_TEXT_UP, CALLOUT_TEXT_DOWN},
        {CALLOUT_ALIGN_START, CALLOUT_ALIGN_CENTRE, CALLOUT_ALIGN_END, 3},
        {CALLOUT_REPORT_PDF, CALLOUT_REPORT_XLSX, CALLOUT_REPORT_CSV, 3},
        {CALLOUT_PRESET_0_1, CALLOUT_PRESET_0_2, 2, 3},
    };
    for (uint32_t at = 0; at < 20; at++) CHECK(numbers[at / 4][at % 4] == at % 4);
    CHECK(CALLOUT_STATUS_CANCELLED == 8);
    // The host allocates these, so they cannot grow.
    CHECK(sizeof(CalloutVector) == 24);
    CHECK(sizeof(CalloutFacePick) == offsetof(CalloutFacePick, radius) + sizeof(double));
}

static void presets(void) {
    // Options begin with the views of 0.1.
    const uint32_t chosen[] = {CALLOUT_PRESET_0_1, CALLOUT_PRESET_0_1, CALLOUT_PRESET_0_2};
    for (int at = 0; at < 3; at++) {
        const CalloutView *view;
        size_t count, first;
        if (at) OK(callout_options_set_preset(options, chosen[at]));
        CalloutDocument *gauge = open_input("plain/gauge.stp");
        OK(callout_document_view_count(gauge, &count));
        OK(callout_document_default_view(gauge, &first));
        OK(callout_document_view(gauge, first, &view));
        CHECK(count == (at == 2 ? 4 : 1));
        SAME(view->kind, at == 2 ? "semantic" : "model");
        SAME(view->file, "");
        callout_document_free(gauge);
    }
}

static const uint8_t *refuse(void *context, const char *path, size_t *length) {
    (void)context, (void)path, (void)length;
    return NULL;
}

static void components(void) {
    const CalloutDiagnostic *problem;
    const CalloutAnnotation *annotation;
    const CalloutView *view;
    const CalloutBody *body;
    CalloutScene *scene;
    CalloutBodies *bodies;
    CalloutOptions *own;
    CalloutDocument *stand = open_input("split/stand.stp");
    OK(callout_document_diagnostic(stand, 0, &problem));
    SAME(problem->code, "missing-file");
    SAME(problem->file, "");
    CHECK(problem->id == 33 && problem->id_in_file == 33 && problem->line == 43);
    callout_document_free(stand);

    OK(callout_options_set_external_files(options, true));
    stand = open_input("split/stand.stp");
    OK(callout_document_view(stand, 2, &view));
    SAME(view->file, "post.stp");
    OK(callout_document_annotation(stand, 0, &annotation));
    SAME(annotation->file, "base.stp");
    CHECK(annotation->id == 1000000080 && annotation->id_in_file == 80);

    OK(callout_scene_new_part(stand, NULL, &scene));
    OK(callout_bodies_new(scene, &bodies));
    OK(callout_bodies_get(bodies, 2, &body));
    SAME(body->name, "post");
    CHECK(body->product == 2000000005 && body->placement[0] == 1 && body->placement[15] == 1);
    CHECK(body->face_count == 3 && body->face_ids[2] == 2000000048 && body->face_starts[0] == 0);
    CHECK(body->face_rgba[2] == 0xd9ad4dff && body->face_starts[3] == body->index_count);
    uint32_t corner = body->indices[body->face_starts[2]];
    CHECK(corner < body->vertex_count);
    CHECK(body->positions[3 * corner + 2] == 40 && body->normals[3 * corner + 2] == 1);
    callout_bodies_free(bodies);
    callout_scene_free(scene);
    callout_document_free(stand);

    // A resolver takes the place of the folder.
    CalloutResolver resolver = refuse;
    OK(callout_options_new(false, &own));
    OK(callout_options_set_external_files(own, true));
    OK(callout_options_set_resolver(own, resolver, NULL));
    OK(callout_document_open(input("split/stand.stp"), own, &stand));
    OK(callout_document_diagnostic(stand, 0, &problem));
    SAME(problem->code, "missing-file");
    CHECK(callout_options_add_font_folder(own, input("absent")) == CALLOUT_STATUS_IO);
    callout_document_free(stand);
    callout_options_free(own);
}

static void characteristics(const char *report, const char *housing_path) {
    const CalloutCharacteristic *it;
    CalloutFile *file;
    CalloutDiagnostics *flags;
    const CalloutDiagnostic *flag;
    CalloutDocument *housing, *gauge = open_input("plain/gauge.stp");
    size_t count;
    OK(callout_document_characteristic_count(gauge, &count));
    CHECK(count == 6);
    OK(callout_document_characteristic(gauge, 1, &it));
    SAME(it->kind, "tolerance");
    SAME(it->type_name, "perpendicularity");
    SAME(it->datums, "A");
    CHECK(isnan(it->nominal) && it->lower == 0 && it->upper == 0.05 && isnan(it->modelled));
    OK(callout_document_characteristic(gauge, 3, &it));
    SAME(it->text, "datum A");
    SAME(it->unit, "");
    CHECK(it->id == 70 && it->number == 0);
    OK(callout_document_characteristic(gauge, 4, &it));
    SAME(it->text, "40 +0.2/-0.1");
    SAME(it->file, "");
    CHECK(it->number == 4 && it->count == 1 && it->annotation_count == 0);
    CHECK(it->geometry_count == 2 && it->geometry[0] == 43 && it->geometry[1] == 48);
    OK(callout_document_inspect(gauge, CALLOUT_REPORT_PDF, NULL, 0, &file));
    CHECK(holds(file, "%PDF-"));
    OK(callout_document_inspect(gauge, CALLOUT_REPORT_XLSX, NULL, 0, &file));
    CHECK(holds(file, "xl/workbook.xml"));
    callout_document_free(gauge);

    // Afresh, this diameter has the number 2.
    OK(callout_document_open(housing_path, options, &housing));
    size_t length = load(report);
    OK(callout_document_inspect(housing, CALLOUT_REPORT_CSV, loaded, length, &file));
    OK(callout_file_diagnostics(file, &flags));
    OK(callout_diagnostics_get(flags, 0, &flag));
    SAME(flag->code, "out-of-tolerance");
    CHECK(flag->id == 457 && holds(file, "\n1,1,\"View 2 (2 Front)\",,\"\xe2\x8c\x80" "50 g6"));
    callout_diagnostics_free(flags);
    callout_document_free(housing);
}

static void changes(void) {
    CalloutDocument *after, *before = open_input("plain/pin.stp");
    CalloutDiff *diff;
    const CalloutChange *change;
    size_t count, length = load(input("plain/pin.stp"));
    memcpy(strstr((char *)loaded, "DEBURR"), "DEBARR", 6);
    memcpy(strstr((char *)loaded, "(0.,0.,40.)"), "(0.,0.,42.)", 11);
    memcpy(strstr((char *)loaded, "(8.,0.,40.)"), "(8.,0.,42.)", 11);
    OK(callout_document_read(loaded, length, options, &after));
    for (size_t part = 0; part < 2; part++) {
        OK(callout_diff_new(before, after, part, &diff));
        OK(callout_diff_count(diff, &count));
        OK(callout_diff_get(diff, count - 1, &change));
        CHECK(count == 1 + part && change->old_id == 100 && change->new_id == 100);
        SAME(change->kinds, "reworded");
        callout_diff_free(diff);
    }
    callout_document_free(before);
    callout_document_free(after);
}

static void scenes(void) {
    const size_t top = 1, model = 3;
    CalloutDocument *pin = open_input("plain/pin.stp");
    CalloutSceneOptions *own;
    CalloutScene *scene;
    CalloutBodies *bodies;
    CalloutFile *file;
    size_t count, lengths[2];
    OK(callout_scene_options_new(&own));

    // OIL lies upside down, and turning it moves the foot of its L.
    OK(callout_scene_new_with(pin, top, NULL, &scene));
    double turned = mean_y(scene, 120);
    callout_scene_free(scene);
    OK(callout_scene_options_set_readable_text(own, false));
    OK(callout_scene_new_with(pin, top, own, &scene));
    CHECK(fabs(mean_y(scene, 120) - turned) > 0.01);
    OK(callout_scene_turn_texts(scene, SIDE, SIDE));
    CHECK(fabs(mean_y(scene, 120) - turned) < 0.001);
    callout_scene_free(scene);

    for (int is_on = 0; is_on < 2; is_on++) {
        OK(callout_scene_options_set_show_hidden(own, is_on));
        OK(callout_scene_options_set_part(own, is_on));
        OK(callout_scene_new_with(pin, model, own, &scene));
        OK(callout_bodies_new(scene, &bodies));
        OK(callout_bodies_count(bodies, &count));
        CHECK(is_on ? count == 1 && mean_y(scene, 140) < 0 : count == 0 && isnan(mean_y(scene, 140)));
        callout_bodies_free(bodies);
        callout_scene_free(scene);

        OK(callout_scene_options_set_tolerance(own, is_on ? 0 : 0.001));
        OK(callout_scene_new_part(pin, own, &scene));
        OK(callout_scene_to_stl(scene, &file));
        OK(callout_file_length(file, &lengths[is_on]));
        callout_file_free(file);
        callout_scene_free(scene);
    }
    CHECK(lengths[0] > 2 * lengths[1]);

    double inks[4];
    OK(callout_scene_options_set_annotations(own, false));
    OK(callout_scene_options_set_look(own, vector(1, -1, 1)));
    for (uint32_t style = 0; style < 4; style++) {
        OK(callout_scene_options_set_part_style(own, style));
        OK(callout_scene_new_with(pin, model, own, &scene));
        CHECK(isnan(mean_y(scene, 100)));
        inks[style] = ink(scene);
    }
    CHECK(0 < inks[CALLOUT_PART_WIRE] && inks[CALLOUT_PART_WIRE] < inks[CALLOUT_PART_HIDDEN_LINE]);
    CHECK(inks[CALLOUT_PART_HIDDEN_LINE] < inks[CALLOUT_PART_DASHED]);
    CHECK(inks[CALLOUT_PART_DASHED] * 3 < inks[CALLOUT_PART_SHADED]);

    // The bytes after the pick show a library that writes a longer one.
    struct {
        CalloutFacePick pick;
        uint64_t after[4];
    } room = {.after = {1, 2, 3, 4}};
    OK(callout_scene_options_set_part_style(own, CALLOUT_PART_SHADED));
    OK(callout_scene_options_set_look(own, vector(0, -1, 0)));
    OK(callout_scene_new_with(pin, model, own, &scene));
    OK(callout_scene_pick_face(scene, SIDE, SIDE, SIDE / 2, SIDE / 2, &room.pick));
    CHECK(room.pick.id == 38 && room.pick.body == 0 && room.pick.radius == 8);
    CHECK(fabs(room.pick.point.y + 8) < 0.1 && room.pick.normal.y < -0.99);
    NEAR(room.pick.point.z, 20);
    for (uint64_t at = 0; at < 4; at++) CHECK(room.after[at] == at + 1);
    callout_scene_free(scene);
    callout_scene_options_free(own);
    callout_document_free(pin);
}

static void lettering(void) {
    CalloutDraughter *draughter, *plain;
    CalloutTextStyle *style;
    CalloutRect room, other;
    OK(callout_draughter_new(options, &draughter));
    OK(callout_draughter_new(NULL, &plain));
    OK(callout_text_style_new("DejaVu Sans", 6, &style));
    OK(callout_draughter_measure(draughter, "AVAVAVA", style, &room));
    OK(callout_draughter_measure(plain, "AVAVAVA", style, &other));
    CHECK(room.x0 == 0 && room.x1 < other.x1 - 2);

    OK(callout_text_style_set_layout(style, CALLOUT_ALIGN_CENTRE, CALLOUT_TEXT_RIGHT, 0));
    OK(callout_text_style_set_letters(style, 0, 2));
    OK(callout_draughter_measure(draughter, "AVAVAVA", style, &other));
    NEAR(other.x0, -room.x1);
    NEAR(other.x1, room.x1);
    OK(callout_text_style_set_layout(style, CALLOUT_ALIGN_START, CALLOUT_TEXT_LEFT, 0));
    OK(callout_draughter_measure(draughter, "AVAVAVA", style, &other));
    CHECK(other.x0 < -30);
    OK(callout_text_style_set_layout(style, CALLOUT_ALIGN_START, CALLOUT_TEXT_UP, 0));
    OK(callout_draughter_measure(draughter, "AVAVAVA", style, &other));
    CHECK(other.y1 > 30);
    OK(callout_text_style_set_layout(style, CALLOUT_ALIGN_START, CALLOUT_TEXT_DOWN, 0));
    OK(callout_draughter_measure(draughter, "AVAVAVA", style, &other));
    CHECK(other.y0 < -30);
    callout_text_style_free(style);
    callout_draughter_free(draughter);
    callout_draughter_free(plain);
}

int main(int count, char **words) {
    CHECK(count == 4);
    inputs = words[1];
    OK(callout_options_new(false, &options));
    OK(callout_renderer_new_with(CALLOUT_BACKEND_CPU, NULL, &renderer));
    constants();
    presets();
    components();
    characteristics(words[2], words[3]);
    changes();
    scenes();
    lettering();
    callout_renderer_free(renderer);
    callout_options_free(options);
    return 0;
}
