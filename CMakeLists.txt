cmake_minimum_required(VERSION 3.22)
project(frusta VERSION 0.1.0 LANGUAGES C CXX
    DESCRIPTION "A Vulkan renderer and a lab for depth conventions") # CXX is for Draco's adapter, and links shaderc

option(FRUSTA_LAB "Build the depth-convention lab" ON)
option(FRUSTA_ASSIMP "Read FBX, COLLADA and 3DS, if Assimp is found" ON)
option(FRUSTA_DRACO "Read glTF that is compressed with Draco, if that is found" ON)
option(FRUSTA_WEBP "Read WebP textures, if libwebp is found" ON)
option(FRUSTA_SHADERC "Compile GLSL at run time, if shaderc is found" ON)
option(FRUSTA_FETCH "Download and build the libraries that are needed and not found" ON)
option(FRUSTA_VIEWING_ONLY "Build only frusta::viewing, which needs nothing but libm" OFF)
option(FRUSTA_PROGRAM "Build the frusta program" ${PROJECT_IS_TOP_LEVEL})
option(FRUSTA_INSTALL "Add install and packaging rules" ${PROJECT_IS_TOP_LEVEL})
option(FRUSTA_TESTS "Build the tests, examples and benchmark tools" OFF)
option(FRUSTA_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include(GNUInstallDirs)

function(frusta_strict target)
    if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
        # Fields left out of an initialiser are zero on purpose: zero is the default throughout.
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wvla
            $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes> -Wundef -Wno-sign-conversion -Wno-missing-field-initializers
            -Wno-missing-braces -Wno-format-nonliteral $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>
            $<$<BOOL:${MINGW}>:-Wno-float-conversion> # its own isfinite sets that off
            $<$<BOOL:${FRUSTA_WERROR}>:-Werror>)
    elseif(MSVC)
        target_compile_options(${target} PRIVATE /utf-8 $<$<C_COMPILER_ID:MSVC>:/Zc:preprocessor>)
    endif()
    if(WIN32)
        target_compile_definitions(${target} PRIVATE _CRT_SECURE_NO_WARNINGS __USE_MINGW_ANSI_STDIO=1)
    endif()
endfunction()

file(GLOB sources CONFIGURE_DEPENDS src/viewing/*.c)
add_library(frusta_viewing STATIC ${sources})
add_library(frusta::viewing ALIAS frusta_viewing)
target_include_directories(frusta_viewing PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(frusta_viewing PUBLIC $<$<NOT:$<PLATFORM_ID:Windows>>:m>)
frusta_strict(frusta_viewing)

if(NOT FRUSTA_VIEWING_ONLY)
    include(cmake/fetch.cmake)
    include(cmake/dependencies.cmake)
    include(cmake/embed.cmake)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/base/*.c src/scene/*.c src/formats/*.c src/demos/*.c
        src/gpu/*.c src/pass/*.c src/render/*.c src/effects/*.c src/look/*.c src/overlay/*.c src/window/*.c)
    list(FILTER sources EXCLUDE REGEX "/(no_draco|no_assimp|no_compiler|compiler|[a-z]+_posix|[a-z]+_windows|assimp_[a-z]+)\\.c$")
    file(GLOB assimp_sources CONFIGURE_DEPENDS src/formats/assimp/assimp_*.c)
    add_library(frusta STATIC ${sources}
        "$<IF:$<BOOL:${FRUSTA_ASSIMP}>,${assimp_sources},src/formats/assimp/no_assimp.c>"
        src/base/system_$<IF:$<PLATFORM_ID:Windows>,windows,posix>.c
        src/base/trial_$<IF:$<PLATFORM_ID:Windows>,windows,posix>.c
        src/pass/shaders/$<IF:$<BOOL:${FRUSTA_SHADERC}>,compiler.c,no_compiler.c>
        src/formats/gltf/$<IF:$<BOOL:${FRUSTA_DRACO}>,draco.cpp,no_draco.c>)
    set_source_files_properties(src/formats/gltf/no_draco.c PROPERTIES
        COMPILE_OPTIONS $<$<C_COMPILER_ID:GNU,Clang>:-Wno-unused-parameter>)
    target_compile_definitions(frusta PRIVATE FRUSTA_DRACO=$<BOOL:${FRUSTA_DRACO}> FRUSTA_WEBP=$<BOOL:${FRUSTA_WEBP}>)
    add_library(frusta::frusta ALIAS frusta)
    target_include_directories(frusta PRIVATE src .)
    target_link_libraries(frusta PUBLIC frusta_viewing frusta::vulkan_headers PRIVATE frusta::dependencies)
    frusta_strict(frusta)
    if(WIN32) # the stack that other systems give; MinGW's own libraries are linked in, so that no DLL is needed
        target_link_options(frusta INTERFACE "$<IF:$<BOOL:${MSVC}>,/STACK:8388608,-static;LINKER:--stack=8388608>")
    endif()
    frusta_add_header_libraries(frusta)
    frusta_embed_assets(frusta)

    if(FRUSTA_LAB)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/lab/*.c)
        target_sources(frusta PRIVATE ${sources})
    endif()

    if(FRUSTA_PROGRAM)
        add_subdirectory(src/app)
    endif()
    if(FRUSTA_TESTS)
        enable_testing()
        add_subdirectory(examples)
        add_subdirectory(bench)
        add_subdirectory(tests)
    endif()
endif()

if(FRUSTA_INSTALL)
    include(cmake/install.cmake)
endif()
