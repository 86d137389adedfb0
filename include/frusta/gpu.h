// Images, buffers and the other Vulkan building blocks. frusta/pass/passes.h draws into them and
// frusta/pass/shaders.h reads them. For anything else, call Vulkan directly through volk.
//
// An image or a buffer is a plain value that you keep. Destroying one is safe at any time: the Vulkan objects
// go when the frames that may use them have finished.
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
    VkQueue queue; // graphics, compute and transfer
    uint32_t queue_family;
} fr_vulkan;

// How a window system gives a device something to present to.
struct fr_surface_source {
    const char *const *extensions; // of the instance
    uint32_t extension_count;
    VkResult (*create)(void *user, VkInstance instance, VkSurfaceKHR *surface);
    void *user;
    void (*release)(void *user); // called once a surface that `create` made is gone; may be NULL
    // Called when a picture was dropped since the surface had changed; may be NULL.
    void (*redraw)(void *user);
    // Wayland stops taking the pictures of a hidden window, and waiting for the display would then block for
    // ever. Where this is above 0, presenting never waits for it, and sleeps to keep to this rate instead.
    double frames_per_second;
};

// The features of Vulkan 1.0 to 1.3. sType and pNext are ignored.
typedef struct fr_features {
    VkPhysicalDeviceFeatures vulkan10;
    VkPhysicalDeviceVulkan11Features vulkan11;
    VkPhysicalDeviceVulkan12Features vulkan12;
    VkPhysicalDeviceVulkan13Features vulkan13;
} fr_features;

// What to enable beyond what Frusta uses. A device that lacks something required is not chosen.
struct fr_device_extras {
    fr_features required, optional;                             // fr_device_features says which you got
    const char *const *extensions, *const *instance_extensions; // each is NULL or ends with NULL
    void *extension_features; // a pNext chain of those extensions' feature structs
};

typedef enum fr_memory {
    FR_MEMORY_DEVICE,   // fast for the GPU; filled from fr_buffer_desc.data
    FR_MEMORY_UPLOAD,   // mapped; call fr_buffer_flush after writing
    FR_MEMORY_READBACK, // mapped; call fr_buffer_invalidate before reading
} fr_memory;

typedef struct fr_buffer_desc {
    const char *name; // every object gets one, for validation messages and RenderDoc
    VkDeviceSize size;
    // 0 allows storage, uniforms, vertices, indices, indirect draws and copies, and an address where the
    // device has those.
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
    VkBufferUsageFlags usage;
    VkDeviceAddress address; // for a shader's buffer_reference; 0 where its usage has none
} fr_buffer;

// What an image is about to be used for. Each stands for a layout, its stages and its accesses.
typedef enum fr_use {
    FR_USE_NONE,
    FR_USE_COLOR,
    FR_USE_DEPTH,
    FR_USE_SAMPLED,
    FR_USE_COPY_FROM,
    FR_USE_COPY_TO,
    FR_USE_PRESENT,
    FR_USE_STORAGE // written by compute shaders, and sampled in the same layout
} fr_use;

typedef struct fr_image_desc {
    const char *name;
    int width, height;
    VkFormat format;
    VkImageUsageFlags usage; // 0 allows drawing into it, sampling and copying, as far as the format does
    int samples, levels;     // 0 is 1
    int layers;              // 0 is 1, or 6 for a cube
    bool cube;               // its layers are the faces +x, -x, +y, -y, +z and -z
    bool storage;            // compute shaders may write it too
    // May be NULL. The first level, layer by layer or slice by slice, top row first; the others are made from
    // it. A BC format takes its blocks instead, and those of every level, the largest first.
    const void *texels;
    int depth; // above 0 makes it a 3D image, which is not drawn into
} fr_image_desc;

typedef struct fr_image {
    VkImage handle;
    VkImageView view;
    VkDeviceMemory memory;
    VkFormat format;
    int width, height, levels;
    fr_use use; // as of the last barrier recorded
    int layers, samples;
    bool cube;
    VkImageUsageFlags usage;

    // Frusta's own bookkeeping.
    uint64_t written_in_frame;
    bool discarded;
    struct fr_image_views *other_views;

    int depth; // 0 unless it is a 3D image
} fr_image;

typedef struct fr_spirv {
    const uint32_t *words;
    size_t size;       // in bytes
    const char *entry; // NULL for the stage's only entry point, or else "main"
} fr_spirv;

enum { FR_MAX_COLORS = 8 }; // attachments in one pass

