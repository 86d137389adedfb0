// Images: their formats, memory, views and barriers.
#pragma once

#include "gpu/memory.h"
#include "gpu/suballocator.h"

// What a shader reads from a format, or writes to it.
typedef enum fr_number_kind { FR_NO_NUMBERS, FR_FLOATS, FR_UNSIGNED, FR_SIGNED } fr_number_kind;

fr_number_kind fr_format_numbers(VkFormat format);
const char *fr_number_kind_name(fr_number_kind kind);
size_t fr_block_size(VkFormat format); // the bytes of 4x4 texels in a BC format, and 0 for any other
VkImageAspectFlags fr_format_aspects(VkFormat format);
VkFormat fr_format_without_srgb(VkFormat format); // the same bits, with no encoding
VkFormatFeatureFlags fr_format_features(const fr_device *device, VkFormat format);

// Memory that many images share. Zero is empty.
typedef struct fr_image_pool {
    fr_suballocator books;
    FR_ARRAY(VkDeviceMemory) blocks;
} fr_image_pool;

typedef struct fr_pooled_image {
    fr_image image;
    fr_block_range range;
} fr_pooled_image;

// These two do not look at the texels of `desc`.
fr_status fr_empty_image_create(fr_device *device, const fr_image_desc *desc, fr_image *image);
fr_status fr_pooled_image_create(fr_device *device, fr_image_pool *pool, const fr_image_desc *desc,
                                 fr_pooled_image *pooled);
void fr_pooled_image_destroy(const fr_device *device, fr_image_pool *pool, fr_pooled_image *pooled);
bool fr_image_matches(const fr_device *device, const fr_image *image, const fr_image_desc *desc);
void fr_image_pool_destroy(const fr_device *device, fr_image_pool *pool); // after its images

// A part of an image, as a pass or a shader sees it. All 32-bit, so that parts compare as bytes.
typedef struct fr_image_part {
    VkImageViewType type;
    VkFormat format;
    VkImageSubresourceRange range;
} fr_image_part;

fr_status fr_image_create_view(const fr_device *device, fr_image *image, const char *name); // the whole
fr_status fr_get_view(const fr_device *device, fr_image *image, fr_image_part part, VkImageView *view);

// A level's layers, or the slices of a 3D image.
static inline int fr_plane_count(const fr_image *image, int level) {
    return FR_MAX(image->layers, image->depth >> level);
}

// Between passes and dispatches an image rests in the use from which shaders read it, so that binding it
// within a pass needs no barrier. FR_USE_NONE for one that no shader reads.
fr_use fr_resting_use(const fr_image *image);
VkImageLayout fr_layout_of(fr_use use);
// The barrier before a frame writes an image.
void fr_begin_writing(const fr_device *device, VkCommandBuffer commands, fr_image *image, fr_use use,
                      bool keep, uint64_t frame);
void fr_rest_image(VkCommandBuffer commands, fr_image *image);
// Makes every level from the first, in an image that is being copied to.
void fr_blit_levels(VkCommandBuffer commands, fr_image *image);
bool fr_can_blit_levels(const fr_device *device, VkFormat format);
// Copies one layer or slice of one level to the start of a buffer, and leaves the image in the use that it
// had.
void fr_record_image_copy(VkCommandBuffer commands, const fr_image *image, int layer, int level,
                          VkBuffer buffer);
// Orders all that was written to buffers before all that follows, and all reads before later writes.
void fr_memory_barrier(VkCommandBuffer commands);

// What a dispatch may write.
typedef struct fr_dispatch_writes {
    VkBufferUsageFlags buffer_usage; // of all those buffers together, which says who else can use them
    bool mapped, images;
    bool unknown; // raw commands and device addresses may reach anything
} fr_dispatch_writes;

// Every writer shows its writes to all who may read them. So a dispatch waits only for those that read what
// it is about to overwrite, and afterwards holds up only those that may use it.
void fr_barrier_before_compute(VkCommandBuffer commands, fr_dispatch_writes writes);
void fr_barrier_after_compute(VkCommandBuffer commands, fr_dispatch_writes writes);
