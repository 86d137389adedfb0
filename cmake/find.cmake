# What the three lists of dependencies share. They look in the system, in the LunarG SDK ($VULKAN_SDK) and through
# vcpkg. They are installed too, since a static library's users link its dependencies.

# Frusta's own build fetches what is missing afterward, in fetch.cmake.
if(COMMAND frusta_fetch_missing)
    set(frusta_needed QUIET)
    set(frusta_file_needed "")
else()
    set(frusta_needed REQUIRED)
    set(frusta_file_needed REQUIRED)
endif()

find_package(Threads REQUIRED)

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
