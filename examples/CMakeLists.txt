function(frusta_example name library)
    add_executable(example_${name} ${name}.c)
    set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(example_${name} PRIVATE ${library})
    target_compile_definitions(example_${name} PRIVATE SHADER_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/shaders")
    frusta_strict(example_${name})
endfunction()

frusta_example(viewing_only frusta::viewing)
frusta_example(pass_only frusta::pass)
frusta_example(lab_only frusta::lab)
foreach(name window depth_map moving_meshes full_look edit_scene own_material post_process shadow_map cube_map deferred
        particles own_pipeline bindless mesh_shader ray_query reflections waves game)
    frusta_example(${name} frusta::frusta)
endforeach()

# This one is a project of its own. Its program is put beside the others.
add_subdirectory(from_scratch from_scratch_build)
set_target_properties(from_scratch PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
frusta_strict(from_scratch)

# So is this one, which is built only where a recent Dear ImGui is found.
add_subdirectory(imgui imgui_build)
if(TARGET example_imgui)
    set_target_properties(example_imgui PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endif()
