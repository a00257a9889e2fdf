cmake_minimum_required(VERSION 3.20...3.31)

file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
project(multiexp VERSION ${version} LANGUAGES C
  DESCRIPTION "DFT integration grids for molecules and crystals")

include(CheckLanguage)
include(GNUInstallDirs)
include(cmake/object.cmake)

# Both libraries are always built. BUILD_SHARED_LIBS says which of them multiexp::grid is.
set(system_libraries pthread dl m)
foreach(kind IN ITEMS static shared)
  string(TOUPPER ${kind} KIND)
  add_library(multiexp_grid_${kind} ${KIND} "${multiexp_object}")
  add_dependencies(multiexp_grid_${kind} multiexp_object)
  set_target_properties(multiexp_grid_${kind} PROPERTIES OUTPUT_NAME multiexp LINKER_LANGUAGE C)
  target_link_libraries(multiexp_grid_${kind} PRIVATE ${system_libraries})
  target_include_directories(multiexp_grid_${kind} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
set_target_properties(multiexp_grid_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

add_library(multiexp_grid INTERFACE)
if(BUILD_SHARED_LIBS)
  target_link_libraries(multiexp_grid INTERFACE multiexp_grid_shared)
else()
  target_link_libraries(multiexp_grid INTERFACE multiexp_grid_static)
endif()
set(parts grid grid_static grid_shared)

if(NOT DEFINED MULTIEXP_FORTRAN)
  check_language(Fortran)
endif()
string(COMPARE NOTEQUAL "${CMAKE_Fortran_COMPILER}" NOTFOUND has_fortran)
option(MULTIEXP_FORTRAN "Build the Fortran module" ${has_fortran})
if(MULTIEXP_FORTRAN)
  enable_language(Fortran)
  # Only static: it is small, and serves one compiler.
  add_library(multiexp_fortran STATIC fortran/multiexp_grid.f90)
  set_target_properties(multiexp_fortran PROPERTIES
    POSITION_INDEPENDENT_CODE ON Fortran_MODULE_DIRECTORY "${PROJECT_BINARY_DIR}/modules")
  target_link_libraries(multiexp_fortran PUBLIC multiexp_grid)
  target_include_directories(multiexp_fortran INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/multiexp>")
  list(APPEND parts fortran)
endif()

foreach(part IN LISTS parts)
  add_library(multiexp::${part} ALIAS multiexp_${part})
  set_target_properties(multiexp_${part} PROPERTIES EXPORT_NAME ${part})
endforeach()

include(cmake/install.cmake)
