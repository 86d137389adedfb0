// The tests' square, compressed by Draco's own encoder.
#include "gltf_file.h"

#include <cstring>
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>

size_t encode_draco_square(uint8_t *out, size_t room) {
    const float positions[4][3] = {{-1, -1, 0}, {1, -1, 0}, {-1, 1, 0}, {1, 1, 0}},
                uvs[4][2] = {{0, 1}, {1, 1}, {0, 0}, {1, 0}};
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(2);
    builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    builder.AddAttribute(draco::GeometryAttribute::TEX_COORD, 2, draco::DT_FLOAT32);
    for (unsigned face = 0; face < 2; face++) {
        builder.SetAttributeValuesForFace(0, draco::FaceIndex(face), positions[3 * face], positions[1 + face],
                                          positions[2 - face]);
        builder.SetAttributeValuesForFace(1, draco::FaceIndex(face), uvs[3 * face], uvs[1 + face],
                                          uvs[2 - face]);
    }
    draco::EncoderBuffer packed;
    if (!draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &packed).ok() || packed.size() > room)
        return 0;
    std::memcpy(out, packed.data(), packed.size());
    return packed.size();
}
