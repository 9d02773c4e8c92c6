cmake_minimum_required(VERSION 3.25)
project(phasebound VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Cost analysis of integer programs by control-flow refinement")

option(PHASEBOUND_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PHASEBOUND_INSTALL "Add the rules that install and package" ${PROJECT_IS_TOP_LEVEL})
option(PHASEBOUND_STATIC "Link the libraries into the program, which halves a short run" ${PROJECT_IS_TOP_LEVEL})
option(PHASEBOUND_UNITY "Compile the files of a folder as one, which shortens a whole build" ON)
option(PHASEBOUND_WERROR "Treat compiler warnings as errors" OFF)
option(PHASEBOUND_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(PHASEBOUND_FUZZ "Build the fuzzer of the readers; needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of a release build" FORCE)
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/PublicHeaders.cmake)
include(cmake/Layers.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(PHASEBOUND_xxhash_INCLUDE xxhash.h)
if(NOT PHASEBOUND_xxhash_INCLUDE)
  message(FATAL_ERROR "phasebound needs the header xxhash.h. On Debian, install libxxhash-dev.")
endif()

set(json $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
phasebound_layer(core STACK support arithmetic polyhedra flow ranking recurrence
                 LINKS PRIVATE phasebound::ppl phasebound::glpk phasebound::gmpxx phasebound::gmp)
target_include_directories(phasebound_core SYSTEM PRIVATE "${PHASEBOUND_xxhash_INCLUDE}")
phasebound_layer(frontend STACK . transform text formats run
                                c/tree c/clang c/reading c/code c/graph c/lowering c/memory c/integers c/parts c/peaks c/execution c
                 LINKS PUBLIC phasebound::core PRIVATE ${json})
include(cmake/Reader.cmake)
phasebound_layer(cfr STACK . LINKS PUBLIC phasebound::frontend)
phasebound_layer(crs STACK . formats LINKS PUBLIC phasebound::frontend)
phasebound_layer(upperbound STACK bound sums procedure sizes visits solver . LINKS PUBLIC phasebound::cfr phasebound::crs)
phasebound_layer(lowerbound STACK . LINKS PUBLIC phasebound::frontend)
phasebound_layer(termination STACK . LINKS PUBLIC phasebound::cfr)
phasebound_layer(checker STACK . LINKS PUBLIC phasebound::crs PRIVATE ${json})
include(cmake/Checker.cmake)
phasebound_layer(certify STACK steps nodes pieces quantities .
                 LINKS PUBLIC phasebound::upperbound phasebound::lowerbound phasebound::checker)
phasebound_layer(driver STACK . input answers relative analysis peaks certificates claims project tasks compare
                 LINKS PUBLIC phasebound::certify phasebound::termination PRIVATE ${json})
# The command line decides nothing about an answer, so it sees no solver.
phasebound_layer(cli STACK settings running output report batch commands . SEES driver frontend core
                 LINKS PUBLIC phasebound::driver PRIVATE $<BUILD_INTERFACE:CLI11::CLI11> ${json} phasebound::yaml-cpp)

# What only the headers of earlier releases need is in the library that their users link.
foreach(layer frontend cli)
  file(GLOB adapters CONFIGURE_DEPENDS "compat/${layer}/*.cpp")
  target_sources(phasebound_${layer} PRIVATE ${adapters})
  phasebound_unite(phasebound_${layer} "${adapters}")
endforeach()

# What a user of phasebound.hpp links.
add_library(phasebound_library INTERFACE)
add_library(phasebound::phasebound ALIAS phasebound_library)
set_target_properties(phasebound_library PROPERTIES EXPORT_NAME phasebound)
target_link_libraries(phasebound_library INTERFACE phasebound::cli)

set_source_files_properties(cli/commands/arguments.cpp PROPERTIES
                            COMPILE_DEFINITIONS PHASEBOUND_VERSION="${PROJECT_VERSION}")

# The reports carry their style sheet and script.
file(READ cli/report/report.css style_sheet)
file(READ cli/report/batch.js batch_script)
file(READ cli/report/project.js project_script)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cli/report/report.css cli/report/batch.js
             cli/report/project.js)
configure_file(cli/report/assets.cpp.in assets.cpp @ONLY)
target_sources(phasebound_cli PRIVATE "${PROJECT_BINARY_DIR}/assets.cpp")

add_executable(phasebound cli/main.cpp)
target_link_libraries(phasebound PRIVATE phasebound::cli phasebound::gmp)
phasebound_settings(phasebound)
if(PHASEBOUND_STATIC AND NOT PHASEBOUND_SANITIZE)
  # Packed relocations, and none of what is never called, leave fewer pages to touch at the start.
  target_link_options(phasebound PRIVATE -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed,-z,pack-relative-relocs)
endif()

if(PHASEBOUND_INSTALL)
  include(cmake/Install.cmake)
endif()
if(PHASEBOUND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
