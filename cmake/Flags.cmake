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

include(${CMAKE_CURRENT_LIST_DIR}/ExactArithmetic.cmake)
add_compile_definitions(_GNU_SOURCE)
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
