#include "formats/assimp/fbx_facts.h"

#include <stdlib.h>
#include <string.h>

typedef struct connection {
    int64_t child, parent;
    fr_word property;
} connection;

typedef struct fact_reader {
    fbx_facts *facts;
    FR_ARRAY(connection) connections;
    FR_ARRAY(int64_t) stack_ids;
    bool in_objects, in_object, out_of_memory;
} fact_reader;

// In lower case, by fbx_vector and by fbx_curve_array.
static const char *const VECTORS[] = {"lcl translation", "lcl rotation",  "lcl scaling",
                                      "rotationoffset",  "rotationpivot", "prerotation",
                                      "postrotation",    "scalingoffset", "scalingpivot"};
static const char *const ARRAYS[] = {"keytime", "keyvaluefloat", "keyattrflags", "keyattrdatafloat",
                                     "keyattrrefcount"};
static const char *const AXES[] = {"d|x", "d|y", "d|z"};

// `count` where it is none of them.
static size_t look_up(fr_word word, const char *const *names, size_t count) {
    size_t i = 0;
    while (i < count && !fr_word_is(word, names[i]))
        i++;
    return i;
}

// The text form has "Model::name". The binary form has the name first, and a zero byte after it.
static fr_word bare_name(fr_word word) {
    const char *zero = memchr(word.text, 0, word.length), *colon = memchr(word.text, ':', word.length);
    if (zero)
        return (fr_word){.text = word.text, .length = (size_t)(zero - word.text)};
    const size_t skipped = colon ? FR_MIN((size_t)(colon - word.text) + 2, word.length) : 0;
    return (fr_word){.text = word.text + skipped, .length = word.length - skipped};
}

static bool begin_object(fact_reader *reader, const fbx_record *record) {
    static const char *const kinds[] = {"model",          "geometry",           "deformer",
                                        "cluster",        "blendshapechannel",  "animationstack",
                                        "animationlayer", "animationcurvenode", "animationcurve"};
    size_t kind = look_up(record->name, kinds, FR_COUNT(kinds));
    if (record->text_count < 2 || kind == FR_COUNT(kinds))
        return false;
    const size_t subkind = look_up(record->texts[1], kinds, FR_COUNT(kinds));
    if (kind == FBX_DEFORMER && (subkind == FBX_CLUSTER || subkind == FBX_CHANNEL))
        kind = subkind;
    fbx_object object = {.id = record->ids[0], .kind = (fbx_kind)kind, .name = bare_name(record->texts[0])};
    object.vectors[FBX_SCALING] = fr_v3(1, 1, 1);
    if (kind == FBX_CURVE_NODE) // until it gives the value of an axis that has no curve
        object.vectors[0] = fr_v3(NAN, NAN, NAN);
    reader->out_of_memory |= !FR_PUSH(reader->facts->objects, object) ||
                             (kind == FBX_STACK && !FR_PUSH(reader->stack_ids, object.id));
    return !reader->out_of_memory;
}

static void read_number(fbx_object *object, fr_word name, double number) {
    double *axes[] = {&object->vectors[0].x, &object->vectors[0].y, &object->vectors[0].z};
    const size_t axis = look_up(name, AXES, 3);
    if (object->kind == FBX_CURVE_NODE && axis < 3)
        *axes[axis] = number;
    else if (fr_word_is(name, "deformpercent") && object->kind == FBX_CHANNEL)
        *axes[0] = number;
    else if (fr_word_is(name, "visibility") || fr_word_is(name, "show"))
        object->hidden |= number == 0;
    else if (fr_word_is(name, "rotationorder") && number >= 0 && number < 6)
        object->rotation_order = (int)number;
    else if (fr_word_is(name, "inherittype") && number >= 0 && number < 3)
        object->inherit_type = (int)number;
    else if (fr_word_is(name, "localstart"))
        object->start = number;
    else if (fr_word_is(name, "localstop"))
        object->stop = number;
}

static void read_property(fbx_object *object, const fbx_record *record) {
    const fr_word name =
        fr_word_is(record->name, "p") && record->text_count ? record->texts[0] : record->name;
    const size_t vector = look_up(name, VECTORS, FBX_VECTORS);
    const bool is_only_array = fr_word_is(name, "transform") || fr_word_is(name, "fullweights");
    const size_t array = is_only_array ? 0 : look_up(name, ARRAYS, FBX_CURVE_ARRAYS);
    if (record->array.type && array < FBX_CURVE_ARRAYS)
        object->arrays[array] = record->array;
    else if (record->number_count == 3 && vector < FBX_VECTORS)
        object->vectors[vector] = fr_v3(record->numbers[0], record->numbers[1], record->numbers[2]);
    else if (record->number_count && isfinite(record->numbers[0]))
        read_number(object, name, record->numbers[0]);
}

static void read_record(void *user, const fbx_record *record) {
    fact_reader *reader = user;
    if (record->depth == 0)
        reader->in_objects = fr_word_is(record->name, "objects");
    if (record->depth <= 1)
        reader->in_object = record->depth == 1 && reader->in_objects && begin_object(reader, record);
    else if (reader->in_object)
        read_property(&reader->facts->objects.items[reader->facts->objects.count - 1], record);
    const connection c = {.child = record->ids[0], .parent = record->ids[1], .property = record->texts[1]};
    if (record->depth == 1 && fr_word_is(record->name, "c") && record->number_count == 2)
        reader->out_of_memory |= !FR_PUSH(reader->connections, c);
}

