// A suballocator: it hands out ranges of a few large blocks, since a device may allow only 4,096 allocations.
// It only keeps the books. Its user makes and destroys the blocks, which it knows by their numbers.
#pragma once

#include "gpu/device.h"

enum { FR_LARGEST_BLOCK = 256 << 20 }; // unless one thing alone is larger

typedef struct fr_block_range {
    uint32_t block;
    VkDeviceSize offset, size; // size 0 is no range
} fr_block_range;

typedef struct fr_block {
    VkDeviceSize size, used; // size 0 is a number that is free
    uint32_t kind;           // a block serves only requests of its own kind
} fr_block;

typedef struct fr_released_range {
    fr_block_range range;
    uint64_t last_frame; // that may use it
} fr_released_range;

// Zero is empty.
typedef struct fr_suballocator {
    FR_ARRAY(fr_block) blocks;
    FR_ARRAY(fr_block_range) gaps; // no two of them touch
    FR_ARRAY(fr_released_range) released;
} fr_suballocator;

// The first gap that fits. `needs.memoryTypeBits` is the kind. False when a block must be added first.
bool fr_take_range(const fr_device *device, fr_suballocator *books, VkMemoryRequirements needs,
                   fr_block_range *range);
// Notes a new block of at least that size, and gives its number. Its size is in `books->blocks`.
fr_status fr_add_block(fr_suballocator *books, VkDeviceSize least_size, uint32_t kind, uint32_t *block);
// For a block that could not be made after all.
void fr_remove_block(fr_suballocator *books, uint32_t block);
// The range is handed out again once the frames in flight have finished. True when that empties its block,
// which is then forgotten, and must be destroyed.
bool fr_release_range(const fr_device *device, fr_suballocator *books, fr_block_range range);
void fr_suballocator_destroy(fr_suballocator *books);
