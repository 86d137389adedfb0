# Finds what frusta::frusta needs: in the system, in the LunarG SDK ($VULKAN_SDK) or through vcpkg.
# It is installed too, since a static library's users link its dependencies.
if(TARGET frusta::dependencies)
    return()
endif()

# Frusta's own build fetches what is missing afterward, in fetch.cmake.
if(COMMAND frusta_fetch_missing)
    set(frusta_needed QUIET)
    set(frusta_file_needed "")
else()
    set(frusta_needed REQUIRED)
    set(frusta_file_needed REQUIRED)
endif()

find_package(Threads REQUIRED)
find_package(ZLIB ${frusta_needed})
find_package(PNG ${frusta_needed})
find_package(glfw3 3.3 ${frusta_needed})
find_package(EXPAT ${frusta_needed})
set(frusta_sdk HINTS ENV VULKAN_SDK)

# Headers only: volk loads the library at run time.
find_path(FRUSTA_VULKAN_INCLUDE vulkan/vulkan_core.h ${frusta_sdk} PATH_SUFFIXES include Include REQUIRED)
find_path(FRUSTA_VOLK_INCLUDE volk.h ${frusta_sdk} PATH_SUFFIXES include include/volk Include/Volk ${frusta_file_needed})

# frusta_find(NAME PACKAGE TARGET HEADER [REQUIRED]) makes frusta::NAME if the library is found.
# Its own CMake package comes first: only that knows what the file is called on Windows, and what a static build needs.
function(frusta_find name package target header)
    string(TOUPPER FRUSTA_${name} prefix)
    if(NOT ${prefix}_LIBRARY) # or else the user has named the file
        find_package(${package} CONFIG QUIET)
    endif()
    if(NOT ${prefix}_LIBRARY AND TARGET ${target})
        add_library(frusta::${name} INTERFACE IMPORTED GLOBAL)
        target_link_libraries(frusta::${name} INTERFACE ${target})
        return()
    endif()
    find_path(${prefix}_INCLUDE ${header} ${ARGN})
    find_library(${prefix}_LIBRARY ${name} ${ARGN})
    if(${prefix}_INCLUDE AND ${prefix}_LIBRARY)
        add_library(frusta::${name} INTERFACE IMPORTED GLOBAL)
        target_include_directories(frusta::${name} INTERFACE ${${prefix}_INCLUDE})
        target_link_libraries(frusta::${name} INTERFACE ${${prefix}_LIBRARY})
    endif()
endfunction()

frusta_find(jansson jansson jansson::jansson jansson.h ${frusta_file_needed})
frusta_find(meshoptimizer meshoptimizer meshoptimizer::meshoptimizer meshoptimizer.h ${frusta_file_needed})
if(COMMAND frusta_fetch_missing)
    frusta_fetch_missing()
endif()

add_library(frusta::vulkan_headers INTERFACE IMPORTED GLOBAL)
target_include_directories(frusta::vulkan_headers INTERFACE ${FRUSTA_VULKAN_INCLUDE} ${FRUSTA_VOLK_INCLUDE})

# Each of these is used where its option is on and it is found.
if(FRUSTA_ASSIMP)
    frusta_find(assimp assimp assimp::assimp assimp/cimport.h)
endif()
if(FRUSTA_DRACO)
    frusta_find(draco draco draco::draco draco/compression/decode.h)
endif()
if(FRUSTA_WEBP)
    frusta_find(webp WebP WebP::webp webp/decode.h)
endif()
foreach(name assimp draco webp)
    string(TOUPPER FRUSTA_${name} option)
    if(TARGET frusta::${name})
        list(APPEND frusta_optional frusta::${name})
    elseif(${option})
        message(STATUS "${name} was not found, so Frusta is built without it")
        set(${option} OFF)
    endif()
endforeach()

if(FRUSTA_SHADERC)
    find_package(unofficial-shaderc CONFIG QUIET) # vcpkg's
    find_path(FRUSTA_SHADERC_INCLUDE shaderc/shaderc.h ${frusta_sdk} PATH_SUFFIXES include Include)
    find_library(FRUSTA_SHADERC_LIBRARY NAMES shaderc_combined shaderc_shared shaderc ${frusta_sdk} PATH_SUFFIXES lib Lib)
endif()
if(FRUSTA_SHADERC AND TARGET unofficial::shaderc::shaderc)
    set(frusta_shaderc unofficial::shaderc::shaderc)
elseif(FRUSTA_SHADERC AND FRUSTA_SHADERC_INCLUDE AND FRUSTA_SHADERC_LIBRARY AND NOT (MINGW AND FRUSTA_SHADERC_LIBRARY MATCHES "\\.lib$"))
    set(frusta_shaderc ${FRUSTA_SHADERC_LIBRARY}) # but MinGW cannot link the SDK's, which is Microsoft's C++
    set(frusta_shaderc_include ${FRUSTA_SHADERC_INCLUDE})
    # The SDK's archive is complete. Debian's lacks glslang and SPIRV-Tools, which lie beside it, each
    # listed here before what it needs.
    get_filename_component(frusta_shaderc_folder ${FRUSTA_SHADERC_LIBRARY} DIRECTORY)
    foreach(part SPIRV glslang MachineIndependent GenericCodeGen OGLCompiler OSDependent SPIRV-Tools-opt SPIRV-Tools)
        find_library(FRUSTA_${part}_LIBRARY ${part} PATHS ${frusta_shaderc_folder} NO_DEFAULT_PATH)
        if(FRUSTA_${part}_LIBRARY)
            list(APPEND frusta_shaderc ${FRUSTA_${part}_LIBRARY})
        endif()
    endforeach()
    # A project that enables only C links with the C driver.
    if(APPLE)
        list(APPEND frusta_shaderc c++)
    elseif(NOT MSVC)
        list(APPEND frusta_shaderc stdc++)
    endif()
elseif(FRUSTA_SHADERC)
    message(STATUS "shaderc was not found, so Frusta is built without it")
    set(FRUSTA_SHADERC OFF)
endif()

add_library(frusta::dependencies INTERFACE IMPORTED GLOBAL)
target_include_directories(frusta::dependencies INTERFACE ${frusta_shaderc_include})
target_link_libraries(frusta::dependencies INTERFACE
    ${frusta_optional} glfw PNG::PNG ZLIB::ZLIB EXPAT::EXPAT frusta::jansson frusta::meshoptimizer ${frusta_shaderc} Threads::Threads ${CMAKE_DL_LIBS})
