# Each fuzz_NAME.c is a libFuzzer target. Its seeds, if it has any, are in seeds/NAME.
if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "SPLITGEN_FUZZ needs libFuzzer; configure with -DCMAKE_C_COMPILER=clang")
endif()

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
foreach(library jobs cli)
  target_compile_options(splitgen_${library} PRIVATE -g -fsanitize=fuzzer-no-link ${sanitizers})
  target_link_options(splitgen_${library} INTERFACE ${sanitizers})
endforeach()

file(GLOB fuzz_targets CONFIGURE_DEPENDS "fuzz_*.c")
foreach(file IN LISTS fuzz_targets)
  get_filename_component(name "${file}" NAME_WE)
  add_executable(${name} "${file}")
  target_compile_options(${name} PRIVATE -g -fsanitize=fuzzer ${sanitizers})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${name} PRIVATE splitgen_cli)
endforeach()
