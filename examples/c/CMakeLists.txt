cmake_minimum_required(VERSION 3.16)
project(engine C)

set(SEMICLASSICAL_DIR "" CACHE PATH "A publish folder to use in place of the installed package")
find_package(Threads REQUIRED)

add_executable(engine engine.c)
target_link_libraries(engine PRIVATE Threads::Threads)

if(SEMICLASSICAL_DIR)
    target_include_directories(engine PRIVATE ${SEMICLASSICAL_DIR})
    target_link_directories(engine PRIVATE ${SEMICLASSICAL_DIR})
    target_link_libraries(engine PRIVATE semiclassical)
else()
    find_package(Semiclassical 0.2 REQUIRED)
    target_link_libraries(engine PRIVATE Semiclassical::semiclassical)
endif()
