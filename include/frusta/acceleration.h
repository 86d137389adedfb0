// Acceleration structures, for a shader that casts rays with GL_EXT_ray_query. One of triangles is Vulkan's
// bottom level, and is made once for each mesh. One of instances is the top level, and is what a shader is
// given:
//
//     fr_acceleration_create(device, &(fr_acceleration_desc){.positions = xyz, .vertex_count = 36}, &box);
//     const fr_acceleration_instance placed = {.of = &box, .transform = fr_translation(place)};
//     fr_acceleration_create(device, &(fr_acceleration_desc){.instances = &placed, .instance_count = 1},
//     &world); fr_bind_acceleration(renderer, "world", &world);
//
// Every triangle is opaque. fr_device_describe says whether the device has `ray_queries`.
#ifndef FRUSTA_ACCELERATION_H
#define FRUSTA_ACCELERATION_H

#include <frusta/gpu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_acceleration {
    VkAccelerationStructureKHR handle;
    VkDeviceAddress address;
    fr_buffer buffer;
    bool of_instances;
} fr_acceleration;

typedef struct fr_acceleration_instance {
    const fr_acceleration *of; // of triangles. It must last for as long as rays are cast at this
    fr_mat4 transform;         // affine; all zero is the identity
} fr_acceleration_instance;

// Give either triangles or instances. All is copied.
typedef struct fr_acceleration_desc {
    const char *name;
    const float *positions;  // xyz
    const uint32_t *indices; // NULL takes the vertices in order
    uint32_t vertex_count, index_count;
    const fr_acceleration_instance *instances; // a hit's instance id is its index here
    uint32_t instance_count;
} fr_acceleration_desc;

// Builds it, and waits for the GPU. It leaves nothing behind when it fails.
fr_status fr_acceleration_create(fr_device *device, const fr_acceleration_desc *desc,
                                 fr_acceleration *structure);
// Leaves it zeroed, and takes a zeroed one too. Frames in flight keep what they need of it.
void fr_acceleration_destroy(const fr_device *device, fr_acceleration *structure);

#ifdef __cplusplus
}
#endif
#endif
