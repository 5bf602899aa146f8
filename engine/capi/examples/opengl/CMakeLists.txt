cmake_minimum_required(VERSION 3.19)
project(opengl_host CXX)

find_package(callout 0.3 REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(epoxy REQUIRED IMPORTED_TARGET epoxy)

add_executable(opengl_host main.cpp annotations.cpp triangles.cpp)
target_compile_features(opengl_host PRIVATE cxx_std_17)
target_link_libraries(opengl_host PRIVATE callout::callout glfw PkgConfig::epoxy)
