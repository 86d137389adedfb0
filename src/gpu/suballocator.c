// A first-fit free list that joins neighbouring gaps.
#include "gpu/suballocator.h"

#include <stdlib.h>

enum { SMALLEST_BLOCK = 4 << 20 };

static void add_gap(fr_suballocator *books, fr_block_range added) {
    size_t kept = 0;
    for (size_t i = 0; i < books->gaps.count; i++) {
        const fr_block_range gap = books->gaps.items[i];
        const bool touches = gap.offset + gap.size == added.offset || added.offset + added.size == gap.offset;
        if (gap.block == added.block && touches) {
            added.offset = FR_MIN(added.offset, gap.offset);
            added.size += gap.size;
        } else {
            books->gaps.items[kept++] = gap;
        }
    }
    books->gaps.count = kept;
    if (added.size)
        (void)FR_PUSH(books->gaps, added); // with no memory left, the gap is lost until its block empties
}

static void reclaim_released(const fr_device *device, fr_suballocator *books) {
    size_t kept = 0;
    for (size_t i = 0; i < books->released.count; i++) {
        const fr_released_range released = books->released.items[i];
        if (fr_frames_have_finished(&device->lifetimes, released.last_frame))
            add_gap(books, released.range);
        else
            books->released.items[kept++] = released;
    }
    books->released.count = kept;
}

bool fr_take_range(const fr_device *device, fr_suballocator *books, VkMemoryRequirements needs,
                   fr_block_range *range) {
    reclaim_released(device, books);
    for (size_t i = 0; i < books->gaps.count; i++) {
        const fr_block_range gap = books->gaps.items[i];
        fr_block *block = &books->blocks.items[gap.block];
        const VkDeviceSize start = fr_align_up(gap.offset, needs.alignment);
        const VkDeviceSize end = start + needs.size, gap_end = gap.offset + gap.size;
        if (block->kind != needs.memoryTypeBits || end > gap_end)
            continue;
        books->gaps.items[i] = books->gaps.items[--books->gaps.count];
        add_gap(books, (fr_block_range){.block = gap.block, .offset = end, .size = gap_end - end});
        add_gap(books,
                (fr_block_range){.block = gap.block, .offset = gap.offset, .size = start - gap.offset});
        block->used += needs.size;
        *range = (fr_block_range){.block = gap.block, .offset = start, .size = needs.size};
        return true;
    }
    return false;
}

// Each block adds a quarter to the whole. So there are few of them, and little lies unused.
fr_status fr_add_block(fr_suballocator *books, VkDeviceSize least_size, uint32_t kind, uint32_t *block) {
    VkDeviceSize total = 0;
    for (size_t i = 0; i < books->blocks.count; i++)
        total += books->blocks.items[i].size;
    const VkDeviceSize usual = FR_MIN(FR_MAX(total / 4, SMALLEST_BLOCK), FR_LARGEST_BLOCK);
    const VkDeviceSize size = FR_MAX(least_size, usual);

    *block = 0;
    while (*block < books->blocks.count && books->blocks.items[*block].size)
        ++*block;
    if (!FR_RESERVE(books->gaps, 1) ||
        (*block == books->blocks.count && !FR_PUSH(books->blocks, (fr_block){0})))
        return fr_out_of_memory();
    books->blocks.items[*block] = (fr_block){.size = size, .kind = kind};
    add_gap(books, (fr_block_range){.block = *block, .size = size});
    return fr_ok();
}

void fr_remove_block(fr_suballocator *books, uint32_t block) {
    books->blocks.items[block] = (fr_block){0};
    for (size_t i = books->gaps.count; i-- > 0;)
        if (books->gaps.items[i].block == block)
            books->gaps.items[i] = books->gaps.items[--books->gaps.count];
    for (size_t i = books->released.count; i-- > 0;)
        if (books->released.items[i].range.block == block)
            books->released.items[i] = books->released.items[--books->released.count];
}

bool fr_release_range(const fr_device *device, fr_suballocator *books, fr_block_range range) {
    if (range.size == 0)
        return false;
    books->blocks.items[range.block].used -= range.size;
    if (books->blocks.items[range.block].used == 0) {
        fr_remove_block(books, range.block);
        return true;
    }
    (void)FR_PUSH(books->released,
                  (fr_released_range){.range = range, .last_frame = device->lifetimes.last_frame});
    return false;
}

void fr_suballocator_destroy(fr_suballocator *books) {
    free(books->blocks.items);
    free(books->gaps.items);
    free(books->released.items);
    *books = (fr_suballocator){0};
}
