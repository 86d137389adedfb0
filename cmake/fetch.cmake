# Builds a pinned release of each library that is needed and not installed, such as on a first build for Windows
# or macOS. -DFETCHCONTENT_SOURCE_DIR_<NAME>=FOLDER takes one from a folder instead of the network.
if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
endif()
include(FetchContent)
set(frusta_fetched "")

# Gives the folder of its sources in `folder`.
macro(frusta_fetch name archive sha256)
    if(NOT FRUSTA_FETCH)
        message(FATAL_ERROR "${name} was not found, and FRUSTA_FETCH is off. Install it, or let it be fetched.")
    endif()
    message(STATUS "${name} was not found, so it is built from source")
    # With no CMakeLists.txt in SOURCE_SUBDIR, this only unpacks it.
    FetchContent_Declare(${name} URL https://github.com/${archive} URL_HASH SHA256=${sha256} SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(${name})
    set(folder ${${name}_SOURCE_DIR})
    set(frusta_fetched ${frusta_fetched} ${name})
    set(frusta_fetched ${frusta_fetched} PARENT_SCOPE)
endmacro()

# For libraries that are only a folder of sources. Their own builds would look for each other in the system.
function(frusta_add_plain_library name alias headers)
    file(GLOB sources ${ARGN})
    list(FILTER sources EXCLUDE REGEX "/(pngtest|gz[a-z]+)\\.c$")
    add_library(${name} STATIC EXCLUDE_FROM_ALL ${sources})
    add_library(${alias} ALIAS ${name})
    target_include_directories(${name} SYSTEM PUBLIC ${headers})
endfunction()

# Its arguments are the libraries that are needed.
function(frusta_fetch_missing)
    set(BUILD_SHARED_LIBS OFF)
    set(CMAKE_C_EXTENSIONS ON)
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW) # their options take the values set here
    set(CMAKE_POLICY_VERSION_MINIMUM 3.5) # CMake 4 refuses what Jansson asks for

    if("zlib" IN_LIST ARGN AND NOT TARGET ZLIB::ZLIB)
        frusta_fetch(zlib madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz
            9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23)
        frusta_add_plain_library(frusta_zlib ZLIB::ZLIB ${folder} ${folder}/*.c)
    endif()
    if("png" IN_LIST ARGN AND NOT TARGET PNG::PNG)
        frusta_fetch(png pnggroup/libpng/archive/refs/tags/v1.6.48.tar.gz
            b17e99026055727e8cba99160c3a9a7f9af788e9f786daeadded5a42243f1dd0)
        file(READ ${folder}/scripts/pnglibconf.h.prebuilt settings)
        file(CONFIGURE OUTPUT ${png_BINARY_DIR}/pnglibconf.h CONTENT "${settings}" @ONLY)
        frusta_add_plain_library(frusta_png PNG::PNG "${folder};${png_BINARY_DIR}" ${folder}/png*.c)
        target_compile_definitions(frusta_png PRIVATE PNG_ARM_NEON_OPT=0)
        target_link_libraries(frusta_png PUBLIC ZLIB::ZLIB)
    endif()
    if("meshoptimizer" IN_LIST ARGN AND NOT TARGET frusta::meshoptimizer)
        frusta_fetch(meshoptimizer zeux/meshoptimizer/archive/refs/tags/v0.18.tar.gz
            f5bc07d7322e6292fe0afce03462b5c394d111386236f926fdc44d2aff3b854b)
        frusta_add_plain_library(frusta_meshoptimizer frusta::meshoptimizer ${folder}/src ${folder}/src/*.cpp)
    endif()

    if("glfw" IN_LIST ARGN AND NOT TARGET glfw)
        frusta_fetch(glfw glfw/glfw/archive/refs/tags/3.4.tar.gz
            c038d34200234d071fae9345bc455e4a8f2f544ab60150765d7704e08f3dac01)
        foreach(part BUILD_DOCS BUILD_EXAMPLES BUILD_TESTS INSTALL)
            set(GLFW_${part} OFF)
        endforeach()
        add_subdirectory(${folder} ${glfw_BINARY_DIR} EXCLUDE_FROM_ALL)
    endif()
    if("expat" IN_LIST ARGN AND NOT TARGET EXPAT::EXPAT)
        frusta_fetch(expat libexpat/libexpat/releases/download/R_2_7_1/expat-2.7.1.tar.gz
            0cce2e6e69b327fc607b8ff264f4b66bdf71ead55a87ffd5f3143f535f15cfa2)
        foreach(part BUILD_DOCS BUILD_EXAMPLES BUILD_TESTS BUILD_TOOLS BUILD_PKGCONFIG ENABLE_INSTALL SHARED_LIBS)
            set(EXPAT_${part} OFF CACHE BOOL "")
        endforeach()
        add_subdirectory(${folder} ${expat_BINARY_DIR} EXCLUDE_FROM_ALL)
        add_library(EXPAT::EXPAT INTERFACE IMPORTED GLOBAL)
        target_link_libraries(EXPAT::EXPAT INTERFACE expat)
        target_include_directories(EXPAT::EXPAT INTERFACE ${folder}/lib)
        target_compile_definitions(EXPAT::EXPAT INTERFACE XML_STATIC)
    endif()
    if("jansson" IN_LIST ARGN AND NOT TARGET frusta::jansson)
        frusta_fetch(jansson akheron/jansson/archive/refs/tags/v2.14.tar.gz
            c739578bf6b764aa0752db9a2fdadcfe921c78f1228c7ec0bb47fa804c55d17b)
        foreach(part BUILD_DOCS EXAMPLES INSTALL)
            set(JANSSON_${part} OFF)
        endforeach()
        set(JANSSON_WITHOUT_TESTS ON)
        add_subdirectory(${folder} ${jansson_BINARY_DIR} EXCLUDE_FROM_ALL)
        add_library(frusta::jansson INTERFACE IMPORTED GLOBAL)
        target_link_libraries(frusta::jansson INTERFACE jansson)
        target_include_directories(frusta::jansson INTERFACE ${jansson_BINARY_DIR}/include)
    endif()

    # These two are compiled into the library, by embed.cmake.
    if("stb" IN_LIST ARGN)
        find_path(FRUSTA_STB_INCLUDE stb_image.h PATH_SUFFIXES stb)
    endif()
    if("stb" IN_LIST ARGN AND NOT FRUSTA_STB_INCLUDE)
        frusta_fetch(stb nothings/stb/archive/28d546d5eb77d4585506a20480f4de2e706dff4c.tar.gz
            4ef16a0e174bc33887fec582b01ca239155466e0b48081cc27304298556bed47)
        set(FRUSTA_STB_INCLUDE ${folder} PARENT_SCOPE)
    endif()
    if("volk" IN_LIST ARGN AND NOT FRUSTA_VOLK_INCLUDE) # the SDK's installer leaves it out unless asked
        frusta_fetch(volk zeux/volk/archive/refs/tags/vulkan-sdk-1.4.321.0.tar.gz
            021ed905eea6f3e2cc8a60a21459ee7b43f98f32052ca30f27a3be390b7a4862)
        set(FRUSTA_VOLK_INCLUDE ${folder} PARENT_SCOPE)
    endif()
endfunction()
