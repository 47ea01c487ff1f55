find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Eigen3 3.4 CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(riposte-core STATIC ${sources})
add_library(riposte::core ALIAS riposte-core)
set_target_properties(riposte-core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_features(riposte-core PUBLIC cxx_std_20)
target_compile_options(riposte-core PRIVATE
  $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-math-errno -fno-semantic-interposition>)

# include/ is the installed interface. Headers beside the sources are internal.
target_include_directories(riposte-core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(riposte-core
  PUBLIC Threads::Threads
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
