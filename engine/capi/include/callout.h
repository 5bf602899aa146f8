// callout draws the annotations in STEP (ISO 10303) files. MIT OR Apache-2.0.
//
// - A function that can fail returns a CalloutStatus, and callout_last_error() says why.
// - No pointer may be NULL unless its function says so. NULL is refused; a dangling one cannot be.
// - Strings are UTF-8 and end in a zero. Indices count from 0. Lengths are millimetres.
// - Each handle is freed by its own function, in any order. Freeing NULL does nothing.
// - What a handle gives out is valid until that handle is freed. Later versions may add fields to
//   the end of those structures, so never step from one to the next.
// - Any number of threads may use a const handle at once.

#ifndef CALLOUT_H
#define CALLOUT_H

// Generated from engine/capi/src. To renew it: CALLOUT_UPDATE=1 tests/run header

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Stands where there is no instance.
#define CALLOUT_NO_ID 18446744073709551615ull

// A hardware GPU if there is one, else the CPU.
#define CALLOUT_BACKEND_AUTO 0

// Any GPU adapter, even one that is software.
#define CALLOUT_BACKEND_GPU 1

// The CPU.
#define CALLOUT_BACKEND_CPU 2

// How a call ended. Later versions may add failures.
typedef enum CalloutStatus {
  // It did its work.
  CALLOUT_STATUS_OK = 0,
  // A pointer was NULL.
  CALLOUT_STATUS_NULL = 1,
  // An index, a size or another argument cannot be used.
  CALLOUT_STATUS_ARGUMENT = 2,
  // A file could not be read.
  CALLOUT_STATUS_IO = 3,
  // The input is not a STEP file.
  CALLOUT_STATUS_NOT_STEP = 4,
  // The job goes past a limit.
  CALLOUT_STATUS_LIMIT = 5,
  // There is no GPU adapter, or the device failed.
  CALLOUT_STATUS_GPU = 6,
  // A fault in callout, which was caught.
  CALLOUT_STATUS_INTERNAL = 7,
} CalloutStatus;

// A STEP file that has been read.
typedef struct CalloutDocument CalloutDocument;

// A scene as triangles, for a host's own renderer.
typedef struct CalloutMeshes CalloutMeshes;

// How files are read, and what they may refer to.
typedef struct CalloutOptions CalloutOptions;

// Makes pictures of scenes. Keep one: opening a GPU takes time.
typedef struct CalloutRenderer CalloutRenderer;

// The picture of one view, with how it is framed and painted.
typedef struct CalloutScene CalloutScene;

// One picture that a document can give.
typedef struct CalloutView {
  // The sheet or draughting model, or CALLOUT_NO_ID for a view that callout makes up.
  uint64_t id;
  // It may be empty, or repeat another's.
  const char *name;
  // "sheet", "saved-view", "plane" or "model".
  const char *kind;
  // The component's own file that it is in; empty for the file that was opened.
  const char *file;
} CalloutView;

// A callout, or an occurrence that is in no callout.
typedef struct CalloutAnnotation {
  // Its instance.
  uint64_t id;
  // Its entity name, in lower case.
  const char *type_name;
  // Its name in the file.
  const char *name;
  // Its strings, a line each.
  const char *text;
  // What it says, where the file links it to a dimension, a tolerance or a datum; else empty.
  const char *meaning;
  // Whether any of it is drawn in some view.
  bool drawn;
  // Whether any of it could not be drawn.
  bool skipped;
  // The component's own file that it is in; empty for the file that was opened.
  const char *file;
  // What that file calls the instance. `id` is unique among all the files.
  uint64_t id_in_file;
} CalloutAnnotation;

// One problem with a file.
typedef struct CalloutDiagnostic {
  // "error", "warning" (something was lost or stood in for) or "note".
  const char *severity;
  // A stable name, such as "missing-glyph".
  const char *code;
  // The instance at fault, or CALLOUT_NO_ID.
  uint64_t id;
  // The line in the file, counted from 1; 0 if there is none.
  uint64_t line;
  // The cause. It may quote text from the file.
  const char *message;
  // The component's own file that it is in; empty for the file that was opened.
  const char *file;
  // What that file calls the instance. `id` is unique among all the files.
  uint64_t id_in_file;
} CalloutDiagnostic;

