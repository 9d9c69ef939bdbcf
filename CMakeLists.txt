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

foreach(folder base algebra scheme gen runtime jobs cli)
  file(GLOB_RECURSE ${folder}_sources CONFIGURE_DEPENDS "${folder}/*.c")
endforeach()
list(FILTER cli_sources EXCLUDE REGEX "/cli/(main\\.c$|manual/)")

file(GLOB command_files CONFIGURE_DEPENDS "cli/commands/*.c")
foreach(file IN LISTS command_files)
  get_filename_component(name "${file}" NAME_WE)
  string(APPEND command_declarations "extern const cli_command cli_${name}_command;\n")
  string(APPEND command_list "&cli_${name}_command, ")
endforeach()
file(CONFIGURE OUTPUT commands.c CONTENT "#include \"cli/command.h\"\n${command_declarations}
const cli_command *const cli_commands[] = {${command_list}0};\n")

# gen and runtime each link common alone, so neither can come to depend on the other.
add_library(splitgen_common STATIC ${base_sources} ${algebra_sources} ${scheme_sources}
  "${embedded_catalog}")
target_link_libraries(splitgen_common PUBLIC ${SPLITGEN_LIBRARIES})
add_library(splitgen_gen STATIC ${gen_sources} "${embedded_templates}" "${embedded_include}")
target_link_libraries(splitgen_gen PUBLIC splitgen_common)
add_library(splitgen_runtime STATIC ${runtime_sources})
target_link_libraries(splitgen_runtime PUBLIC splitgen_common)
# The search's vector code is built once for each width that a kernel can have.
set(lanes runtime/search/lanes/width)
set_property(SOURCE ${lanes}_1.c ${lanes}_2.c ${lanes}_4.c ${lanes}_8.c
  PROPERTY COMPILE_OPTIONS -ffp-contract=fast -Wno-psabi)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_property(SOURCE ${lanes}_4.c APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE ${lanes}_8.c APPEND PROPERTY COMPILE_OPTIONS -mavx512f -mfma)
endif()
if(SPLITGEN_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(MPI_C_FOUND)
  target_compile_definitions(splitgen_runtime PRIVATE SG_HAVE_MPI)
  target_link_libraries(splitgen_runtime PRIVATE MPI::MPI_C)
endif()
add_library(splitgen_cli STATIC ${jobs_sources} ${cli_sources} "${PROJECT_BINARY_DIR}/commands.c")
target_link_libraries(splitgen_cli PUBLIC splitgen_gen splitgen_runtime)

add_executable(splitgen cli/main.c)
target_link_libraries(splitgen PRIVATE splitgen_cli)

include(cmake/install.cmake)

if(SPLITGEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
