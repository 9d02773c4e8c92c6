# The checker as a program of its own. It compiles the readers again and links none of the other libraries, so it
# fails to link should it ever reach the simplex, PPL or GLPK.
file(GLOB checker_readers CONFIGURE_DEPENDS core/arithmetic/*.cpp frontend/text/*.cpp)
foreach(name core/support/budget core/support/diagnostic core/support/files core/support/machine
             core/support/names core/support/unicode
             core/polyhedra/conjunction core/polyhedra/guard core/polyhedra/projection frontend/symbol frontend/system
             frontend/formats/ari frontend/formats/builder frontend/formats/flowchart frontend/formats/formats
             frontend/formats/json frontend/formats/koat frontend/formats/smt2 frontend/transform/auxiliaries
             frontend/transform/costs frontend/transform/entry frontend/transform/peak crs/peak crs/relations
             crs/formats/ces_reader crs/formats/json)
  list(APPEND checker_readers "${PROJECT_SOURCE_DIR}/${name}.cpp")
endforeach()
add_executable(phasebound-check checker/main.cpp ${checker_readers} $<TARGET_OBJECTS:phasebound_checker>)
phasebound_compiles(phasebound-check)
target_link_libraries(phasebound-check PRIVATE phasebound::gmpxx phasebound::gmp nlohmann_json::nlohmann_json)
# The files of the readers also hold the writers, which this leaves out.
target_compile_options(phasebound-check PRIVATE -O1 -ffunction-sections -fdata-sections)
target_link_options(phasebound-check PRIVATE -Wl,--gc-sections)
phasebound_unite(phasebound-check "${checker_readers}")