// Triangles of one item in one colour. They may wind either way, so do not cull back faces.
typedef struct CalloutMesh {
  // The occurrence or the edge, or CALLOUT_NO_ID.
  uint64_t id;
  // The annotation, or CALLOUT_NO_ID for the part.
  uint64_t annotation;
  // 0xRRGGBBAA.
  uint32_t rgba;
  // The point from which positions are measured, so that floats hold them.
  double origin[3];
  // x, y and z of each vertex.
  const float *positions;
  // A third of the numbers in `positions`.
  size_t vertex_count;
  // Three for each triangle.
  const uint32_t *indices;
  // The numbers in `indices`.
  size_t index_count;
} CalloutMesh;

// Gives the bytes of a component's file and their count, or NULL if there is no such file. `path`
// is from the assembly's folder, and is never absolute nor has "..". It is called on the thread that
// reads the assembly, and the bytes are copied before it is called again.
typedef const uint8_t *(*CalloutResolver)(void *context, const char *path, size_t *length);

// A rectangle of a view, with y up.
typedef struct CalloutRect {
  // The left side.
  double x0;
  // The bottom.
  double y0;
  // The right side.
  double x1;
  // The top.
  double y1;
} CalloutRect;

// What is drawn at a pixel.
typedef struct CalloutPick {
  // The annotation, or CALLOUT_NO_ID over bare paper and over the part.
  uint64_t annotation;
  // The occurrence or the edge, or CALLOUT_NO_ID over bare paper.
  uint64_t id;
} CalloutPick;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, such as "0.1.0".
const char *callout_version(void);

// Why the last call on this thread that failed did so. Valid until the next one fails.
const char *callout_last_error(void);

// Reads a file. `options` may be NULL.
enum CalloutStatus callout_document_open(const char *path,
                                         const struct CalloutOptions *options,
                                         struct CalloutDocument **out);

// Reads the bytes of a file, which are copied. `options` may be NULL.
enum CalloutStatus callout_document_read(const uint8_t *bytes,
                                         size_t length,
                                         const struct CalloutOptions *options,
                                         struct CalloutDocument **out);

// Counts the views. There is at least one.
enum CalloutStatus callout_document_view_count(const struct CalloutDocument *document, size_t *out);

// Gives a view: sheets come first, then saved views, plane views and the model.
enum CalloutStatus callout_document_view(const struct CalloutDocument *document,
                                         size_t index,
                                         const struct CalloutView **out);

// Gives the index of the first sheet with something on it, else the first saved view with
// annotations, else the model.
enum CalloutStatus callout_document_default_view(const struct CalloutDocument *document,
                                                 size_t *out);

// Counts the annotations. The first call for annotations, diagnostics or JSON draws every view.
enum CalloutStatus callout_document_annotation_count(const struct CalloutDocument *document,
                                                     size_t *out);

// Gives an annotation. They are in order of id.
enum CalloutStatus callout_document_annotation(const struct CalloutDocument *document,
                                               size_t index,
                                               const struct CalloutAnnotation **out);

// Counts the problems met in reading the file and drawing every view.
enum CalloutStatus callout_document_diagnostic_count(const struct CalloutDocument *document,
                                                     size_t *out);

// Gives one of those problems.
enum CalloutStatus callout_document_diagnostic(const struct CalloutDocument *document,
                                               size_t index,
                                               const struct CalloutDiagnostic **out);

// Gives all that `callout info --json` prints, with layers, targets and products.
enum CalloutStatus callout_document_json(const struct CalloutDocument *document, const char **out);

// Frees a document. Its scenes stay usable.
void callout_document_free(struct CalloutDocument *document);

// Tessellates what a scene shows, to be smooth where a millimetre covers `pixels_per_mm`.
enum CalloutStatus callout_meshes_new(const struct CalloutScene *scene,
                                      double pixels_per_mm,
                                      struct CalloutMeshes **out);

// Counts the meshes.
enum CalloutStatus callout_meshes_count(const struct CalloutMeshes *meshes, size_t *out);

// Gives a mesh. They are in paint order.
enum CalloutStatus callout_meshes_get(const struct CalloutMeshes *meshes,
                                      size_t index,
                                      const struct CalloutMesh **out);

// Frees meshes.
void callout_meshes_free(struct CalloutMeshes *meshes);

// Makes options. Without `system_fonts`, pictures are the same on every machine.
enum CalloutStatus callout_options_new(bool system_fonts, struct CalloutOptions **out);

