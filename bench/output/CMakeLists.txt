# The library's side of bench/output/run.py, which loads it with ctypes.
add_library(bench_find_rows MODULE find_rows.c)
target_link_libraries(bench_find_rows PRIVATE cartsum_static)
set_target_properties(bench_find_rows PROPERTIES PREFIX "" SUFFIX ".so"
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
