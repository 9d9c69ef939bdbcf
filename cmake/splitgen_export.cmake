# splitgen_export(<target> SCHEME <catalog name or file> [NAME <name>] [FORMAT c|fortran|sundials]
#                 [PRECISION double|quad] [OPTIONS <more options of splitgen export>...])
#
# Exports the scheme at build time and adds it to the target, whose sources can then say
# `#include "<name>.h"` or `use <name>`. Call it in the directory that made the target.
function(splitgen_export target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SCHEME;NAME;FORMAT;PRECISION" "OPTIONS")
  if(NOT TARGET "${target}" OR NOT arg_SCHEME OR arg_UNPARSED_ARGUMENTS
     OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "usage: splitgen_export(<target> SCHEME <catalog name or file> "
      "[NAME <name>] [FORMAT c|fortran|sundials] [PRECISION double|quad] [OPTIONS ...])")
  endif()

  if(NOT arg_FORMAT)
    set(arg_FORMAT c)
  endif()
  if(arg_FORMAT MATCHES "^(c|sundials)$")
    set(extension h)
  elseif(arg_FORMAT MATCHES "^fortran$")
    set(extension f90)
  else()
    message(FATAL_ERROR "splitgen_export: FORMAT is c, fortran or sundials, not ${arg_FORMAT}")
  endif()
  if(arg_PRECISION)
    list(APPEND arg_OPTIONS --precision "${arg_PRECISION}")
  endif()
  if(NOT arg_NAME)
    get_filename_component(stem "${arg_SCHEME}" NAME_WLE)
    string(MAKE_C_IDENTIFIER "${stem}" arg_NAME)
  endif()

  # No catalog name has a dot or a slash, so such a file may also be one that the build makes.
  get_filename_component(path "${arg_SCHEME}" ABSOLUTE)
  set(scheme_file "")
  if(NOT IS_DIRECTORY "${path}" AND (EXISTS "${path}" OR arg_SCHEME MATCHES "[./]"))
    set(scheme_file "${path}")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/splitgen_exports/${target}")
  set(output "${folder}/${arg_NAME}.${extension}")
  add_custom_command(OUTPUT "${output}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND splitgen::splitgen export "${arg_SCHEME}" --format ${arg_FORMAT} --name "${arg_NAME}"
            ${arg_OPTIONS} -o "${output}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    DEPENDS splitgen::splitgen ${scheme_file}
    COMMENT "Exporting ${arg_SCHEME} as ${arg_NAME}.${extension}")
  target_sources(${target} PRIVATE "${output}")
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
