# A released commit's C tests of the public calls, with its headers, against today's library.
# .ci/check-release sets RELEASED to that commit's files and LIBRARY to today's libcartsum.so.
cmake_minimum_required(VERSION 3.21)
project(released_tests LANGUAGES C)
find_package(Threads REQUIRED)
enable_testing()

set(CMAKE_C_STANDARD 11)
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-O1 -ffp-contract=off -fno-strict-aliasing)
include_directories(${RELEASED}/include ${RELEASED}/tests ${RELEASED}/src) # src for its macros

file(GLOB support_sources ${RELEASED}/tests/support/*.c)
add_library(test_support STATIC ${support_sources})

file(GLOB test_sources ${RELEASED}/tests/c/test_*.c)
foreach(source IN LISTS test_sources)
  get_filename_component(name ${source} NAME_WE)
  file(STRINGS ${source} internal_headers REGEX "^#include \"")
  list(FILTER internal_headers EXCLUDE REGEX "\"support/")
  if(internal_headers)
    message(STATUS "Skipping ${name}, which includes internal headers")
    continue()
  endif()
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support ${LIBRARY} Threads::Threads m)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
