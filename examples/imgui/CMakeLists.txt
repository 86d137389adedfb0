# Dear ImGui over a scene, against an installed Frusta. It needs version 1.90.1 or later, with its backends' source:
#     cmake -B build -DCMAKE_PREFIX_PATH="FRUSTA_PREFIX;IMGUI_CHECKOUT" && cmake --build build
# Debian 13's libimgui-dev is found by itself. Debian 12's is too old.
cmake_minimum_required(VERSION 3.22)
project(imgui_example C CXX)

find_path(IMGUI_HEADERS imgui.h PATH_SUFFIXES imgui)
find_path(IMGUI_BACKENDS imgui_impl_vulkan.cpp
    HINTS ${IMGUI_HEADERS}/backends ${IMGUI_HEADERS}/../../share/doc/libimgui-dev/examples/backends)
set(version 0)
if(IMGUI_HEADERS AND IMGUI_BACKENDS)
    file(STRINGS ${IMGUI_HEADERS}/imgui.h version REGEX "^#define IMGUI_VERSION_NUM")
    string(REGEX MATCH "[0-9]+" version "${version}")
endif()
if(version LESS 19010)
    if(PROJECT_IS_TOP_LEVEL)
        message(FATAL_ERROR "Dear ImGui 1.90.1 or later was not found; add its folder to CMAKE_PREFIX_PATH")
    endif()
    return()
endif()

if(NOT TARGET frusta::frusta)
    find_package(frusta REQUIRED)
endif()
if(NOT TARGET glfw)
    find_package(glfw3 REQUIRED)
endif()

# A checkout has the library's source, and a package has it built.
file(GLOB library_sources ${IMGUI_HEADERS}/imgui*.cpp)
add_executable(example_imgui imgui.cpp ${IMGUI_BACKENDS}/imgui_impl_vulkan.cpp ${IMGUI_BACKENDS}/imgui_impl_glfw.cpp
    ${library_sources})
if(NOT library_sources)
    find_library(IMGUI_LIBRARY imgui REQUIRED)
    find_library(IMGUI_STB stb) # which Debian leaves out of it
    target_link_libraries(example_imgui PRIVATE ${IMGUI_LIBRARY} $<$<BOOL:${IMGUI_STB}>:${IMGUI_STB}>)
endif()
set_target_properties(example_imgui PROPERTIES OUTPUT_NAME imgui CXX_STANDARD 17)
target_include_directories(example_imgui SYSTEM PRIVATE ${IMGUI_HEADERS} ${IMGUI_HEADERS}/backends)
target_link_libraries(example_imgui PRIVATE frusta::frusta glfw)
# Frusta loads Vulkan through volk, so there is no vkCreateBuffer for the backend to link to.
target_compile_definitions(example_imgui PRIVATE IMGUI_IMPL_VULKAN_NO_PROTOTYPES GLFW_INCLUDE_NONE)
