# Compiler settings for everything in the project. None of them reaches a parent project.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  else() # optimise all the same, unless the parent's own flags choose a level
    string(PREPEND CMAKE_C_FLAGS "${CMAKE_C_FLAGS_RELEASE} ")
    string(PREPEND CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS_RELEASE} ")
  endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD OFF) # files reuse static names, and each kernel level has its own flags
# A parent's include folders would come before ours, and may hold a base/memory.h of their own.
set_property(DIRECTORY PROPERTY INCLUDE_DIRECTORIES "")

if(MSVC)
  message(FATAL_ERROR "cartsum needs GNU C: on Windows, build it with MinGW-w64's GCC or Clang. "
                      "The DLL then serves any compiler.")
endif()
# A Mac can build for the other CPU, and then CMAKE_SYSTEM_PROCESSOR is still its own.
list(LENGTH CMAKE_OSX_ARCHITECTURES architecture_count)
if(APPLE AND architecture_count GREATER 1)
  message(FATAL_ERROR "cartsum builds for one architecture at a time; lipo can join two builds.")
elseif(APPLE AND CMAKE_OSX_ARCHITECTURES)
  string(REGEX MATCH "x86_64" targets_x86_64 ${CMAKE_OSX_ARCHITECTURES})
else()
  string(REGEX MATCH "x86_64|AMD64|amd64" targets_x86_64 "${CMAKE_SYSTEM_PROCESSOR}")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/ExactArithmetic.cmake)
add_compile_definitions(_GNU_SOURCE)
if(WIN32)
  # MinGW's printf and strtod, which round correctly and know %zu.
  add_compile_definitions(WIN32_LEAN_AND_MEAN __USE_MINGW_ANSI_STDIO=1)
  add_link_options(-static) # users' machines have no compiler's DLLs, such as libwinpthread's
endif()
add_compile_options(-fno-strict-aliasing) # callers' doubles and integers are read as keys
add_compile_options(-Wall -Wextra -Wshadow -Wvla -Wformat=2)
if(CARTSUM_WERROR)
  add_compile_options(-Werror)
endif()

if(CARTSUM_SANITIZE)
  add_compile_definitions(CARTSUM_SEPARATE_BLOCKS)
  add_compile_options(-fsanitize=${CARTSUM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1 -O1)
  add_link_options(-fsanitize=${CARTSUM_SANITIZE})
endif()
if(CARTSUM_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
