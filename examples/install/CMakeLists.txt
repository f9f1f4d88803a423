# A project of your own that uses the installed library.
cmake_minimum_required(VERSION 3.18)
project(cheapest LANGUAGES C)
find_package(cartsum 0.1 REQUIRED)

add_executable(cheapest cheapest.c)
target_link_libraries(cheapest PRIVATE cartsum::cartsum)

add_executable(cheapest_static cheapest.c)
target_link_libraries(cheapest_static PRIVATE cartsum::static)
