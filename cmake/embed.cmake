# Writes the files under FOLDER as the C array sg_embedded_<NAME> (base/embedded.h) to OUTPUT.
file(GLOB_RECURSE paths RELATIVE "${FOLDER}" "${FOLDER}/*")
list(FILTER paths EXCLUDE REGEX "(^|/)README\\.md$")
list(SORT paths)

set(arrays "")
set(entries "")
set(index 0)
foreach(path IN LISTS paths)
  file(READ "${FOLDER}/${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char file_${index}[] = {${bytes}0};\n")
  string(APPEND entries "    {\"${path}\", (const char *)file_${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()

file(WRITE "${OUTPUT}" "#include \"base/embedded.h\"\n\n${arrays}
const sg_embedded_file sg_embedded_${NAME}[] = {\n${entries}    {0, 0}};\n")
