find_package(GTest REQUIRED)
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(structbreak_tests ${test_sources})
set_target_properties(structbreak_tests PROPERTIES
  UNITY_BUILD ${STRUCTBREAK_UNITY} UNITY_BUILD_BATCH_SIZE 16)
target_include_directories(structbreak_tests PRIVATE . ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(structbreak_tests PRIVATE structbreak::structbreak GTest::gtest_main)
# The tests include the core's inline vector code, which needs the core's flags. Their own loops
# are short, so light optimisation keeps the build quick.
target_compile_options(structbreak_tests PRIVATE
  $<TARGET_PROPERTY:structbreak,COMPILE_OPTIONS> $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O1>)
include(GoogleTest)
gtest_discover_tests(structbreak_tests DISCOVERY_MODE PRE_TEST)
