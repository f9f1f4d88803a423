# Each fuzz_NAME.c is a libFuzzer target with seeds in corpus/NAME. Its test is a short seeded run.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(target ${source} NAME_WE)
  string(REPLACE fuzz_ "" name ${target})
  add_executable(${target} ${source})
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${target} PRIVATE $<TARGET_NAME_IF_EXISTS:cartsum_cli_core> test_support)
  set(found ${CMAKE_CURRENT_BINARY_DIR}/found/${name})
  file(MAKE_DIRECTORY ${found})
  add_test(NAME ${target}
           COMMAND ${target} -seed=1 -runs=5000 -max_total_time=15 ${found} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
endforeach()
