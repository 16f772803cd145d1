# Needs Clang, and is built only by tools/sanitize.
add_executable(structbreak_fuzz EXCLUDE_FROM_ALL fuzz_core.cpp ../cpp/random_calls.cpp)
target_include_directories(structbreak_fuzz PRIVATE ../cpp ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(structbreak_fuzz PRIVATE structbreak::structbreak)
target_link_options(structbreak_fuzz PRIVATE -fsanitize=fuzzer)
