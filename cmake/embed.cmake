# Compiles shaders, and embeds them and other files as fr_embedded values, so the binary runs from anywhere.
find_program(FRUSTA_GLSLC glslc HINTS ENV VULKAN_SDK PATH_SUFFIXES bin Bin tools/shaderc REQUIRED)



function(frusta_embed target name file)
    set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/file_to_c.cmake)
    add_custom_command(OUTPUT ${frusta_generated}/${name}.c DEPENDS ${file} ${script} VERBATIM
        COMMAND ${CMAKE_COMMAND} -DNAME=fr_${name} -DINPUT=${file} -DOUTPUT=${frusta_generated}/${name}.c -P ${script})
    target_sources(${target} PRIVATE ${frusta_generated}/${name}.c)
endfunction()

# Further arguments are macros: mesh.vert with FULL becomes fr_mesh_vert_full. It is not optimised, since that would
# strip the names by which images are bound, and every driver optimises anyway.
function(frusta_embed_shader target shader)
    set(macros ${ARGN})
    string(JOIN _ name ${shader} ${macros})
    string(MAKE_C_IDENTIFIER ${name} name)
    string(TOLOWER ${name} name)
    list(TRANSFORM macros PREPEND -D OUTPUT_VARIABLE flags)
    add_custom_command(OUTPUT ${frusta_generated}/${name}.spv DEPENDS ${folder}/${shader} ${includes} VERBATIM
        COMMAND ${FRUSTA_GLSLC} --target-env=vulkan1.2 -I ${folder} $<$<BOOL:${FRUSTA_WERROR}>:-Werror> ${flags}
            ${folder}/${shader} -o ${frusta_generated}/${name}.spv COMMAND_EXPAND_LISTS)
    frusta_embed(${target} ${name} ${frusta_generated}/${name}.spv)
    list(TRANSFORM macros REPLACE ".+" "\"\\0\", ")
    string(JOIN "" macros ${macros})
    set(declarations "${declarations}extern const fr_embedded fr_${name};\n" PARENT_SCOPE)
    set(shader_rows "${shader_rows}    {\"${shader}\", {${macros}NULL}, &fr_${name}},\n" PARENT_SCOPE)
endfunction()

# Everything in shaders/, as source and compiled, in the two lists of src/pass/shaders/compiler.h.
function(frusta_embed_shaders target)
    set(folder ${PROJECT_SOURCE_DIR}/shaders)
    file(GLOB_RECURSE includes CONFIGURE_DEPENDS ${folder}/*.glsl ${folder}/*.h)
    file(GLOB_RECURSE stages CONFIGURE_DEPENDS ${folder}/*.vert ${folder}/*.frag ${folder}/*.comp)
    foreach(path ${includes} ${stages})
        file(RELATIVE_PATH file ${folder} ${path})
        string(MAKE_C_IDENTIFIER source_${file} name)
        frusta_embed(${target} ${name} ${path})
        string(APPEND declarations "extern const fr_embedded fr_${name};\n")
        string(APPEND source_rows "    {\"${file}\", &fr_${name}},\n")
        if(path IN_LIST stages)
            frusta_embed_shader(${target} ${file})
            file(STRINGS ${path} for_meshes REGEX "#include \"surface.glsl\"")
            if(for_meshes AND NOT file STREQUAL mesh.frag)
                frusta_embed_shader(${target} ${file} EXTRA)
            endif()
        endif()
    endforeach()
    foreach(outputs "" FULL "FULL;EXTRA")
        foreach(kind INSTANCED POINTS)
            frusta_embed_shader(${target} mesh.vert ${outputs} ${kind})
        endforeach()
        frusta_embed_shader(${target} mesh.frag LOG_DEPTH ${outputs})
        if(outputs)
            frusta_embed_shader(${target} mesh.vert ${outputs})
            frusta_embed_shader(${target} mesh.frag ${outputs})
        endif()
    endforeach()
    file(CONFIGURE OUTPUT ${frusta_generated}/built_in_shaders.c CONTENT "#include \"pass/shaders/compiler.h\"\n${declarations}
const fr_built_in_source fr_built_in_sources[] = {\n${source_rows}    {NULL}};
const fr_built_in_shader fr_built_in_shaders[] = {\n${shader_rows}    {NULL}};\n")
    target_sources(${target} PRIVATE ${frusta_generated}/built_in_shaders.c)
endfunction()

# The lettering of the demonstration scenes, and the overlay's font.
function(frusta_embed_assets target)
    find_file(FRUSTA_FONT NAMES DejaVuSansMono.ttf LiberationMono-Regular.ttf consola.ttf Monaco.ttf
        PATHS /usr/share/fonts /usr/local/share/fonts /System/Library/Fonts $ENV{WINDIR}/Fonts
        PATH_SUFFIXES truetype/dejavu dejavu-sans-mono-fonts dejavu TTF truetype/liberation
        DOC "The overlay's font: a monospaced TrueType file" REQUIRED)
    foreach(letters frusta x y z)
        frusta_embed(${target} letters_${letters}_obj ${PROJECT_SOURCE_DIR}/assets/letters_${letters}.obj)
    endforeach()
    frusta_embed(${target} overlay_font ${FRUSTA_FONT})
endfunction()
