// What is bound to which name. Each name gets a number once, and a program keeps the numbers of its own, so a
// draw compares no text. The user and the effects each have a binding of their own for every name.
#pragma once

#include "pass/shaders/reflection.h"

#include <frusta/pass/shaders.h>

typedef enum fr_binding_kind {
    FR_BOUND_IMAGE,
    FR_BOUND_MAP,
    FR_BOUND_SAMPLER,
    FR_BOUND_ACCELERATION,
    FR_BOUND_BUFFER,
    FR_BOUND_VALUES,
    FR_BOUND_CONSTANT
} fr_binding_kind;

typedef struct fr_binding {
    uint64_t stamp; // the clock's time when it was bound
    fr_binding_kind kind;
    uint32_t constant;
    VkDescriptorBufferInfo buffer;
    VkBufferUsageFlags buffer_usage;
    bool buffer_is_mapped;
    fr_image *image; // the first of `image_count`
    uint32_t image_count;
    fr_sampling sampling;
    VkDescriptorImageInfo map;
    VkAccelerationStructureKHR acceleration;
} fr_binding;

typedef struct fr_name {
    fr_binding by_user, by_effect;
    char text[FR_NAME_ROOM];
    uint32_t next; // with the same hash
} fr_name;

// Zero is empty. Nothing is ever unbound: a binding holds if its stamp is later than its frame's or its
// effect's beginning.
typedef struct fr_names {
    FR_ARRAY(fr_name) all; // a name's number is its index plus 1
    uint32_t first_by_hash[256];
    uint64_t clock; // ticks at each binding
    uint64_t frame_began, effect_began;
    uint64_t lent_after, lent_until; // an effect's bindings that the user's shaders may read too
    uint64_t constants_changed, resources_changed;
    int open_effects;
} fr_names;

uint32_t fr_number_of_name(fr_names *names, const char *text); // 0 when memory runs out
void fr_set_binding(fr_names *names, uint32_t number, const fr_binding *binding);
// By either of two numbers, which may be 0. Within an effect, only a shader that `is_users` sees what the
// user has bound. NULL for none.
const fr_binding *fr_find_binding(const fr_names *names, const uint32_t numbers[2], bool is_users);

void fr_names_begin_effect(fr_names *names);
void fr_names_end_effect(fr_names *names);
void fr_names_end_frame(fr_names *names);
