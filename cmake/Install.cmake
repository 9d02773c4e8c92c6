# What `cmake --install` and the Debian package hold.
include(CMakePackageConfigHelpers)

set(layers core frontend cfr crs upperbound lowerbound termination checker certify driver cli)
list(TRANSFORM layers PREPEND phasebound_ OUTPUT_VARIABLE libraries)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/phasebound")
install(TARGETS phasebound phasebound-check)
# The program carries the reader too. This copy is for a system that runs nothing from memory.
install(PROGRAMS "${PROJECT_BINARY_DIR}/phasebound_reader" DESTINATION "${CMAKE_INSTALL_LIBEXECDIR}/phasebound")
install(TARGETS ${libraries} phasebound_library EXPORT phasebound-targets)
foreach(layer IN LISTS layers)
  install(DIRECTORY "${public_headers}/${layer}/" TYPE INCLUDE)
endforeach()
install(EXPORT phasebound-targets NAMESPACE phasebound:: DESTINATION "${package_folder}")
write_basic_package_version_file(phasebound-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/phasebound-config.cmake cmake/Dependencies.cmake
              "${PROJECT_BINARY_DIR}/phasebound-config-version.cmake" DESTINATION "${package_folder}")

add_custom_command(OUTPUT phasebound.1 phasebound.bash DEPENDS phasebound
                   COMMAND phasebound manual -o phasebound.1 COMMAND phasebound completion -o phasebound.bash)
add_custom_target(phasebound_manual ALL DEPENDS phasebound.1 phasebound.bash)
install(FILES "${PROJECT_BINARY_DIR}/phasebound.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_BINARY_DIR}/phasebound.bash" RENAME phasebound
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY configs examples docs/schemas DESTINATION "${CMAKE_INSTALL_DATADIR}/phasebound")
install(PROGRAMS scripts/slurm-batch DESTINATION "${CMAKE_INSTALL_DATADIR}/phasebound/scripts")
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The phasebound project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libclang-cpp19, libclang-common-19-dev, graphviz")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libglpk-dev, libgmp-dev, libppl-dev, libyaml-cpp-dev")
include(CPack)
