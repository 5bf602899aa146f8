// The functions for solids, PMI, files and editing, each called as a host would.
//
//     solids NOTE.stp SPLIT_FOLDER SCRATCH_FOLDER
//
// The note is 100 by 50 mm. The folder has stand.stp: a base of 80 across, with two posts of 16.

#include <callout.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                      \
    do {                                                                                      \
        if (!(condition)) {                                                                   \
            fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, callout_last_error()); \
            exit(1);                                                                          \
        }                                                                                     \
    } while (0)
#define OK(call) CHECK((call) == CALLOUT_STATUS_OK)
#define REFUSED(call) CHECK((call) == CALLOUT_STATUS_ARGUMENT)
#define SIDE 40

static const char *folder;
static uint8_t fetched[1 << 16], pixels[SIDE][SIDE][4];
static CalloutRenderer *renderer;

static CalloutVector vector(double x, double y, double z) {
    CalloutVector made = {x, y, z};
    return made;
}

static size_t load(const char *path) {
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t length = fread(fetched, 1, sizeof fetched - 1, file);
    fclose(file);
    fetched[length] = 0;
    return length;
}

static const uint8_t *fetch(void *count, const char *name, size_t *length) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    ++*(int *)count;
    *length = load(path);
    return fetched;
}

static void draw(const CalloutScene *scene) {
    OK(callout_render(renderer, scene, SIDE, SIDE, &pixels[0][0][0], SIDE * 4, sizeof pixels));
}

// Checks that a file has some bytes, frees it, and gives its length.
static size_t holds(CalloutFile *file, const char *wanted) {
    const uint8_t *bytes;
    size_t length, losses, at = 0;
    CalloutDiagnostics *diagnostics;
    OK(callout_file_bytes(file, &bytes));
    OK(callout_file_length(file, &length));
    while (at + strlen(wanted) <= length && memcmp(bytes + at, wanted, strlen(wanted))) at++;
    CHECK(at + strlen(wanted) <= length);
    OK(callout_file_diagnostics(file, &diagnostics));
    OK(callout_diagnostics_count(diagnostics, &losses));
    CHECK(losses == 0);
    callout_diagnostics_free(diagnostics);
    callout_file_free(file);
    return length;
}

static CalloutDocument *open_and_cancel(CalloutOptions *options) {
    CalloutProgress *progress, *next;
    CalloutDocument *first, *refused, *again;
    CalloutScene *scene;
    char path[4096];
    double fraction;
    int fetches = 0;
    size_t count;
    snprintf(path, sizeof path, "%s/stand.stp", folder);
    OK(callout_progress_new(&progress));
    OK(callout_options_set_progress(options, progress));
    OK(callout_options_set_external_files(options, true));
    OK(callout_options_set_resolver(options, fetch, &fetches));
    OK(callout_document_open(path, options, &first));
    OK(callout_progress_fraction(progress, &fraction));
    CHECK(fraction == 1 && fetches == 2);

    OK(callout_progress_cancel(progress));
    CHECK(callout_scene_new(first, 0, true, &scene) == CALLOUT_STATUS_CANCELLED && !scene);
    CHECK(callout_document_annotation_count(first, &count) == CALLOUT_STATUS_CANCELLED);
    CHECK(callout_document_open(path, options, &refused) == CALLOUT_STATUS_CANCELLED);
    OK(callout_progress_new(&next));
    OK(callout_document_restart(first, next, &again));
    callout_document_free(first);
    callout_progress_free(progress);
    callout_progress_free(next);
    return again;
}

static void characteristics(const CalloutDocument *stand) {
    const CalloutCharacteristic *it, *post = NULL;
    CalloutFile *file, *later;
    const uint8_t *bytes;
    size_t count, length;
    OK(callout_document_characteristic_count(stand, &count));
    for (size_t i = 0; i < count; i++) {
        OK(callout_document_characteristic(stand, i, &it));
        CHECK(strcmp(it->kind, "note") || isnan(it->nominal));
        if (it->nominal == 16) post = it;
    }
    CHECK(post && fabs(post->lower - 15.957) < 1e-9 && post->upper == 16 && post->modelled == 16);
    CHECK(!strcmp(post->unit, "mm") && !strcmp(post->file, "post.stp") && post->number > 0);
    CHECK(post->annotation_count == 1 && post->annotations[0] != post->geometry[0]);

    OK(callout_document_inspect(stand, CALLOUT_REPORT_CSV, NULL, 0, &file));
    OK(callout_file_bytes(file, &bytes));
    OK(callout_file_length(file, &length));
    OK(callout_document_inspect(stand, CALLOUT_REPORT_CSV, bytes, length, &later));
    holds(file, "15.957");
    holds(later, "15.957");
    REFUSED(callout_document_inspect(stand, 9, NULL, 0, &file));
}

