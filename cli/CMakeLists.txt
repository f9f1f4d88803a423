# The cartsum command. Each commands/NAME.c defines NAME_command, and is listed here.
file(GLOB core_sources CONFIGURE_DEPENDS */*.c ${PROJECT_SOURCE_DIR}/src/os/command/${system_folder}/*.c)
file(GLOB command_sources CONFIGURE_DEPENDS commands/*.c)
set(command_list "X(top)" "X(kth)" "X(count)" "X(distribution)") # --help starts with the main job
foreach(source IN LISTS command_sources)
  get_filename_component(name ${source} NAME_WE)
  list(APPEND command_list "X(${name})")
endforeach()
list(REMOVE_DUPLICATES command_list)
list(JOIN command_list " " command_list)
set_source_files_properties(command_list.c PROPERTIES COMPILE_DEFINITIONS "COMMAND_NAMES=${command_list}")

# Everything but main, for the command, the man page's maker and the fuzzers. It shares the library's
# src/base and src/os, whose names only cartsum_internal shows.
add_library(cartsum_cli_core STATIC ${core_sources} command_list.c)
target_include_directories(cartsum_cli_core PUBLIC .)
target_link_libraries(cartsum_cli_core PUBLIC cartsum_internal)
if(WIN32)
  target_link_libraries(cartsum_cli_core PRIVATE advapi32 ntdll)
else()
  find_package(Iconv REQUIRED)
  target_link_libraries(cartsum_cli_core PRIVATE Iconv::Iconv)
endif()

# Without these the command still builds, and says what is missing when a file needs one. A wheel
# must have both, and takes static ones where it can, since it runs on other machines.
if(CARTSUM_NEEDS_READERS)
  set(required REQUIRED)
endif()
if(SKBUILD AND NOT APPLE)
  find_library(ZLIB_LIBRARY NAMES libzs.a libzlibstatic.a libz.a libzlib.a z zlib)
  find_library(EXPAT_LIBRARY NAMES libexpat.a expat)
endif()
find_package(ZLIB 1.2.9 ${required})
find_package(EXPAT ${required})
foreach(library IN ITEMS ZLIB EXPAT)
  if(${library}_FOUND)
    target_link_libraries(cartsum_cli_core PRIVATE ${library}::${library})
    target_compile_definitions(cartsum_cli_core PRIVATE CARTSUM_HAVE_${library})
  endif()
endforeach()

set(main_sources main.c completion.c help.c)
add_executable(cartsum_cli ${main_sources})
target_link_libraries(cartsum_cli PRIVATE cartsum_cli_core)
set_target_properties(cartsum_cli PROPERTIES OUTPUT_NAME cartsum
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# For the tests, the command as it is without zlib and Expat. The linker takes these two sources in
# place of the core's.
if(CARTSUM_TESTS)
  add_executable(cartsum_without_libraries ${main_sources} containers/inflate.c containers/xml.c)
  target_link_libraries(cartsum_without_libraries PRIVATE cartsum_cli_core)
endif()

install(TARGETS cartsum_cli)

# The man page and the shells' scripts come from programs, so they need a build that runs here.
if(UNIX AND NOT CARTSUM_SANITIZE AND (CMAKE_CROSSCOMPILING_EMULATOR OR NOT CMAKE_CROSSCOMPILING))
  set(man_page ${PROJECT_BINARY_DIR}/cartsum.1)
  add_executable(cartsum_make_manual manual.c help.c)
  target_link_libraries(cartsum_make_manual PRIVATE cartsum_cli_core)
  add_custom_command(OUTPUT ${man_page}
    COMMAND cartsum_make_manual ${man_page}
    DEPENDS cartsum_make_manual VERBATIM)
  add_custom_target(cartsum_manual ALL DEPENDS ${man_page})
  install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

  set(shells bash zsh fish)
  set(scripts bash-completion/completions/cartsum zsh/site-functions/_cartsum
              fish/vendor_completions.d/cartsum.fish)
  foreach(shell script IN ZIP_LISTS shells scripts)
    get_filename_component(folder ${script} DIRECTORY)
    get_filename_component(name ${script} NAME)
    set(made ${CMAKE_CURRENT_BINARY_DIR}/completion.${shell})
    add_custom_command(OUTPUT ${made} COMMAND cartsum_cli completion ${shell} > ${made}
                       DEPENDS cartsum_cli VERBATIM)
    add_custom_target(cartsum_completion_${shell} ALL DEPENDS ${made})
    install(FILES ${made} DESTINATION ${CMAKE_INSTALL_DATADIR}/${folder} RENAME ${name})
  endforeach()
endif()
