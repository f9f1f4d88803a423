# libcartsum: cartsum::cartsum (shared), cartsum::static, and cartsum_internal, an archive that keeps
# the internal names, for the project's own programs.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
# Of src/os, it takes only this system's folder, and not the calls that the command alone makes.
if(WIN32)
  set(system_folder windows)
else()
  set(system_folder posix)
  find_package(Threads REQUIRED)
  set(system_libraries Threads::Threads m)
endif()
file(GLOB_RECURSE every_system CONFIGURE_DEPENDS src/os/*.c)
file(GLOB this_system CONFIGURE_DEPENDS src/os/${system_folder}/*.c)
list(REMOVE_ITEM library_sources ${every_system})
list(APPEND library_sources ${this_system})

add_library(cartsum_objects OBJECT ${library_sources})
target_include_directories(cartsum_objects PRIVATE include src)
# Link-time optimisation would hide the internal names from objcopy below, and would let a caller's
# arithmetic flags into our code. A source's options come after any that a parent project adds.
set_property(SOURCE ${library_sources} PROPERTY COMPILE_OPTIONS -fvisibility=hidden -fno-lto)
# Looking up the C library's functions at load time spares a process's first call a tenth of its cost.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set_property(SOURCE ${library_sources} APPEND PROPERTY COMPILE_OPTIONS -fno-plt)
endif()

# Only these files use wider instructions, and they run only after the CPU has been asked.
if(targets_x86_64)
  set_property(SOURCE src/kernels/avx2.c APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mpopcnt)
  set_property(SOURCE src/kernels/avx512.c APPEND PROPERTY COMPILE_OPTIONS -mavx512f -mpopcnt)
  # On Windows GCC spills wide vectors as if the stack were aligned for them (GCC bug 54412).
  if(WIN32 AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    set_property(SOURCE src/kernels/avx2.c src/kernels/avx512.c APPEND
                 PROPERTY COMPILE_OPTIONS -Wa,-muse-unaligned-vector-move)
  endif()
endif()

set(objects $<TARGET_OBJECTS:cartsum_objects>)
add_library(cartsum_shared SHARED ${objects})
add_library(cartsum_internal STATIC EXCLUDE_FROM_ALL ${objects})
target_include_directories(cartsum_internal INTERFACE src)

# A DLL exports the names in a list, so the same objects serve the archives too.
if(WIN32)
  file(GLOB headers CONFIGURE_DEPENDS include/cartsum/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(exports "EXPORTS\n")
  foreach(header IN LISTS headers)
    file(READ ${header} declarations)
    string(REGEX MATCHALL "\nCARTSUM_API [^(]+" starts "${declarations}")
    list(TRANSFORM starts REPLACE ".*(cartsum_[a-z0-9_]+)$" "\\1\n")
    string(APPEND exports ${starts})
  endforeach()
  file(CONFIGURE OUTPUT cartsum.def CONTENT "${exports}")
  target_sources(cartsum_shared PRIVATE ${PROJECT_BINARY_DIR}/cartsum.def)
endif()

# An archive ignores hidden visibility, so merge the objects and make the internal names local.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_OBJCOPY AND NOT CARTSUM_SANITIZE)
  add_custom_command(OUTPUT cartsum.o
    COMMAND ${CMAKE_LINKER} -r -o cartsum.o ${objects}
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden cartsum.o
    DEPENDS cartsum_objects ${objects} COMMAND_EXPAND_LISTS VERBATIM)
  add_library(cartsum_static STATIC ${PROJECT_BINARY_DIR}/cartsum.o)
else()
  add_library(cartsum_static STATIC ${objects})
endif()

foreach(library IN ITEMS cartsum_shared cartsum_static cartsum_internal)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PUBLIC ${system_libraries})
endforeach()
set_target_properties(cartsum_static PROPERTIES OUTPUT_NAME cartsum EXPORT_NAME static LINKER_LANGUAGE C)
set_target_properties(cartsum_shared PROPERTIES OUTPUT_NAME cartsum EXPORT_NAME cartsum)
if(NOT SKBUILD) # a wheel can't hold the version's symbolic links
  set_target_properties(cartsum_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
endif()
add_library(cartsum::cartsum ALIAS cartsum_shared)
add_library(cartsum::static ALIAS cartsum_static)
