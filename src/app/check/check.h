// frusta check: small scenes are drawn on the device, and compared with answers that are worked out on the
// CPU. Each tolerance follows from what the Vulkan specification allows, so any conforming device passes.
#pragma once

#include "app.h"

#include <frusta/shader.h>

enum { CHECK_WIDTH = 96, CHECK_HEIGHT = 64, CHECK_PIXELS = CHECK_WIDTH * CHECK_HEIGHT };
extern const fr_rect CHECK_RECT;

// What a check draws with. It starts with an empty scene, and is cleared away afterward.
typedef struct stage {
    fr_device *device;
    fr_renderer *renderer;
    VkPhysicalDeviceLimits limits;
    fr_target_desc size;
    fr_target *target;
    fr_scene *scene;
    fr_gpu_scene *gpu_scene;
    text detail; // what was compared, once the check has passed
} stage;

// The checks. A wrong picture is a failure like any other, whose message says what is wrong.
fr_status check_y_direction(stage *s);
fr_status check_winding(stage *s);
fr_status check_depth(stage *s); // in the target's format and samples
fr_status check_distance(stage *s);
fr_status check_skinning(stage *s);

// commands/check.c. Runs a check on a stage of its own, and reports it.
typedef struct report report;
typedef fr_status check_function(stage *s);
void run_one(report *r, fr_renderer *renderer, const char *name, check_function *check,
             fr_target_desc target);
// Once for each number of samples that the device and --msaa have.
void run_with_all_samples(report *r, fr_renderer *renderer, const char *name, check_function *check,
                          fr_target_desc target);

// stage.c

// Each API, and Vulkan's other y flip, in both handednesses and both directions of depth.
enum { CONVENTION_COUNT = 24 };
fr_convention nth_convention(int index);
// A failure that names the convention as the options that choose it.
fr_status wrong_under(fr_convention convention, const char *format, ...) FR_PRINTF(2);

fr_status open_stage(stage *s, fr_renderer *renderer, fr_target_desc size); // always follow with close_stage
void close_stage(stage *s);
fr_status draw_stage(stage *s, const fr_view *view); // a whole frame
fr_material_id add_flat_color(fr_scene *scene, fr_color color, bool single_sided);

// rays.c. A plain ray caster, which uses no matrix.

typedef struct triangle {
    fr_vec3 corners[3];
} triangle;

// Depth here is 0 at the near plane and 1 at the far one or where there is nothing, whatever is stored.
typedef struct depth_span {
    double least, most;
} depth_span;

double depth_at_distance(fr_volume lens, double distance);
// What a conforming device may find at the first sample of each pixel, before any rounding of the depth
// itself.
void cast_rays(const stage *s, const fr_camera *camera, const triangle *triangles, size_t count,
               depth_span spans[CHECK_PIXELS]);
fr_status read_depths(stage *s, const fr_view *view, double depths[CHECK_PIXELS]); // of the last frame
// Fails where a depth lies more than `tolerance` outside its span.
fr_status compare_depths(const double depths[CHECK_PIXELS], const depth_span spans[CHECK_PIXELS],
                         double tolerance, fr_convention convention);

// The specification's "Floating-Point Computation" promises about one part in 10^5. That covers the matrices,
// a division that is 2.5 units in the last place off, and the rasteriser's interpolation.
#define ARITHMETIC_ERROR 1e-5
