# Builds the examples against an installation:
#   cmake -S capi/examples -B examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build examples
cmake_minimum_required(VERSION 3.20...3.31)
project(examples LANGUAGES C CXX)
find_package(multiexp REQUIRED)

add_executable(water water.c)
target_link_libraries(water PRIVATE multiexp::grid m)

add_executable(diamond diamond.cpp)
target_link_libraries(diamond PRIVATE multiexp::grid)

if(TARGET multiexp::fortran)
  enable_language(Fortran)
  add_executable(hydrogen_iodide hydrogen_iodide.f90)
  target_link_libraries(hydrogen_iodide PRIVATE multiexp::fortran)
endif()

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(libxc IMPORTED_TARGET libxc)
endif()
if(libxc_FOUND)
  add_executable(exchange_correlation exchange_correlation.c)
  target_link_libraries(exchange_correlation PRIVATE multiexp::grid PkgConfig::libxc m)
endif()
