# cmake -DINPUT=FILE -DOUTPUT=FILE.c -DNAME=ARRAY -DHEADER=FILE.h -P embed.cmake
# Writes a file's bytes, and a zero after them, as a C array.
file(READ "${INPUT}" bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE "${OUTPUT}" "#include \"${HEADER}\"\n\nconst uint8_t ${NAME}[] = {${bytes}0};\n")
