option(SPLITGEN_FUZZ "Build the libFuzzer targets of tests/fuzz; needs clang" OFF)

find_library(CMOCKA_LIBRARY cmocka REQUIRED)
if(NOT SPLITGEN_PYTHON)
  message(FATAL_ERROR "the tests need Python; on Debian, install python3")
endif()

file(GLOB unit_tests CONFIGURE_DEPENDS "unit/test_*.c")
foreach(file IN LISTS unit_tests)
  get_filename_component(name "${file}" NAME_WE)
  add_executable(${name} "${file}")
  target_link_libraries(${name} PRIVATE splitgen_cli splitgen_library "${CMOCKA_LIBRARY}")
  add_test(NAME unit/${name} COMMAND ${name})
  set_tests_properties(unit/${name} PROPERTIES TIMEOUT 300)
endforeach()

# pytest exits with this status when a marker deselects every test of a file.
set(no_tests_selected 5)

# `./run test --all` installs these programs with a Python of their own.
set(application_tests test_openmm test_qiskit test_rebound)
set(applications_python "${PROJECT_BINARY_DIR}/applications/bin/python")

file(GLOB end_to_end_tests CONFIGURE_DEPENDS "e2e/test_*.py")
foreach(file IN LISTS end_to_end_tests)
  get_filename_component(name "${file}" NAME_WE)
  set(python "${SPLITGEN_PYTHON}")
  if(name IN_LIST application_tests AND EXISTS "${applications_python}")
    set(python "${applications_python}")
  endif()
  add_test(NAME e2e/${name}
    COMMAND "${python}" -B -m pytest -q -rs -p no:cacheprovider "${file}")
  set_tests_properties(e2e/${name} PROPERTIES
    ENVIRONMENT "SPLITGEN=$<TARGET_FILE:splitgen>"
    SKIP_RETURN_CODE ${no_tests_selected}
    TIMEOUT 600)
endforeach()

# The longest go first, so that no core idles at the end.
set_tests_properties(e2e/test_install e2e/test_search e2e/test_tune e2e/test_tolerance PROPERTIES COST 100)

if(SPLITGEN_FUZZ)
  add_subdirectory(fuzz)
endif()

# Never built: it lists these files in compile_commands.json, for clang-tidy and editors.
file(GLOB built_elsewhere CONFIGURE_DEPENDS "fuzz/*.c" "bench/*.c")
add_library(built_elsewhere OBJECT EXCLUDE_FROM_ALL ${built_elsewhere})
target_link_libraries(built_elsewhere PRIVATE splitgen_cli)
