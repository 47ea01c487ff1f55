find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(RiposteUchardet REQUIRED IMPORTED_TARGET GLOBAL uchardet)
find_path(RIPOSTE_TOML_INCLUDE_DIR toml++/toml.h REQUIRED)

# The gallery is compiled in, as a name and a raw string for each game file.
file(GLOB games CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/games/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${games})
set(gallery "")
foreach(game IN LISTS games)
  cmake_path(GET game STEM name)
  file(READ ${game} text)
  string(APPEND gallery "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/gallery.inc CONTENT "@gallery@" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
riposte_unite_by_folder(${sources})
# toml++ is built with settings of its own.
set_source_files_properties(io/game_file/toml_node.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "${RIPOSTE_LIGHT_OPTIMISATION}")
riposte_optimise_lightly(riposte-core io_game_file io_report io_templates)
add_library(riposte-core STATIC ${sources})
add_library(riposte::core ALIAS riposte-core)
set_target_properties(riposte-core PROPERTIES
  EXPORT_NAME core POSITION_INDEPENDENT_CODE ON UNITY_BUILD_MODE GROUP)
target_compile_features(riposte-core PUBLIC cxx_std_20)
target_compile_options(riposte-core PRIVATE
  $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-math-errno -fno-semantic-interposition>)

# include/ is the installed interface. Headers beside the sources are internal.
target_include_directories(riposte-core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_include_directories(riposte-core SYSTEM PRIVATE ${RIPOSTE_TOML_INCLUDE_DIR})
target_link_libraries(riposte-core
  PUBLIC Threads::Threads
  PRIVATE Iconv::Iconv PkgConfig::RiposteUchardet
          $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)

# Every unit parses these, which is a tenth of its time. clang-tidy, which reads the exported
# commands, cannot use GCC's precompiled headers, and ccache would cache nothing.
if(NOT CMAKE_EXPORT_COMPILE_COMMANDS AND NOT CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache")
  target_precompile_headers(riposte-core PRIVATE <algorithm> <array> <charconv> <chrono> <cmath>
    <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span> <stdexcept> <stop_token>
    <string> <thread> <variant> <vector>)
  set_source_files_properties(io/game_file/toml_node.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # With <string> precompiled, the false alarm at `"text" + std::string()` has these names too.
    target_compile_options(riposte-core PRIVATE -Wno-stringop-overflow -Wno-array-bounds)
  endif()
endif()
