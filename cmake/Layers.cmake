# The language, the warnings, and includes from the root of the source.
function(phasebound_compiles target)
  target_include_directories(${target} BEFORE PRIVATE "${PROJECT_SOURCE_DIR}")
  target_compile_features(${target} PUBLIC cxx_std_20)
  # An error of nlohmann/json then names the value that it is about.
  target_compile_definitions(${target} PRIVATE JSON_DIAGNOSTICS=1)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         -Wno-missing-field-initializers $<$<BOOL:${PHASEBOUND_WERROR}>:-Werror>)
  # GCC 12 reports these falsely inside std::string, std::optional and the diagnostics of nlohmann/json.
  target_compile_options(${target} PRIVATE
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized -Wno-array-bounds>)
endfunction()

# Warnings, sanitizers and the precompiled standard headers, for the libraries and the programs that link them.
function(phasebound_settings target)
  phasebound_compiles(${target})
  if(PHASEBOUND_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS PHASEBOUND_SANITIZED)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
  if(PHASEBOUND_FUZZ)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
  if(target STREQUAL phasebound_core)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <filesystem> <functional> <map> <memory>
                              <optional> <random> <set> <sstream> <stdexcept> <string> <vector>)
  else()
    target_precompile_headers(${target} REUSE_FROM phasebound_core)
  endif()
endfunction()

# Compiles those of the sources that share a folder as one.
function(phasebound_unite target sources)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PHASEBOUND_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    string(REPLACE "/" "_" group "${folder}")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
endfunction()

# Makes the source folder NAME the library phasebound::NAME. LINKS says what it links, and so what it may include.
# STACK has all its folders from the bottom up, with . for its own files. Each may include those before it.
# SEES narrows the layers that it may include.
function(phasebound_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "STACK;SEES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${name}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/(main|clang/[a-z_]+)\\.cpp$")
  add_library(phasebound_${name} STATIC ${sources})
  add_library(phasebound::${name} ALIAS phasebound_${name})
  set_target_properties(phasebound_${name} PROPERTIES EXPORT_NAME ${name})
  file(MAKE_DIRECTORY "${public_headers}/${name}")
  target_include_directories(phasebound_${name} INTERFACE "$<BUILD_INTERFACE:${public_headers}/${name}>"
                             "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  phasebound_unite(phasebound_${name} "${sources}")
  target_link_libraries(phasebound_${name} ${layer_LINKS})
  phasebound_settings(phasebound_${name})

  set(below "")
  foreach(link IN LISTS layer_LINKS)
    string(REPLACE "phasebound::" "" lower "${link}")
    if(TARGET phasebound_${lower}_stack)
      list(APPEND below ${lower} ${below_${lower}})
    endif()
  endforeach()
  set(below_${name} "${below}" PARENT_SCOPE)
  if(layer_SEES)
    set(below "${layer_SEES}")
  endif()
  file(GLOB_RECURSE files CONFIGURE_DEPENDS "${name}/*.[ch]pp")
  add_custom_command(OUTPUT ${name}.stack DEPENDS ${files} cmake/CheckStack.cmake VERBATIM
                     COMMENT "Checking the includes of ${name}"
                     COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" -DLAYER=${name} "-DSTACK=${layer_STACK}"
                             "-DBELOW=${below}" -P "${PROJECT_SOURCE_DIR}/cmake/CheckStack.cmake"
                     COMMAND "${CMAKE_COMMAND}" -E touch ${name}.stack)
  add_custom_target(phasebound_${name}_stack DEPENDS ${name}.stack)
  add_dependencies(phasebound_${name} phasebound_${name}_stack)
endfunction()
