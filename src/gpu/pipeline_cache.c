// Keeps a driver's compiled pipelines in a file: its data, and then a checksum. Drivers trust what they are
// given, so all is checked first.
#include "gpu/device.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_CACHE = 64 << 20 }; // a larger file is begun afresh, which drops what old versions left in it

// The 64-bit FNV-1a hash (Fowler, Noll and Vo).
static uint64_t sum_of(const char *data, size_t size) {
    uint64_t sum = 0xCBF29CE484222325u;
    for (size_t i = 0; i < size; i++)
        sum = (sum ^ (uint8_t)data[i]) * 0x100000001B3u;
    return sum;
}

// Gives the file's checksum too.
static bool is_whole_and_ours(const fr_device *device, fr_bytes file, uint64_t *sum) {
    VkPipelineCacheHeaderVersionOne header;
    if (file.size < sizeof header + sizeof *sum)
        return false;
    memcpy(&header, file.data, sizeof header);
    memcpy(sum, file.data + file.size - sizeof *sum, sizeof *sum);
    VkPhysicalDeviceProperties ours;
    vkGetPhysicalDeviceProperties(device->vk.physical, &ours);
    return *sum == sum_of(file.data, file.size - sizeof *sum) &&
           header.headerVersion == VK_PIPELINE_CACHE_HEADER_VERSION_ONE && header.vendorID == ours.vendorID &&
           header.deviceID == ours.deviceID &&
           memcmp(header.pipelineCacheUUID, ours.pipelineCacheUUID, VK_UUID_SIZE) == 0;
}

void fr_open_pipeline_cache(fr_device *device, const char *path) {
    device->cache_path = path ? fr_duplicate_text(path) : NULL;
    if (!device->cache_path)
        return;
    VkPipelineCacheCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
    fr_bytes file;
    uint64_t sum;
    if (fr_read_file(path, LARGEST_CACHE, &file).code == FR_OK && is_whole_and_ours(device, file, &sum)) {
        info.pInitialData = file.data;
        info.initialDataSize = file.size - sizeof sum;
        device->cached_sum = sum;
    }
    VkPipelineCache made;
    if (vkCreatePipelineCache(device->vk.device, &info, NULL, &made) == VK_SUCCESS) {
        device->pipeline_cache = made;
        FR_NAME(device, PIPELINE_CACHE, made, "pipeline cache");
    }
    free(file.data);
}

static void save(const fr_device *device) {
    size_t size = 0;
    if (vkGetPipelineCacheData(device->vk.device, device->pipeline_cache, &size, NULL) != VK_SUCCESS)
        return;
    char *data = malloc(size + sizeof(uint64_t));
    if (data &&
        vkGetPipelineCacheData(device->vk.device, device->pipeline_cache, &size, data) == VK_SUCCESS) {
        const uint64_t sum = sum_of(data, size);
        memcpy(data + size, &sum, sizeof sum);
        if (sum != device->cached_sum && fr_make_folders_for(device->cache_path).code == FR_OK)
            fr_write_file(device->cache_path, data, size + sizeof sum);
    }
    free(data);
}

void fr_close_pipeline_cache(fr_device *device) {
    if (device->pipeline_cache) {
        save(device);
        vkDestroyPipelineCache(device->vk.device, device->pipeline_cache, NULL);
    }
    free(device->cache_path);
}
