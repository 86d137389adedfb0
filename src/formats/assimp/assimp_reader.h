// The formats that Assimp reads: FBX, COLLADA and 3DS.
#pragma once

#include "formats/loader.h"

#include <assimp/scene.h>

// Runs Assimp on files that we open for it. Release the result with aiReleaseImport.
fr_status fr_assimp_import(fr_loader *loader, const fr_bytes *bytes, const char *ending,
                           const struct aiScene **imported);

// *uv_set becomes the set of texture coordinates that the material's maps use.
fr_material_id fr_assimp_material(fr_loader *loader, const struct aiScene *imported,
                                  const struct aiMesh *mesh, int *uv_set);
