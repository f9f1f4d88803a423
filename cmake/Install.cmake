# The libraries, headers, CMake package and pkg-config file.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cartsum)

install(TARGETS cartsum_shared cartsum_static EXPORT cartsum INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/cartsum TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(EXPORT cartsum NAMESPACE cartsum:: FILE cartsumTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(cartsumConfigVersion.cmake VERSION ${PROJECT_VERSION} COMPATIBILITY AnyNewerVersion)
install(FILES cmake/cartsumConfig.cmake ${PROJECT_BINARY_DIR}/cartsumConfigVersion.cmake
        DESTINATION ${package_folder})

# Paths are relative to the .pc file, so `cmake --install --prefix` and moved installs work.
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/cartsum.pc.in cartsum.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cartsum.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
