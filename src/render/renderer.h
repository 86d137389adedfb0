// What a renderer, a target and a GPU scene hold.
#pragma once

#include "gpu/commands.h"
#include "gpu/memory.h"
#include "gpu/stream.h"
#include "gpu/swapchain.h"
#include "render/pipelines.h"
#include "scene/scene_data.h"

#include <frusta/record.h>

enum { FR_FRAMES_IN_FLIGHT = 2 };
enum { FR_SAMPLER_KINDS = 3 * 3 * 3 * 2 * 2 }; // the settings of an fr_map
enum { FR_SET_VIEW, FR_SET_MATERIAL, FR_SET_MAPS, FR_SET_COUNT };

typedef struct fr_frame {
    fr_commands commands;
    fr_stream stream;
    VkSemaphore acquired;
    VkQueryPool timestamps;
    bool timed;                // its timestamps have been submitted and not read
    VkDescriptorSet presented; // the target that it shows
} fr_frame;

typedef struct fr_visible {
    uint32_t instance;
    bool inside;     // wholly, so its runs need no culling
    double distance; // for blended ones
} fr_visible;

typedef struct fr_font fr_font;

struct fr_renderer {
    fr_device *device;
    VkDescriptorSetLayout uniform_layout, maps_layout;
    VkDescriptorPool descriptors;
    fr_pipelines pipelines;
    VkSampler samplers[FR_SAMPLER_KINDS]; // made on demand
    fr_font *fonts;                       // a list, one for each size in use
    fr_swapchain swapchain;
    fr_frame frames[FR_FRAMES_IN_FLIGHT];
    uint64_t frame_number, last_failed_frame; // counted from 1
    fr_status fatal;                          // a failure that no later frame can recover from
    fr_frame_stats stats;
    FR_ARRAY(fr_visible) visible, blended; // kept between frames for their memory

    // What is being recorded. After a failure `commands` is NULL, and the rest of the frame does nothing.
    fr_frame *frame;
    VkCommandBuffer commands;
    fr_status failure;
    VkPipeline bound; // within one public call only, since the user may bind their own in between
    fr_target *target;
    fr_view view;
    int view_count; // in this pass
    fr_rect overlay_clip;
};

struct fr_target {
    fr_renderer *renderer;
    fr_target_desc desc;
    fr_image color, multisampled, depth;
    double clear_depth; // of its last pass
    uint64_t drawn_in_frame;
};

typedef enum fr_mesh_array {
    FR_POSITIONS,
    FR_NORMALS,
    FR_UVS,
    FR_COLORS,
    FR_INDICES,
    FR_MESH_ARRAYS
} fr_mesh_array;

// Where a mesh's arrays lie in a buffer.
typedef struct fr_gpu_mesh {
    VkBuffer buffer;
    VkDeviceSize offsets[FR_MESH_ARRAYS];
    uint32_t revision;
} fr_gpu_mesh;

struct fr_gpu_scene {
    fr_renderer *renderer;
    const fr_scene *scene;
    FR_ARRAY(fr_buffer) buffers;
    FR_ARRAY(fr_gpu_mesh) meshes;
    fr_image_pool texture_memory;
    FR_ARRAY(fr_image) textures;
    VkDescriptorPool descriptors;
    FR_ARRAY(VkDescriptorSet) maps; // by material id; the first has no maps
};

// Keeps the frame's first failure. True when `status` is none.
bool fr_frame_note(fr_renderer *renderer, fr_status status);
// True within a pass of a frame that has not failed. A call outside a pass is a failure.
bool fr_in_pass(fr_renderer *renderer);
// Memory until this frame has finished.
bool fr_frame_take(fr_renderer *renderer, size_t size, fr_slice *slice);
void fr_bind_uniforms(fr_renderer *renderer, uint32_t set, const void *data, size_t size);
bool fr_bind_pipeline(fr_renderer *renderer, fr_pipeline_key key);
fr_status fr_finish_frame(fr_renderer *renderer, VkSemaphore wait, VkSemaphore signal);

// The barriers of a failed frame never ran, so what they left in the images' states cannot be trusted.
static inline bool fr_is_drawn(const fr_target *target) {
    return target->drawn_in_frame > target->renderer->last_failed_frame;
}

void fr_begin_rendering(VkCommandBuffer commands, const fr_image *size,
                        const VkRenderingAttachmentInfo *color, const VkRenderingAttachmentInfo *depth);
void fr_set_flat_state(VkCommandBuffer commands, const fr_image *image, fr_rect clip); // 2D, with no depth
VkCullModeFlags fr_cull_mode(fr_cull cull);
void fr_set_winding(VkCommandBuffer commands, const fr_view *view, bool mirrored);

void fr_bind_view_uniforms(fr_renderer *renderer, fr_environment environment);
void fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *material, float alpha_cutoff);

fr_status fr_get_sampler(fr_renderer *renderer, const fr_map *map, VkSampler *sampler);
// Where `count` is less than the layout's bindings, the last image fills the rest.
void fr_write_maps(const fr_renderer *renderer, VkDescriptorSet set, const VkDescriptorImageInfo *images,
                   uint32_t count);
bool fr_bind_mesh(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, uint32_t mesh_id);
void fr_destroy_fonts(fr_renderer *renderer);
