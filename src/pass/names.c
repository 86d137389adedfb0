// A hash table of names, with separate chaining.
#include "pass/names.h"

#include <stdio.h>
#include <string.h>

uint32_t fr_number_of_name(fr_names *names, const char *text) {
    size_t hash = 0;
    for (const char *letter = text; *letter; letter++)
        hash = 31 * hash + (unsigned char)*letter;
    uint32_t *first = &names->first_by_hash[hash % FR_COUNT(names->first_by_hash)];
    for (uint32_t number = *first; number; number = names->all.items[number - 1].next)
        if (strcmp(names->all.items[number - 1].text, text) == 0)
            return number;
    fr_name added = {.next = *first};
    snprintf(added.text, sizeof added.text, "%s", text);
    if (!FR_PUSH(names->all, added))
        return 0;
    *first = (uint32_t)names->all.count;
    return *first;
}

// What the user or the open effect has bound.
static fr_binding *own_binding(const fr_names *names, uint32_t number) {
    fr_name *name = &names->all.items[number - 1];
    return names->open_effects ? &name->by_effect : &name->by_user;
}

static bool holds(const fr_names *names, const fr_binding *own) {
    return own->stamp > (names->open_effects ? names->effect_began : names->frame_began);
}

void fr_set_binding(fr_names *names, uint32_t number, const fr_binding *binding) {
    fr_binding *own = own_binding(names, number);
    const bool is_constant = binding->kind == FR_BOUND_CONSTANT;
    const bool was_constant = holds(names, own) && own->kind == FR_BOUND_CONSTANT;
    if (is_constant && was_constant && own->constant == binding->constant)
        return;
    *own = *binding;
    own->stamp = ++names->clock;
    if (is_constant || was_constant)
        names->constants_changed = own->stamp;
    if (!is_constant || !was_constant)
        names->resources_changed = own->stamp;
}

const fr_binding *fr_find_binding(const fr_names *names, const uint32_t numbers[2], bool is_users) {
    for (int i = 0; i < 2; i++)
        if (numbers[i] && holds(names, own_binding(names, numbers[i])))
            return own_binding(names, numbers[i]);
    for (int i = 0; i < 2; i++) {
        if (!numbers[i])
            continue;
        const fr_name *name = &names->all.items[numbers[i] - 1];
        const bool is_lent =
            name->by_effect.stamp > names->lent_after && name->by_effect.stamp <= names->lent_until;
        if (names->open_effects && is_users && name->by_user.stamp > names->frame_began)
            return &name->by_user;
        if (!names->open_effects && is_lent)
            return &name->by_effect;
    }
    return NULL;
}

static void change_all(fr_names *names) {
    names->constants_changed = names->resources_changed = ++names->clock;
}

void fr_names_begin_effect(fr_names *names) {
    change_all(names);
    if (names->open_effects++ == 0)
        names->effect_began = names->clock;
}

void fr_names_end_effect(fr_names *names) {
    change_all(names);
    names->open_effects--;
}

void fr_names_end_frame(fr_names *names) {
    change_all(names);
    names->frame_began = names->clock;
    names->lent_until = 0;
    names->open_effects = 0;
}
