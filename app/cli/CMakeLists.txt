find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(nlohmann_json 3.11 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(riposte-cli ${sources})
target_compile_definitions(riposte-cli PRIVATE RIPOSTE_VERSION="${PROJECT_VERSION}")
# The work is done in the core, and CLI11 is slow to optimise.
target_compile_options(riposte-cli PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)
target_link_libraries(riposte-cli PRIVATE riposte::core riposte-allocator CLI11::CLI11 nlohmann_json::nlohmann_json)
