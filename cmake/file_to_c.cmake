# cmake -DNAME=symbol -DINPUT=file -DOUTPUT=file.c -P file_to_c.cmake
file(READ ${INPUT} hex HEX)
string(REGEX REPLACE "(................................)" "\\1\n" hex "${hex}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${hex}")
file(WRITE ${OUTPUT} "#include \"base/base.h\"
static _Alignas(4) const unsigned char bytes[] = {\n${bytes}0};
const fr_embedded ${NAME} = {bytes, sizeof bytes - 1};\n")
