// The one C++ file: no exception may leave it.
#include "formats/gltf/draco.h"

#include <draco/compression/decode.h>

struct fr_draco_mesh {
    std::unique_ptr<draco::PointCloud> points;
    const draco::Mesh *triangles; // the same object, or null
};

fr_draco_mesh *fr_draco_decode(const uint8_t *data, size_t size, size_t *vertex_count, size_t *index_count) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(reinterpret_cast<const char *>(data), size);
        const auto kind = draco::Decoder::GetEncodedGeometryType(&buffer);
        auto decoded = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
        if (!kind.ok() || !decoded.ok())
            return nullptr;
        auto *mesh = new fr_draco_mesh{std::move(decoded).value(), nullptr};
        if (kind.value() == draco::TRIANGULAR_MESH)
            mesh->triangles = static_cast<const draco::Mesh *>(mesh->points.get());
        *vertex_count = mesh->points->num_points();
        *index_count = mesh->triangles ? 3 * size_t{mesh->triangles->num_faces()} : 0;
        return mesh;
    } catch (...) {
        return nullptr;
    }
}

void fr_draco_indices(const fr_draco_mesh *mesh, uint32_t *indices) {
    for (draco::FaceIndex face(0); face < mesh->triangles->num_faces(); ++face)
        for (const draco::PointIndex &corner : mesh->triangles->face(face))
            *indices++ = corner.value();
}

bool fr_draco_attribute(fr_draco_mesh *mesh, uint32_t id, size_t width, float *values) {
    const int index = mesh->points->GetAttributeIdByUniqueId(id);
    if (index < 0)
        return false;
    draco::PointAttribute *attribute = mesh->points->attribute(index);
    attribute->set_normalized(false);
    if (!attribute->is_mapping_identity() && attribute->indices_map_size() < mesh->points->num_points())
        return false;
    for (draco::PointIndex point(0); point < mesh->points->num_points(); ++point, values += width) {
        const draco::AttributeValueIndex value = attribute->mapped_index(point);
        if (value.value() >= attribute->size() ||
            !attribute->ConvertValue(value, static_cast<int8_t>(width), values))
            return false;
    }
    return true;
}

void fr_draco_free(fr_draco_mesh *mesh) {
    delete mesh;
}
