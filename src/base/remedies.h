// What a message tells the user to install, on each system. FR_BUILD_WITH is for a library that the build was
// made without, and takes its usual name and Debian's.
#pragma once

#if defined _WIN32
#define FR_GET_DRIVER "install the newest driver from your GPU's maker"
#define FR_UPDATE_DRIVER FR_GET_DRIVER
#define FR_GET_LOADER FR_GET_DRIVER
#define FR_GET_VALIDATION "install the Vulkan SDK"
#define FR_BUILD_WITH(name, debian) "install " name " with vcpkg and build again"
#elif defined __APPLE__
#define FR_GET_DRIVER "install the Vulkan SDK, which brings MoltenVK"
#define FR_UPDATE_DRIVER FR_GET_DRIVER
#define FR_GET_LOADER FR_GET_DRIVER
#define FR_GET_VALIDATION "install the Vulkan SDK"
#define FR_BUILD_WITH(name, debian) "install " name " with Homebrew or vcpkg and build again"
#else
#define FR_GET_DRIVER "install your GPU's driver, or mesa-vulkan-drivers for a software one"
#define FR_UPDATE_DRIVER "update its driver, or install mesa-vulkan-drivers for a software one"
#define FR_GET_LOADER "install the newest libvulkan1, or your GPU's driver"
#define FR_GET_VALIDATION "install vulkan-validationlayers or the Vulkan SDK"
#define FR_BUILD_WITH(name, debian) "install " debian " and build again"
#endif
