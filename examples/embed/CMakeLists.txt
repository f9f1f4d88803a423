# A project of your own that builds cartsum as a part of itself, with nothing installed.
cmake_minimum_required(VERSION 3.21)
project(cheapest LANGUAGES C)

# GIT_REPOSITORY and GIT_TAG would take the place of SOURCE_DIR. For a copy in your own tree,
# add_subdirectory(cartsum) does the same as these three lines.
include(FetchContent)
FetchContent_Declare(cartsum SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR}/../..)
FetchContent_MakeAvailable(cartsum)

add_executable(cheapest ../install/cheapest.c)
target_link_libraries(cheapest PRIVATE cartsum::static)
