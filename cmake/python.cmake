# The Python package: in the build tree for `./run python`, and in an installation.
file(GLOB python_files CONFIGURE_DEPENDS python/splitgen/*.py python/splitgen/py.typed)

# The package loads the library that lies beside it.
set(python_package "${PROJECT_BINARY_DIR}/python/splitgen")
file(MAKE_DIRECTORY "${python_package}")
file(CREATE_LINK ../../libsplitgen.so.0 "${python_package}/libsplitgen.so.0" SYMBOLIC)
foreach(file IN LISTS python_files)
  get_filename_component(name "${file}" NAME)
  # A build in the checkout itself would replace each file by a link to itself.
  if(NOT EXISTS "${python_package}/${name}" OR IS_SYMLINK "${python_package}/${name}")
    file(CREATE_LINK "${file}" "${python_package}/${name}" SYMBOLIC)
  endif()
endforeach()

# Debian's Python modules belong to the system's interpreter, which may not be first on PATH.
find_program(SPLITGEN_PYTHON python3 HINTS /usr/bin DOC "The Python to install for and test with")
set(SPLITGEN_PYTHON_DIR "" CACHE STRING "Where the Python package goes, if not where Python looks")

configure_file(cmake/install_python.cmake.in "${staged}/install_python.cmake" @ONLY)
install(SCRIPT "${staged}/install_python.cmake")
