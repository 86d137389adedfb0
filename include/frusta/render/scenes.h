// A scene on the GPU. Make one from an fr_scene, and draw it with fr_render (frusta/look/plain.h), or within
// a pass of your own with fr_draw_scene_with (frusta/render/draws.h). This header needs no Vulkan.
#ifndef FRUSTA_RENDER_SCENES_H
#define FRUSTA_RENDER_SCENES_H

#include <frusta/pass/frame.h>
#include <frusta/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_gpu_scene fr_gpu_scene;

// Uploads the meshes and textures. The scene may go on changing: a mesh or texture that is added or set later
// is uploaded once, when it is next drawn.
fr_status fr_gpu_scene_create(fr_renderer *renderer, const fr_scene *scene, fr_gpu_scene **gpu_scene);
const fr_scene *fr_gpu_scene_source(const fr_gpu_scene *gpu_scene); // the scene that it draws
// Waits for the frames in flight. Takes NULL too.
void fr_gpu_scene_destroy(fr_gpu_scene *gpu_scene);

// In the world; colour targets only.
void fr_draw_lines(fr_renderer *renderer, const fr_vec3 *ends, size_t end_count, fr_color color);

// From a target to a file, after the frame has ended. These wait for the GPU.

// 8-bit sRGB, with alpha where the picture is not opaque.
fr_status fr_save_png(fr_target *target, const char *path);
// The path ends in .npy, .pfm or .png.
fr_status fr_save_distance(fr_target *target, const char *path);
// The same for the depth as it was stored.
fr_status fr_save_stored_depth(fr_target *target, const char *path);

#ifdef __cplusplus
}
#endif
#endif
