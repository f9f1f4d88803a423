# The wheel's compiled parts: a module for each cartsum/*.pyx, the library and the command.
# They make up the target cartsum_python and the install component "python".
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT} NumPy)
# A free-threaded Python has no stable ABI, and gets modules of its own.
if(SKBUILD_SABI_COMPONENT)
  set(stable_abi USE_SABI ${SKBUILD_SABI_VERSION})
endif()
file(GLOB modules CONFIGURE_DEPENDS cartsum/*.pyx)
file(GLOB declarations CONFIGURE_DEPENDS cartsum/*.pxd cartsum/*.pxi)
add_custom_target(cartsum_python ALL)

foreach(source IN LISTS modules)
  get_filename_component(name ${source} NAME_WE)
  set(target python${name})
  add_custom_command(OUTPUT ${name}.c
    COMMAND Python::Interpreter -m cython -3 -I ${CMAKE_CURRENT_SOURCE_DIR} -o ${name}.c ${source}
    DEPENDS ${source} ${declarations} VERBATIM)
  Python_add_library(${target} MODULE WITH_SOABI ${stable_abi} ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  # Each module holds the objects that it calls, and keeps their names to itself. The loader then
  # has nothing to look up, so no other libcartsum, on its path or already loaded, can step in.
  target_link_libraries(${target} PRIVATE cartsum_internal)
  target_include_directories(${target} PRIVATE ${Python_NumPy_INCLUDE_DIRS})
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
  target_compile_definitions(${target} PRIVATE NPY_NO_DEPRECATED_API=NPY_1_7_API_VERSION)
  # Generated glue: its warnings are not ours to fix, and -O3 only slows the build.
  target_compile_options(${target} PRIVATE -w $<$<CONFIG:Release>:-O2>)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  add_dependencies(cartsum_python ${target})
  install(TARGETS ${target} LIBRARY DESTINATION cartsum COMPONENT python)
endforeach()

# The same code for callers that use ctypes, such as the benchmark of the modules' overhead.
add_dependencies(cartsum_python cartsum_shared)
install(FILES $<TARGET_FILE:cartsum_shared> DESTINATION cartsum COMPONENT python)

if(TARGET cartsum_cli)
  add_dependencies(cartsum_python cartsum_cli)
  install(TARGETS cartsum_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
