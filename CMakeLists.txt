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
option(FRUSTA_PASS_ONLY "Build only frusta::pass, which needs volk and GLFW" OFF)
option(FRUSTA_LAB_ONLY "Build only frusta::lab, which needs no Vulkan" OFF)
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

if(FRUSTA_PASS_ONLY AND FRUSTA_LAB_ONLY)
    message(FATAL_ERROR "FRUSTA_PASS_ONLY and FRUSTA_LAB_ONLY leave each other out. For both, set neither.")
endif()
if(NOT FRUSTA_VIEWING_ONLY)
    include(cmake/libraries.cmake)
endif()
if(TARGET frusta AND FRUSTA_PROGRAM)
    add_subdirectory(src/app)
endif()
if(TARGET frusta AND FRUSTA_TESTS)
    enable_testing()
    add_subdirectory(examples)
    add_subdirectory(bench)
    add_subdirectory(tests)
endif()
if(FRUSTA_INSTALL)
    include(cmake/install.cmake)
endif()