typedef struct fr_attachment_formats {
    VkFormat color, depth; // either may be VK_FORMAT_UNDEFINED
    int samples;           // 0 is 1
    VkFormat more_colors[FR_MAX_COLORS - 1];
    VkFormat stencil; // the depth format, in a pass that uses its stencil
    int views;        // of a multiview pass, or 0
} fr_attachment_formats;

// How one attachment takes a fragment: source·its colour, then the operation, then destination·what is there.
// Where all four factors are zero, the attachment blends as it would without.
typedef struct fr_blend_factors {
    VkBlendFactor source, destination, source_alpha, destination_alpha;
    VkBlendOp operation, alpha_operation; // zero adds
} fr_blend_factors;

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
    bool blend;             // with premultiplied alpha
    bool minus_one_to_one;  // from fr_raster_state
    bool add;               // blends by adding
    uint32_t masked_colors; // a bit for each colour attachment that is not written
    fr_stencil stencil;
    bool depth_clamp; // these two from fr_raster_state
    fr_depth_bias depth_bias;
    fr_blend_factors blend_factors[FR_MAX_COLORS];
    fr_spirv task, mesh; // in place of `vertex`; the first may be empty
} fr_pipeline_desc;

const fr_vulkan *fr_device_vulkan(const fr_device *device);     // the raw handles
const fr_features *fr_device_features(const fr_device *device); // those that are enabled
// Undefined when the device has none.
VkFormat fr_device_depth_format(const fr_device *device, fr_depth_format format);
// A depth format with a stencil, which every device has.
VkFormat fr_device_stencil_format(const fr_device *device);
fr_depth_format fr_depth_format_of(VkFormat format); // of a depth image, with or without a stencil

fr_status fr_vk_check(VkResult result, const char *action); // "cannot <action>: <cause and remedy>"
// Names and labels show in validation messages and in RenderDoc.
void fr_name_object(const fr_device *device, VkObjectType type, uint64_t handle, const char *name);
// Opens a named group of commands.
void fr_begin_label(const fr_device *device, VkCommandBuffer commands, const char *name);
// Closes the last one.
void fr_end_label(const fr_device *device, VkCommandBuffer commands);

// Create functions leave nothing behind when they fail. Destroy functions take zeroed objects too.
fr_status fr_buffer_create(fr_device *device, const fr_buffer_desc *desc, fr_buffer *buffer);
// Makes what the host wrote visible to the GPU, where the memory is not coherent.
fr_status fr_buffer_flush(const fr_device *device, const fr_buffer *buffer);
// Makes what the GPU wrote visible to the host, where the memory is not coherent.
fr_status fr_buffer_invalidate(const fr_device *device, const fr_buffer *buffer);
// Leaves it zeroed.
void fr_buffer_destroy(const fr_device *device, fr_buffer *buffer);

// With its memory and a view of the whole.
fr_status fr_image_create(fr_device *device, const fr_image_desc *desc, fr_image *image);
// Makes a zeroed image, or makes one again when `desc` differs from it. On failure it stays as it was.
fr_status fr_image_change(fr_device *device, const fr_image_desc *desc, fr_image *image);
// Leaves it zeroed.
void fr_image_destroy(const fr_device *device, fr_image *image);
// False for a new or discarded image, and after a frame that drew into it has failed.
bool fr_image_has_content(const fr_device *device, const fr_image *image);
size_t fr_texel_size(VkFormat format); // in bytes, without any stencil; 0 for a compressed format

// For commands of your own: passes and dispatches place their barriers themselves. It orders the image's last
// use before the next. An attachment or a copy's target loses its content.
void fr_image_barrier(VkCommandBuffer commands, fr_image *image, fr_use next);
// The same, but the image always keeps its content.
void fr_image_barrier_keeping(VkCommandBuffer commands, fr_image *image, fr_use next);

// A layout with the push constants of push.glsl and your descriptor sets.
fr_status fr_pipeline_layout_create(const fr_device *device, const char *name,
                                    const VkDescriptorSetLayout *sets, uint32_t set_count,
                                    VkPipelineLayout *layout);
// A graphics pipeline, for dynamic rendering. Destroy it with Vulkan, after fr_renderer_wait.
fr_status fr_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, VkPipeline *pipeline);

// Compiles a .vert, .task, .mesh, .frag or .comp file with shaderc. Includes are looked for beside it, and
// then among the built-in shaders. `macros` is NULL or ends with NULL. A failure names file and line. Release
// with free((void *)words).
fr_status fr_compile_shader(const char *path, const char *const *macros, fr_spirv *spirv);

#ifdef __cplusplus
}
#endif
#endif
