# The cartsum command. Each commands/NAME.c defines NAME_command, and is listed for main here.
file(GLOB core_sources CONFIGURE_DEPENDS */*.c */*.cpp)
file(GLOB command_sources CONFIGURE_DEPENDS commands/*.c)
set(command_list "")
foreach(source IN LISTS command_sources)
  get_filename_component(name ${source} NAME_WE)
  string(APPEND command_list " X(${name})")
endforeach()

# Everything but main, so that the fuzzers can link it with their own build of the library.
add_library(cartsum_cli_core STATIC ${core_sources})
target_include_directories(cartsum_cli_core PUBLIC . ${PROJECT_SOURCE_DIR}/include)
find_package(Iconv REQUIRED)
target_link_libraries(cartsum_cli_core PRIVATE Iconv::Iconv Threads::Threads)

add_executable(cartsum_cli main.c)
target_compile_definitions(cartsum_cli PRIVATE "COMMAND_NAMES=${command_list}")
target_link_libraries(cartsum_cli PRIVATE cartsum_cli_core cartsum::static)
set_target_properties(cartsum_cli PROPERTIES OUTPUT_NAME cartsum
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT SKBUILD)
  install(TARGETS cartsum_cli)
endif()
