# Sets SPLITGEN_LIBRARIES to everything that splitgen's own libraries link.
find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
set(SPLITGEN_LIBRARIES OpenMP::OpenMP_C Threads::Threads ${CMAKE_DL_LIBS} m)

function(splitgen_find name header package)
  find_library(SPLITGEN_${name}_LIBRARY NAMES ${ARGN})
  find_path(SPLITGEN_${name}_INCLUDE_DIR ${header})
  if(NOT SPLITGEN_${name}_LIBRARY OR NOT SPLITGEN_${name}_INCLUDE_DIR)
    message(FATAL_ERROR "splitgen needs ${name}; on Debian, install ${package}")
  endif()
  if(NOT TARGET splitgen::${name})
    add_library(splitgen::${name} UNKNOWN IMPORTED)
    set_target_properties(splitgen::${name} PROPERTIES
      IMPORTED_LOCATION "${SPLITGEN_${name}_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${SPLITGEN_${name}_INCLUDE_DIR}")
  endif()
  set(SPLITGEN_LIBRARIES splitgen::${name} ${SPLITGEN_LIBRARIES} PARENT_SCOPE)
endfunction()

splitgen_find(gmp gmp.h libgmp-dev gmp)
splitgen_find(mpfr mpfr.h libmpfr-dev mpfr)
splitgen_find(flint flint/flint.h libflint-dev flint)
if(NOT EXISTS "${SPLITGEN_flint_INCLUDE_DIR}/flint/arb.h")
  splitgen_find(arb arb.h libflint-arb-dev flint-arb arb)
endif()
splitgen_find(nlopt nlopt.h libnlopt-dev nlopt)
splitgen_find(jansson jansson.h libjansson-dev jansson)
splitgen_find(sqlite sqlite3.h libsqlite3-dev sqlite3)
