foreach(example window depth_map moving_meshes full_look edit_scene own_material post_process shadow_map cube_map deferred
        particles own_pipeline viewing_only from_scratch)
    file(GLOB source ${example}.c ${example}/${example}.c)
    add_executable(example_${example} ${source})
    set_target_properties(example_${example} PROPERTIES OUTPUT_NAME ${example})
    frusta_strict(example_${example})
    if(example MATCHES "viewing_only|from_scratch")
        target_link_libraries(example_${example} PRIVATE frusta::viewing)
    else()
        target_link_libraries(example_${example} PRIVATE frusta::frusta)
        target_compile_definitions(example_${example} PRIVATE SHADER_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/shaders")
    endif()
endforeach()

# This one uses none of the renderer, so its shaders are compiled here.
foreach(stage vert frag)
    set(shader from_scratch.${stage})
    add_custom_command(OUTPUT ${shader}.spv DEPENDS from_scratch/solid.${stage} VERBATIM
        COMMAND ${FRUSTA_GLSLC} ${CMAKE_CURRENT_SOURCE_DIR}/from_scratch/solid.${stage} -o ${shader}.spv)
    target_sources(example_from_scratch PRIVATE ${shader}.spv)
endforeach()
target_compile_definitions(example_from_scratch PRIVATE SHADER_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(example_from_scratch PRIVATE frusta::vulkan_headers glfw ${CMAKE_DL_LIBS})
