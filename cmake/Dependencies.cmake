# The compiled libraries that phasebound links, as the targets phasebound::NAME. The installed package uses this too.
function(phasebound_find name header package)
  if(TARGET phasebound::${name})
    return()
  endif()
  find_path(PHASEBOUND_${name}_INCLUDE ${header})
  find_library(PHASEBOUND_${name}_LIBRARY ${name})
  if(NOT PHASEBOUND_${name}_INCLUDE OR NOT PHASEBOUND_${name}_LIBRARY)
    message(FATAL_ERROR "phasebound needs the library ${name}. On Debian, install ${package}.")
  endif()
  add_library(phasebound::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(phasebound::${name} PROPERTIES
    IMPORTED_LOCATION "${PHASEBOUND_${name}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${PHASEBOUND_${name}_INCLUDE}")
endfunction()

phasebound_find(gmp gmp.h libgmp-dev)
phasebound_find(gmpxx gmpxx.h libgmp-dev)
phasebound_find(ppl ppl.hh libppl-dev)
phasebound_find(glpk glpk.h libglpk-dev)
phasebound_find(yaml-cpp yaml-cpp/yaml.h libyaml-cpp-dev)
