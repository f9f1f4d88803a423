# run.py loads this through ctypes. It links the internals, to read the methods' counts.
add_library(experiments MODULE measure.c)
target_link_libraries(experiments PRIVATE cartsum_internal)
set_target_properties(experiments PROPERTIES PREFIX "" SUFFIX ".so")
