# A module for run.py. It links no library, since it is handed the calls of two.
add_library(bench_release MODULE harness.c)
target_include_directories(bench_release PRIVATE ${PROJECT_SOURCE_DIR}/include)
set_target_properties(bench_release PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
