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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/app/(cli/[^/]*|main\\.cpp|allocator\\.cpp)$")

# AUTOMOC would have moc parse Qt's headers again for each of ours. With no include path it reads
# only the one. A header with no Q_OBJECT gives an empty file.
set(headers ${sources})
list(FILTER headers INCLUDE REGEX "\\.h$")
set(moc_sources "")
foreach(header IN LISTS headers)
  cmake_path(RELATIVE_PATH header OUTPUT_VARIABLE name)
  string(MAKE_C_IDENTIFIER ${name} name)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/moc-output/${name}.cpp)
  add_custom_command(OUTPUT ${output} DEPENDS ${header} VERBATIM
    COMMAND Qt6::moc --no-notes -f ${header} -o ${output} ${header})
  list(APPEND moc_sources ${output})
endforeach()
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/moc-output)

add_library(riposte-window STATIC ${sources} ${moc_sources})
# Of the core's internal headers, the window uses io/description.h alone.
target_include_directories(riposte-window
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(riposte-window
  PUBLIC riposte::core Qt6::Widgets Qt6::Svg Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6
  PRIVATE GIF::GIF)
qt_add_resources(riposte-window icons PREFIX /
  BASE ../resources/icons FILES ../resources/icons/riposte.svg)
riposte_precompile(riposte-window <QtWidgets>)

# Qt's headers and the templates of a GameSpec cost more to compile than our code does. So a unity
# build has just two units, of which one computes and draws. Any other has a unit for each folder,
# which is quicker to build again after an edit.
set_target_properties(riposte-window PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
if(CMAKE_UNITY_BUILD)
  set_source_files_properties(${sources} ${moc_sources} PROPERTIES UNITY_GROUP controls)
  file(GLOB_RECURSE drawing export/*.cpp jobs/*.cpp plot/*.cpp session/*.cpp)
  set_source_files_properties(${drawing} PROPERTIES UNITY_GROUP drawing)
  riposte_optimise_lightly(riposte-window controls)
else()
  riposte_unite_by_folder(${sources})
  set_source_files_properties(${moc_sources} PROPERTIES UNITY_GROUP moc)
endif()

add_executable(riposte main.cpp)
target_link_libraries(riposte PRIVATE riposte-window riposte-allocator)
target_compile_definitions(riposte PRIVATE RIPOSTE_VERSION="${PROJECT_VERSION}")
