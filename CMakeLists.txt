cmake_minimum_required(VERSION 3.21)
file(STRINGS cpp/include/structbreak/version.hpp version_line REGEX "kVersion")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(structbreak VERSION ${version} LANGUAGES CXX)

option(STRUCTBREAK_PYTHON "Build the Python extension" OFF)
option(STRUCTBREAK_TESTS "Build the C++ tests (needs GoogleTest)" OFF)
option(STRUCTBREAK_UNITY "Compile each layer as one unit, so that Eigen is parsed once" ON)
option(STRUCTBREAK_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(SKBUILD)
  set(STRUCTBREAK_PYTHON ON)
  set(CMAKE_INSTALL_LIBDIR lib)
endif()
if(STRUCTBREAK_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
endif()
include(GNUInstallDirs)
include(cpp/cmake/LocateEigen.cmake)
find_package(Threads REQUIRED)

add_library(structbreak STATIC)
add_library(structbreak::structbreak ALIAS structbreak)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} cpp/src/*.cpp)
foreach(source IN LISTS sources)
  get_filename_component(layer ${source} DIRECTORY)
  string(MAKE_C_IDENTIFIER ${layer} layer)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${layer})
endforeach()
target_sources(structbreak PRIVATE ${sources})
set_target_properties(structbreak PROPERTIES
  UNITY_BUILD ${STRUCTBREAK_UNITY} UNITY_BUILD_MODE GROUP
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_features(structbreak PUBLIC cxx_std_17)
# One allocator for Eigen objects, whatever instruction set the caller compiles for.
target_compile_definitions(structbreak PUBLIC EIGEN_MAX_ALIGN_BYTES=64)
target_include_directories(structbreak
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE cpp/src)
target_link_libraries(structbreak PUBLIC Threads::Threads)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  # Without contraction every instruction set gives the same bits. Nothing reads errno.
  target_compile_options(structbreak PRIVATE -ffp-contract=off -fno-math-errno
    -Wall -Wextra -Wshadow -Wno-psabi $<$<BOOL:${STRUCTBREAK_WERROR}>:-Werror>)
endif()

if(STRUCTBREAK_BUNDLED_EIGEN)
  set(eigen_destination ${CMAKE_INSTALL_INCLUDEDIR}/structbreak/third_party)
  target_include_directories(structbreak SYSTEM PUBLIC
    $<BUILD_INTERFACE:${STRUCTBREAK_BUNDLED_EIGEN}> $<INSTALL_INTERFACE:${eigen_destination}>)
  install(DIRECTORY ${STRUCTBREAK_BUNDLED_EIGEN}/Eigen DESTINATION ${eigen_destination})
  set(STRUCTBREAK_NEEDS_EIGEN OFF)
else()
  target_link_libraries(structbreak PUBLIC Eigen3::Eigen)
  set(STRUCTBREAK_NEEDS_EIGEN ON)
endif()
include(cpp/cmake/Install.cmake)

if(STRUCTBREAK_PYTHON)
  add_subdirectory(python/bindings)
endif()
if(STRUCTBREAK_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
  add_subdirectory(tests/parity)
  add_subdirectory(tests/fuzz)
endif()
