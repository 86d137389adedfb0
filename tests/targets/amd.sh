#!/usr/bin/env bash
# Compiles every kind of pipeline with Mesa's compiler for three generations of AMD's chips. None may spill registers.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
radeon=(/usr/share/vulkan/icd.d/radeon_icd*.json)
export VK_ICD_FILENAMES=$VK_ICD_FILENAMES:${radeon[0]} RADV_DEBUG=shaderstats,nocache

# The heaviest material: every layer at once, with as many maps as are drawn, and every vertex attribute.
VK_ICD_FILENAMES=${VK_ICD_FILENAMES%:*} frusta render --scene cubes --size 8x8 -o map.png
jq -n '{index: 0} as $map | {index: 0, texCoord: 1} as $second | {
    pbrMetallicRoughness: {baseColorTexture: $map, metallicRoughnessTexture: $map}, normalTexture: $map,
    occlusionTexture: $second, emissiveTexture: $map, emissiveFactor: [1, 1, 1], doubleSided: true,
    extensions: {KHR_materials_specular: {specularTexture: $map}, KHR_materials_ior: {ior: 1.4},
        KHR_materials_clearcoat: {clearcoatFactor: 1, clearcoatTexture: $map, clearcoatNormalTexture: $map},
        KHR_materials_iridescence: {iridescenceFactor: 1, iridescenceThicknessTexture: $map},
        KHR_materials_anisotropy: {anisotropyStrength: 1, anisotropyTexture: $map},
        KHR_materials_sheen: {sheenColorFactor: [1, 1, 1], sheenColorTexture: $map}}} as $layered | {
    asset: {version: "2.0"}, images: [{uri: "map.png"}], textures: [{source: 0}],
    extensions: {KHR_lights_punctual: {lights: [{type: "spot", spot: {}}]}},
    materials: [$layered, $layered + {alphaMode: "MASK"}, $layered + {alphaMode: "BLEND"},
        $layered * {extensions: {KHR_materials_transmission: {transmissionFactor: 1, transmissionTexture: $map},
            KHR_materials_volume: {thicknessFactor: 1, attenuationDistance: 1}}}],
    buffers: [{byteLength: 48, uri: "data:;base64,AACAPwAAAAAAAAAAAACAPwAAAAAAAIA/AAAAAAAAgD8AAAAAAAAAAAAAgD8AAIA/"}],
    bufferViews: [{buffer: 0, byteLength: 48, byteStride: 16}],
    accessors: [("VEC2", "VEC3", "VEC4") as $type | {bufferView: 0, componentType: 5126, count: 3, type: $type}],
    meshes: [{primitives: [range(4) as $material | (0, 1, 4) as $mode | {material: $material, mode: $mode,
        attributes: {POSITION: 1, NORMAL: 1, TANGENT: 2, TEXCOORD_0: 0, TEXCOORD_1: 0, COLOR_0: 2}}
        | select(.mode == 4 or .material == 0)]}],
    nodes: [{mesh: 0}, {extensions: {KHR_lights_punctual: {light: 0}}}], scenes: [{nodes: [0, 1]}]}' >layers.gltf
printf '#?RADIANCE\n\n-Y 1 +X 1\n\x00\x80\x00\x81' >green.hdr

pictures=("--msaa 4 --occlusion-culling on --overlay --layout observer" "--look plain --api opengl --ids ids.npy --depth depth.npy"
    "layers.gltf --look full --environment green.hdr --sun 1,1,1 --ids ids.npy" "layers.gltf --msaa 4"
    "$SOURCE/tests/fuzz/seeds/gltf/moving.gltf --time 0.5" "--scene mirror --grid" "--scene house --show culled"
    "--scene house --mistake cube-mirrored" "--scene house --mistake skybox-covers" "--msaa 4 --bloom off")
for show in wireframe normals depth raw-depth precision pyramid; do
    pictures+=("--scene cubes --show $show")
done

compile_all() {
    export RADV_FORCE_FAMILY=$1
    for picture in "${pictures[@]}"; do
        read -ra arguments <<<"$picture"
        frusta_mirrored render --device llvmpipe --size 64x48 "${arguments[@]}" -o "$1.png"
    done
    open_look_mirrored "$SOURCE/tests/fuzz/seeds/gltf/moving.gltf"
    frusta_mirrored precision --device llvmpipe
    frusta_mirrored --device llvmpipe --scene cubes --size 64x48 --frames 1
}

for family in polaris10 navi21 gfx1100; do
    (compile_all $family) >$family.txt 2>&1 &
    wait $! || fail "$family: $(tail -n 5 $family.txt)"
    while read -r shader; do
        grep -qx "compiling $shader" $family.txt || fail "$shader was not compiled for $family"
    done < <(cd "$SOURCE/shaders" && find . -name '*.vert' -printf '%P\n' -o -name '*.frag' -printf '%P\n' -o -name '*.comp' -printf '%P\n')
    awk -v family=$family '/^compiling / { shader = $2 }
        /^VGPRs:/ { count++; if ($2 > most) { most = $2; largest = shader } }
        /^(Spilled [SV]GPRs|Scratch size):/ && $3 > 0 { print family ", " shader ": " $0; spills++ }
        END { printf "%s: %d shaders, with at most %d vector registers (%s)\n", family, count, most, largest
              exit spills || !count }' $family.txt || fail "shaders spill on $family"
done
