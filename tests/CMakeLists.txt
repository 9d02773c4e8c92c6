find_package(Boost REQUIRED COMPONENTS unit_test_framework)

# One program holds all suites. Several files are compiled as one, which saves most of the time.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(fuzz|install)/")
add_executable(phasebound_tests ${sources})
target_link_libraries(phasebound_tests PRIVATE phasebound::cli Boost::unit_test_framework nlohmann_json::nlohmann_json)
target_include_directories(phasebound_tests PRIVATE .)
target_compile_definitions(phasebound_tests PRIVATE PHASEBOUND_PROGRAM="$<TARGET_FILE:phasebound>"
                           PHASEBOUND_SOURCE="${PROJECT_SOURCE_DIR}")
target_compile_options(phasebound_tests PRIVATE -O0)
set_target_properties(phasebound_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(phasebound_tests phasebound phasebound-check)
phasebound_settings(phasebound_tests)
set_target_properties(phasebound_tests PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

foreach(source IN LISTS sources)
  if(source MATCHES "/([a-z_]+)_test\\.cpp$")
    add_test(NAME ${CMAKE_MATCH_1} COMMAND phasebound_tests --run_test=${CMAKE_MATCH_1}_test --log_level=message)
  endif()
endforeach()

# Programs of users. They see only the headers that are installed.
foreach(name derivations example released second_release)
  add_executable(phasebound_${name} install/${name}.cpp)
  target_link_libraries(phasebound_${name} PRIVATE phasebound::phasebound)
  target_compile_options(phasebound_${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND phasebound_${name} "${PROJECT_SOURCE_DIR}/examples/phases1.koat")
endforeach()
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "\\+ 2\ncertified\nterminates\n.*RULES.*eq\\(")

add_executable(phasebound_project install/project.cpp)
target_link_libraries(phasebound_project PRIVATE phasebound::phasebound)
add_dependencies(phasebound_tests phasebound_project)
target_compile_definitions(phasebound_tests PRIVATE PHASEBOUND_PROJECT_EXAMPLE="$<TARGET_FILE:phasebound_project>")

# The tests that need only core/ are quick to build under the sanitizers.
add_executable(phasebound_core_tests EXCLUDE_FROM_ALL main.cpp core/algebra_test.cpp core/effort_test.cpp
               core/graph_test.cpp)
target_link_libraries(phasebound_core_tests PRIVATE phasebound::core Boost::unit_test_framework)
phasebound_settings(phasebound_core_tests)
set_target_properties(phasebound_core_tests PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

# Debian's own Python has the packages that scripts/setup installs.
add_test(NAME python COMMAND /usr/bin/python3 -B tests/python/test_package.py WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
set_tests_properties(python PROPERTIES ENVIRONMENT
                     "PHASEBOUND=$<TARGET_FILE:phasebound>;PYTHONPATH=${PROJECT_SOURCE_DIR}/python")

# These need a tool that may be missing, and then they report a skip.
foreach(tool cofloco koat koat2)
  add_test(NAME real_${tool} COMMAND phasebound_tests --run_test=real_tools/${tool})
  set_tests_properties(real_${tool} PROPERTIES SKIP_REGULAR_EXPRESSION "is not installed")
endforeach()

if(PHASEBOUND_FUZZ)
  add_executable(phasebound_fuzz fuzz/readers.cpp)
  target_link_libraries(phasebound_fuzz PRIVATE phasebound::cli)
  target_compile_definitions(phasebound_fuzz PRIVATE PHASEBOUND_SOURCE="${PROJECT_SOURCE_DIR}")
  target_link_options(phasebound_fuzz PRIVATE -fsanitize=fuzzer)
  phasebound_settings(phasebound_fuzz)
endif()
