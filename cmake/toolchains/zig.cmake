# A toolchain file: cross-compiles with the Clang, linker and system headers of `zig`, which must be
# on the path. ZIG_TARGET is aarch64-macos.11.0, x86_64-macos.11.0 or x86_64-windows-gnu.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ZIG_TARGET)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR ${ZIG_TARGET})
set(CMAKE_C_COMPILER zig cc -target ${ZIG_TARGET})
set(CMAKE_CXX_COMPILER NOTFOUND CACHE FILEPATH "building zig's C++ library takes minutes")
set(CMAKE_TRY_COMPILE_CONFIGURATION Release) # or zig would build its runtime twice
find_program(CMAKE_AR llvm-ar REQUIRED)
find_program(CMAKE_RANLIB llvm-ranlib REQUIRED)
set(CMAKE_FIND_ROOT_PATH ${CMAKE_CURRENT_LIST_DIR}) # and so none of this machine's libraries
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)

if(ZIG_TARGET MATCHES "windows")
  set(CMAKE_SYSTEM_NAME Windows)
  set(CMAKE_CROSSCOMPILING_EMULATOR wine)
else()
  set(CMAKE_SYSTEM_NAME Darwin)
  set(CMAKE_INSTALL_NAME_TOOL false) # nothing is installed
  # zig has macOS's iconv.h, but not the list of what its library exports.
  set(Iconv_IS_BUILT_IN FALSE)
  set(Iconv_INCLUDE_DIR ${CMAKE_CURRENT_LIST_DIR} CACHE PATH "")
  set(Iconv_LIBRARY ${CMAKE_CURRENT_LIST_DIR}/libiconv.tbd CACHE FILEPATH "")
endif()
