# The C side of bench/python/run.py, which loads it with ctypes.
add_library(python_baseline MODULE baseline.c)
target_include_directories(python_baseline PRIVATE ${PROJECT_SOURCE_DIR}/include)
set_target_properties(python_baseline PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
