// write_knot TRIANGLES FILE.{ply,obj,stl,glb} [open|shuffled|ribbed]. The files have no normals; binary ones
// are little-endian.
#include "knot.h"

#include <stdio.h>
#include <string.h>

static void write_ply(FILE *file, const knot *k) {
    fprintf(file,
            "ply\nformat binary_little_endian 1.0\nelement vertex %u\nproperty float x\nproperty float "
            "y\nproperty float z\n"
            "element face %u\nproperty list uchar int vertex_indices\nend_header\n",
            k->vertex_count, k->triangle_count);
    fwrite(k->positions, 12, k->vertex_count, file);
    for (size_t i = 0; i < k->triangle_count; i++) {
        fputc(3, file);
        fwrite(&k->indices[3 * i], 12, 1, file);
    }
}

static void write_obj(FILE *file, const knot *k) {
    for (const float *p = k->positions; p < k->positions + 3 * (size_t)k->vertex_count; p += 3)
        fprintf(file, "v %.6f %.6f %.6f\n", p[0], p[1], p[2]);
    for (const uint32_t *t = k->indices; t < k->indices + 3 * (size_t)k->triangle_count; t += 3)
        fprintf(file, "f %u %u %u\n", t[0] + 1, t[1] + 1, t[2] + 1);
}

static void write_stl(FILE *file, const knot *k) {
    const char zeros[80] = {0};
    fwrite(zeros, 80, 1, file);
    fwrite(&k->triangle_count, 4, 1, file);
    for (const uint32_t *t = k->indices; t < k->indices + 3 * (size_t)k->triangle_count; t += 3) {
        fwrite(&k->normals[3 * (size_t)t[0]], 12, 1, file);
        for (int corner = 0; corner < 3; corner++)
            fwrite(&k->positions[3 * (size_t)t[corner]], 12, 1, file);
        fwrite(zeros, 2, 1, file);
    }
}

static void write_glb(FILE *file, const knot *k) {
    const uint32_t positions = 12 * k->vertex_count, indices = 12 * k->triangle_count;
    char text[1024];
    uint32_t length =
        (uint32_t)snprintf(text, sizeof text,
                           "{\"asset\":{\"version\":\"2.0\"},\"scene\":0,\"scenes\":[{\"nodes\":[0]}],"
                           "\"nodes\":[{\"mesh\":0}],"
                           "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"indices\":1}]}],"
                           "\"buffers\":[{\"byteLength\":%u}],"
                           "\"bufferViews\":[{\"buffer\":0,\"byteLength\":%u},{\"buffer\":0,\"byteOffset\":%"
                           "u,\"byteLength\":%u}],"
                           "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":%u,\"type\":"
                           "\"VEC3\",\"min\":[-3.5,-3.5,-1.5],\"max\":[3.5,3.5,1.5]},"
                           "{\"bufferView\":1,\"componentType\":5125,\"count\":%u,\"type\":\"SCALAR\"}]}   ",
                           positions + indices, positions, positions, indices, k->vertex_count,
                           3 * k->triangle_count) /
        4 * 4;
    fwrite((uint32_t[]){0x46546C67, 2, 28 + length + positions + indices, length, 0x4E4F534A}, 4, 5, file);
    fwrite(text, 1, length, file);
    fwrite((uint32_t[]){positions + indices, 0x004E4942}, 4, 2, file);
    fwrite(k->positions, 1, positions, file);
    fwrite(k->indices, 1, indices, file);
}

int main(int argc, char **argv) {
    static const struct {
        const char *ending;
        void (*write)(FILE *, const knot *);
    } formats[] = {{".ply", write_ply}, {".obj", write_obj}, {".stl", write_stl}, {".glb", write_glb}};
    const char *ending = argc >= 3 ? strrchr(argv[2], '.') : NULL;
    for (size_t i = 0; ending && i < sizeof formats / sizeof *formats; i++) {
        FILE *file = strcmp(ending, formats[i].ending) == 0 ? fopen(argv[2], "wb") : NULL;
        if (!file)
            continue;
        knot k = make_knot(strtod(argv[1], NULL));
        spoil_knot(&k, argc > 3 ? argv[3] : "");
        formats[i].write(file, &k);
        free_knot(&k);
        int failed = ferror(file);
        return fclose(file) != 0 || failed;
    }
    fputs("usage: write_knot TRIANGLES FILE.{ply,obj,stl,glb} [open|shuffled|ribbed], in a writable place\n",
          stderr);
    return 2;
}