static void part(const CalloutDocument *stand) {
    CalloutSceneOptions *options;
    CalloutScene *scene;
    CalloutBodies *bodies;
    CalloutFile *file;
    CalloutFacePick pick;
    const CalloutBody *body;
    size_t count, triangles = 0, view;
    OK(callout_scene_options_new(&options));
    OK(callout_scene_options_set_tolerance(options, 0.5));
    OK(callout_scene_options_set_show_hidden(options, false));
    OK(callout_scene_new_part(stand, options, &scene));
    OK(callout_bodies_new(scene, &bodies));
    OK(callout_scene_to_stl(scene, &file));
    callout_scene_free(scene);
    OK(callout_bodies_count(bodies, &count));
    CHECK(count == 3);
    for (size_t i = 0; i < count; i++) {
        OK(callout_bodies_get(bodies, i, &body));
        double x = fabs(body->placement[12]), radius = x == 0 ? 40 : 8;
        CHECK((x == 0 || x == 24) && body->face_starts[body->face_count] == body->index_count);
        CHECK((body->face_rgba[0] & 0xff) == 0xff && body->face_ids[0] != CALLOUT_NO_ID);
        for (size_t corner = 0; corner < body->index_count; corner++) {
            const double *at = body->positions + 3 * body->indices[corner];
            const float *normal = body->normals + 3 * body->indices[corner];
            CHECK(hypot(at[0], at[1]) < radius + 1e-6);
            CHECK(fabs(hypot(hypot(normal[0], normal[1]), normal[2]) - 1) < 1e-4);
        }
        triangles += body->index_count / 3;
    }
    callout_bodies_free(bodies);
    CHECK(holds(file, "") == 84 + 50 * triangles);
    OK(callout_document_to_glb(stand, options, &file));
    size_t with_edges = holds(file, "glTF");
    OK(callout_scene_options_set_gltf_edges(options, false));
    OK(callout_scene_options_set_gltf_background(options, 0x000000ff));
    OK(callout_scene_options_set_gltf_true_colour(options, true));
    OK(callout_document_to_glb(stand, options, &file));
    CHECK(holds(file, "glTF") < with_edges);
    OK(callout_scene_options_set_gltf_lines_as_triangles(options, true));

    // From above, with all beyond x = 30 cut away. A pixel is 2 mm.
    CalloutRect window = {-40, -40, 40, 40};
    OK(callout_scene_options_set_part(options, true));
    OK(callout_scene_options_set_annotations(options, false));
    OK(callout_scene_options_set_readable_text(options, true));
    OK(callout_scene_options_set_exact_lines(options, false));
    OK(callout_scene_options_set_part_style(options, CALLOUT_PART_SHADED));
    REFUSED(callout_scene_options_set_part_style(options, 9));
    OK(callout_scene_options_set_look(options, vector(0, 0, 1)));
    REFUSED(callout_scene_options_set_section(options, vector(0, 0, 0), vector(0, 0, 0)));
    OK(callout_scene_options_set_section(options, vector(30, 0, 0), vector(1, 0, 0)));
    OK(callout_document_default_view(stand, &view));
    OK(callout_scene_new_with(stand, view, options, &scene));
    OK(callout_scene_set_window(scene, window));
    OK(callout_scene_pick_face(scene, SIDE, SIDE, 37, 20, &pick));
    CHECK(pick.id == CALLOUT_NO_ID);
    OK(callout_scene_pick_face(scene, SIDE, SIDE, 8, 20, &pick));
    CHECK(fabs(pick.point.x + 24) < 1e-6 && pick.normal.z > 0.99 && pick.radius == 0);
    OK(callout_scene_tint_face(scene, pick.id, 0xff0000ff));
    draw(scene);
    CHECK(pixels[20][8][0] > 150 && pixels[20][8][1] < 30);
    CalloutFacePick beneath;
    OK(callout_scene_show_body(scene, pick.body, false));
    REFUSED(callout_scene_show_body(scene, 3, false));
    OK(callout_scene_pick_face(scene, SIDE, SIDE, 8, 20, &beneath));
    CHECK(beneath.id != CALLOUT_NO_ID && beneath.point.z < pick.point.z);
    callout_scene_free(scene);
    callout_scene_options_free(options);
}

