// Device memory and buffers.
#pragma once

#include "gpu/device.h"

// Picks the memory type that suits `kind`, and gives its flags.
fr_status fr_allocate(const fr_device *device, VkMemoryRequirements needs, fr_memory kind, const char *name,
                      VkDeviceMemory *memory, VkMemoryPropertyFlags *flags);

fr_status fr_empty_buffer_create(fr_device *device, const fr_buffer_desc *desc, fr_buffer *buffer);
