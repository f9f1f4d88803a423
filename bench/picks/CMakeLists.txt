# run.py loads this module through ctypes.
add_library(bench_subset_heap MODULE subset_heap.cpp)
target_compile_options(bench_subset_heap PRIVATE -O3)
if(NOT CMAKE_CROSSCOMPILING)
  target_compile_options(bench_subset_heap PRIVATE -march=native)
endif()
set_target_properties(bench_subset_heap PROPERTIES PREFIX "" SUFFIX ".so"
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