static int compare_ids(const void *a, const void *b) {
    const int64_t first = ((const fbx_object *)a)->id, second = ((const fbx_object *)b)->id;
    return (first > second) - (first < second);
}

static fbx_object *find_object(fbx_facts *facts, int64_t id) {
    return id == 0 ? &facts->root
                   : bsearch(&(fbx_object){.id = id}, facts->objects.items, facts->objects.count,
                             sizeof(fbx_object), compare_ids);
}

static void adopt(fbx_object *owner, fbx_object *object) {
    if (object->owner)
        return;
    object->owner = owner;
    if (owner->last)
        owner->last->next = object;
    else
        owner->first = object;
    owner->last = object;
}

static void join(fbx_object *child, fbx_object *parent, fr_word property) {
    const size_t vector = look_up(property, VECTORS, 3), axis = look_up(property, AXES, 3);
    if (child->kind == FBX_MODEL && parent->kind == FBX_CLUSTER) {
        parent->target = child;
    } else if (child->kind == FBX_CURVE) {
        parent->curves[axis % 3] = child; // a lone curve has its property's name
    } else if (child->kind == FBX_CURVE_NODE && parent->kind == FBX_MODEL && vector < 3) {
        child->target = parent;
        child->property = (fbx_vector)vector;
    } else if (child->kind == FBX_CURVE_NODE && parent->kind == FBX_CHANNEL) {
        child->target = parent;
    } else if (property.length == 0) {
        // Instances share a mesh, and each must find it.
        if (child->kind == FBX_GEOMETRY && parent->kind == FBX_MODEL)
            parent->target = child;
        else
            adopt(parent, child);
    }
}

fr_status fr_read_fbx_facts(const fr_bytes *bytes, fbx_facts *facts) {
    fact_reader reader = {.facts = facts};
    fr_walk_fbx(bytes, read_record, &reader);
    if (facts->objects.items && !reader.out_of_memory) {
        qsort(facts->objects.items, facts->objects.count, sizeof(fbx_object), compare_ids);
        for (size_t i = 0; i < reader.connections.count; i++) {
            const connection c = reader.connections.items[i];
            fbx_object *child = find_object(facts, c.child), *parent = find_object(facts, c.parent);
            if (child && parent && c.child)
                join(child, parent, c.property);
        }
        for (size_t i = 0; i < reader.stack_ids.count; i++)
            reader.out_of_memory |= !FR_PUSH(facts->stacks, find_object(facts, reader.stack_ids.items[i]));
    }
    free(reader.connections.items);
    free(reader.stack_ids.items);
    return reader.out_of_memory ? fr_out_of_memory() : fr_ok();
}

void fr_free_fbx_facts(fbx_facts *facts) {
    free(facts->objects.items);
    free(facts->stacks.items);
}

// What follows an object's name in a text. NULL if that begins otherwise.
static const char *after_name(const fbx_object *object, const char *text) {
    return text && strncmp(text, object->name.text, object->name.length) == 0 ? text + object->name.length
                                                                              : NULL;
}

static bool is_named(const fbx_object *object, const char *text) {
    const char *rest = after_name(object, text);
    return rest && !*rest;
}

// Assimp keeps the children's order, and numbers a name that it has met before. One with none gets its
// parent's.
fbx_object *fr_find_fbx_child(fbx_object *parent, const char *name) {
    while (parent && parent->first && parent->first->node.id)
        parent->first = parent->first->next; // so that many children take no longer for each
    for (fbx_object *child = parent ? parent->first : NULL; child; child = child->next) {
        const char *rest = child->kind == FBX_MODEL && !child->node.id ? after_name(child, name) : NULL;
        if (rest && (!rest[strspn(rest, "0123456789")] || child->name.length == 0))
            return child;
    }
    return NULL;
}

static const fbx_object *first_deformer(const fbx_object *model) {
    return model && model->target ? model->target->first : NULL;
}

const fbx_object *fr_find_fbx_cluster(const fbx_object *model, const char *bone) {
    for (const fbx_object *skin = first_deformer(model); skin; skin = skin->next)
        for (const fbx_object *cluster = skin->first; cluster; cluster = cluster->next)
            if (cluster->kind == FBX_CLUSTER && cluster->target && is_named(cluster->target, bone))
                return cluster;
    return NULL;
}

// Assimp names a target after its shape, its channel or both, with a dot between them.
const fbx_object *fr_find_fbx_channel(const fbx_object *model, const char *target) {
    for (const fbx_object *deformer = first_deformer(model); deformer; deformer = deformer->next)
        for (const fbx_object *channel = deformer->first; channel; channel = channel->next) {
            const fbx_object *shape = channel->kind == FBX_CHANNEL ? channel->last : NULL; // the full one
            const char *rest = after_name(channel, target);
            if (shape && (is_named(shape, target) || (rest && !*rest) ||
                          (rest && *rest == '.' && is_named(shape, rest + 1))))
                return channel;
        }
    return NULL;
}
