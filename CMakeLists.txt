cmake_minimum_required(VERSION 3.25)
project(Riposte VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Best responses and equilibria in games with private information")

option(RIPOSTE_BUILD_CLI "Build riposte-cli" ${PROJECT_IS_TOP_LEVEL})
option(RIPOSTE_BUILD_WINDOW "Build the window (needs Qt 6)" ${PROJECT_IS_TOP_LEVEL})
option(RIPOSTE_BUILD_TESTS "Build the tests (needs Qt Test and GMP)" OFF)
option(RIPOSTE_BUILD_BENCHMARKS "Build the benchmarks (needs Google Benchmark)" OFF)
option(RIPOSTE_BUILD_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(RIPOSTE_WERROR "Treat compiler warnings as errors" OFF)
set(RIPOSTE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
include(GNUInstallDirs)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Fused multiply-adds would make results differ from one processor to the next.
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    -ffp-contract=off $<$<BOOL:${RIPOSTE_WERROR}>:-Werror>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees overlapping copies in `"text" + std::string()`, and reads of an empty std::optional
  # or past a small_vector, where there are none.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized -Wno-stringop-overread)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND PROJECT_IS_TOP_LEVEL)
  # GCC collects its garbage from 128 MB on, which is slow in large units. Where there is memory
  # for a bigger heap on every core, it may wait. The code that it makes is the same.
  cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  math(EXPR needed "${cores} * 1800")
  if(megabytes GREATER_EQUAL needed)
    add_compile_options($<$<CONFIG:Release>:--param=ggc-min-heapsize=786432>)
  endif()
endif()
if(RIPOSTE_SANITIZE)
  add_compile_options(-fsanitize=${RIPOSTE_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${RIPOSTE_SANITIZE})
endif()

# A unity build parses these headers once already, and clang-tidy cannot read GCC's precompiled ones.
function(riposte_precompile target)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
endfunction()

# A unity build makes one unit of each folder. Groups are named by the whole path, so that two
# folders of the same name stay apart.
function(riposte_unite_by_folder)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    string(REPLACE / _ group ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Code that is not hot compiles in little more than half the time at -O1. This lowers only the -O3
# of a release build. It is no lower, since the linker may give hot code this copy of a template.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
  set(RIPOSTE_LIGHT_OPTIMISATION $<$<CONFIG:Release>:-O1>)
endif()

# Applies that to a target's unity groups. The option goes on the file that CMake writes for the
# group, because a source with options of its own is left out of its group.
function(riposte_optimise_lightly target)
  foreach(group IN LISTS ARGN)
    set_source_files_properties(
      ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx
      PROPERTIES COMPILE_OPTIONS "${RIPOSTE_LIGHT_OPTIMISATION}")
  endforeach()
endfunction()

add_subdirectory(core)
add_subdirectory(app)
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(resources/packaging)
endif()
if(RIPOSTE_BUILD_TESTS OR RIPOSTE_BUILD_BENCHMARKS OR RIPOSTE_BUILD_FUZZERS)
  enable_testing()
  add_subdirectory(tests)
endif()
