# Installs the targets of `parts`. No installed file names the prefix, so the whole may be moved.

include(CMakePackageConfigHelpers)
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/multiexp")

list(TRANSFORM parts PREPEND multiexp_ OUTPUT_VARIABLE targets)
install(TARGETS ${targets} EXPORT multiexp-targets)
install(EXPORT multiexp-targets NAMESPACE multiexp:: DESTINATION "${package}")
write_basic_package_version_file(multiexp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/multiexp-config.cmake "${PROJECT_BINARY_DIR}/multiexp-config-version.cmake"
  DESTINATION "${package}")

install(FILES include/multiexp_grid.h TYPE INCLUDE)
# The source serves any other Fortran compiler, or other flags.
install(FILES fortran/multiexp_grid.f90 DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/multiexp")
install(FILES ../LICENSE-APACHE ../LICENSE-MIT
  DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/licenses/multiexp")

file(RELATIVE_PATH libdir_to_includedir
  "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" private_libraries)
set(modules multiexp)
if(MULTIEXP_FORTRAN)
  list(APPEND modules multiexp-fortran)
  install(FILES "${PROJECT_BINARY_DIR}/modules/multiexp_grid.mod"
    DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/multiexp")
endif()
foreach(module IN LISTS modules)
  configure_file(cmake/${module}.pc.in ${module}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${module}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()
