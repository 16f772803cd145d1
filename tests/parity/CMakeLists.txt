add_executable(structbreak_parity runner.cpp)
target_include_directories(structbreak_parity PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(structbreak_parity PRIVATE structbreak::structbreak)
target_compile_options(structbreak_parity PRIVATE
  $<TARGET_PROPERTY:structbreak,COMPILE_OPTIONS> $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O1>)

# A program written against each release must still build, and print what it printed then.
file(GLOB programs ${PROJECT_SOURCE_DIR}/tests/data/released/*/program.cpp)
foreach(program IN LISTS programs)
  get_filename_component(release ${program} DIRECTORY)
  get_filename_component(release ${release} NAME)
  add_executable(released_${release} ${program})
  target_link_libraries(released_${release} PRIVATE structbreak::structbreak)
  target_compile_options(released_${release} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O1>)
  add_dependencies(structbreak_parity released_${release})
endforeach()
