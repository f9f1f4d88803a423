# run.py loads this module through ctypes.
add_library(bench_quadratic MODULE quadratic.c)
target_compile_options(bench_quadratic PRIVATE -O3)
if(NOT CMAKE_CROSSCOMPILING)
  target_compile_options(bench_quadratic PRIVATE -march=native)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  target_compile_options(bench_quadratic PRIVATE -mprefer-vector-width=512)
endif()
set_target_properties(bench_quadratic PROPERTIES PREFIX "" SUFFIX ".so"
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
