# A project that uses Riposte as a library. The script beside this file builds it.
cmake_minimum_required(VERSION 3.25)
project(Example CXX)

if(RIPOSTE_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(Riposte GIT_REPOSITORY ${RIPOSTE_REPOSITORY} GIT_TAG ${RIPOSTE_COMMIT})
  FetchContent_MakeAvailable(Riposte)
else()
  find_package(Riposte 0.1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE riposte::core)

add_executable(release-library release_library.cpp)
target_link_libraries(release-library PRIVATE riposte::core)
