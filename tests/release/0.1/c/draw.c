// Lists what a STEP file holds, and draws its default view: draw FILE OUT.pam

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "callout.h"

enum { WIDTH = 800, HEIGHT = 400 };

static void check(CalloutStatus status) {
    if (status != CALLOUT_STATUS_OK) {
        fprintf(stderr, "draw: %s\n", callout_last_error());
        exit(2);
    }
}

static void list(const CalloutDocument *document) {
    size_t count;
    check(callout_document_view_count(document, &count));
    for (size_t i = 0; i < count; i++) {
        const CalloutView *view;
        check(callout_document_view(document, i, &view));
        printf("%s '%s'\n", view->kind, view->name);
    }
    check(callout_document_annotation_count(document, &count));
    for (size_t i = 0; i < count; i++) {
        const CalloutAnnotation *annotation;
        check(callout_document_annotation(document, i, &annotation));
        printf("#%" PRIu64 " %s '%s'\n", annotation->id, annotation->type_name,
               *annotation->meaning ? annotation->meaning : annotation->text);
    }
    check(callout_document_diagnostic_count(document, &count));
    for (size_t i = 0; i < count; i++) {
        const CalloutDiagnostic *problem;
        check(callout_document_diagnostic(document, i, &problem));
        fprintf(stderr, "line %" PRIu64 ": %s: %s\n", problem->line, problem->severity,
                problem->message);
    }
}

static int save(const CalloutScene *scene, const char *path) {
    static uint8_t pixels[HEIGHT][WIDTH][4];
    CalloutRenderer *renderer;
    check(callout_renderer_new(CALLOUT_BACKEND_AUTO, &renderer));
    check(callout_render(renderer, scene, WIDTH, HEIGHT, **pixels, sizeof *pixels, sizeof pixels));
    callout_renderer_free(renderer);

    FILE *file = fopen(path, "wb");
    if (!file) return 0;
    fprintf(file, "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
            WIDTH, HEIGHT);
    size_t written = fwrite(pixels, sizeof pixels, 1, file);
    return fclose(file) == 0 && written == 1;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: draw FILE OUT.pam\n", stderr);
        return 2;
    }
    CalloutDocument *document;
    check(callout_document_open(argv[1], NULL, &document));
    list(document);

    size_t view;
    CalloutScene *scene;
    check(callout_document_default_view(document, &view));
    check(callout_scene_new(document, view, true, &scene));
    callout_document_free(document);

    // As if the user had clicked near the middle.
    CalloutPick pick;
    check(callout_scene_pick(scene, WIDTH, HEIGHT, WIDTH / 2, HEIGHT / 2, 100, &pick));
    if (pick.annotation != CALLOUT_NO_ID) {
        printf("picked #%" PRIu64 "\n", pick.annotation);
        check(callout_scene_highlight(scene, pick.annotation, 0x0060ffff));
    }

    int saved = save(scene, argv[2]);
    if (!saved) perror(argv[2]);
    callout_scene_free(scene);
    return saved ? 0 : 2;
}
