# Each c/test_*.c is one program. It may include the library's internal headers.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC cartsum_internal)

file(GLOB test_sources CONFIGURE_DEPENDS c/test_*.c c/test_*.cpp)
foreach(source IN LISTS test_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  # The run above takes the best kernels that the CPU has.
  if(name MATCHES "batch$|engine|changed_input|sort|stream|stats|maxconv|isotopes|counts|distribution" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
    foreach(level IN ITEMS portable avx2)
      add_test(NAME ${name}_${level} COMMAND ${name})
      set_tests_properties(${name}_${level} PROPERTIES ENVIRONMENT CARTSUM_KERNEL=${level})
    endforeach()
  endif()
endforeach()

target_sources(test_rivals PRIVATE ../bench/select/rivals.cpp)
set_source_files_properties(../bench/select/rivals.cpp PROPERTIES COMPILE_OPTIONS "-w;-O1")
