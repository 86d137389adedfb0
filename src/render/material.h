// A material on the GPU: its factors in descriptor set 1, and its maps in set 2.
#pragma once

#include "render/gpu_scene.h"

// All three are false after failing the frame. The first two bind for the program that is bound.
bool fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *material);
bool fr_bind_material_maps(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_material *material);
bool fr_find_maps(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_material *material,
                  fr_image *images[FR_MAP_COUNT], VkSampler samplers[FR_MAP_COUNT]);
