# The reader of C: a program of its own on Clang's libraries, which the library `frontend` carries inside it.
set(PHASEBOUND_LLVM /usr/lib/llvm-19 CACHE PATH "Where the headers and libraries of Clang 19 are")
find_path(PHASEBOUND_clang_INCLUDE clang/AST/ASTContext.h HINTS "${PHASEBOUND_LLVM}/include")
find_path(PHASEBOUND_llvm_INCLUDE llvm/ADT/StringRef.h HINTS "${PHASEBOUND_LLVM}/include")
find_library(PHASEBOUND_clang_LIBRARY clang-cpp HINTS "${PHASEBOUND_LLVM}/lib")
find_library(PHASEBOUND_llvm_LIBRARY LLVM HINTS "${PHASEBOUND_LLVM}/lib")
if(NOT (PHASEBOUND_clang_INCLUDE AND PHASEBOUND_llvm_INCLUDE AND PHASEBOUND_clang_LIBRARY AND PHASEBOUND_llvm_LIBRARY))
  message(FATAL_ERROR "phasebound needs the libraries of Clang 19. On Debian, install libclang-19-dev, "
                      "libclang-cpp19-dev and llvm-19-dev. Elsewhere, set PHASEBOUND_LLVM.")
endif()

file(GLOB reader_sources CONFIGURE_DEPENDS frontend/c/clang/*.cpp)
add_executable(phasebound_reader ${reader_sources} core/support/digest.cpp)
phasebound_compiles(phasebound_reader)
target_include_directories(phasebound_reader SYSTEM PRIVATE "${PHASEBOUND_clang_INCLUDE}" "${PHASEBOUND_llvm_INCLUDE}"
                           "${PHASEBOUND_xxhash_INCLUDE}")
target_compile_definitions(phasebound_reader PRIVATE PHASEBOUND_CLANG_RESOURCES="${PHASEBOUND_LLVM}/lib/clang/19")
target_link_libraries(phasebound_reader PRIVATE "${PHASEBOUND_clang_LIBRARY}" "${PHASEBOUND_llvm_LIBRARY}")
target_link_options(phasebound_reader PRIVATE -s)
# GCC 12 reports a null `this` falsely inside Clang's headers.
target_compile_options(phasebound_reader PRIVATE -O1 -Wno-nonnull)
# Clang's headers take most of the time, so they are compiled once. The $<1:..> keeps a folder per configuration away.
set_target_properties(phasebound_reader PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                      RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")

set(reader_path "${PROJECT_BINARY_DIR}/phasebound_reader")
configure_file(frontend/c/reader_image.cpp.in reader_image.cpp @ONLY)
add_library(phasebound_reader_image OBJECT "${PROJECT_BINARY_DIR}/reader_image.cpp")
add_dependencies(phasebound_reader_image phasebound_reader)
target_compile_options(phasebound_reader_image PRIVATE -fno-lto)
set_source_files_properties("${PROJECT_BINARY_DIR}/reader_image.cpp" PROPERTIES OBJECT_DEPENDS "${reader_path}")
target_sources(phasebound_frontend PRIVATE $<TARGET_OBJECTS:phasebound_reader_image>)
