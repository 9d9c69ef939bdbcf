cmake_minimum_required(VERSION 3.20)
project(splitgen VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Design, check, prove and export operator splitting methods")

option(SPLITGEN_MPI "Spread searches over MPI ranks, if MPI is found" ON)
option(SPLITGEN_TESTS "Build the tests" OFF)
option(SPLITGEN_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/dependencies.cmake)

add_compile_options(-Wall -Wextra -Wconversion $<$<BOOL:${SPLITGEN_WERROR}>:-Werror>)
add_compile_definitions(_GNU_SOURCE SG_VERSION="${PROJECT_VERSION}")
include_directories("${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/include")

# Sets `variable` to a C file that holds the files of a folder.
function(splitgen_embed variable folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS "${folder}/*")
  set(output "${PROJECT_BINARY_DIR}/embedded_${folder}.c")
  add_custom_command(OUTPUT "${output}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${PROJECT_SOURCE_DIR}/${folder}" -DNAME=${folder}
            "-DOUTPUT=${output}" -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
    DEPENDS ${files} cmake/embed.cmake)
  set(${variable} "${output}" PARENT_SCOPE)
endfunction()
splitgen_embed(embedded_templates templates)
splitgen_embed(embedded_catalog catalog)
splitgen_embed(embedded_include include)

file(GLOB_RECURSE job_sources CONFIGURE_DEPENDS
  base/*.c algebra/*.c scheme/*.c reader/*.c gen/*.c runtime/*.c jobs/*.c)
list(FILTER job_sources EXCLUDE REGEX "/(jobs/library/[^/]*|runtime/parallel/mpi\\.c)$")
file(GLOB library_sources CONFIGURE_DEPENDS jobs/library/*.c)
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c cli/commands/*.c cli/report/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/cli/main\\.c$")

file(GLOB command_files CONFIGURE_DEPENDS "cli/commands/*.c")
foreach(file IN LISTS command_files)
  get_filename_component(name "${file}" NAME_WE)
  string(APPEND command_declarations "extern const cli_command cli_${name}_command;\n")
  string(APPEND command_list "&cli_${name}_command, ")
endforeach()
file(CONFIGURE OUTPUT commands.c CONTENT "#include \"cli/command.h\"\n${command_declarations}
const cli_command *const cli_commands[] = {${command_list}0};\n")

# Every layer up to the jobs, compiled once for the library and the programs.
add_library(splitgen_jobs OBJECT ${job_sources}
  "${embedded_templates}" "${embedded_catalog}" "${embedded_include}")
target_link_libraries(splitgen_jobs PUBLIC ${SPLITGEN_LIBRARIES})
# Parsing FLINT's headers would take most of the build.
target_precompile_headers(splitgen_jobs PRIVATE base/flint.h)
# The search's vector code is built once for each width that a kernel can have.
set(lanes runtime/search/lanes/width)
set_source_files_properties(${lanes}_1.c ${lanes}_2.c ${lanes}_4.c ${lanes}_8.c PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi" SKIP_PRECOMPILE_HEADERS ON)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_property(SOURCE ${lanes}_4.c APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE ${lanes}_8.c APPEND PROPERTY COMPILE_OPTIONS -mavx512f -mfma)
endif()

add_library(splitgen_library SHARED ${library_sources})
target_link_libraries(splitgen_library PRIVATE splitgen_jobs)
# OpenMP's idle threads would outlive their code if the library were unloaded.
target_link_options(splitgen_library PRIVATE LINKER:-z,nodelete)
set_target_properties(splitgen_library PROPERTIES
  OUTPUT_NAME splitgen VERSION ${PROJECT_VERSION} SOVERSION 0)

# What `splitgen` and a generated solver link: the command line, and MPI, on the same jobs.
add_library(splitgen_cli STATIC ${cli_sources} runtime/parallel/mpi.c
  "${PROJECT_BINARY_DIR}/commands.c")
target_link_libraries(splitgen_cli PUBLIC splitgen_jobs)
target_precompile_headers(splitgen_cli PRIVATE base/flint.h)
if(SPLITGEN_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(MPI_C_FOUND)
  target_compile_definitions(splitgen_cli PRIVATE SG_HAVE_MPI)
  target_link_libraries(splitgen_cli PRIVATE MPI::MPI_C)
endif()

add_executable(splitgen cli/main.c)
target_link_libraries(splitgen PRIVATE splitgen_cli)
# ./run builds only the program, and `cmake --install` must work after it.
add_dependencies(splitgen splitgen_library)

include(cmake/install.cmake)

if(SPLITGEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
