# A project that finds an installed scal.
cmake_minimum_required(VERSION 3.16)
project(hosts C CXX)

find_package(scal 2 QUIET)
if(scal_FOUND)
  message(FATAL_ERROR "scal ${scal_VERSION} passed for version 2")
endif()

find_package(scal 1.1 REQUIRED)

add_executable(inventory inventory.cpp)
target_compile_features(inventory PRIVATE cxx_std_17)
target_link_libraries(inventory PRIVATE scal::scal)

add_executable(host plugin_host.c)
target_link_libraries(host PRIVATE scal::lua)

add_executable(core-only core_only.c)
target_link_libraries(core-only PRIVATE scal::scal)
