// write_gltf nodes|skin COUNT NAME writes NAME.gltf and NAME.bin: that many nodes with one small mesh, or a
// knot of that many vertices that a ring of joints waves about.
#include "knot.h"

#include <stdio.h>
#include <string.h>

enum { JOINTS = 32 };

typedef struct writer {
    FILE *json, *data;
    char views[2048], accessors[2048];
    int count;
} writer;

static void add(writer *w, const void *data, size_t size, size_t count, int component, const char *type) {
    const char *comma = w->count ? "," : "";
    const size_t views = strlen(w->views), accessors = strlen(w->accessors);
    snprintf(w->views + views, sizeof w->views - views,
             "%s{\"buffer\":0,\"byteOffset\":%ld,\"byteLength\":%zu}", comma, ftell(w->data), size * count);
    snprintf(w->accessors + accessors, sizeof w->accessors - accessors,
             "%s{\"bufferView\":%d,\"componentType\":%d,\"count\":%zu,\"type\":\"%s\"}", comma, w->count++,
             component, count, type);
    fwrite(data, size, count, w->data);
}

// A tree with eight children to a node.
static void write_nodes(const writer *w, long count) {
    fputs("\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0,\"NORMAL\":1},\"indices\":2}]}],"
          "\"nodes\":[",
          w->json);
    for (long i = 0; i < count; i++) {
        fprintf(w->json, "%s{\"name\":\"part %ld\",\"mesh\":0,\"translation\":[%ld,%ld,%ld],\"children\":[",
                i ? "," : "", i, i % 7 * 9, i % 11 * 9, i % 13 * 9);
        for (long child = 8 * i + 1; child <= 8 * i + 8 && child < count; child++)
            fprintf(w->json, "%s%ld", child % 8 == 1 ? "" : ",", child);
        fputs("]}", w->json);
    }
    fputs("]", w->json);
}

// Each vertex hangs on the four joints that are nearest along the knot.
static void write_skin(writer *w, const knot *k) {
    uint8_t(*joints)[4] = calloc(k->vertex_count, sizeof *joints);
    float(*weights)[4] = calloc(k->vertex_count, sizeof *weights);
    for (size_t v = 0; joints && weights && v < k->vertex_count; v++)
        for (size_t i = 0; i < 4; i++) {
            const double along = (double)v * JOINTS / k->vertex_count;
            joints[v][i] = (uint8_t)(((size_t)along + i) % JOINTS);
            weights[v][i] = (float)((2 - fabs(along - floor(along) + 1 - (double)i)) / 4);
        }
    add(w, joints, sizeof *joints, joints ? k->vertex_count : 0, 5121, "VEC4");
    add(w, weights, sizeof *weights, weights ? k->vertex_count : 0, 5126, "VEC4");
    add(w, (float[]){0, 1, 2}, sizeof(float), 3, 5126, "SCALAR");
    add(w, (float[]){0, 0, 0, 1, 0, 0.05f, 0.05f, 0.9975f, 0, 0, 0, 1}, sizeof(float[4]), 3, 5126, "VEC4");
    free(joints);
    free(weights);
    fputs("\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0,\"NORMAL\":1,\"JOINTS_0\":3,"
          "\"WEIGHTS_0\":4},\"indices\":2}]}],\"nodes\":[{\"mesh\":0,\"skin\":0}",
          w->json);
    for (int j = 1; j <= JOINTS; j++)
        fputs(",{}", w->json);
    for (int j = 1; j <= JOINTS; j++)
        fprintf(w->json, "%s%d", j > 1 ? "," : "],\"skins\":[{\"joints\":[", j);
    for (int j = 1; j <= JOINTS; j += 3)
        fprintf(w->json, "%s{\"sampler\":0,\"target\":{\"node\":%d,\"path\":\"rotation\"}}",
                j > 1 ? "," : "]}],\"animations\":[{\"channels\":[", j);
    fputs("],\"samplers\":[{\"input\":5,\"output\":6}]}]", w->json);
}

int main(int argc, char **argv) {
    char json_path[4096], data_path[4096];
    snprintf(json_path, sizeof json_path, "%s.gltf", argv[argc - 1]);
    snprintf(data_path, sizeof data_path, "%s.bin", argv[argc - 1]);
    writer w = {argc == 4 ? fopen(json_path, "w") : NULL, argc == 4 ? fopen(data_path, "wb") : NULL};
    if (!w.json || !w.data) {
        fputs("usage: write_gltf nodes|skin COUNT NAME, in a writable place\n", stderr);
        exit(2);
    }
    const bool skin = strcmp(argv[1], "skin") == 0;
    const long count = strtol(argv[2], NULL, 10);
    knot k = make_knot(skin ? 2.0 * (double)count : 36);
    add(&w, k.positions, sizeof(float[3]), k.vertex_count, 5126, "VEC3");
    add(&w, k.normals, sizeof(float[3]), k.vertex_count, 5126, "VEC3");
    add(&w, k.indices, sizeof(uint32_t), 3 * (size_t)k.triangle_count, 5125, "SCALAR");
    fputs("{\"asset\":{\"version\":\"2.0\"},", w.json);
    if (skin)
        write_skin(&w, &k);
    else
        write_nodes(&w, count);
    const char *slash = strrchr(data_path, '/');
    fprintf(w.json,
            ",\"accessors\":[%s],\"bufferViews\":[%s],\"buffers\":[{\"uri\":\"%s\",\"byteLength\":%ld}]}\n",
            w.accessors, w.views, slash ? slash + 1 : data_path, ftell(w.data));
    free_knot(&k);
    const bool json_failed = fclose(w.json) != 0;
    return fclose(w.data) != 0 || json_failed;
}
