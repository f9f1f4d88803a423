# A module for run.py. The rivals get every instruction of this CPU; the library is built as shipped.
add_library(bench_select MODULE harness.cpp rivals.cpp)
target_link_libraries(bench_select PRIVATE cartsum::static)
target_compile_options(bench_select PRIVATE -O3 -march=native -fstrict-aliasing)
set_source_files_properties(rivals.cpp PROPERTIES COMPILE_OPTIONS -w)
set_target_properties(bench_select PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
