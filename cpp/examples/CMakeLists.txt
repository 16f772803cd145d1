cmake_minimum_required(VERSION 3.21)
project(structbreak_example LANGUAGES CXX)

set(STRUCTBREAK_SOURCE "" CACHE PATH "A source tree to compile, in place of an installed library")
if(STRUCTBREAK_SOURCE)
  add_subdirectory(${STRUCTBREAK_SOURCE} structbreak EXCLUDE_FROM_ALL)
else()
  find_package(structbreak REQUIRED)
endif()

add_executable(find_shift find_shift.cpp)
target_link_libraries(find_shift PRIVATE structbreak::structbreak)
