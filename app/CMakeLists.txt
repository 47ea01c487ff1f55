# The programs gain nothing from -O3, which is slower to compile.
add_compile_options($<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O2>)

# For whole programs only: it changes the allocator of the process that links it.
add_library(riposte-allocator OBJECT allocator.cpp)

if(RIPOSTE_BUILD_CLI)
  add_subdirectory(cli)
endif()
if(NOT RIPOSTE_BUILD_WINDOW)
  return()
endif()

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg PrintSupport)
find_package(QCustomPlotQt6 REQUIRED)
find_package(GIF REQUIRED)
set(CMAKE_AUTOMOC ON)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/app/(cli/[^/]*|main\\.cpp|allocator\\.cpp)$")
add_library(riposte-window STATIC ${sources})
# Of the core's internal headers, the window uses io/description.h alone.
target_include_directories(riposte-window
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(riposte-window
  PUBLIC riposte::core Qt6::Widgets Qt6::Svg Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6
  PRIVATE GIF::GIF)
qt_add_resources(riposte-window icons PREFIX /
  BASE ../resources/icons FILES ../resources/icons/riposte.svg)
riposte_precompile(riposte-window <QtWidgets>)

# Qt's headers cost more to compile than our code does, so each folder is compiled as one unit.
set_target_properties(riposte-window PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
riposte_unite_by_folder(${sources})

add_executable(riposte main.cpp)
target_link_libraries(riposte PRIVATE riposte-window riposte-allocator)
target_compile_definitions(riposte PRIVATE RIPOSTE_VERSION="${PROJECT_VERSION}")
