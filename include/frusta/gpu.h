// Vulkan building blocks, for passes and pipelines of your own. Call Vulkan directly through volk.
#ifndef FRUSTA_GPU_H
#define FRUSTA_GPU_H

#include <frusta/device.h>
#include <volk.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_vulkan {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
    VkQueue queue; // graphics and transfer
    uint32_t queue_family;
} fr_vulkan;

// How a window system gives a device something to present to.
struct fr_surface_source {
    const char *const *extensions; // of the instance
    uint32_t extension_count;
    VkResult (*create)(void *user, VkInstance instance, VkSurfaceKHR *surface);
    void *user;
};

typedef enum fr_memory {
    FR_MEMORY_DEVICE,   // fast for the GPU; filled from fr_buffer_desc.data
    FR_MEMORY_UPLOAD,   // mapped; call fr_buffer_flush after writing
    FR_MEMORY_READBACK, // mapped; call fr_buffer_invalidate before reading
} fr_memory;

typedef struct fr_buffer_desc {
    const char *name; // every object gets one, for validation messages and RenderDoc
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    fr_memory memory;
    const void *data; // may be NULL
} fr_buffer_desc;

typedef struct fr_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    VkDeviceSize size;
    void *mapped; // NULL where the memory cannot be mapped
    bool coherent;
} fr_buffer;

// What an image is about to be used for. Each stands for a layout, its stages and its accesses.
typedef enum fr_use {
    FR_USE_NONE,
    FR_USE_COLOR,
    FR_USE_DEPTH,
    FR_USE_SAMPLED,
    FR_USE_COPY_FROM,
    FR_USE_COPY_TO,
    FR_USE_PRESENT
} fr_use;

typedef struct fr_image_desc {
    const char *name;
    int width, height;
    VkFormat format;
    VkImageUsageFlags usage;
    int samples, levels; // 0 is 1
} fr_image_desc;

typedef struct fr_image {
    VkImage handle;
    VkImageView view;
    VkDeviceMemory memory;
    VkFormat format;
    int width, height, levels;
    fr_use use; // as of the last barrier recorded
} fr_image;

typedef struct fr_spirv {
    const uint32_t *words;
    size_t size; // in bytes
} fr_spirv;

typedef struct fr_attachment_formats {
    VkFormat color, depth; // either may be VK_FORMAT_UNDEFINED
    int samples;           // 0 is 1
} fr_attachment_formats;

// Viewport, scissor, line width, culling, winding and the depth test are dynamic; fr_set_view_state sets
// them.
typedef struct fr_pipeline_desc {
    const char *name;
    fr_spirv vertex, fragment; // a depth-only pass needs no fragment shader
    VkPipelineLayout layout;
    fr_attachment_formats formats;
    const VkVertexInputBindingDescription *bindings;
    const VkVertexInputAttributeDescription *attributes;
    uint32_t binding_count, attribute_count;
    const uint32_t *constants; // specialisation constants 1, 2, ...; 0 is REMAP_Z of push.glsl
    uint32_t constant_count;
    VkColorComponentFlags masked_channels; // are not written
    bool lines, points;                    // neither is triangles
    bool wireframe;
    bool blend;            // with premultiplied alpha
    bool minus_one_to_one; // from fr_raster_state
} fr_pipeline_desc;

const fr_vulkan *fr_device_vulkan(const fr_device *device);
fr_status fr_vk_check(VkResult result, const char *action); // "cannot <action>: <cause and remedy>"
void fr_name_object(const fr_device *device, VkObjectType type, uint64_t handle, const char *name);
void fr_begin_label(const fr_device *device, VkCommandBuffer commands, const char *name);
void fr_end_label(const fr_device *device, VkCommandBuffer commands);

// Create functions leave nothing behind when they fail. Destroy functions take zeroed objects too.
fr_status fr_buffer_create(fr_device *device, const fr_buffer_desc *desc, fr_buffer *buffer);
fr_status fr_buffer_flush(const fr_device *device, const fr_buffer *buffer);
fr_status fr_buffer_invalidate(const fr_device *device, const fr_buffer *buffer);
void fr_buffer_destroy(const fr_device *device, fr_buffer *buffer);

fr_status fr_image_create(fr_device *device, const fr_image_desc *desc, fr_image *image);
// Orders the image's last use before the next. An attachment or copy target loses its content.
void fr_image_barrier(VkCommandBuffer commands, fr_image *image, fr_use next);
void fr_image_destroy(const fr_device *device, fr_image *image);

// A layout with the push constants of push.glsl and your descriptor sets.
fr_status fr_pipeline_layout_create(const fr_device *device, const char *name,
                                    const VkDescriptorSetLayout *sets, uint32_t set_count,
                                    VkPipelineLayout *layout);
fr_status fr_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, VkPipeline *pipeline);

// Compiles a .vert or .frag file with shaderc. Includes are looked for beside it, and <push.glsl> is built
// in. `macros` is NULL or ends with NULL. A failure names file and line. Release with free((void *)words).
fr_status fr_compile_shader(const char *path, const char *const *macros, fr_spirv *spirv);

#ifdef __cplusplus
}
#endif
#endif
