#include "gltf_file.h"

#include "loading.h"

#include <jansson.h>

static blob buffer;
static json_t *document;

static json_t *parse(const char *quoted) {
    char *text = fr_duplicate_text(quoted);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *value = json_loads(text, JSON_DECODE_INT_AS_REAL, NULL);
    expect(value, "not JSON: %s", text);
    free(text);
    return value;
}

static void begin(void) {
    static const float square[] = {-1, -1, 0, 1, -1,   0, -1, 1,    0, 1, 1,    0, 0, 1,    1, 1,
                                   0,  0,  1, 0, 0.5f, 0, 1,  0.5f, 0, 1, 0.5f, 0, 1, 0.5f, 0, 1};
    if (document)
        return;
    buffer.size = 0;
    put_bytes(&buffer, square, sizeof square);
    document = parse(
        "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0}],'materials':[{}],"
        "'extensionsUsed':['KHR_materials_unlit','KHR_texture_transform'],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'TEXCOORD_0':1},'mode':5,'material':0}]}],"
        "'bufferViews':[{'buffer':0,'byteLength':128}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
        "{'bufferView':0,'byteOffset':48,'componentType':5126,'count':4,'type':'VEC2'},"
        "{'bufferView':0,'byteOffset':80,'componentType':5126,'count':4,'type':'VEC3'}],"
        "'images':[{'uri':'map.png'}],'textures':[{'source':0,'sampler':0}],'samplers':[{'magFilter':9728}]"
        "}");
}

size_t add_bytes(const void *data, size_t size) {
    begin();
    const size_t offset = buffer.size = fr_align_up(buffer.size, 4);
    put_bytes(&buffer, data, size);
    return offset;
}

static int add_entry(const char *list, const char *entry) {
    begin();
    json_array_append_new(json_object_get(document, list), parse(entry));
    return (int)json_array_size(json_object_get(document, list)) - 1;
}

int add_view_json(const char *view) {
    return add_entry("bufferViews", view);
}

int add_view(const void *data, size_t size, const char *more_keys) {
    return add_view_json(
        format("{'buffer':0,'byteOffset':%zu,'byteLength':%zu%s}", add_bytes(data, size), size, more_keys));
}

int add_accessor_json(const char *accessor) {
    return add_entry("accessors", accessor);
}

int add_floats(const char *type, size_t count, const float *values) {
    const size_t width = *type == 'S' ? 1 : *type == 'M' ? 16 : (size_t)(type[3] - '0');
    return add_accessor_json(format("{'bufferView':%d,'componentType':5126,'count':%zu,'type':'%s'}",
                                    add_view(values, count * width * sizeof *values, ""), count, type));
}

void write_gltf(const char *changes) {
    begin();
    write_bytes("the data.bin", buffer.data, buffer.size);
    write_test_png("map.png", 2, 2, (uint32_t[]){0xFF0000FF, 0x00FF00FF, 0x0000FF40, 0x808080FF});
    json_object_update_new(
        document, parse(format("{'buffers':[{'uri':'the%%20data.bin','byteLength':%zu},{'byteLength':99}]}",
                               buffer.size)));
    json_object_update_new(document, parse(format("{%s}", changes)));
    assert_int_equal(json_dump_file(document, "a.gltf", 0), 0);
    json_decref(document);
    document = NULL;
}
