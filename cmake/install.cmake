# The installed program, libraries, CMake package, pkg-config files, and a .deb or a zip.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/frusta)

# Paths are relative to the .pc file, so an installed or unpacked copy works wherever it lies.
function(frusta_install_pc name description libs cflags)
    file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/frusta.pc.in ${name}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

set_target_properties(frusta_viewing PROPERTIES EXPORT_NAME viewing)
install(TARGETS frusta_viewing EXPORT viewing)
install(EXPORT viewing NAMESPACE frusta:: DESTINATION ${package_folder})
frusta_install_pc(frusta-viewing "Cameras and projections for any clip convention" "-lfrusta_viewing -lm" "")

file(GLOB headers ${PROJECT_SOURCE_DIR}/include/frusta/*.h)
if(NOT FRUSTA_VIEWING_ONLY)
    install(DIRECTORY shaders DESTINATION ${CMAKE_INSTALL_DATADIR}/frusta)
endif()
# The renderer's users link its dependencies too, and fetched ones exist only within this build.
if(FRUSTA_VIEWING_ONLY OR frusta_fetched)
    list(FILTER headers INCLUDE REGEX "/(status|transform|projection|camera|tools|viewing)\\.h$")
else()
    install(TARGETS frusta EXPORT renderer)
    install(EXPORT renderer NAMESPACE frusta:: DESTINATION ${package_folder})
    install(FILES cmake/dependencies.cmake DESTINATION ${package_folder})
    install(DIRECTORY include/frusta/effects DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/frusta)
    list(APPEND frusta_shaderc stdc++) # for meshoptimizer and Draco too
    list(FILTER frusta_shaderc EXCLUDE REGEX "::")
    list(TRANSFORM frusta_shaderc PREPEND -l REGEX "^[^/]*$")
    list(APPEND frusta_optional frusta::meshoptimizer)
    list(TRANSFORM frusta_optional REPLACE "frusta::" -l)
    string(JOIN " " libs -lfrusta -lfrusta_viewing ${frusta_optional} -lglfw -lpng -lz -lexpat -ljansson
        ${frusta_shaderc} -pthread -ldl -lm)
    frusta_install_pc(frusta "${PROJECT_DESCRIPTION}" "${libs}" "-I${FRUSTA_VULKAN_INCLUDE} -I${FRUSTA_VOLK_INCLUDE}")
endif()
if(NOT FRUSTA_LAB)
    list(FILTER headers EXCLUDE REGEX "/lab\\.h$")
endif()
install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/frusta)
if(TARGET frusta_program)
    install(TARGETS frusta_program)
endif()

write_basic_package_version_file(frustaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/frustaConfig.cmake.in frustaConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/frustaConfig.cmake ${PROJECT_BINARY_DIR}/frustaConfigVersion.cmake DESTINATION ${package_folder})
foreach(name ${frusta_fetched}) # they are linked into the program, so their notices go with it
    FetchContent_GetProperties(${name})
    file(GLOB notices ${${name}_SOURCE_DIR}/LICENSE* ${${name}_SOURCE_DIR}/COPYING)
    install(FILES ${notices} DESTINATION ${CMAKE_INSTALL_DOCDIR}/${name})
endforeach()
install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(WIN32 OR APPLE)
    set(CPACK_GENERATOR ZIP)
    include(InstallRequiredSystemLibraries)
else()
    set(CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_CONTACT "The Frusta contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The loader is opened at run time, so dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libvulkan1, mesa-vulkan-drivers | vulkan-icd")
# What linking against the library needs.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libvulkan-dev, libvulkan-volk-dev, libglfw3-dev, libassimp-dev, libpng-dev, \
libjansson-dev, libmeshoptimizer-dev, libexpat1-dev, libdraco-dev, libwebp-dev, \
libshaderc-dev, glslang-dev, spirv-tools, vulkan-validationlayers")
include(CPack)
