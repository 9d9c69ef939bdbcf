# With splitgen installed: cmake -S examples -B build/examples && cmake --build build/examples
cmake_minimum_required(VERSION 3.20)
project(splitgen_examples LANGUAGES C)

if(NOT TARGET splitgen::splitgen)
  find_package(splitgen REQUIRED)
endif()
link_libraries(m)

add_executable(kepler kepler.c)
splitgen_export(kepler SCHEME blanes-moan-4 NAME method)

add_executable(kepler_quad kepler.c)
splitgen_export(kepler_quad SCHEME kahan-li-s17odr8a NAME method PRECISION quad)

add_executable(force_gradient_4 force_gradient.c)
splitgen_export(force_gradient_4 SCHEME chin-4c NAME method)

add_executable(force_gradient_6 force_gradient.c)
splitgen_export(force_gradient_6 SCHEME omelyan-6mn5f3gp NAME method)

add_executable(adaptive adaptive.c)
splitgen_export(adaptive SCHEME emb-3-2-a-complex NAME method)

add_executable(reaction_diffusion reaction_diffusion.c)
splitgen_export(reaction_diffusion SCHEME ha-10-6-complex NAME method)

# Simulators for `splitgen tune`, which need nothing of splitgen.
add_executable(tune_fisher tune/fisher.c)
add_executable(tune_pendulum tune/pendulum.c)

if(TARGET splitgen::library)
  add_executable(search search.c)
  target_link_libraries(search PRIVATE splitgen::library)
endif()

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_executable(pendulum pendulum.f90)
  splitgen_export(pendulum SCHEME blanes-moan-6 NAME method FORMAT fortran)
  add_executable(tune_henon_heiles tune/henon_heiles.f90)
endif()
