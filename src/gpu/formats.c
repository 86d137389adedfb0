// What Vulkan's formats hold. It numbers them in families, each with its kinds in one order.
#include "gpu/image.h"

#include <string.h>

typedef struct family {
    VkFormat first;
    size_t texel_size;
    const char *kinds; // a letter for each member: floats, unsigned or signed
} family;

static const family FAMILIES[] = {
    {VK_FORMAT_R4G4_UNORM_PACK8, 1, "f"},
    {VK_FORMAT_R4G4B4A4_UNORM_PACK16, 2, "fffffff"},
    {VK_FORMAT_R8_UNORM, 1, "ffffusf"},
    {VK_FORMAT_R8G8_UNORM, 2, "ffffusf"},
    {VK_FORMAT_R8G8B8A8_UNORM, 4, "ffffusf"},
    {VK_FORMAT_B8G8R8A8_UNORM, 4, "ffffusf"},
    {VK_FORMAT_A8B8G8R8_UNORM_PACK32, 4, "ffffusf"},
    {VK_FORMAT_A2R10G10B10_UNORM_PACK32, 4, "ffffus"},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 4, "ffffus"},
    {VK_FORMAT_R16_UNORM, 2, "ffffusf"},
    {VK_FORMAT_R16G16_UNORM, 4, "ffffusf"},
    {VK_FORMAT_R16G16B16A16_UNORM, 8, "ffffusf"},
    {VK_FORMAT_R32_UINT, 4, "usf"},
    {VK_FORMAT_R32G32_UINT, 8, "usf"},
    {VK_FORMAT_R32G32B32_UINT, 12, "usf"},
    {VK_FORMAT_R32G32B32A32_UINT, 16, "usf"},
    {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 4, "ff"},
    {VK_FORMAT_D16_UNORM, 2, "f"},
    {VK_FORMAT_X8_D24_UNORM_PACK32, 4, "ff"},
    {VK_FORMAT_D16_UNORM_S8_UINT, 2, "f"},
    {VK_FORMAT_D24_UNORM_S8_UINT, 4, "ff"},
};

static const family *family_of(VkFormat format) {
    for (const family *f = FAMILIES; f < FAMILIES + FR_COUNT(FAMILIES); f++)
        if (format >= f->first && (size_t)(format - f->first) < strlen(f->kinds))
            return f;
    return NULL;
}

size_t fr_texel_size(VkFormat format) {
    const family *f = family_of(format);
    return f ? f->texel_size : 0;
}

size_t fr_block_size(VkFormat format) {
    if (format < VK_FORMAT_BC1_RGB_UNORM_BLOCK || format > VK_FORMAT_BC7_SRGB_BLOCK)
        return 0;
    const bool is_bc4 = format == VK_FORMAT_BC4_UNORM_BLOCK || format == VK_FORMAT_BC4_SNORM_BLOCK;
    return format <= VK_FORMAT_BC1_RGBA_SRGB_BLOCK || is_bc4 ? 8 : 16;
}

fr_depth_format fr_depth_format_of(VkFormat format) {
    if (format == VK_FORMAT_D32_SFLOAT || format == VK_FORMAT_D32_SFLOAT_S8_UINT)
        return FR_DEPTH_D32F;
    return fr_texel_size(format) == 2 ? FR_DEPTH_D16 : FR_DEPTH_D24;
}

fr_number_kind fr_format_numbers(VkFormat format) {
    const family *f = family_of(format);
    const int kind = f ? f->kinds[format - f->first] : 'f';
    if (format == VK_FORMAT_UNDEFINED)
        return FR_NO_NUMBERS;
    switch (kind) {
    case 'u': return FR_UNSIGNED;
    case 's': return FR_SIGNED;
    default: return FR_FLOATS;
    }
}

const char *fr_number_kind_name(fr_number_kind kind) {
    static const char *const names[] = {"nothing", "floats", "unsigned integers", "signed integers"};
    return names[kind];
}

VkImageAspectFlags fr_format_aspects(VkFormat format) {
    switch (format) {
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_X8_D24_UNORM_PACK32:
    case VK_FORMAT_D32_SFLOAT: return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_FORMAT_D16_UNORM_S8_UINT:
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_D32_SFLOAT_S8_UINT: return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    default: return VK_IMAGE_ASPECT_COLOR_BIT;
    }
}

VkFormat fr_format_without_srgb(VkFormat format) {
    switch (format) {
    case VK_FORMAT_R8G8B8A8_SRGB: return VK_FORMAT_R8G8B8A8_UNORM;
    case VK_FORMAT_B8G8R8A8_SRGB: return VK_FORMAT_B8G8R8A8_UNORM;
    default: return format;
    }
}

VkFormatFeatureFlags fr_format_features(const fr_device *device, VkFormat format) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(device->vk.physical, format, &properties);
    return properties.optimalTilingFeatures;
}
