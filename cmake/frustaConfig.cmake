# find_package(frusta) gives frusta::frusta and frusta::viewing.
# find_package(frusta COMPONENTS viewing) gives the second alone, and looks for no dependency.
include(${CMAKE_CURRENT_LIST_DIR}/viewing.cmake)
if(NOT frusta_FIND_COMPONENTS STREQUAL "viewing" AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/renderer.cmake)
    include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
    include(${CMAKE_CURRENT_LIST_DIR}/renderer.cmake)
endif()
