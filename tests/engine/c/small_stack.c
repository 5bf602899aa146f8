/* Reads an assembly through a resolver, on a thread with as little stack as musl gives one. */

#include <callout.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(call) \
    if ((call) != CALLOUT_STATUS_OK) { fprintf(stderr, "%s\n", callout_last_error()); exit(1); }

static uint8_t buffer[1 << 20];

static const uint8_t *resolve(void *context, const char *path, size_t *length) {
    FILE *file = strcmp(path, "deep.stp") == 0 ? fopen(context, "rb") : NULL;
    if (!file) return NULL;
    *length = fread(buffer, 1, sizeof buffer, file);
    fclose(file);
    return buffer;
}

static void *work(void *arguments) {
    char **paths = arguments;
    CalloutOptions *options;
    CalloutDocument *document;
    CalloutScene *scene;
    const CalloutAnnotation *annotation;
    const CalloutDiagnostic *diagnostic;
    size_t view;
    CHECK(callout_options_new(false, &options));
    CHECK(callout_options_set_resolver(options, resolve, paths[2]));
    CHECK(callout_document_open(paths[1], options, &document));
    CHECK(callout_document_default_view(document, &view));
    CHECK(callout_scene_new(document, view, true, &scene));
    CHECK(callout_document_annotation(document, 0, &annotation));
    CHECK(callout_document_diagnostic(document, 0, &diagnostic));
    printf("%s #%d drawn=%d, %s\n", annotation->file, (int)annotation->id_in_file, annotation->drawn,
           diagnostic->code);
    callout_scene_free(scene);
    callout_document_free(document);
    callout_options_free(options);
    return NULL;
}

int main(int count, char **arguments) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (count != 3 || pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, 128 << 10))
        return 2;
    return pthread_create(&thread, &attributes, work, arguments) || pthread_join(thread, NULL);
}
