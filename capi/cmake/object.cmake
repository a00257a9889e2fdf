# Builds the Rust code into one object file, `multiexp_object`, by the target of the same name.
#
# Cargo's archive has all tables, and a copy of Rust's standard library whose symbols would clash
# with those of another Rust library, or replace some of the host's libm. So the linker keeps only
# what the header's functions reach, and objcopy then hides every other name.

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  message(FATAL_ERROR "multiexp's CMake build needs Linux or another ELF system. Elsewhere, run "
    "`cargo build --release` in ${PROJECT_SOURCE_DIR}, and link target/release/libmultiexp_c.")
endif()
find_program(MULTIEXP_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT MULTIEXP_CARGO)
  message(FATAL_ERROR "multiexp needs Rust's cargo. Install it, or set MULTIEXP_CARGO to its path.")
endif()

set(folder "$ENV{CARGO_TARGET_DIR}")
if(NOT folder)
  set(folder "${PROJECT_BINARY_DIR}/cargo")
endif()
set(MULTIEXP_CARGO_TARGET_DIR "${folder}" CACHE PATH "Where cargo builds")
set(MULTIEXP_CARGO_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's target, if not the host")
get_filename_component(folder "${MULTIEXP_CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${CMAKE_BINARY_DIR}")
cmake_path(APPEND folder ${MULTIEXP_CARGO_TARGET} release libmultiexp_c OUTPUT_VARIABLE archive)
set(target "")
if(MULTIEXP_CARGO_TARGET)
  set(target --target "${MULTIEXP_CARGO_TARGET}")
endif()

# Cargo lists the sources in a .d file, so `sudo make install` after a build does not start it.
# Make's flags name a job server that cargo cannot reach.
add_custom_command(OUTPUT "${archive}.a"
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
    "${MULTIEXP_CARGO}" rustc --release --locked --lib --crate-type staticlib
    --target-dir "${folder}" ${target}
  COMMAND "${CMAKE_COMMAND}" -E touch_nocreate "${archive}.a"
  DEPENDS Cargo.toml Cargo.lock
  DEPFILE "${archive}.d"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/multiexp_grid.h)
file(READ "${PROJECT_SOURCE_DIR}/include/multiexp_grid.h" header)
string(REGEX MATCHALL "multiexp_[a-z_]+\\(" functions "${header}")
list(TRANSFORM functions REPLACE "(.*)\\(" "--undefined=\\1")

# lld learns the machine only from a whole archive. A section group would let the final link swap
# one of our hidden symbols for another library's.
set(multiexp_object "${PROJECT_BINARY_DIR}/multiexp.o")
add_custom_command(OUTPUT "${multiexp_object}"
  COMMAND "${CMAKE_LINKER}" -r --gc-sections ${functions} --whole-archive "${archive}.a"
    -o reached.o
  COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=multiexp_*" --strip-unneeded
    --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd
    reached.o "${multiexp_object}"
  COMMAND "${CMAKE_COMMAND}" -E rm reached.o
  DEPENDS "${archive}.a"
  VERBATIM)
add_custom_target(multiexp_object DEPENDS "${multiexp_object}")
