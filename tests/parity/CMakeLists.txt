add_executable(structbreak_parity runner.cpp)
target_include_directories(structbreak_parity PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(structbreak_parity PRIVATE structbreak::structbreak)
target_compile_options(structbreak_parity PRIVATE
  $<TARGET_PROPERTY:structbreak,COMPILE_OPTIONS> $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O1>)
