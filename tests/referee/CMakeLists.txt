find_path(GMPXX_INCLUDE_DIR gmpxx.h REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

add_library(riposte-referee STATIC
  exact_game.cpp forced_engine.cpp judge.cpp oracle.cpp random_game.cpp referee.cpp solution.cpp
  submission.cpp yardstick.cpp)
target_include_directories(riposte-referee PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
# Forcing the numerical engine onto a game takes the core's internal headers.
target_include_directories(riposte-referee PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_include_directories(riposte-referee SYSTEM PRIVATE ${GMPXX_INCLUDE_DIR})
target_link_libraries(riposte-referee PRIVATE riposte::core ${GMPXX_LIBRARY} ${GMP_LIBRARY})

add_executable(riposte-referee-run main.cpp)
target_link_libraries(riposte-referee-run PRIVATE riposte-referee)
