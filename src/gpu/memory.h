// Device memory, and the images that share it.
#pragma once

#include "gpu/device.h"

// Picks the memory type that suits `kind`, and gives its flags.
fr_status fr_allocate(const fr_device *device, VkMemoryRequirements needs, fr_memory kind, const char *name,
                      VkDeviceMemory *memory, VkMemoryPropertyFlags *flags);

// Large blocks that many images are packed into and freed with, since a device may allow only 4,096
// allocations.
typedef struct fr_image_pool {
    FR_ARRAY(VkDeviceMemory) blocks;
    VkDeviceSize used, size; // of the last block
    uint32_t type_bits;      // what that block was chosen for
} fr_image_pool;

fr_status fr_pooled_image_create(fr_device *device, fr_image_pool *pool, const fr_image_desc *desc,
                                 fr_image *image);
void fr_image_pool_destroy(const fr_device *device, fr_image_pool *pool);

fr_status fr_image_create_view(const fr_device *device, fr_image *image, const char *name);
void fr_level_barrier(VkCommandBuffer commands, const fr_image *image, uint32_t level, fr_use last,
                      fr_use next);
