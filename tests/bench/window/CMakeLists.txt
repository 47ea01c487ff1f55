find_package(benchmark REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(riposte-window-bench ${sources})
target_link_libraries(riposte-window-bench PRIVATE riposte-window benchmark::benchmark)
