find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_executable(riposte-bench ${sources})
target_include_directories(riposte-bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/..
  ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(riposte-bench PRIVATE riposte::core riposte-allocator riposte-wider-referee
  benchmark::benchmark)

if(RIPOSTE_BUILD_WINDOW AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/window/CMakeLists.txt)
  add_subdirectory(window)
endif()
