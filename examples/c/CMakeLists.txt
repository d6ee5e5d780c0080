cmake_minimum_required(VERSION 3.16)
project(engine C)

set(SEMICLASSICAL_DIR "" CACHE PATH "The folder that holds libsemiclassical.so and semiclassical.h")
find_package(Threads REQUIRED)

add_executable(engine engine.c)
target_include_directories(engine PRIVATE ${SEMICLASSICAL_DIR})
target_link_directories(engine PRIVATE ${SEMICLASSICAL_DIR})
target_link_libraries(engine PRIVATE semiclassical Threads::Threads)
