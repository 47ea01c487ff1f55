file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(riposte-wider-referee STATIC ${sources})
target_include_directories(riposte-wider-referee PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(riposte-wider-referee PRIVATE riposte::core)

add_executable(riposte-wider-run main.cpp)
target_link_libraries(riposte-wider-run PRIVATE riposte-wider-referee)