static void revisions(const char *path) {
    CalloutDocument *before, *after;
    CalloutDiagnostics *broken;
    CalloutDiff *diff;
    CalloutScene *scene;
    CalloutFile *file;
    const CalloutDiagnostic *rule;
    const CalloutChange *change;
    const char *json;
    size_t length = load(path), count, first = 0;
    OK(callout_document_read(fetched, length, NULL, &before));
    memcpy(strstr((char *)fetched, "DRILL 36"), "DRILL 38", 8);
    memcpy(strstr((char *)fetched, "filled arrow"), "felled", 6);
    OK(callout_document_read(fetched, length, NULL, &after));
    OK(callout_document_check(after, &broken));
    OK(callout_diagnostics_get(broken, 0, &rule));
    CHECK(!strcmp(rule->code, "terminator-name") && rule->id == 29);
    callout_diagnostics_free(broken);

    OK(callout_diff_new(before, after, true, &diff));
    OK(callout_diff_count(diff, &count));
    OK(callout_diff_get(diff, 0, &change));
    CHECK(count == 1 && change->new_id == 19 && strstr(change->description, "DRILL 38"));
    OK(callout_diff_json(diff, &json));
    CHECK(strstr(json, "\"changes\""));
    OK(callout_diff_overlay(diff, before, after, 0, NULL, &scene));
    OK(callout_scene_to_svg(scene, &file));
    holds(file, ">DRILL 38</text>");
    const CalloutScene *pages[] = {scene, scene};
    OK(callout_scenes_to_pdf(pages, 2, &file));
    holds(file, "/Count 2");
    OK(callout_document_to_pdf(before, &first, 1, NULL, "A4", "note.stp", &file));
    holds(file, "841.8");
    REFUSED(callout_document_to_pdf(before, &first, 1, NULL, "A9", "note.stp", &file));
    callout_scene_free(scene);
    callout_diff_free(diff);
    callout_document_free(before);
    callout_document_free(after);
}

static void editing(const CalloutOptions *options) {
    CalloutDraughter *draughter;
    CalloutTextStyle *style;
    CalloutPath *square, *ring;
    CalloutItem *block, *note;
    CalloutScene *scene;
    CalloutDiagnostics *problems;
    CalloutMeshes *meshes;
    CalloutPick pick;
    CalloutRect room, window = {0, 0, SIDE, SIDE};
    size_t key, count;
    OK(callout_path_new(&square));
    OK(callout_path_move_to(square, vector(0, 0, 0)));
    OK(callout_path_line_to(square, vector(20, 0, 0)));
    OK(callout_path_cubic_to(square, vector(20, 5, 0), vector(20, 15, 0), vector(20, 20, 0)));
    OK(callout_path_line_to(square, vector(0, 20, 0)));
    OK(callout_path_close(square));
    OK(callout_path_new(&ring));
    OK(callout_path_arc(ring, vector(10, 10, 0), vector(4, 0, 0), vector(0, 4, 0), 0, 6.2831));

    OK(callout_draughter_new(options, &draughter));
    OK(callout_scene_new_empty(&scene));
    OK(callout_scene_set_window(scene, window));
    OK(callout_item_new(7, &block));
    OK(callout_item_layer(block, "blocks"));
    OK(callout_item_plane(block, vector(20, 0, 0), vector(1, 0, 0), vector(0, 1, 0)));
    OK(callout_item_colour(block, 0x0000ffff));
    OK(callout_item_fill(block, square));
    OK(callout_item_mask(block, ring));
    OK(callout_scene_add(scene, draughter, block, &key));
    draw(scene);
    CHECK(pixels[37][22][0] == 0 && pixels[37][22][2] == 255 && pixels[30][30][0] == 255);
    OK(callout_scene_set_ink(scene, true, false, false));
    draw(scene);
    CHECK(pixels[37][22][2] == 0);

    const double dashes[] = {2, 1};
    OK(callout_text_style_new("", 5, &style));
    OK(callout_text_style_set_layout(style, CALLOUT_ALIGN_END, CALLOUT_TEXT_RIGHT, 0));
    OK(callout_text_style_set_letters(style, 0, 1));
    OK(callout_draughter_measure(draughter, "AB", style, &room));
    CHECK(room.x0 < -5 && fabs(room.x1) < 1e-6 && fabs(room.y1 - 5) < 1e-6);
    OK(callout_item_new(8, &note));
    OK(callout_item_text(note, "A\xe5\x9b\xb3", vector(39, 30, 0), style));
    OK(callout_item_stroke(note, 0.5, dashes, 1));
    OK(callout_item_curve(note, square));
    OK(callout_item_hatch(note, square, 0.7, 4));
    OK(callout_item_leader(note, ring, "filled arrow", 2));
    OK(callout_item_terminator(note, "slash", vector(5, 30, 0), vector(1, 0, 0), 2));
    OK(callout_item_marker(note, "plus", vector(15, 35, 0), 4));
    REFUSED(callout_item_marker(note, "star", vector(0, 0, 0), 4));
    OK(callout_scene_replace(scene, key, draughter, note));
    OK(callout_scene_turn_texts(scene, SIDE, SIDE));
    OK(callout_scene_pick(scene, SIDE, SIDE, 15, 5, 1, &pick));
    CHECK(pick.annotation == 8);
    OK(callout_scene_highlight(scene, 8, 0xff7800ff));
    OK(callout_scene_highlight(scene, CALLOUT_NO_ID, 0));
    OK(callout_draughter_diagnostics(draughter, &problems));
    OK(callout_diagnostics_count(problems, &count));
    CHECK(count == 1);
    OK(callout_meshes_new_facing(scene, vector(1, 1, 1), 2, &meshes));
    OK(callout_meshes_count(meshes, &count));
    CHECK(count > 0);

    OK(callout_scene_remove(scene, key));
    REFUSED(callout_scene_remove(scene, key));
    OK(callout_item_marker(note, "dot", vector(NAN, 0, 0), 4));
    REFUSED(callout_scene_add(scene, draughter, note, &key));
    OK(callout_scene_pick(scene, SIDE, SIDE, 15, 5, 1, &pick));
    CHECK(pick.annotation == CALLOUT_NO_ID);
    CHECK(callout_render(renderer, scene, SIDE + 1, SIDE, fetched, 200, sizeof fetched) ==
          CALLOUT_STATUS_LIMIT);
    callout_meshes_free(meshes);
    callout_diagnostics_free(problems);
    callout_item_free(block);
    callout_item_free(note);
    callout_text_style_free(style);
    callout_path_free(square);
    callout_path_free(ring);
    callout_draughter_free(draughter);
    callout_scene_free(scene);
}

