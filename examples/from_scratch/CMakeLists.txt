# Copy this folder anywhere, and run:  cmake -B build && cmake --build build
# It needs the Vulkan SDK, or on Debian libvulkan-dev and glslc. GLFW is downloaded if it is not installed.
cmake_minimum_required(VERSION 3.22)
project(from_scratch C)
set(CMAKE_C_STANDARD 17)

find_package(Vulkan REQUIRED)
if(NOT TARGET glfw)
    find_package(glfw3 3.3 QUIET)
endif()
if(NOT TARGET glfw)
    include(FetchContent)
    FetchContent_Declare(glfw URL https://github.com/glfw/glfw/archive/refs/tags/3.4.tar.gz
        URL_HASH SHA256=c038d34200234d071fae9345bc455e4a8f2f544ab60150765d7704e08f3dac01)
    FetchContent_MakeAvailable(glfw)
endif()

add_executable(from_scratch from_scratch.c)
target_link_libraries(from_scratch PRIVATE Vulkan::Vulkan glfw $<$<NOT:$<PLATFORM_ID:Windows>>:m>)

# glslc compiles each shader to SPIR-V, written as a list of numbers that the C file includes.
foreach(shader solid.vert solid.frag)
    add_custom_command(OUTPUT ${shader}.inc DEPENDS ${shader} VERBATIM
        COMMAND Vulkan::glslc -mfmt=num ${CMAKE_CURRENT_SOURCE_DIR}/${shader} -o ${shader}.inc)
    target_sources(from_scratch PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${shader}.inc)
endforeach()
target_include_directories(from_scratch PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
