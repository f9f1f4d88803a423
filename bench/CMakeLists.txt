# A rival in plain C, built for this CPU, which a run.py loads through ctypes.
function(add_native_rival name source)
  add_library(${name} MODULE ${source})
  target_compile_options(${name} PRIVATE -O3)
  if(NOT CMAKE_CROSSCOMPILING)
    target_compile_options(${name} PRIVATE -march=native)
  endif()
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
    target_compile_options(${name} PRIVATE -mprefer-vector-width=512)
  endif()
  set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX ".so"
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

# Each folder with a CMakeLists.txt is one benchmark.
file(GLOB benchmarks CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(benchmark IN LISTS benchmarks)
  get_filename_component(folder ${benchmark} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
