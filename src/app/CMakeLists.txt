# The program sees its own folder and the library's public headers, and nothing else.
file(GLOB sources CONFIGURE_DEPENDS *.c options/*.c commands/*.c check/*.c drawing/*.c light/*.c culling/*.c
    output/*.c viewer/*.c)
if(FRUSTA_LAB)
    list(FILTER sources EXCLUDE REGEX "no_lab\\.c$")
    file(GLOB lab_sources CONFIGURE_DEPENDS lab/*.c lab/recipes/*.c)
endif()
add_executable(frusta_program ${sources} ${lab_sources})
# The optimised program lies at the same path with every generator. Visual Studio's others get a folder each.
set_target_properties(frusta_program PROPERTIES OUTPUT_NAME frusta RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    RUNTIME_OUTPUT_DIRECTORY_RELEASE ${PROJECT_BINARY_DIR})
target_include_directories(frusta_program PRIVATE .)
target_compile_definitions(frusta_program PRIVATE FRUSTA_VERSION="${PROJECT_VERSION}" FRUSTA_LAB=$<BOOL:${FRUSTA_LAB}>)
target_link_libraries(frusta_program PRIVATE frusta::frusta frusta::jansson)
frusta_strict(frusta_program)
set_source_files_properties(no_lab.c PROPERTIES COMPILE_OPTIONS $<$<C_COMPILER_ID:GNU,Clang>:-Wno-unused-parameter>)
