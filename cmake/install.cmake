# What `cmake --install` and CPack deliver, and the package file for the build tree.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/splitgen")
set(staged "${PROJECT_BINARY_DIR}/staged")

# A solver's static library needs the very OpenMP and MPI that it was compiled against, whatever
# compiler links them later. So the package files record libraries and search for none, and
# find_package(splitgen) also works in a project without C.
set(system_libraries "")
foreach(library IN LISTS SPLITGEN_LIBRARIES)
  if(library MATCHES "^splitgen::(.*)")
    list(APPEND system_libraries "${SPLITGEN_${CMAKE_MATCH_1}_LIBRARY}")
  elseif(NOT TARGET ${library})
    list(APPEND system_libraries "-l${library}")
  endif()
endforeach()
list(APPEND system_libraries ${MPI_C_LIBRARIES} ${OpenMP_C_LIBRARIES} -pthread)
string(REGEX MATCHALL "-fsanitize=[^ ]+" sanitizers "${CMAKE_C_FLAGS}")
list(APPEND system_libraries ${sanitizers})

# The three folders are relative to the package file, so that an installation can be moved.
function(splitgen_package_file folder to_programs to_libraries to_headers)
  configure_file(cmake/splitgenConfig.cmake.in "${folder}/splitgenConfig.cmake" @ONLY)
  configure_file(cmake/splitgen_export.cmake "${folder}/splitgen_export.cmake" COPYONLY)
  write_basic_package_version_file("${folder}/splitgenConfigVersion.cmake"
    COMPATIBILITY AnyNewerVersion)
endfunction()

file(RELATIVE_PATH to_headers "${PROJECT_BINARY_DIR}" "${PROJECT_SOURCE_DIR}/include")
splitgen_package_file("${PROJECT_BINARY_DIR}" . . "${to_headers}")

set(full_package_dir "${CMAKE_INSTALL_FULL_LIBDIR}/cmake/splitgen")
file(RELATIVE_PATH to_programs "${full_package_dir}" "${CMAKE_INSTALL_FULL_BINDIR}")
file(RELATIVE_PATH to_headers "${full_package_dir}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
splitgen_package_file("${staged}/cmake" "${to_programs}" ../.. "${to_headers}")

file(RELATIVE_PATH to_headers "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " " system_flags)
configure_file(cmake/splitgen.pc.in "${staged}/splitgen.pc" @ONLY)

install(TARGETS splitgen splitgen_library splitgen_cli)
install(DIRECTORY include/splitgen TYPE INCLUDE)
install(DIRECTORY "${staged}/cmake/" DESTINATION "${package_dir}")
install(FILES "${staged}/splitgen.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
include(cmake/python.cmake)

if(NOT CMAKE_CROSSCOMPILING)
  add_executable(splitgen_manual cli/manual/main.c cli/manual/man.c cli/manual/completion.c)
  target_link_libraries(splitgen_manual PRIVATE splitgen_cli)
  add_custom_command(OUTPUT "${staged}/splitgen.1" "${staged}/splitgen.bash" VERBATIM
    COMMAND splitgen_manual "${staged}/splitgen.1" "${staged}/splitgen.bash"
    DEPENDS splitgen_manual)
  add_custom_target(manual DEPENDS "${staged}/splitgen.1")
  add_dependencies(splitgen manual)
  install(FILES "${staged}/splitgen.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${staged}/splitgen.bash" RENAME splitgen
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

file(STRINGS scripts/packages.txt depends REGEX "^use ")
if(MPI_C_FOUND)
  list(APPEND depends libopenmpi-dev)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
if(CMAKE_C_COMPILER_ID STREQUAL "Clang")
  list(APPEND depends libomp-dev)
endif()
string(REGEX MATCHALL "[^ ;]+" depends "${depends}")
list(REMOVE_ITEM depends use)
if(NOT TARGET splitgen::arb)
  list(REMOVE_ITEM depends libflint-arb-dev)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The splitgen project")
set(CPACK_PACKAGE_DESCRIPTION "splitgen derives the order conditions of splitting methods exactly,
searches for the schemes with the least error, proves them, and exports
them as code for simulators.")
# So that the install script sees the true prefix, and chooses Python's folder by it.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/cmake/debian/prerm")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
