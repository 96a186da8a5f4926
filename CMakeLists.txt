# Builds the addon against any BLAS and LAPACK, through cmake-js: see docs/building.md.
cmake_minimum_required(VERSION 3.18)
project(householder C CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

set(HOUSEHOLDER_BLAS_LIBS "$ENV{HOUSEHOLDER_BLAS_LIBS}")
if(NOT HOUSEHOLDER_BLAS_LIBS)
  # BLA_VENDOR chooses among those installed. Some vendors build LAPACKE into their LAPACK.
  find_package(LAPACK REQUIRED)
  find_library(LAPACKE_LIBRARY lapacke)
  if(LAPACKE_LIBRARY)
    list(PREPEND LAPACK_LIBRARIES ${LAPACKE_LIBRARY})
  endif()
  list(JOIN LAPACK_LIBRARIES " " HOUSEHOLDER_BLAS_LIBS)
endif()

# The lists come from the script that binding.gyp uses too.
function(native_config name)
  execute_process(
    COMMAND ${CMAKE_COMMAND} -E env "HOUSEHOLDER_BLAS_LIBS=${HOUSEHOLDER_BLAS_LIBS}"
            "HOUSEHOLDER_DEFINES=HOUSEHOLDER_ANY_BLAS" node scripts/native-config.js ${name}
    WORKING_DIRECTORY ${CMAKE_SOURCE_DIR}
    OUTPUT_VARIABLE words
    RESULT_VARIABLE status)
  if(status)
    message(FATAL_ERROR "scripts/native-config.js ${name} failed")
  endif()
  separate_arguments(words UNIX_COMMAND "${words}")
  set(${name} ${words} PARENT_SCOPE)
endfunction()

foreach(name sources includes defines libraries)
  native_config(${name})
endforeach()

add_library(householder MODULE ${sources} ${CMAKE_JS_SRC})
set_target_properties(householder PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(householder PRIVATE cpp ${includes} ${CMAKE_JS_INC})
target_compile_definitions(householder PRIVATE ${defines})
find_package(Threads REQUIRED)
target_link_libraries(householder PRIVATE ${libraries} ${CMAKE_JS_LIB} Threads::Threads
                                          ${CMAKE_DL_LIBS})

if(MSVC)
  target_compile_options(householder PRIVATE /utf-8 /bigobj)
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF}
                            /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
else()
  target_compile_options(householder PRIVATE -ffp-contract=off -fno-math-errno)
endif()
