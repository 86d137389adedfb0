// What is read from a glTF file's own JSON, because Assimp loses it: transforms in double, the numbers of
// cameras, and the list of what the file uses.
#pragma once

#include "formats/loader.h"

#include <jansson.h>

// Parses a .gltf or .glb, refuses what Assimp would crash on or misread, and warns of what is not drawn.
fr_status fr_gltf_open(fr_loader *loader, const fr_bytes *bytes, json_t **document);

const json_t *fr_gltf_roots(const json_t *document); // an array of node indices
const json_t *fr_gltf_node(const json_t *document, const json_t *indices, size_t position);
fr_mat4 fr_gltf_transform(const json_t *node);
// False when the node has no camera. The camera is in the node's frame.
bool fr_gltf_camera(const json_t *document, const json_t *node, fr_scene_camera *camera, size_t *index);
