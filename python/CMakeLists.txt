# The wheel's compiled parts: a module for each cartsum/*.pyx, the library and the command.
# They make up the target cartsum_python and the install component "python".
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module NumPy)
file(GLOB modules CONFIGURE_DEPENDS cartsum/*.pyx)
file(GLOB declarations CONFIGURE_DEPENDS cartsum/*.pxd)
add_custom_target(cartsum_python ALL)

if(APPLE)
  set(beside_module "@loader_path")
else()
  set(beside_module "$ORIGIN")
endif()

foreach(source IN LISTS modules)
  get_filename_component(name ${source} NAME_WE)
  set(target python${name})
  add_custom_command(OUTPUT ${name}.c
    COMMAND Python::Interpreter -m cython -3 -I ${CMAKE_CURRENT_SOURCE_DIR} -o ${name}.c ${source}
    DEPENDS ${source} ${declarations} VERBATIM)
  Python_add_library(${target} MODULE WITH_SOABI ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  target_link_libraries(${target} PRIVATE cartsum::cartsum Python::NumPy)
  target_compile_definitions(${target} PRIVATE NPY_NO_DEPRECATED_API=NPY_1_7_API_VERSION)
  # Generated glue: its warnings are not ours to fix, and optimising it harder only slows the build.
  target_compile_options(${target} PRIVATE -w $<$<CONFIG:Release>:-O1>)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} INSTALL_RPATH ${beside_module})
  add_dependencies(cartsum_python ${target})
  install(TARGETS ${target} LIBRARY DESTINATION cartsum COMPONENT python)
endforeach()

install(TARGETS cartsum_shared LIBRARY DESTINATION cartsum COMPONENT python)

if(TARGET cartsum_cli)
  add_dependencies(cartsum_python cartsum_cli)
  install(TARGETS cartsum_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