// The note's sheet is 100 by 50 mm, with a red dashed line along y = 10.
static void requests(const char *note) {
    CalloutDocument *document;
    CalloutScene *scene;
    uint32_t width, height;
    OK(callout_document_open(note, NULL, &document));
    OK(callout_scene_new_for(document, 0, NULL, &width, &height, &scene));
    CHECK(width == 1920 && height == 960);
    callout_scene_free(scene);

    const char *request = "{\"dpi\": 25.4, \"region\": [0, 0, 40, 40], \"background\": \"#0000ff\"}";
    OK(callout_scene_new_for(document, 0, request, &width, NULL, &scene));
    CHECK(width == SIDE);
    draw(scene);
    int red = 0;
    for (int x = 0; x < SIDE; x++) red += pixels[29][x][0] + pixels[30][x][0];
    CHECK(pixels[0][0][2] == 255 && pixels[0][0][0] == 0 && red > 255);
    callout_scene_free(scene);

    REFUSED(callout_scene_new_for(document, 0, "{\"dpi\": 0}", &width, &height, &scene));
    CHECK(strstr(callout_last_error(), "dpi") && !scene && width == 0);
    REFUSED(callout_scene_new_for(document, 0, "not JSON", NULL, NULL, &scene));
    callout_document_free(document);
}

int main(int count, char **words) {
    CalloutOptions *options;
    CHECK(count == 4);
    folder = words[2];
    OK(callout_options_new(false, &options));
    OK(callout_options_add_font_folder(options, words[3]));
    OK(callout_options_set_preset(options, CALLOUT_PRESET_0_3));
    REFUSED(callout_options_set_preset(options, 9));
    OK(callout_options_set_limit(options, "pixels", SIDE * SIDE));
    REFUSED(callout_options_set_limit(options, "speed", 1));
    OK(callout_renderer_new_with(CALLOUT_BACKEND_CPU, options, &renderer));

    CalloutDocument *stand = open_and_cancel(options);
    characteristics(stand);
    part(stand);
    revisions(words[1]);
    requests(words[1]);
    editing(options);
    callout_document_free(stand);
    callout_renderer_free(renderer);
    callout_options_free(options);
    return 0;
}
