include(CMakePackageConfigHelpers)

set(config_destination ${CMAKE_INSTALL_LIBDIR}/cmake/structbreak)
install(TARGETS structbreak EXPORT structbreakTargets)
install(DIRECTORY cpp/include/ TYPE INCLUDE)
install(EXPORT structbreakTargets NAMESPACE structbreak:: DESTINATION ${config_destination})
configure_package_config_file(cpp/cmake/structbreakConfig.cmake.in structbreakConfig.cmake
  INSTALL_DESTINATION ${config_destination})
write_basic_package_version_file(structbreakConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/structbreakConfig.cmake
  ${PROJECT_BINARY_DIR}/structbreakConfigVersion.cmake DESTINATION ${config_destination})
