find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(riposte-wider-referee STATIC ${sources})
riposte_unite_by_folder(${sources})
set_target_properties(riposte-wider-referee PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(riposte-wider-referee PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(riposte-wider-referee PRIVATE riposte::core Boost::headers Threads::Threads)

add_executable(riposte-wider-run main.cpp)
target_link_libraries(riposte-wider-run PRIVATE riposte-wider-referee)
