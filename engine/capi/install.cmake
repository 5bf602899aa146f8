# Builds the C library, and installs it with its header, a pkg-config file and a CMake package:
#
#     cmake -DPREFIX=/usr/local -P engine/capi/install.cmake
#
# -DLIBRARIES=FOLDER takes libraries that are already built. DESTDIR is obeyed. What is installed
# finds its other parts by relative paths, so the prefix can be moved.
cmake_minimum_required(VERSION 3.19)

if(NOT PREFIX)
  message(FATAL_ERROR "Name the folder to install in: cmake -DPREFIX=FOLDER -P install.cmake")
endif()
get_filename_component(PREFIX "${PREFIX}" ABSOLUTE)
set(here "${CMAKE_CURRENT_LIST_DIR}")

function(cargo output)
  execute_process(COMMAND cargo ${ARGN} WORKING_DIRECTORY "${here}" OUTPUT_VARIABLE printed
                  COMMAND_ERROR_IS_FATAL ANY)
  set(${output} "${printed}" PARENT_SCOPE)
endfunction()

if(NOT LIBRARIES)
  cargo(ignored build --release --locked --package callout-capi)
  cargo(metadata metadata --no-deps --format-version 1)
  string(JSON target GET "${metadata}" target_directory)
  set(LIBRARIES "${target}/release")
endif()
file(STRINGS "${here}/callout.pc" VERSION REGEX "^Version: ")
string(REPLACE "Version: " "" VERSION "${VERSION}")

# SYSTEM is what the static library needs beside it.
if(CMAKE_HOST_WIN32)
  set(SHARED bin/callout.dll)
  set(IMPORT lib/callout.dll.lib)
  set(STATIC lib/callout.lib)
  set(SYSTEM advapi32 bcrypt dbghelp gdi32 ntdll opengl32 user32 userenv ws2_32)
elseif(CMAKE_HOST_APPLE)
  set(SHARED lib/libcallout.dylib)
  set(STATIC lib/libcallout.a)
  set(SYSTEM objc "-framework Foundation" "-framework Metal" "-framework QuartzCore")
else()
  set(SHARED lib/libcallout.so)
  set(STATIC lib/libcallout.a)
  set(SYSTEM m pthread dl)
endif()
list(TRANSFORM SYSTEM PREPEND "-l" REGEX "^[a-z]" OUTPUT_VARIABLE FLAGS)
list(JOIN FLAGS " " FLAGS)

file(INSTALL "${here}/include/callout.h" DESTINATION "${PREFIX}/include")
foreach(library ${SHARED} ${IMPORT} ${STATIC})
  get_filename_component(folder "${library}" DIRECTORY)
  get_filename_component(name "${library}" NAME)
  file(INSTALL "${LIBRARIES}/${name}" DESTINATION "${PREFIX}/${folder}" TYPE PROGRAM)
endforeach()
set(lib "$ENV{DESTDIR}${PREFIX}/lib")
configure_file("${here}/package/callout.pc.in" "${lib}/pkgconfig/callout.pc" @ONLY)
foreach(name callout-config.cmake callout-config-version.cmake)
  configure_file("${here}/package/${name}.in" "${lib}/cmake/callout/${name}" @ONLY)
endforeach()
