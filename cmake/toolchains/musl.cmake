# A toolchain file: builds fully static programs with Debian's musl-tools.
set(CMAKE_C_COMPILER musl-gcc)
set(CMAKE_CXX_COMPILER NOTFOUND CACHE FILEPATH "musl-tools has none")
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
# The machine's own libraries were built for glibc.
list(APPEND CMAKE_FIND_ROOT_PATH /usr/lib/${CMAKE_HOST_SYSTEM_PROCESSOR}-linux-musl)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
