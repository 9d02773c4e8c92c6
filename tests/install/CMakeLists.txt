# A project from outside. It finds the installed package, or with PHASEBOUND_GIT fetches the source.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

if(PHASEBOUND_GIT)
  include(FetchContent)
  FetchContent_Declare(phasebound GIT_REPOSITORY "${PHASEBOUND_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(phasebound)
else()
  find_package(phasebound REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE phasebound::phasebound)
add_executable(released released.cpp)
target_link_libraries(released PRIVATE phasebound::cli)
add_executable(derivations derivations.cpp)
target_link_libraries(derivations PRIVATE phasebound::cli)