// Reads raw bytes in strings in an encoding such as "shift_jis", instead of guessing.
// An unknown label fails here, and again when a file is read with these options.
enum CalloutStatus callout_options_set_encoding(struct CalloutOptions *options, const char *label);

// Sets text that asks for the font `name` in a TrueType or OpenType file, whose bytes are copied.
enum CalloutStatus callout_options_add_font(struct CalloutOptions *options,
                                            const char *name,
                                            const uint8_t *bytes,
                                            size_t length);

// Takes externally defined symbols from the STEP files below a folder.
enum CalloutStatus callout_options_set_symbols(struct CalloutOptions *options, const char *folder);

// Whether to read the components of a split assembly from the file's own folder and below it, or
// from the same archive. At first they are not read, and each gets a warning.
enum CalloutStatus callout_options_set_external_files(struct CalloutOptions *options,
                                                      bool external_files);

// Takes the components of split assemblies from a function, and never from a folder. `context` is
// passed to it, and must stay valid for as long as files are read with these options.
enum CalloutStatus callout_options_set_resolver(struct CalloutOptions *options,
                                                CalloutResolver resolver,
                                                void *context);

// Frees options.
void callout_options_free(struct CalloutOptions *options);

// Opens a renderer on one of the CALLOUT_BACKEND values.
enum CalloutStatus callout_renderer_new(uint32_t backend, struct CalloutRenderer **out);

// Paints a scene into `length` bytes: rows from the top, `stride` bytes apart, of sRGB red, green,
// blue and straight alpha. Bytes between the rows are left alone.
enum CalloutStatus callout_render(const struct CalloutRenderer *renderer,
                                  const struct CalloutScene *scene,
                                  uint32_t width,
                                  uint32_t height,
                                  uint8_t *pixels,
                                  size_t stride,
                                  size_t length);

// Frees a renderer.
void callout_renderer_free(struct CalloutRenderer *renderer);

// Resolves a view. Without `part`, only its annotations are drawn and no solid is decoded.
enum CalloutStatus callout_scene_new(const struct CalloutDocument *document,
                                     size_t view,
                                     bool part,
                                     struct CalloutScene **out);

// Gives the sheet, or else the content with a margin. At first, pictures show all of it.
enum CalloutStatus callout_scene_bounds(const struct CalloutScene *scene, struct CalloutRect *out);

// Shows this rectangle, centred and undistorted, through the view's own camera.
enum CalloutStatus callout_scene_set_window(struct CalloutScene *scene, struct CalloutRect window);

// Looks through the host's camera: 16 numbers, column by column, that take millimetres to clip
// space with depth from 0 to 1. `pixels_per_mm` sets how wide lines are drawn.
enum CalloutStatus callout_scene_set_camera(struct CalloutScene *scene,
                                            const double *view_projection,
                                            double pixels_per_mm);

// Sets the paper, as 0xRRGGBBAA. Ink that would vanish on it is darkened or lightened.
enum CalloutStatus callout_scene_set_background(struct CalloutScene *scene, uint32_t rgba);

// Shows or hides a layer.
enum CalloutStatus callout_scene_show_layer(struct CalloutScene *scene,
                                            const char *layer,
                                            bool shown);

// Highlights an annotation, an occurrence, or the edges of a face, in 0xRRGGBBAA.
// CALLOUT_NO_ID clears every highlight.
enum CalloutStatus callout_scene_highlight(struct CalloutScene *scene, uint64_t id, uint32_t rgba);

// Finds what is drawn within `radius` pixels of a point of a picture of this size. The point is
// measured from the top left corner.
enum CalloutStatus callout_scene_pick(const struct CalloutScene *scene,
                                      uint32_t width,
                                      uint32_t height,
                                      double x,
                                      double y,
                                      double radius,
                                      struct CalloutPick *out);

// Counts what was lost, stood in for or guessed in this view.
enum CalloutStatus callout_scene_diagnostic_count(const struct CalloutScene *scene, size_t *out);

// Gives one of those problems.
enum CalloutStatus callout_scene_diagnostic(const struct CalloutScene *scene,
                                            size_t index,
                                            const struct CalloutDiagnostic **out);

// Frees a scene.
void callout_scene_free(struct CalloutScene *scene);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* CALLOUT_H */
