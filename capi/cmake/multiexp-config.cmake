# Gives multiexp::grid, which is one of multiexp::grid_static and multiexp::grid_shared, and
# multiexp::fortran if that was built. Each may be named as a component.

include("${CMAKE_CURRENT_LIST_DIR}/multiexp-targets.cmake")

foreach(_multiexp_part IN LISTS multiexp_FIND_COMPONENTS)
  if(TARGET multiexp::${_multiexp_part})
    set(multiexp_${_multiexp_part}_FOUND TRUE)
  elseif(multiexp_FIND_REQUIRED_${_multiexp_part})
    set(multiexp_FOUND FALSE)
    set(multiexp_NOT_FOUND_MESSAGE "This installation has no component `${_multiexp_part}`.")
  endif()
endforeach()
